from libc.stdint cimport int8_t, uint8_t, uint16_t, uint32_t

from spacy_ws.storage._trie cimport Trie
from spacy_ws.support._memory cimport Arena, Buffers
from spacy_ws.text._characters cimport Units

# The bits of a string's value.
cpdef enum:
    STARTS = 1
    FOREIGN = 2
    COMMON = 4
    BARRED = 8
    KNOWN = 16  # as a value may not be 0

cpdef enum:
    LONGEST_SHORT = 4  # characters: 欧阳若兰

cdef enum:
    LONGEST_NAME = 20
    MOST_PIECES = 7
    MOST_CELLS = 2 * LONGEST_NAME + MOST_PIECES + 16

cdef struct Run:
    int start, end
    int count  # of its words
    uint32_t hashes[MOST_PIECES]
    uint32_t cuts  # a bit for each unit that starts a word
    uint32_t common  # likewise, for a common word

cdef struct Cells:
    int count
    uint32_t items[MOST_CELLS]

cdef struct Name:
    int start, end, score


cdef class NameFinder:
    cdef Buffers buffers
    cdef Trie trie
    cdef const int8_t* weights
    cdef uint32_t mask
    cdef const uint8_t* gaps_inside_names(self, const Units* units, Arena* arena) except NULL nogil
    cdef Name best_from(self, const Units* units, const uint16_t* ids, int start) noexcept nogil
    cdef int score(self, const Units* units, const Run* run, const Cells* cells) noexcept nogil
