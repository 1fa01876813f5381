from libc.stdint cimport uint32_t
from libcpp.unordered_set cimport unordered_set

from spacy_ws.engine._stages cimport Kernel
from spacy_ws.outputs.terms._output cimport Output
from spacy_ws.outputs.terms._pieces cimport Pieces
from spacy_ws.outputs.terms._remembered cimport Remembered


cdef class Indexer:
    cdef Kernel kernel
    cdef Remembered terms_alone, plain_terms, in_other_kana
    cdef bint has_all_pairs, has_spellings
    cdef unordered_set[uint32_t] foreign_stops
    cdef int put_all(self, Output* output, Pieces pieces) except -1 nogil
