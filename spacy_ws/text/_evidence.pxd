cimport cython
from libc.stdint cimport int8_t, uint8_t, uint32_t

from spacy_ws.support._memory cimport Buffers
from spacy_ws.text._characters cimport Units

# The languages that are written in Han. Their numbers are part of the file format.
cpdef enum:
    JAPANESE = 0
    CANTONESE = 1
    MANDARIN = 2
    HAN_LANGUAGE_COUNT = 3

cpdef enum:
    STEPS_IN_A_NAT = 8
    CHARACTER_ROWS = 1 << 16
    EVIDENCE_ROWS = CHARACTER_ROWS + (1 << 18)
    FIRST_EVIDENCE_ROWS = CHARACTER_ROWS + (1 << 15)  # in format version 3

cdef struct Table:
    const int8_t* weights
    uint32_t pair_mask
    int pair_shift
    bint is_first  # of format version 3, whose texts must be routed as they were, for their terms

# Letters of one script that stand together. Han and kana count as one, and a run of them goes on
# through commas, digits and Latin letters.
cdef struct Run:
    int start, end
    int member  # or -1 until its language is known
    bint is_han
    bint is_quoted
    int seam  # the kind of that before it
    int language
    int odds[HAN_LANGUAGE_COUNT]  # against Mandarin
    uint8_t came_from[HAN_LANGUAGE_COUNT]


@cython.final
cdef class Evidence:
    cdef Buffers buffers
    cdef Table table
    cdef int member_of[HAN_LANGUAGE_COUNT]
    cdef int entry_cost[HAN_LANGUAGE_COUNT]
    cdef void weigh(self, const Units* units, Run* run) noexcept nogil
    cdef void reread(self, const Units* units, Run* run) noexcept nogil
    cdef void choose_outside_quotes(self, Run* runs, int count) noexcept nogil
    cdef void choose_in_quotes(self, Run* runs, int count) noexcept nogil
    cdef void choose(self, const Units* units, Run* runs, int count) noexcept nogil
