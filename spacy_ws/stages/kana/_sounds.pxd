cimport cython
from libc.stdint cimport uint8_t, uint32_t

from spacy_ws.engine._words cimport Text, Word, is_sign
from spacy_ws.stages.lexicon._lexicon cimport Lexicon
from spacy_ws.storage._hashing cimport hash_of
from spacy_ws.storage._trie cimport Trie
from spacy_ws.support._memory cimport Arena, Buffers

cpdef enum:
    # An item's head. The other bits tell the choosers where the reading comes from.
    HAS_NEXT = 1
    IS_STEM = 2  # of a phrase, which any hiragana of its last word may follow
    IS_TIED = 2  # of a word whose inflected forms are read as their lemmas demand
    OVERRULES = 4  # of a word's only reading
    SOURCE_SHIFT = 3

cpdef enum:
    KANA_BASE = 0x30A0
    ENDS_SOUND = 0x80
    MOST_ITEMS = 8
    PADDING = MOST_ITEMS * 257
    TAUGHT = 1  # the value of a word that is read as a user taught the tagger

cdef enum:
    LINE_BITS = 9
    DITTO = 0x3005  # 々
    LONGEST_PART = 8

cdef struct Item:
    uint8_t head, length  # and then its kana

# Writes one reading across several words.
cdef struct Pen:
    uint32_t* codes
    int length
    int word_start  # in `codes`
    Word* word


@cython.final
cdef class Sounds:
    cdef Buffers buffers
    cdef const uint8_t* runs
    cdef Py_ssize_t offset_count
    cdef const uint8_t* marks
    cdef uint32_t mark_mask
    cdef Trie words
    cdef Lexicon lexicon
    cdef int guess(self, Text* text, Arena* arena) except -1 nogil
    cdef int read_start(self, Text* text, int length, Arena* arena) except -1 nogil


cdef inline bint is_marked(Sounds sounds, uint32_t mark) noexcept nogil:
    return sounds.marks[mark >> 3 & sounds.mark_mask] >> (mark & 7) & 1


cdef inline bint is_taught(Sounds sounds, const Word* word) noexcept nogil:
    return sounds.words.value_at(word.key.codes, word.key.length) == TAUGHT


cdef inline uint32_t mark_of(uint32_t identity, uint32_t detail) noexcept nogil:
    """All those of a word lie in one line of the cache, which a common word keeps warm."""
    return identity << LINE_BITS | hash_of(identity, detail) >> 32 - LINE_BITS


cdef inline uint32_t mark_of_reading(uint32_t identity, uint32_t first, int length) noexcept nogil:
    return mark_of(identity, first | <uint32_t>length << 24)


cdef inline uint8_t byte_at(const Item* item, int at) noexcept nogil:
    return (<const uint8_t*>(item + 1))[at]


cdef inline uint32_t kana_at(const Item* item, int at) noexcept nogil:
    return KANA_BASE + (byte_at(item, at) & ENDS_SOUND - 1)


cdef inline const Item* following(const Item* item) noexcept nogil:
    return <const Item*>(<const uint8_t*>(item + 1) + item.length)


cdef inline bint starts_with(Text text, const Item* item) noexcept nogil:
    cdef int at
    if text.length < item.length:
        return False
    for at in range(item.length):
        if text.codes[at] != kana_at(item, at):
            return False
    return True


cdef inline void write(Pen* pen, const Item* item) noexcept nogil:
    cdef int at
    for at in range(item.length):
        pen.codes[pen.length + at] = kana_at(item, at)
    pen.length += item.length


cdef inline void end_word(Pen* pen) noexcept nogil:
    pen.word.reading = Text(pen.codes + pen.word_start, pen.length - pen.word_start)
    if pen.length == pen.word_start and is_sign(pen.word):
        pen.word.reading.codes = NULL


cdef inline void move_to(Pen* pen, int unit) noexcept nogil:
    """The unit must be in a word of the same line."""
    while pen.word.end <= unit:
        end_word(pen)
        pen.word, pen.word_start = pen.word + 1, pen.length
        pen.word.is_bound = True


cdef int text_of(const Item* item, Text* text, Arena* arena) except -1 nogil
cdef void share_out(Pen* pen, const Item* item, int start, int end) noexcept nogil
