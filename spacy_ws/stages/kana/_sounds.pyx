"""Reads the items of section.py, and guesses at words that no table has."""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from spacy_ws.engine._words cimport Entry
from spacy_ws.storage._hashing cimport hash_of_text
from spacy_ws.storage._trie cimport ROOT_BASE, base_of, child, value_of
from spacy_ws.support._memory cimport require, take


cdef int text_of(const Item* item, Text* text, Arena* arena) except -1 nogil:
    cdef Pen pen = Pen(<uint32_t*>take(arena, (item.length + 1) * sizeof(uint32_t)), 0, 0, NULL)
    write(&pen, item)
    text[0] = Text(pen.codes, pen.length)
    return 0


cdef void share_out(Pen* pen, const Item* item, int start, int end) noexcept nogil:
    """Give each of these units' words the sounds of its characters."""
    cdef int unit = start, at
    for at in range(item.length):
        move_to(pen, min(unit, end - 1))
        pen.codes[pen.length] = kana_at(item, at)
        pen.length += 1
        unit += byte_at(item, at) >= ENDS_SOUND
    move_to(pen, end - 1)


cdef uint32_t identity_of(str word):
    cdef vector[uint32_t] codes = list(map(ord, word))
    return hash_of_text(codes.data(), codes.size())


def phrase_marks(str phrase):
    """One for each word that it might start with, by the character after that."""
    return [mark_of(identity_of(phrase[:at]), ord(phrase[at])) for at in range(1, len(phrase))]


def reading_mark(str word, str reading):
    return mark_of_reading(identity_of(word), ord(reading[:1]), len(reading))


@cython.final
cdef class Sounds:
    def __cinit__(self, section, Lexicon lexicon not None):
        cdef Py_ssize_t size = 0
        self.buffers, self.lexicon = Buffers(), lexicon
        self.runs = <uint8_t*>self.buffers.hold(section.runs, 1, &size)
        require(size > PADDING + TAUGHT, "the readings lack their padding")
        self.offset_count = size - PADDING
        self.words = Trie(section.words, self.offset_count)
        self.marks = <uint8_t*>self.buffers.hold(section.marks, 1, &size)
        require(0 < size <= 1 << 29 and size & (size - 1) == 0, "a table has the wrong size")
        self.mark_mask = size - 1

    def listed(self, str key):
        """The readings of a key of `words`."""
        cdef uint32_t offset = self.words.get(key)
        cdef const Item* item = <Item*>(self.runs + offset)
        sounds = []
        for _ in range(MOST_ITEMS if offset > TAUGHT else 0):
            sounds.append("".join([chr(kana_at(item, at)) for at in range(item.length)]))
            if not item.head & HAS_NEXT:
                break
            item = following(item)
        return sounds

    cdef int guess(self, Text* text, Arena* arena) except -1 nogil:
        """Turn a text into its reading, part by part, or into None if a part has none."""
        cdef vector[uint32_t] codes
        cdef Text part = Text(NULL, 0)
        cdef int at = 0
        while at < text.length:
            if text.codes[at] == DITTO and at:
                at += 1
            else:
                part.codes = text.codes + at
                at += self.read_start(&part, text.length - at, arena)
            if part.codes == NULL:
                text[0] = part
                return 0
            codes.insert(codes.end(), part.codes, part.codes + part.length)
        text[0] = Text(<uint32_t*>take(arena, (codes.size() + 1) * sizeof(uint32_t)), codes.size())
        if text.length:
            memcpy(<void*>text.codes, codes.data(), codes.size() * sizeof(uint32_t))
        return 0

    cdef int read_start(self, Text* text, int length, Arena* arena) except -1 nogil:
        """Read the longest word of the lexicon, or else a character. Returns how long that is."""
        cdef uint64_t node = <uint64_t>ROOT_BASE << 16
        cdef const Entry* entry
        cdef uint32_t edit = 0, value
        cdef uint32_t of_kanji[2]
        cdef int size = 1, at
        for at in range(min(length, <int>LONGEST_PART)):
            node = child(
                self.lexicon.trie.nodes, base_of(node), self.lexicon.trie.id_of(text.codes[at])
            )
            entry = self.lexicon.entries + value_of(node)
            if value_of(node) and entry.reading and text.codes[0] >= 0x3400:
                size, edit = at + 1, entry.reading
            if base_of(node) == 0:
                break
        of_kanji[0], of_kanji[1] = text.codes[0], c" "
        value = self.words.value_at(of_kanji, 2) if size == 1 else 0
        if value:
            text_of(<Item*>(self.runs + value), text, arena)
        else:
            text.length = size
            self.lexicon.pronounce(text, edit, arena)
        return size
