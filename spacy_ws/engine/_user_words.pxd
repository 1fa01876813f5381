from libc.stdint cimport uint8_t, uint32_t

from spacy_ws.engine._engine cimport Stage
from spacy_ws.text._memory cimport Buffers
from spacy_ws.tables._trie cimport Trie


cdef class UserWords(Stage):
    cdef readonly Trie trie
    cdef Buffers buffers
    cdef const uint32_t* split_ends
    cdef const uint8_t* splits
