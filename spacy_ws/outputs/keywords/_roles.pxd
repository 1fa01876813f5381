cimport cython
from libc.stdint cimport int8_t, uint32_t, uint64_t
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from spacy_ws.engine._words cimport Text, Word
from spacy_ws.storage._prints cimport Prints

cpdef enum:
    NO_ROLE = 0
    THING = 1
    NAME = 2
    ACTION = 3  # a verb or adjective that does not inflect, and so may be part of a term
    LONE = 4  # it joins no phrase: it inflects, or its model has no tags
    PIECE = 5  # a suffix, or one character: it is a keyword only in a phrase

cpdef enum:
    STEPS_IN_A_NAT = 8  # of rarity

ctypedef unordered_set[uint64_t] Digests


@cython.final
cdef class Roles:
    cdef vector[int8_t] of_tags, of_pos
    cdef Digests stops
    cdef Prints general
    cdef uint32_t language
    cdef bint has_short_words, has_heads_first, trusts_tags
    cdef int rarity_of(self, uint64_t digest) noexcept nogil
    cdef int role_of(self, const Word* word, const Digests* own_stops) noexcept nogil
    cdef int usual_role(self, const Word* word) noexcept nogil

cdef uint64_t with_word(uint64_t digest, Text text) noexcept nogil
