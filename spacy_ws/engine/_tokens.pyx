"""Reads an analysis as tokens."""

from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.object cimport PyObject, PyTypeObject
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport uint16_t, uint32_t

from spacy_ws.engine._words cimport (
    POS,
    STRING_COUNT,
    TAG,
    Form,
    Text,
    Word,
    form_of,
    is_edge,
    or_else,
)
from spacy_ws.support._memory cimport fetch_early
from spacy_ws.text._characters cimport Units
from spacy_ws.text._strings cimport string_of

from spacy_ws.engine.fields import POS_NAMES
from spacy_ws.engine.token import Token


cdef extern from "Python.h":
    """
    static inline PyObject* untracked_tuple(PyTypeObject* kind, Py_ssize_t size) {
        PyTupleObject* made = PyObject_GC_NewVar(PyTupleObject, kind, size);
    #if PY_VERSION_HEX >= 0x030E0000
        if (made) made->ob_hash = -1;  // not yet worked out
    #endif
        return (PyObject*)made;
    }
    """
    object untracked_tuple(PyTypeObject* kind, Py_ssize_t size)
    uint32_t PyUnicode_READ(int width, const void* data, Py_ssize_t at)


cdef enum:
    TOKEN_SIZE = 8

cdef tuple pos_names = POS_NAMES
cdef object token_class = Token


cdef inline bint is_as_written(const Units* units, const Word* word, Text text) noexcept:
    cdef int start = units.start[word.start], i
    if text.length != units.start[word.end] - start:
        return False
    for i in range(text.length):
        if text.codes[i] != PyUnicode_READ(units.source.width, units.source.data, start + i):
            return False
    return True


cdef inline bint is_all_as_written(const Units* units, int start, int end) noexcept:
    """A quick test for the commonest kind of text. It may say no wrongly."""
    cdef const uint16_t* source = <const uint16_t*>units.source.data
    cdef uint32_t changes = 0
    cdef Py_ssize_t at
    if units.source.width != 2 or units.start[end] - units.start[start] != end - start:
        return False
    source += units.start[start]
    for at in range(end - start):
        changes |= units.code[start + at] ^ source[at]
    return changes == 0


cdef inline object string_or_none(Text text):
    return string_of(text.codes, text.length) if text.codes else None


cdef object field_of(const Units* units, const Word* word, object written, Text text):
    """One that is spelled as the word shares its string."""
    return written if text.codes and is_as_written(units, word, text) else string_or_none(text)


cdef int make_strings(Form* form, const Word* word) except -1:
    """Those that are spelled alike are one."""
    text = string_or_none(word.text)
    lemma = string_or_none(or_else(form.lemma, word.text))
    norm = string_or_none(or_else(form.norm, word.key))
    reading = string_or_none(form.reading)
    strings = (text, lemma, norm, reading)
    for k, string in enumerate(strings):
        string = strings[strings.index(string)]
        Py_INCREF(string)
        form.strings[k] = <PyObject*>string
    return 0


cdef inline object token_of(
    const Units* units, const Word* word, tuple tag_names, text, lemma, norm, reading
):
    """It is not tracked: it can be in no cycle, and the collector would visit millions of them."""
    start, end = <object>units.start[word.start], <object>units.start[word.end]
    token = untracked_tuple(<PyTypeObject*>token_class, TOKEN_SIZE)
    put(token, 0, text)
    put(token, 1, start)
    put(token, 2, end)
    put(token, 3, pos_names[word.traits[POS]])
    put(token, 4, tag_names[word.traits[TAG]])
    put(token, 5, lemma)
    put(token, 6, norm)
    put(token, 7, reading)
    return token


cdef inline void put(object token, int place, object value) noexcept:
    Py_INCREF(value)
    PyTuple_SET_ITEM(token, place, value)


cdef inline object cached_token(const Units* units, const Word* word, tuple tag_names, Form* form):
    if form.strings[0] == NULL:
        make_strings(form, word)
    cdef PyObject** strings = form.strings
    reading = <object>strings[3]
    if not are_one(word.reading, form.reading):
        reading = string_or_none(word.reading)
    return token_of(
        units, word, tag_names, <object>strings[0], <object>strings[1], <object>strings[2], reading
    )


cdef object new_token(const Units* units, const Word* word, tuple tag_names, text, bint is_plain):
    if is_plain:
        written = string_or_none(word.text)
    else:
        written = PyUnicode_Substring(text, units.start[word.start], units.start[word.end])
    cdef bint is_same = is_plain and are_one(word.lemma, word.text)
    lemma = written if is_same else field_of(units, word, written, word.lemma)
    norm = lemma if are_one(word.norm, word.lemma) else field_of(units, word, written, word.norm)
    reading = field_of(units, word, written, word.reading)
    return token_of(units, word, tag_names, written, lemma, norm, reading)


cdef list token_list(object text, const Analysis* analysis, tuple tag_names):
    """Those of the latest stretch."""
    cdef const Units* units = &analysis.units
    cdef const Word* words = analysis.coarse.items
    cdef const Word* word
    cdef Form* form
    cdef PyObject* string
    cdef int count = 0, start = units.n, end = 0, k
    cdef bint is_plain
    for k in range(analysis.coarse.count):
        if not is_edge(words + k):
            count, start, end = count + 1, min(start, words[k].start), words[k].end
            form = form_of(words + k)
            if form:
                for string in form.strings[:STRING_COUNT]:
                    fetch_early(string)
    cdef bint are_all_plain = count > 0 and is_all_as_written(units, start, end)
    cdef list result = PyList_New(count)
    count = 0
    for k in range(analysis.coarse.count):
        word = words + k
        if is_edge(word):
            continue
        form = form_of(word)
        is_plain = are_all_plain and word.text.codes == units.code + word.start
        is_plain = is_plain or is_as_written(units, word, word.text)
        if form and is_plain and is_spelled_by(word, form):
            token = cached_token(units, word, tag_names, form)
        else:
            token = new_token(units, word, tag_names, text, is_plain)
        Py_INCREF(token)
        PyList_SET_ITEM(result, count, token)
        count += 1
    return result
