from spacy_ws.engine._stages cimport Kernel
from spacy_ws.outputs.terms._output cimport Output
from spacy_ws.outputs.terms._pieces cimport Pieces


cdef class Indexer:
    cdef Kernel kernel
    cdef object terms_alone, plain_terms, in_other_kana
    cdef bint has_all_pairs, has_spellings
    cdef frozenset foreign_stops
    cdef int put_all(self, Output* output, Pieces pieces) except -1
