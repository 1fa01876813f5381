# The labels of words. Their numbers are part of the file format, and section.py explains them.

from libc.stdint cimport int8_t, int32_t, uint8_t, uint16_t

from spacy_ws.support._memory cimport Arena

cpdef enum:
    OUTSIDE = 0
    KIND_COUNT = 3
    LABEL_COUNT = 1 + 4 * KIND_COUNT
    LANES = 16
    ANY_LABEL = (1 << LABEL_COUNT) - 1  # as a set

# Where a word stands in its name.
cpdef enum:
    BEGINS = 0
    INSIDE = 1
    ENDS = 2
    SINGLE = 3


cdef inline int label_of(int kind, int place) noexcept nogil:
    return 1 + 4 * kind + place


cdef inline bint leaves_open(int label) noexcept nogil:
    return label != OUTSIDE and (label - 1) % 4 <= INSIDE


cdef inline bint goes_on(int label) noexcept nogil:
    return label != OUTSIDE and INSIDE <= (label - 1) % 4 <= ENDS


cdef inline bint may_follow(int before, int label) noexcept nogil:
    if leaves_open(before):
        return goes_on(label) and (before - 1) // 4 == (label - 1) // 4
    return not goes_on(label)


cdef uint8_t* best_labels(
    const int32_t* scores, const uint16_t* allowed, int count, const int8_t* transitions,
    Arena* arena,
) except NULL nogil
