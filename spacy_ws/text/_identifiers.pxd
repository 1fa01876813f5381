from spacy_ws.text._reader cimport Reader


cdef int identifier_end(Reader* reader, int start) noexcept nogil
cdef int handle_end(Reader* reader, int start) noexcept nogil
