cimport cython
from libc.stdint cimport uint16_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from spacy_ws.text._characters cimport Units

# What a word can be. cues.py explains them.
cpdef enum:
    ABBREVIATION = 1
    ENDING = 2
    CONNECTIVE = 4
    SAYING = 8
    QUOTATIVE = 16
    PARTICLE = 32
    LAUGH = 64
    OPENER = 128

cdef struct Cue:
    int flags, size

ctypedef unordered_map[uint64_t, uint16_t] Table


@cython.final
cdef class Cues:
    cdef vector[Table] tables  # before and after
    cdef Cue longest(self, const Units* units, int gap, int step) noexcept nogil
