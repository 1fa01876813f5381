from libc.stdint cimport uint8_t, uint32_t

from spacy_ws.engine._words cimport Analysis, Text, Word
from spacy_ws.storage._prints cimport Prints

cpdef enum:
    CELL_COUNT = 56  # features of a word

cdef enum:
    MARGIN = 4  # blank items on each side of a sentence

# What the features know of a fine word. It outlasts the stretch that the word was labelled in.
cdef struct Item:
    int start, end  # in the source
    Text key
    uint32_t identity, tag, shape, first, last, first_two, last_two
    uint32_t coarse_identity, coarse_tag
    uint32_t listed_from, listed_to, listed_over  # the longest run that a list has
    uint32_t bracket  # that is open before it
    uint8_t pos, coarse_place
    bint is_sign
    bint is_nominal  # it could be part of a long name

cdef Item item_of(
    const Analysis* analysis, const Word* word, const Word* coarse, const uint32_t* tags
) noexcept nogil
cdef void add_context(Item* items, int count, Prints listed) noexcept nogil
cdef void find_cells(const Item* item, uint32_t* cells) noexcept nogil
