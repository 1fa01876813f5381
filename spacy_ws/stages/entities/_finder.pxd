from libc.stdint cimport int8_t, int32_t, uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from spacy_ws.stages.entities._features cimport Item
from spacy_ws.storage._prints cimport Prints
from spacy_ws.storage._trie cimport Trie
from spacy_ws.support._memory cimport Arena, Buffers

cdef struct Name:
    int start, end  # in the source
    int kind


cdef class Finder:
    cdef Buffers buffers
    cdef const int8_t* weights  # NULL for a model that has only a user's kinds
    cdef const int8_t* transitions
    cdef uint32_t mask
    cdef Prints listed
    cdef Trie kinds
    cdef vector[uint32_t] tags
    cdef bint follow_user(
        self, const Item* items, int count, const uint8_t* labels, uint16_t* allowed
    ) noexcept nogil
    cdef void score(self, const Item* items, int count, int32_t* scores) noexcept nogil
    cdef int read(self, Item* items, int count, vector[Name]* names, Arena* arena) except -1 nogil
