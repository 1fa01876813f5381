cimport cython
from libc.stdint cimport uint32_t

from spacy_ws.engine._words cimport Text, Word
from spacy_ws.stages.kana._numerals cimport Number
from spacy_ws.stages.kana._sounds cimport Item, Sounds
from spacy_ws.stages.kana._styles cimport Styles
from spacy_ws.storage._trie cimport Trie
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Units

cpdef enum:
    LONGEST_PHRASE = 12  # and counter

cdef enum:
    MOST_OPTIONS = 16

# The kinds of option. A phrase adds its item's head.
cdef enum:
    AS_IT_IS = 0
    BARE_NUMBER = 1
    BEFORE_ANY_WORD = 2
    WITH_COUNTER = 4  # + 1 if that starts inside a word, + 2 if it ends inside one
    PHRASE = 8

cdef struct Option:
    int kind
    int start, end  # the units of the phrase or the counter
    Word* last
    const Item* item  # that is shared out over those units
    int style
    Text rest  # the reading of what is left of the last word

cdef struct Choice:
    Word* first
    Number number
    int count
    Option options[MOST_OPTIONS]

# A key that starts at some unit.
cdef struct Match:
    int end
    Word* last
    uint32_t value


@cython.final
cdef class Offers:
    cdef Sounds sounds
    cdef Styles styles
    cdef Trie phrases, counters, cues
    cdef int list_options(
        self, const Units* units, Word* first, Choice* choice, Arena* arena
    ) except -1 nogil
    cdef int offer_phrases(
        self, const Units* units, Choice* choice, Arena* arena
    ) except -1 nogil
    cdef int offer_phrase(
        self, const Units* units, Choice* choice, const Match* match, Arena* arena
    ) except -1 nogil
    cdef int offer_numbers(self, const Units* units, Choice* choice, Arena* arena) except -1 nogil
    cdef int find_counters(
        self, const Units* units, Word* last, int end, int* start, Match* matches
    ) noexcept nogil
    cdef int offer_counter(
        self, const Units* units, Choice* choice, int start, const Match* match, Arena* arena
    ) except -1 nogil
    cdef void offer_changes(self, Choice* choice, Word* last) noexcept nogil
