from libc.stdint cimport uint8_t, uint32_t

from spacy_ws.core._characters cimport Units
from spacy_ws.core._memory cimport Arena, Buffers
from spacy_ws.core._trie cimport Trie


cdef class UserWords:
    cdef readonly Trie trie
    cdef Buffers buffers
    cdef const uint32_t* split_ends
    cdef const uint8_t* splits
    cdef int apply(self, Units* units, Arena* arena) except -1 nogil
