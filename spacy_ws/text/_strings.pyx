"""Makes strings of words. Allocating and freeing them would be a quarter of a call to `segment`,
so a short word that was made lately is shared. The GIL guards that table."""

from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.object cimport PyObject
from cpython.ref cimport Py_INCREF, Py_XDECREF
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_FromKindAndData
from libc.stdint cimport uint16_t, uint64_t

from spacy_ws.support._memory cimport fetch_early


cdef extern from "Python.h":
    object PyUnicode_New(Py_ssize_t size, Py_UCS4 widest)

cdef enum:
    SLOT_BITS = 12

cdef struct Recent:
    uint64_t key
    PyObject* string

cdef Recent recent[1 << SLOT_BITS]


cdef int remember(Recent* slot, uint64_t key, Py_ssize_t length) except -1:
    cdef uint16_t* target
    cdef Py_ssize_t k, place
    if key & 0xFF00FF00FF00FF00ULL:
        string = PyUnicode_New(length, 0xFFFF)
        target = <uint16_t*>PyUnicode_DATA(string)
        # Every place is written whatever the length, as a loop's end cannot be predicted.
        for k in range(SHORT):
            place = min(k, length - 1)
            target[place] = key >> 16 * place
    else:
        string = PyUnicode_FromKindAndData(2, &key, length)
    Py_INCREF(string)
    Py_XDECREF(slot.string)
    slot.key, slot.string = key, <PyObject*>string
    return 0


cdef inline Recent* slot_of(uint64_t key, Py_ssize_t length) noexcept:
    # "a" and "a\0" have one key, so the length moves them to different slots.
    return recent + ((key * 0x9E3779B97F4A7C15ULL >> 64 - SLOT_BITS) ^ length)


cdef inline object short_string(uint64_t key, Py_ssize_t length):
    cdef Recent* slot = slot_of(key, length)
    if slot.key != key or slot.string == NULL:
        remember(slot, key, length)
    return <object>slot.string


cdef list substrings(const Source* source, const int32_t* edges, Py_ssize_t count):
    """String i is source[edges[2 * i]:edges[2 * i + 1]], and none is empty."""
    cdef Source text = source[0]  # a copy can stay in registers
    cdef const char* data = <const char*>text.data
    cdef Py_ssize_t i, start, length, width = text.width, longest_shared = longest_keyed(&text)
    # The next loop's branches cannot be predicted, so its waits for memory would not overlap.
    for i in range(count if longest_shared else 0):
        length = min(edges[2 * i + 1] - edges[2 * i], <int>SHORT)
        fetch_early(slot_of(key_of(&text, edges[2 * i], length), length).string)
    cdef list result = PyList_New(count)
    for i in range(count):
        start = edges[2 * i]
        length = edges[2 * i + 1] - start
        if length <= longest_shared:
            word = short_string(key_of(&text, start, length), length)
        else:
            word = PyUnicode_FromKindAndData(width, data + start * width, length)
        Py_INCREF(word)
        PyList_SET_ITEM(result, i, word)
    return result


cdef object string_of(const uint32_t* codes, Py_ssize_t length):
    cdef uint64_t key = 0
    cdef uint32_t widest = 0
    cdef Py_ssize_t i
    if 0 < length <= SHORT:
        for i in range(length):
            widest |= codes[i]
            key |= <uint64_t>codes[i] << 16 * i
        if widest < 0x10000:
            return short_string(key, length)
    return PyUnicode_FromKindAndData(4, codes, length)
