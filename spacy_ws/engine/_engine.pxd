cimport cython
from cpython.object cimport PyObject
from libcpp.vector cimport vector

from spacy_ws.engine._router cimport Route, Router
from spacy_ws.engine._stages cimport Kernel, Verdict
from spacy_ws.engine._words cimport Analysis, Spelling
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Source, Units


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
    cdef vector[PyObject*] before, reviewers, joiners, labellers, fine_revisers, coarse_revisers
    cdef bint is_local, is_coarse, labels_coarse_words, has_kernel_tags
    cdef int analyse(self, Analysis* analysis, int request, Arena* arena) except -1 nogil
    cdef int analyse_units(self, Analysis* analysis, int request, Arena* arena) except -1 nogil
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
