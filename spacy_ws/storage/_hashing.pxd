# The hash of features into tables of weights. It is part of the file format.

from libc.stdint cimport uint32_t, uint64_t


cdef inline uint64_t mix(uint64_t state, uint32_t value) noexcept nogil:
    return (state ^ value) * 0x9E3779B97F4A7C15ULL


cdef inline uint32_t hash_of(uint32_t first, uint32_t second) noexcept nogil:
    return mix(mix(1, first), second) >> 32


cdef inline uint32_t site_of(int feature, uint32_t a, uint32_t b, uint32_t c) noexcept nogil:
    """`feature` is a number that no other feature of the table has."""
    return mix(mix(mix(mix(1, feature), a), b), c) >> 32


cdef inline uint32_t hash_of_text(const uint32_t* codes, int length) noexcept nogil:
    cdef uint32_t hashed = 0
    cdef int at
    for at in range(length):
        hashed = hash_of(hashed, codes[at])
    return hashed
