from libc.stdint cimport int16_t, int32_t, uint8_t

from spacy_ws.storage._trie cimport Trie
from spacy_ws.text._characters cimport Units

cpdef enum:
    CHARACTERS = 12  # four on each side, then those on both sides of the outer edge of L, and of R
    STRINGS = 7  # L, R, LR, the word before, the word after, that before with L, R with that after
    NAMED_STRINGS = 5  # the first ones, which also count as themselves
    SCORES = 7  # of the nearest gaps
    LONGEST_STRING = 12  # units that are read of one word
    BANDS_IN_A_MARGIN = 8
    SCORE_BANDS = 43  # the first is for a gap that a rule joins, and the last for one that it cuts

cdef struct Context:
    int32_t characters[CHARACTERS]  # their ids in the trie
    int32_t words[NAMED_STRINGS]  # their values in the trie
    int32_t bands[SCORES]
    int32_t starts[STRINGS]
    int32_t lengths[STRINGS]

# What the kernel made of a text.
cdef struct FirstPass:
    const Units* units  # whose gaps are as the stages before it fixed them
    const uint8_t* gap
    const int16_t* score

cdef void read_context(const FirstPass* first, int at, Trie trie, Context* context) noexcept nogil
