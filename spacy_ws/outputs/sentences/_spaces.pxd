cimport cython
from libc.stdint cimport int8_t

from spacy_ws.support._memory cimport Buffers
from spacy_ws.text._characters cimport Units

cpdef enum:
    PLACED_CELLS = 3 << 17  # for features that have their own place beside the space
    CELL_COUNT = 4 << 17  # the rest are for the bags of letters


cdef bint is_beside_thai(const Units* units, int start, int end) noexcept nogil


@cython.final
cdef class ThaiSpaces:
    cdef Buffers buffers
    cdef const int8_t* weights
    cdef int score(self, const Units* units, int since, int start, int end) noexcept nogil
