from libc.stdint cimport int64_t

from spacy_ws.text._memory cimport Buffers

cdef struct Rows:
    const char* text
    const int64_t* offsets
    Py_ssize_t count
    int trim  # bytes to leave off each row's end

cdef Rows rows_of(Buffers buffers, object data, object offsets) except *
