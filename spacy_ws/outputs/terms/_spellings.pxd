from spacy_ws.engine._stages cimport Kernel
from spacy_ws.outputs.terms._output cimport Output
from spacy_ws.outputs.terms._pieces cimport Piece, Pieces
from spacy_ws.outputs.terms._remembered cimport Remembered
from spacy_ws.text._characters cimport Units

cdef int in_usual_kana(Units* units, Kernel kernel) except -1 nogil
cdef int put_usual_kana(Output* output, Kernel kernel, Remembered terms_alone) except -1 nogil
cdef int put_kanji_pairs(Output* output, const Piece* piece) except -1 nogil
cdef int put_names(Output* output, Pieces pieces, Remembered terms_alone) except -1 nogil
