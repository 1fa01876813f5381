from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcpy

from spacy_ws.text._characters cimport Source

cdef enum:
    SHORT = 4  # characters of 16 bits in a key

cdef list substrings(const Source* source, const int32_t* edges, Py_ssize_t count)
cdef object string_of(const uint32_t* codes, Py_ssize_t length)


cdef inline Py_ssize_t longest_keyed(const Source* source) noexcept:
    """The longest word of this text that `key_of` can read."""
    return SHORT if source.width == 2 and source.length >= SHORT else 0


cdef inline uint64_t key_of(const Source* source, Py_ssize_t start, Py_ssize_t length) noexcept:
    """A word's characters, from the low end: 猫と is 0x0000_0000_3068_732B."""
    # Read four characters that lie inside the text, and drop those around the word.
    cdef Py_ssize_t first = min(start, <Py_ssize_t>source.length - SHORT)
    cdef uint64_t key = 0
    memcpy(&key, <const char*>source.data + 2 * first, sizeof(key))
    return key >> 16 * (start - first) & ~0ULL >> 64 - 16 * length
