cimport cython
from libc.stdint cimport int8_t, uint32_t

from spacy_ws.support._memory cimport Buffers


@cython.final
cdef class Chooser:
    cdef Buffers buffers
    cdef const int8_t* weights
    cdef uint32_t mask
    cdef readonly int width
    cdef readonly list records
    cdef public bint is_recording
    cdef void expect(self, const uint32_t* cells) noexcept nogil
    cdef int choose(self, const uint32_t* cells, int count) noexcept nogil
    cdef int record(self, int offset, list options, const uint32_t* cells) except -1
