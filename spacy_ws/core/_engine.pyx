"""Runs a text through characters, rules, user words and a method's kernel."""

from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.object cimport PyObject
from cpython.ref cimport Py_INCREF
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_FromKindAndData
from libc.stdint cimport uint8_t, uint16_t
from libcpp.vector cimport vector

from spacy_ws.core._characters cimport CUT, SPACE, read_units, view_text
from spacy_ws.core._memory cimport clear_arena, copy_out, open_arena, take
from spacy_ws.core._rules cimport apply_rules


cdef extern from "Python.h":
    object PyUnicode_New(Py_ssize_t size, Py_UCS4 widest)

cdef enum:
    # Below this, giving up the GIL costs more than other threads gain.
    LONG_TEXT = 512

# About half of all words are one character, and allocating them is a fifth of a call.
cdef PyObject* single_characters[0x10000]


cdef class Kernel:
    """What a method implements."""

    cdef void rewrite(self, Units* units) noexcept nogil:
        """Preprocess in a way that training must see too."""

    cdef int decide(self, Units* units, Arena* arena) except -1 nogil:
        """Turn the FREE gaps that are word boundaries into CUT."""
        return 0


cdef int collect_words(const Units* units, Words* words, Arena* arena) except -1 nogil:
    cdef int32_t* edges = <int32_t*>take(arena, (<size_t>units.n + 1) * 2 * sizeof(int32_t))
    cdef const uint8_t* gap = units.gap
    cdef const uint8_t* kind = units.kind
    cdef const int32_t* start = units.start
    cdef Py_ssize_t at, count = 0, n = units.n
    cdef bint in_word = kind[0] != SPACE
    cdef int32_t word_start = 0
    cdef bint is_cut
    # Without branches, since cuts cannot be predicted. A span of whitespace gets written over.
    for at in range(1, n + 1):
        is_cut = gap[at] == CUT
        edges[2 * count], edges[2 * count + 1] = word_start, start[at]
        count += is_cut & in_word
        word_start += (start[at] - word_start) & -is_cut
        in_word ^= (in_word ^ (kind[at] != SPACE)) & is_cut
    words.edges = edges
    words.count = count
    return 0


cdef inline object basic_plane_word(const uint16_t* data, int length):
    cdef uint16_t widest = data[0]
    cdef uint16_t* target
    cdef int i
    if length == 1:
        if single_characters[widest] == NULL:
            word = PyUnicode_FromKindAndData(2, data, 1)
            Py_INCREF(word)
            single_characters[widest] = <PyObject*>word
        return <object>single_characters[widest]
    if widest < 256:
        return PyUnicode_FromKindAndData(2, data, length)
    word = PyUnicode_New(length, 0xFFFF)
    target = <uint16_t*>PyUnicode_DATA(word)
    target[0] = widest
    target[1] = data[1]
    for i in range(2, length):
        target[i] = data[i]
    return word


cdef list word_list(const Source* source, const Words* words):
    cdef list result = PyList_New(words.count)
    cdef const char* data
    cdef Py_ssize_t i
    cdef int length
    for i in range(words.count):
        data = <const char*>source.data + <size_t>words.edges[2 * i] * source.width
        length = words.edges[2 * i + 1] - words.edges[2 * i]
        if source.width == 2:
            word = basic_plane_word(<const uint16_t*>data, length)
        else:
            word = PyUnicode_FromKindAndData(source.width, data, length)
        Py_INCREF(word)
        PyList_SET_ITEM(result, i, word)
    return result


cdef list span_list(const Source* source, const Words* words):
    cdef Py_ssize_t i
    return [(words.edges[2 * i], words.edges[2 * i + 1]) for i in range(words.count)]


ctypedef list (*Output)(const Source*, const Words*)


cdef list run(Engine engine, object text, Output output):
    cdef Source source
    cdef Words words
    cdef Arena arena
    view_text(text, &source)
    open_arena(&arena)
    try:
        engine.find_words_politely(&source, &words, &arena)
        return output(&source, &words)
    finally:
        clear_arena(&arena)


cdef class Engine:
    def __cinit__(self, Kernel kernel not None, bint rules, UserWords user_words):
        self.kernel = kernel
        self.rules = rules
        self.user_words = user_words

    cdef int prepare(self, const Source* source, Units* units, Arena* arena) except -1 nogil:
        read_units(source, units, arena)
        if self.rules:
            apply_rules(units)
        if self.user_words is not None:
            self.user_words.apply(units, arena)
        self.kernel.rewrite(units)
        return 0

    cdef int find_words(self, const Source* source, Words* words, Arena* arena) except -1 nogil:
        cdef Units units
        self.prepare(source, &units, arena)
        self.kernel.decide(&units, arena)
        return collect_words(&units, words, arena)

    cdef int find_words_politely(self, const Source* source, Words* words, Arena* arena) except -1:
        """For callers that hold the GIL: lets other threads run during a long text."""
        if source.length < LONG_TEXT:
            return self.find_words(source, words, arena)
        with nogil:
            return self.find_words(source, words, arena)

    def segment(self, text):
        return run(self, text, word_list)

    def spans(self, text):
        return run(self, text, span_list)

    def segment_all(self, tuple texts):
        """Segment many texts in one stretch without the GIL."""
        cdef vector[Source] sources = vector[Source](len(texts))
        cdef vector[size_t] ends = vector[size_t](len(texts) + 1)
        cdef vector[int32_t] edges
        cdef Words words
        cdef Arena arena
        cdef size_t i
        for i in range(sources.size()):
            view_text(texts[i], &sources[i])
        open_arena(&arena)
        try:
            with nogil:
                for i in range(sources.size()):
                    self.find_words(&sources[i], &words, &arena)
                    edges.insert(edges.end(), words.edges, words.edges + 2 * <size_t>words.count)
                    ends[i + 1] = edges.size()
                    clear_arena(&arena)
        finally:
            clear_arena(&arena)
        results = []
        for i in range(sources.size()):
            words = Words((ends[i + 1] - ends[i]) // 2, edges.data() + ends[i])
            results.append(word_list(&sources[i], &words))
        return results

    def units(self, text, bint decided):
        """The code, kind, gap and start arrays, before or after the kernel has decided."""
        cdef Source source
        cdef Units units
        cdef Arena arena
        cdef size_t n
        view_text(text, &source)
        open_arena(&arena)
        try:
            with nogil:
                self.prepare(&source, &units, &arena)
                if decided:
                    self.kernel.decide(&units, &arena)
            n = units.n
            return (
                copy_out(units.code, n * 4),
                copy_out(units.kind, n),
                copy_out(units.gap, n + 1),
                copy_out(units.start, (n + 1) * 4),
            )
        finally:
            clear_arena(&arena)
