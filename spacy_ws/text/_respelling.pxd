from spacy_ws.text._characters cimport Units
from spacy_ws.text._memory cimport Arena


cdef void respell(Units* units, bint with_thai) noexcept nogil
cdef int read_text(object text, Units* units, Arena* arena, bint respells=*) except -1
