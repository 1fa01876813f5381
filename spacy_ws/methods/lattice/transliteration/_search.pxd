from cpython.pythread cimport PyThread_type_lock
from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from spacy_ws.methods.lattice._counts cimport CountModel
from spacy_ws.storage._weight_table cimport WeightTable
from spacy_ws.support._memory cimport Buffers

cdef enum:
    LONGEST_SOURCE = 16
    GUESSES = 3
    WORST_FIT = 12  # a guess that costs more is no transliteration at all

cdef struct Guess:
    uint32_t word  # 0 if there is none
    float cost
    uint64_t node  # in the English trie
    uint64_t letters  # five bits each, the first lowest; 0 for a word of over 12

cdef struct Guesses:
    Guess best[GUESSES]

cdef struct Choice:
    uint32_t unit
    uint32_t letters
    uint32_t skip  # how many after it have the same first letter

cdef struct Hypothesis:
    float cost
    uint32_t history  # the last two units, 16 bits each
    uint64_t node
    uint64_t letters
    int letter_count


cdef class Transliterator:
    cdef CountModel english
    cdef Buffers buffers
    cdef WeightTable syllables, bigrams, trigrams, trigram_backoffs
    cdef const uint32_t* unit_ends
    cdef const uint32_t* letters
    cdef const float* unigrams
    cdef const float* backoffs
    cdef Py_ssize_t syllable_count
    cdef uint16_t letter_ids[32]
    cdef vector[vector[Choice]] choices  # of each syllable, in order of their first letters
    cdef public size_t cache_limit
    cdef unordered_map[uint64_t, vector[Guesses]] cache
    # Not C++'s mutex, which from a new MSVC crashes with an old msvcp140.dll.
    cdef PyThread_type_lock cache_lock

    cdef uint32_t joined(self, const Guess* left, const Guess* right) noexcept nogil
    cdef uint64_t walk(self, uint64_t node, uint64_t letters) noexcept nogil
    cdef float unit_cost(self, uint32_t history, uint32_t unit) noexcept nogil
    cdef int extend(
        self, vector[Hypothesis]& beam, uint64_t syllable, size_t width, bint any_spelling,
        float ceiling,
    ) except -1 nogil
    cdef float least_cost(self, vector[Hypothesis]& beam) noexcept nogil
    cdef int finish(self, vector[Hypothesis]& beam, Guess* best, int count) except -1 nogil
    cdef int guess_prefixes(self, const uint32_t* codes, int length, Guesses* out) except -1 nogil
