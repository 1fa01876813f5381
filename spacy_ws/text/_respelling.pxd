from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Units


cdef void respell(Units* units, bint with_thai) noexcept nogil
cdef int read_text(object text, Units* units, Arena* arena, bint respells=*) except -1
