"""Reads a table of fingerprints."""

cimport cython

from spacy_ws.support._memory cimport require


@cython.final
cdef class Prints:
    def __cinit__(self, slots):
        cdef Py_ssize_t size = 0
        self.buffers = Buffers()
        self.slots = <uint32_t*>self.buffers.hold(slots, 4, &size)
        require(0 < size <= 1 << 24 and size & (size - 1) == 0, "a table has the wrong size")
        self.mask = size - 1

    def get(self, str key):
        return self.value_of(digest_of(key))


def digest_of(str key):
    cdef uint64_t digest = 1
    cdef uint32_t code
    for character in key:
        code = ord(character)
        digest = extended(digest, &code, 1)
    return digest
