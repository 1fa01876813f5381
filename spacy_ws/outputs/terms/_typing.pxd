from libc.stdint cimport uint8_t

from spacy_ws.engine._stages cimport Kernel
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Units

cdef int mend_typing(Units* units, Kernel kernel, Arena* arena) except -1 nogil
cdef bint restore_final_a(Units* units, const uint8_t* cuts, Arena* arena) except -1 nogil
