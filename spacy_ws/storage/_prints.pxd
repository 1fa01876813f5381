cimport cython
from libc.stdint cimport uint32_t, uint64_t

from spacy_ws.storage._hashing cimport mix
from spacy_ws.support._memory cimport Buffers, fetch_early

cpdef enum:
    MOST_PROBES = 16


# Gives strings a byte each, and holds none of them. prints.py explains it.
@cython.final
cdef class Prints:
    cdef Buffers buffers
    cdef const uint32_t* slots
    cdef uint32_t mask

    cdef inline void expect(self, uint64_t digest) noexcept nogil:
        fetch_early(self.slots + (digest >> 16 & self.mask))

    cdef inline int value_of(self, uint64_t digest) noexcept nogil:
        """Or 0, for a string that it lacks."""
        cdef uint32_t slot, mark = digest >> 40
        cdef uint32_t at = digest >> 16
        for _ in range(MOST_PROBES):
            slot, at = self.slots[at & self.mask], at + 1
            if slot == 0 or slot >> 8 == mark:
                return slot & 255
        return 0


cdef inline uint64_t extended(uint64_t digest, const uint32_t* codes, int length) noexcept nogil:
    """The digest of a string, from that of its start. That of no letters is 1."""
    cdef int at
    for at in range(length):
        digest = mix(digest, codes[at])
        digest ^= digest >> 32
    return digest
