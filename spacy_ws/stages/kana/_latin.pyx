"""Reads the Latin words that the lexicon lacks: as they are listed, in parts, or letter by letter.

    youtube, YOUTUBE     ユーチューブ            listed in lower case, for any case
    ELISA                エライザ                listed in capitals, for only those
    XYZ                  エックスワイゼット      a few capitals that are not listed
    AirTag, air-tag      エアタグ                each part is one of the above
"""

cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from spacy_ws.engine._words cimport READING_FIELD, Analysis, Labeller, Text, Word, Words, lower
from spacy_ws.stages.kana._sounds cimport TAUGHT, Item, Pen, Sounds, write
from spacy_ws.support._memory cimport Arena, take
from spacy_ws.text._characters cimport LATIN

cpdef enum:
    LONGEST_LATIN = 24
    SHORT_ACRONYM = 4  # capitals, which are never read as the word that they spell: US, WHO
    LONGEST_ACRONYM = 6

cdef enum:
    ROOM = LONGEST_LATIN * 255  # each letter may have an item


cdef inline bint is_capital(uint32_t code) noexcept nogil:
    return c"A" <= code <= c"Z"


cdef inline bint is_small(uint32_t code) noexcept nogil:
    return c"a" <= code <= c"z"


cdef int part_end(Text text, int start) noexcept nogil:
    """USBMemory has the parts USB and Memory."""
    cdef int end = start
    while end < text.length and is_capital(text.codes[end]):
        end += 1
    if end - start > 1:
        return end - (end < text.length and is_small(text.codes[end]))
    while end < text.length and is_small(text.codes[end]):
        end += 1
    return end


@cython.final
cdef class Latin(Labeller):
    """It follows `Homographs`."""

    cdef Sounds sounds

    def __cinit__(self, Sounds sounds not None):
        self.sounds = sounds

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef Word* word
        cdef int k
        if not (analysis.fields & READING_FIELD and analysis.units.kinds_seen & 1 << LATIN):
            return 0
        for k in range(words.count):
            word = words.items + k
            if word.kinds & 1 << LATIN and word.reading.codes == NULL:
                if word.text.length <= LONGEST_LATIN:
                    self.read(word, arena)
        return 0

    cdef int read(self, Word* word, Arena* arena) except -1 nogil:
        cdef uint32_t codes[ROOM]
        cdef Pen pen = Pen(&codes[0], 0, 0, NULL)
        cdef Text text = word.text
        cdef int start = 0, end
        if not self.write_whole(&pen, text, arena):
            while start < text.length:
                start += start > 0 and text.codes[start] == c"-"
                end = part_end(text, start)
                if not self.write_whole(&pen, Text(text.codes + start, end - start), arena):
                    return 0
                start = end
        cdef size_t size = pen.length * sizeof(uint32_t)
        word.reading = Text(<uint32_t*>memcpy(take(arena, size + 1), codes, size), pen.length)
        return 0

    cdef bint write_whole(self, Pen* pen, Text text, Arena* arena) except -1 nogil:
        """Returns whether it could."""
        cdef Text small = text
        cdef bint are_capitals = True
        cdef int at
        if text.length == 0:
            return False
        for at in range(text.length):
            are_capitals &= is_capital(text.codes[at])
        if are_capitals and self.write_listed(pen, text):
            return True
        if not (are_capitals and text.length <= SHORT_ACRONYM):
            lower(&small, arena)
            if self.write_listed(pen, small):
                return True
        if not (are_capitals and text.length <= LONGEST_ACRONYM):
            return False
        for at in range(text.length):
            if not self.write_listed(pen, Text(text.codes + at, 1)):
                return False
        return True

    cdef bint write_listed(self, Pen* pen, Text text) noexcept nogil:
        cdef uint32_t key[1 + LONGEST_LATIN]
        key[0] = c" "
        memcpy(key + 1, text.codes, text.length * sizeof(uint32_t))
        cdef uint32_t offset = self.sounds.words.value_at(key, text.length + 1)
        if offset > TAUGHT:
            write(pen, <Item*>(self.sounds.runs + offset))
        return offset > TAUGHT
