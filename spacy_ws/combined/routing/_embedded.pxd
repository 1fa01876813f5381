from spacy_ws.engine._router cimport Router
from spacy_ws.text._characters cimport Units

cdef struct Span:
    int start, end

cdef bint next_japanese(
    Router router, int member, const Units* units, Span within, Span* words
) except -1 nogil
