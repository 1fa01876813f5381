from libc.stdint cimport int32_t

from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Source, Units
from spacy_ws.text._strings cimport substrings

cdef enum:
    LONG_TEXT = 512  # below this, giving up the GIL costs more than other threads gain

# Word i is source[edges[2 * i]:edges[2 * i + 1]].
cdef struct Places:
    Source source
    int count
    int32_t* edges

cdef int list_places(const Units* units, Places* places, Arena* arena) except -1 nogil
cdef list span_list(const Places* places)


cdef class Cutter:
    cdef int cut(self, const Source* source, Places* places, Arena* arena) except -1 nogil


cdef inline list word_list(const Places* places):
    return substrings(&places.source, places.edges, places.count)
