cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int16_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from spacy_ws.engine._words cimport Analysis, Spelling
from spacy_ws.text._characters cimport Source, Units
from spacy_ws.text._memory cimport Arena

cdef enum:
    LONG_TEXT = 512  # below this, giving up the GIL costs more than other threads gain

# What the kernel would decide, for reviewers to weigh.
cdef struct Verdict:
    uint8_t* gap  # NULL if no reviewer had any business with the text
    const int16_t* score  # or NULL
    PyObject* kernel
    bint is_overruled  # at some gap, by a reviewer

# Some of a text, which ends where the next one starts.
cdef struct Stretch:
    int start  # a unit
    int member

cdef struct Route:
    Stretch* items
    int count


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


cdef class Reviewer(Stage):
    cdef bint has_business(self, const Units* units) noexcept nogil
    cdef int review(self, Units* units, Verdict* verdict, Arena* arena) except -1 nogil


cdef class Router:
    cdef tuple openers
    cdef list opened
    cdef vector[PyObject*] engines
    cdef int route(self, Units* units, Route* route, Arena* arena) except -1 nogil
    cdef PyObject* engine_of(self, int member) except NULL nogil


@cython.final
cdef class Engine:
    cdef readonly object model
    cdef Router router
    cdef readonly Kernel kernel
    cdef readonly Spelling spelling
    cdef readonly tuple tag_names
    cdef readonly int fields
    cdef readonly bint respells
    cdef public int stretch_size
    cdef tuple stages, labelling_stages  # which keep those of the vectors alive
    cdef vector[PyObject*] before, reviewers, joiners, labellers
    cdef bint is_local, is_coarse, labels_coarse_words, has_kernel_tags
    cdef int analyse(self, Analysis* analysis, int request, Arena* arena) except -1 nogil
    cdef int decide(self, Analysis* analysis, int request, Arena* arena) except -1 nogil
    cdef int share_out(
        self, Analysis* analysis, Route route, int request, Arena* arena
    ) except -1 nogil
    cdef int fix_gaps(
        self, Units* units, Verdict* verdict, bint joins, Arena* arena
    ) except -1 nogil
    cdef int try_kernel(self, const Units* units, Verdict* verdict, Arena* arena) except -1 nogil
    cdef int run_kernel(
        self, Units* units, Verdict* verdict, bint keeps_units, Arena* arena
    ) except -1 nogil
    cdef bint label_more(self, Analysis* analysis, Arena* arena) except -1 nogil
    cdef int label_stretch(self, Analysis* analysis, Arena* arena) except -1 nogil
    cdef int label_up_to(self, Analysis* analysis, int end, Arena* arena) except -1 nogil
    cdef int prepare(self, const Source* source, Units* units, Arena* arena) except -1 nogil
    cdef int analyse_text(
        self, object text, Analysis* analysis, int request, Arena* arena
    ) except -1
    cdef bint label_next(self, Analysis* analysis, Arena* arena) except -1
    cpdef list segment(self, text)
    cpdef list tokens(self, text, int fields=*)


cdef class EngineOwner:
    cdef public Engine _engine, _labelling


cdef inline Engine maker_of(const Analysis* analysis):
    """The engine whose tags the latest stretch has."""
    return <Engine>analysis.engine
