from libc.stdint cimport int32_t

from spacy_ws.core._characters cimport Source, Units
from spacy_ws.core._memory cimport Arena
from spacy_ws.core._user_words cimport UserWords


cdef class Kernel:
    # Whether texts that are joined by two spaces split exactly as they would apart.
    cdef bint is_local
    cdef void rewrite(self, Units* units) noexcept nogil
    cdef int decide(self, Units* units, Arena* arena) except -1 nogil

# Word i is source[edges[2 * i]:edges[2 * i + 1]].
cdef struct Words:
    int count
    int32_t* edges


cdef class Engine:
    cdef readonly Kernel kernel
    cdef readonly UserWords user_words
    cdef bint rules
    cdef int prepare(self, const Source* source, Units* units, Arena* arena) except -1 nogil
    cdef int find_words(self, const Source* source, Words* words, Arena* arena) except -1 nogil
    cdef int find_words_politely(self, const Source* source, Words* words, Arena* arena) except -1
