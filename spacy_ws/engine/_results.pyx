"""Reads an analysis: as the places of its words, and as tokens."""

from cpython.object cimport PyTypeObject
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport uint8_t, uint32_t

from spacy_ws.engine._words cimport POS, TAG, Text, Word, is_edge
from spacy_ws.text._characters cimport CUT, SPACE
from spacy_ws.text._memory cimport take
from spacy_ws.text._strings cimport string_of

from spacy_ws.engine.fields import POS_NAMES
from spacy_ws.engine.token import Token


cdef extern from "Python.h":
    object PyType_GenericAlloc(PyTypeObject* kind, Py_ssize_t size)
    void PyObject_GC_UnTrack(void* value)
    uint32_t PyUnicode_READ(int width, const void* data, Py_ssize_t at)

cdef tuple pos_names = POS_NAMES
cdef object token_class = Token


cdef int list_places(const Units* units, Places* places, Arena* arena) except -1 nogil:
    cdef int32_t* edges = <int32_t*>take(arena, (<size_t>units.n + 1) * 2 * sizeof(int32_t))
    cdef const uint8_t* gap = units.gap
    cdef const uint8_t* kind = units.kind
    cdef const int32_t* start = units.start
    cdef Py_ssize_t at, count = 0, n = units.n
    cdef bint in_word = kind[0] != SPACE
    cdef int32_t word_start = 0
    cdef bint is_cut
    # Without branches, since cuts cannot be predicted. A span of whitespace gets written over.
    if units.kinds_seen & 1 << SPACE:
        for at in range(1, n + 1):
            is_cut = gap[at] == CUT
            edges[2 * count], edges[2 * count + 1] = word_start, start[at]
            count += is_cut & in_word
            word_start += (start[at] - word_start) & -is_cut
            in_word ^= (in_word ^ (kind[at] != SPACE)) & is_cut
    else:
        edges[0] = 0
        for at in range(1, n + 1):
            edges[2 * count + 1] = edges[2 * count + 2] = start[at]
            count += gap[at] == CUT
    places[0] = Places(units.source, count, edges)
    return 0


cdef list span_list(const Places* places):
    cdef Py_ssize_t i
    return [(places.edges[2 * i], places.edges[2 * i + 1]) for i in range(places.count)]


cdef inline bint is_as_written(const Units* units, const Word* word, Text text) noexcept:
    cdef int start = units.start[word.start], i
    if text.length != units.start[word.end] - start:
        return False
    for i in range(text.length):
        if text.codes[i] != PyUnicode_READ(units.source.width, units.source.data, start + i):
            return False
    return True


cdef inline object string_or_none(Text text):
    return string_of(text.codes, text.length) if text.codes else None


cdef inline bint are_one(Text first, Text second) noexcept:
    return first.codes == second.codes and first.length == second.length


cdef inline void put(object token, int place, object value) noexcept:
    Py_INCREF(value)
    PyTuple_SET_ITEM(token, place, value)


cdef inline object field_of(const Units* units, const Word* word, object written, Text text):
    return written if text.codes and is_as_written(units, word, text) else string_or_none(text)


cdef int add_tokens(list result, object text, const Analysis* analysis, tuple tag_names) except -1:
    """Those of the latest stretch. Fields that are spelled alike share one string."""
    cdef const Units* units = &analysis.units
    cdef const Word* word
    cdef int k, start, end
    cdef bint is_plain, is_same
    for k in range(analysis.coarse.count):
        word = analysis.coarse.items + k
        if is_edge(word):
            continue
        start, end = units.start[word.start], units.start[word.end]
        is_plain = is_as_written(units, word, word.text)
        if is_plain:
            written = string_or_none(word.text)
        else:
            written = PyUnicode_Substring(text, start, end)
        is_same = is_plain and are_one(word.lemma, word.text)
        lemma = written if is_same else field_of(units, word, written, word.lemma)
        is_same = are_one(word.norm, word.lemma)
        token = PyType_GenericAlloc(<PyTypeObject*>token_class, 8)
        # It can be in no cycle, and the collector would keep visiting millions of them.
        PyObject_GC_UnTrack(<void*>token)
        put(token, 0, written)
        put(token, 1, start)
        put(token, 2, end)
        put(token, 3, pos_names[word.traits[POS]])
        put(token, 4, tag_names[word.traits[TAG]])
        put(token, 5, lemma)
        put(token, 6, lemma if is_same else field_of(units, word, written, word.norm))
        put(token, 7, field_of(units, word, written, word.reading))
        result.append(token)
    return 0
