from cpython.object cimport PyObject
from libc.stdint cimport int16_t, uint8_t, uint32_t

from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Units

# What the kernel would decide, for reviewers to weigh.
cdef struct Verdict:
    uint8_t* gap  # NULL if no reviewer had any business with the text
    const int16_t* score  # or NULL
    PyObject* kernel
    bint is_overruled  # at some gap, by a reviewer


cdef class Stage:
    # Whether texts that are joined by two spaces come out exactly as they would apart. Labellers
    # need no such flag, as none may look past a line break.
    cdef bint is_local
    cdef int apply(self, Units* units, Arena* arena) except -1 nogil


cdef class Kernel(Stage):
    cdef readonly tuple tag_names
    cdef bint rewrites
    cdef bint decides_gaps_apart  # so that fixing one gap never changes another
    cdef void rewrite(self, Units* units) noexcept nogil
    cdef float rarity(self, const uint32_t* codes, int length) noexcept nogil
    cdef int word_class(self, const uint32_t* codes, int length) noexcept nogil


cdef class Reviewer(Stage):
    cdef bint has_business(self, const Units* units) noexcept nogil
    cdef int review(self, Units* units, Verdict* verdict, Arena* arena) except -1 nogil


cdef class Reviser(Stage):
    cdef int revise(self, Units* units, uint8_t* fine_gap) except -1 nogil
