from spacy_ws.text._reader cimport Reader


cdef int mark_address(Reader* reader, int start) noexcept nogil
