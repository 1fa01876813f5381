cimport cython
from libc.stdint cimport int8_t

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._finder cimport TermFinder
from spacy_ws.engine._words cimport Analysis
from spacy_ws.outputs.keywords._roles cimport Digests, Roles
from spacy_ws.support._memory cimport Arena
from spacy_ws.support._opened cimport Opened


@cython.final
cdef class Content(TermFinder):
    cdef Engine engine
    cdef Opened roles
    cdef int analyse(self, text, Analysis* analysis, Arena* arena) except -1
    cdef Roles roles_for(self, const Analysis* analysis)

cdef int8_t* list_roles(
    Roles roles, const Analysis* analysis, const Digests* stops, Arena* arena
) except NULL nogil
