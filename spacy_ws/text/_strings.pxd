from libc.stdint cimport int32_t, uint32_t

from spacy_ws.text._characters cimport Source

cdef list substrings(const Source* source, const int32_t* edges, Py_ssize_t count)
cdef object string_of(const uint32_t* codes, Py_ssize_t length)
