from libc.stdint cimport uint32_t

from spacy_ws.engine._words cimport Text
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Units


cdef int amount_end(const Units* units, const uint32_t* keys, int start, int limit) noexcept nogil
cdef int write_amount(
    const uint32_t* keys, int start, int end, bint is_clipped, Text* text, Arena* arena
) except -1 nogil
cdef bint is_counter(uint32_t code) noexcept nogil
