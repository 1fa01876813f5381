cimport cython
from libc.stdint cimport uint8_t, uint32_t

from spacy_ws.storage._trie cimport Trie
from spacy_ws.support._memory cimport Buffers
from spacy_ws.text._characters cimport DIGIT, JOIN, LATIN, Units


cdef inline bint can_cut(const Units* units, int at) noexcept nogil:
    # "AI" must not be found in "MAIL", nor "12" in "3125".
    cdef uint8_t kind = units.kind[at]
    cdef bint in_run = (kind == units.kind[at - 1]) & ((kind == LATIN) | (kind == DIGIT))
    return (units.gap[at] < JOIN) & (not in_run)


@cython.final
cdef class Patterns:
    cdef readonly Trie trie
    cdef Buffers buffers
    cdef const uint32_t* split_ends
    cdef const uint8_t* splits
    cdef void impose(
        self, const Units* units, uint8_t* gap, int start, int end, uint32_t pattern
    ) noexcept nogil
