cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from spacy_ws.engine._results cimport Places
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Source

cdef struct Known:
    uint64_t digest  # 0 in an empty slot. Like spaCy, we take 64 bits to identify a string.
    PyObject* orth  # which `orths` keeps alive


@cython.final
cdef class TokenIds:
    cdef object look_up
    cdef vector[Known] known
    cdef list orths
    cdef Known* slot(self, uint64_t digest) noexcept
    cdef int remember(self, Known entry) except -1
    cdef object id_of(self, const Source* source, int start, int end)
    cdef object id_by_digest(self, uint64_t digest, const Source* source, int start, int end)
    cdef tuple lay_out(self, const Places* words, int32_t* word_places, Arena* arena)
