from spacy_ws.outputs.terms._output cimport Output
from spacy_ws.outputs.terms._pieces cimport Pieces


cdef int put_query(Output* output, Pieces pieces, bint keeps_all) except -1 nogil
