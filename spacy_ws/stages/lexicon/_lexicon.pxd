from libc.stdint cimport uint32_t

from spacy_ws.engine._words cimport Entry, Text, Word
from spacy_ws.storage._trie cimport Trie
from spacy_ws.support._memory cimport Arena, Buffers

cpdef enum:
    # An entry's marks, from the lowest bit up.
    IS_LAST = 1
    IS_OPEN = 2
    PRIOR_SHIFT = 2
    PRIOR_COUNT = 16
    EVIDENCE_SHIFT = 6
    EVIDENCE_COUNT = 1024

cpdef enum:
    MOST_ENTRIES = 32  # of one word
    COUNT_SHIFT = 12  # in the first item of an edit, above its length


cdef class Lexicon:
    cdef Buffers buffers
    cdef readonly Trie trie
    cdef readonly Py_ssize_t tag_count
    cdef const Entry* entries
    cdef const uint32_t* edits
    cdef int look_up(self, Word* word, Arena* arena) except -1 nogil
    cdef void expect_edits(self, const Word* word) noexcept nogil
    cdef int change_ending(self, Text* text, uint32_t edit, Arena* arena) except -1 nogil
    cdef int pronounce(self, Text* text, uint32_t edit, Arena* arena) except -1 nogil


cdef inline int entry_count(const Entry* entries) noexcept nogil:
    cdef int count = 1
    while not entries[count - 1].marks & IS_LAST:
        count += 1
    return count
