from spacy_ws.outputs.terms._output cimport Output
from spacy_ws.outputs.terms._pieces cimport Piece


cdef int put_numbers(Output* output, const Piece* piece, int done) except -1 nogil
cdef int put_latin(Output* output, const Piece* piece, int done) except -1 nogil
