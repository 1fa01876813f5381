from cpython.object cimport PyObject
from libcpp.atomic cimport atomic

from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Units

# Some of a text, which ends where the next one starts.
cdef struct Stretch:
    int start  # a unit
    int member

cdef struct Route:
    Stretch* items
    int count


cdef class Router:
    cdef type engine_class  # the engine that owns the router sets it
    cdef tuple openers
    cdef list opened
    cdef atomic[PyObject*]* engines
    cdef int route(self, Units* units, Route* route, Arena* arena) except -1 nogil
    cdef PyObject* engine_of(self, int member) except NULL nogil
    cdef PyObject* open_engine(self, int member) except NULL with gil
