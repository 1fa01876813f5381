cimport cython
from cpython.object cimport PyObject
from libcpp.atomic cimport atomic

cdef struct Link

cdef struct Link:
    PyObject* key
    PyObject* value
    Link* before


@cython.final
cdef class Opened:
    cdef object opener
    cdef list kept
    cdef atomic[Link*] last
    cdef PyObject* value_of(self, PyObject* key) except NULL nogil
    cdef PyObject* open(self, PyObject* key) except NULL with gil
