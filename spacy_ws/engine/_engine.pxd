cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from spacy_ws.text._characters cimport Source, Units
from spacy_ws.text._memory cimport Arena
from spacy_ws.text._strings cimport substrings

# The fields of a token that a caller may ask for. Its place is always given.
cdef enum:
    PLACE_ONLY = 0
    TAG = 1

cdef enum:
    UNKNOWN_RARITY = 30
    LONG_TEXT = 512  # below this, giving up the GIL costs more than other threads gain

# What every output is made from. Token i is source[edges[2 * i]:edges[2 * i + 1]].
cdef struct Tokens:
    Source source
    int count
    int32_t* edges
    uint16_t* tags  # into the engine's `tag_names`; NULL unless asked for, and the model has any

# What the kernel would decide, for reviewers to weigh.
cdef struct Verdict:
    uint8_t* gap  # NULL if no reviewer had any business with the text
    const int16_t* score  # or NULL
    PyObject* kernel
    bint is_overruled  # at some gap, by a reviewer


cdef class Stage:
    # Whether texts that are joined by two spaces come out exactly as they would apart.
    cdef bint is_local
    cdef int apply(self, Units* units, Arena* arena) except -1 nogil


cdef class Kernel(Stage):
    cdef readonly tuple tag_names
    cdef bint rewrites
    cdef bint decides_gaps_apart  # so that fixing one gap never changes another
    cdef void rewrite(self, Units* units) noexcept nogil
    cdef float rarity(self, const uint32_t* codes, int length) noexcept nogil


cdef class Reviewer(Stage):
    cdef bint has_business(self, const Units* units) noexcept nogil
    cdef int review(self, Units* units, Verdict* verdict, Arena* arena) except -1 nogil


@cython.final
cdef class Engine:
    cdef readonly Kernel kernel
    cdef readonly tuple tag_names
    cdef tuple stages
    cdef vector[PyObject*] before, reviewers, after
    cdef bint is_local
    cdef int fix_gaps(self, Units* units, Verdict* verdict, Arena* arena) except -1 nogil
    cdef int try_kernel(self, const Units* units, Verdict* verdict, Arena* arena) except -1 nogil
    cdef int prepare(self, const Source* source, Units* units, Arena* arena) except -1 nogil
    cdef int run_kernel(
        self, Units* units, Verdict* verdict, bint keeps_units, Arena* arena
    ) except -1 nogil
    cdef int run_later_stages(self, Units* units, Arena* arena) except -1 nogil
    cdef int decide(self, Units* units, Verdict* verdict, Arena* arena) except -1 nogil
    cdef int analyse(self, Tokens* tokens, int fields, Arena* arena) except -1 nogil
    cdef int analyse_text(self, object text, Tokens* tokens, int fields, Arena* arena) except -1
    cpdef list segment(self, text)


cdef class EngineOwner:
    cdef public Engine _engine


cdef inline list word_list(const Tokens* tokens):
    return substrings(&tokens.source, tokens.edges, tokens.count)
