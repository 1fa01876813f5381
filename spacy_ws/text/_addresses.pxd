from spacy_ws.text._reader cimport Reader


cdef int mark_address(Reader* reader, int start) noexcept nogil
cdef int run_end(Reader* reader, int at, const char* marks) noexcept nogil
cdef bint is_listed(Reader* reader, int start, int end, const char* names) noexcept nogil
cdef bint starts_with(Reader* reader, int at, const char* prefix) noexcept nogil
