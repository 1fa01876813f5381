"""Reads a 々 that no listed word or phrase holds, as what it stands for.

    民主/々/義      the kanji before it starts a new word, 主義     ミンシュ/シュ/ギ
    一/歩/々/々     as many characters are said again             イッ/ポ/イッ/ポ
"""

cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memcmp

from spacy_ws.engine._words cimport READING_FIELD, Analysis, Labeller, Text, Word, Words, is_edge
from spacy_ws.stages.kana._sounds cimport DITTO, LONGEST_PART, Sounds
from spacy_ws.stages.lexicon._forms cimport concatenate
from spacy_ws.support._memory cimport Arena, take
from spacy_ws.text._characters cimport HAN, Units


cdef inline bint is_only_marks(const Units* units, const Word* word) noexcept nogil:
    cdef int at
    if is_edge(word):
        return False
    for at in range(word.start, word.end):
        if units.code[at] != DITTO:
            return False
    return True


cdef inline bint is_joined(const Word* word) noexcept nogil:
    """To the word after it."""
    return word.end == (word + 1).start and not is_edge(word) and not is_edge(word + 1)


cdef bint ends_with(Text whole, Text part) noexcept nogil:
    if part.codes == NULL or part.length >= whole.length:
        return False
    return not memcmp(
        whole.codes + whole.length - part.length, part.codes, part.length * sizeof(uint32_t)
    )


cdef void bind(Word* first, Word* last) noexcept nogil:
    """So that a long text is never parted between them."""
    while first < last:
        first += 1
        first.is_bound = True


cdef void give(Word* first, Word* last, Text reading) noexcept nogil:
    """Later words keep their own sounds as far as those fit. The first has the rest."""
    cdef bint fits = True
    while last > first:
        fits = fits and ends_with(reading, last.reading)
        if fits:
            reading.length -= last.reading.length
        else:
            last.reading = Text(reading.codes, 0)
        last -= 1
    first.reading = reading


@cython.final
cdef class Repeats(Labeller):
    """It follows `Spans`."""

    cdef Sounds sounds

    def __cinit__(self, Sounds sounds not None):
        self.sounds = sounds

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef const Units* units = &analysis.units
        cdef Word* first = words.items
        cdef Word* last
        if not analysis.fields & READING_FIELD:
            return 0
        while first < words.items + words.count:
            last = first
            if is_only_marks(units, first) and not first.is_bound:
                first.reading = Text(NULL, 0)  # the lexicon's is that of one name or another
                while is_joined(last) and is_only_marks(units, last + 1):
                    last += 1
                    last.reading = Text(NULL, 0)
                if is_joined(first - 1) and not self.start_word(units, first, arena):
                    self.say_again(units, first, last, arena)
            first = last + 1
        return 0

    cdef int start_word(self, const Units* units, Word* mark, Arena* arena) except -1 nogil:
        """Returns whether a lone mark is the start of a listed word."""
        cdef uint32_t* codes
        cdef Word* last = mark
        cdef int size = 1, source = mark.start - 1
        if mark.end - mark.start > 1:
            return False
        while source > (mark - 1).start and units.code[source] == DITTO:
            source -= 1
        codes = <uint32_t*>take(arena, LONGEST_PART * sizeof(uint32_t))
        codes[0] = units.code[source]
        while size < LONGEST_PART and mark.start + size < units.n:
            codes[size] = units.code[mark.start + size]
            if units.kind[mark.start + size] != HAN or codes[size] == DITTO:
                break
            size += 1
        cdef Text text = Text(codes, size)
        cdef int end = mark.start + self.sounds.read_start(&text, size, arena)
        while last.end < end and is_joined(last):
            last += 1
        if last == mark or last.end != end or text.codes == NULL:
            return False
        bind(mark - 1, last)
        give(mark, last, text)
        return True

    cdef int say_again(
        self, const Units* units, Word* first, Word* last, Arena* arena
    ) except -1 nogil:
        cdef int size = last.end - first.start, k
        cdef int start = first.start - size
        cdef Word* source = first - 1
        cdef Text text = Text(NULL, 0)
        while source.start > start and is_joined(source - 1):
            source -= 1
        if source.start > start or units.code[start] == DITTO:
            return 0
        bind(source, last)
        if source.start == start:
            if first - source == last - first + 1 == size:  # a character for each mark
                for k in range(size):
                    first[k].reading = source[k].reading
                return 0
            concatenate(&text, source, first - source, READING_FIELD, arena)
        else:  # the end of a longer word
            text = Text(units.code + start, size)
            self.sounds.guess(&text, arena)
        if text.codes:
            give(first, last, text)
        return 0
