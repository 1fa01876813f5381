from cpython.object cimport PyObject
from libc.stdint cimport int32_t, uint16_t
from libcpp.vector cimport vector

from spacy_ws.text._characters cimport Source, Units
from spacy_ws.text._memory cimport Arena

# The fields of a token that a caller may ask for. Its place is always given.
cdef enum:
    PLACE_ONLY = 0
    TAG = 1

# What every output is made from. Token i is source[edges[2 * i]:edges[2 * i + 1]].
cdef struct Tokens:
    Source source
    int count
    int32_t* edges
    uint16_t* tags  # into the engine's `tag_names`; NULL unless asked for, and the model has any


cdef class Stage:
    # Whether texts that are joined by two spaces come out exactly as they would apart.
    cdef bint is_local
    cdef int apply(self, Units* units, Arena* arena) except -1 nogil


cdef class Kernel(Stage):
    cdef readonly tuple tag_names
    cdef void rewrite(self, Units* units) noexcept nogil


cdef class Engine:
    cdef readonly Kernel kernel
    cdef readonly tuple tag_names
    cdef tuple stages
    cdef vector[PyObject*] before, after
    cdef bint is_local
    cdef int prepare(self, const Source* source, Units* units, Arena* arena) except -1 nogil
    cdef int decide(self, Units* units, Arena* arena) except -1 nogil
    cdef int analyse(self, Tokens* tokens, int fields, Arena* arena) except -1 nogil
    cdef int analyse_text(self, object text, Tokens* tokens, int fields, Arena* arena) except -1
