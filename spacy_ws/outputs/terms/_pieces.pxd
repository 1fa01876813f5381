cimport cython
from libc.stdint cimport uint8_t, uint32_t

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._words cimport Analysis, Text
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport DIGIT, LATIN, LETTER, NUMERAL
from spacy_ws.text._scripts cimport OF_KANA

cpdef enum:
    CONTENT = 0
    FUNCTION = 1
    QUESTION = 2
    UNWANTED = 3  # a sign, or a word that the caller's parts of speech leave out

cdef enum:
    STOP_SLOTS = 2048

# Sets of kinds.
cdef enum:
    OF_NUMBERS = 1 << DIGIT | 1 << NUMERAL
    ALPHANUMERIC = 1 << LATIN | 1 << DIGIT
    SPELLED = OF_KANA | 1 << LETTER  # the words of these are never taken apart into pairs

# A fine word.
cdef struct Piece:
    int start, end  # units
    int compound_start  # of the coarse word that it ends; or its own start
    uint32_t kinds
    int role
    bint is_noun
    Text norm, compound_norm  # None unless words were labelled

# An empty piece stands before the first and after the last.
cdef struct Pieces:
    Piece* items
    int count


@cython.final
cdef class PieceReader:
    cdef Engine engine
    cdef uint32_t function_pos
    cdef uint32_t stop_hashes[STOP_SLOTS]
    cdef uint8_t stop_roles[STOP_SLOTS]
    cdef inline uint32_t slot_of(self, uint32_t hashed) noexcept nogil
    cdef int list_pieces(
        self, const Analysis* analysis, Pieces* pieces, Arena* arena
    ) except -1 nogil
    cdef int read(
        self, Analysis* analysis, uint32_t wanted_pos, Pieces* pieces, Arena* arena
    ) except -1 nogil
