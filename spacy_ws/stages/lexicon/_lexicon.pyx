"""Finds a word's entries, and applies their edits. section.py explains the tables."""

cimport cython
from libc.string cimport memcpy

from spacy_ws.support._memory cimport fetch_early, require, take
from spacy_ws.text._characters cimport HIRAGANA

cdef enum:
    LENGTH_MASK = (1 << COUNT_SHIFT) - 1
    LONG_VOWEL = 0x30FC  # ー
    TO_KATAKANA = 0x60


cdef inline bint is_hiragana(uint32_t code) noexcept nogil:
    return 0x3041 <= code <= 0x3096 or 0x309D <= code <= 0x309E


cdef inline bint is_kana(uint32_t code) noexcept nogil:
    return is_hiragana(code) or (0x30A1 <= code <= 0x30FE and code != 0x30FB)


cdef inline bint draws_out(const uint32_t* code, int at) noexcept nogil:
    """As ー, 〜 and ぁ do, and a vowel that stands for the third time."""
    if code[at] == LONG_VOWEL or code[at] == 0x301C or code[at] == c"~":
        return True
    if not 0x3041 <= code[at] <= 0x304A:
        return False
    return code[at] & 1 or (at > 1 and code[at] == code[at - 1] == code[at - 2])


cdef int shorten(Text* text, bint keeps_one, Arena* arena) except -1 nogil:
    """すごーーい becomes すごーい, or without `keeps_one`, すごい."""
    cdef uint32_t* codes = <uint32_t*>take(arena, text.length * sizeof(uint32_t))
    cdef int at, length = 0
    for at in range(text.length):
        if at == 0 or not draws_out(text.codes, at):
            codes[length] = text.codes[at]
            length += 1
        elif keeps_one and codes[length - 1] != LONG_VOWEL:
            codes[length] = LONG_VOWEL
            length += 1
    text[0] = Text(codes, length)
    return 0


cdef inline bint fits(const uint32_t* edits, size_t size, size_t edit) noexcept:
    return edit < size and edit + (edits[edit] & LENGTH_MASK) < size


@cython.final
cdef class Lexicon:
    def __cinit__(self, section, Py_ssize_t tag_count):
        cdef Py_ssize_t count = 0, size = 0, run = 0, i
        cdef const Entry* entry
        cdef uint32_t widest = 0
        cdef bint is_sound = True
        self.buffers, self.tag_count = Buffers(), tag_count
        self.entries = <Entry*>self.buffers.hold(section.entries, sizeof(Entry), &count)
        self.edits = <uint32_t*>self.buffers.hold(section.edits, 4, &size)
        self.trie = Trie(section.trie, count)
        for i in range(size):
            widest = max(widest, self.edits[i])
        require(widest <= 0x10FFFF, "the lexicon holds a non-character")
        for i in range(count):
            entry = self.entries + i
            run = 0 if entry.marks & IS_LAST else run + 1
            is_sound &= entry.tag < tag_count and run < MOST_ENTRIES
            is_sound &= fits(self.edits, size, entry.lemma) and fits(self.edits, size, entry.norm)
            is_sound &= fits(self.edits, size, entry.reading)
        require(is_sound and count > 0 and run == 0, "the lexicon points outside its tables")

    cdef int look_up(self, Word* word, Arena* arena) except -1 nogil:
        """A drawn-out spelling that is not listed takes the text and entries of a plainer one."""
        cdef uint32_t value = self.trie.value_at(word.key.codes, word.key.length)
        cdef Text plainer
        cdef int attempt
        for attempt in range(2):
            if value == 0 and word.kinds & 1 << HIRAGANA:
                plainer = word.key
                shorten(&plainer, attempt == 0, arena)
                value = self.trie.value_at(plainer.codes, plainer.length)
                if value:
                    word.text = word.key = plainer
        word.entries = self.entries + value if value else NULL
        return 0

    cdef void expect_edits(self, const Word* word) noexcept nogil:
        if word.entries:
            fetch_early(self.edits + word.entries.reading)

    cdef int change_ending(self, Text* text, uint32_t edit, Arena* arena) except -1 nogil:
        cdef int kept = max(text.length - <int>(self.edits[edit] >> COUNT_SHIFT), 0)
        cdef int added = self.edits[edit] & LENGTH_MASK
        cdef uint32_t* codes
        if kept == 0:
            text[0] = Text(self.edits + edit + 1, added)
            return 0
        codes = <uint32_t*>take(arena, (<size_t>kept + added) * sizeof(uint32_t))
        memcpy(codes, text.codes, kept * sizeof(uint32_t))
        memcpy(codes + kept, self.edits + edit + 1, added * sizeof(uint32_t))
        text[0] = Text(codes, kept + added)
        return 0

    cdef int pronounce(self, Text* text, uint32_t edit, Arena* arena) except -1 nogil:
        """Without an edit, only a word in kana has a reading."""
        cdef int kept = text.length, added = 0, i
        cdef uint32_t* codes
        cdef uint32_t code
        if edit:
            kept = min(kept, <int>(self.edits[edit] >> COUNT_SHIFT))
            added = self.edits[edit] & LENGTH_MASK
        else:
            for i in range(kept):
                if not is_kana(text.codes[i]):
                    text[0] = Text(NULL, 0)
                    return 0
        codes = <uint32_t*>take(arena, (<size_t>added + kept + 1) * sizeof(uint32_t))
        for i in range(added):
            codes[i] = self.edits[edit + 1 + i]
        for i in range(kept):
            code = text.codes[text.length - kept + i]
            codes[added + i] = code + TO_KATAKANA * is_hiragana(code)
        text[0] = Text(codes, added + kept)
        return 0
