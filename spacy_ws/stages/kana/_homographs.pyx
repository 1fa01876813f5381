"""Chooses among a word's readings by its context. section.py explains the tables."""

cimport cython
from libc.stdint cimport uint32_t

from spacy_ws.engine._words cimport (
    FIRST,
    IDENTITY,
    LAST,
    READING_FIELD,
    TAG,
    Analysis,
    Labeller,
    Text,
    Word,
    Words,
)
from spacy_ws.stages.kana._sounds cimport (
    HAS_NEXT,
    IS_TIED,
    MOST_ITEMS,
    OVERRULES,
    SOURCE_SHIFT,
    TAUGHT,
    Item,
    Sounds,
    following,
    is_marked,
    mark_of_reading,
    starts_with,
    text_of,
)
from spacy_ws.stages.kana._topics cimport find_topics
from spacy_ws.storage._chooser cimport Chooser
from spacy_ws.storage._hashing cimport site_of
from spacy_ws.storage._trie cimport expect_key
from spacy_ws.support._memory cimport Arena, fetch_early, take
from spacy_ws.text._characters cimport HAN, NUMERAL, Units
from spacy_ws.text._strings cimport string_of

cpdef enum:
    SITE_COUNT = 18
    CELL_COUNT = SITE_COUNT + 2

cdef enum:
    KANJI = 1 << HAN | 1 << NUMERAL
    WAVE_DASH = 0x301C
    UNLISTED = MOST_ITEMS  # the slot of a tagger's reading that is no item
    WAITING = 4  # choices whose weights are on their way from memory

cdef struct Choice:
    Word* word
    int count, of_tagger
    const Item* items[MOST_ITEMS + 1]  # NULL for the unlisted one
    uint32_t cells[(MOST_ITEMS + 1) * CELL_COUNT]


cdef inline bint is_drawn_out(const Units* units, const Word* word) noexcept nogil:
    """A word in kana that the lexicon knew only by a plainer spelling."""
    cdef bint is_respelled = (word.text.length > 0) & (word.text.codes != units.code + word.start)
    return is_respelled & (word.kinds & KANJI == 0)


cdef void find_sites(
    const Units* units, const Word* word, uint32_t of_tagger, uint32_t* sites
) noexcept nogil:
    cdef const uint32_t* left = &(word - 1).traits[0]
    cdef const uint32_t* right = &(word + 1).traits[0]
    cdef uint32_t own = word.traits[IDENTITY]
    cdef uint32_t topics[4]
    cdef int k
    sites[0] = site_of(0, own, 0, 0)
    sites[1] = site_of(1, own, word.traits[TAG], of_tagger)
    sites[2] = site_of(2, own, units.kind[word.start - 1], units.kind[word.end])
    sites[3] = site_of(3, own, left[TAG], 0)
    sites[4] = site_of(4, own, right[TAG], 0)
    sites[5] = site_of(5, own, left[TAG], right[TAG])
    sites[6] = site_of(6, own, left[IDENTITY], 0)
    sites[7] = site_of(7, own, right[IDENTITY], 0)
    sites[8] = site_of(8, own, left[LAST], 0)
    sites[9] = site_of(9, own, right[FIRST], 0)
    sites[10] = site_of(10, own, left[IDENTITY], right[IDENTITY])
    sites[11] = site_of(11, own, left[IDENTITY], (word - 2).traits[IDENTITY])
    sites[12] = site_of(12, own, right[IDENTITY], (word + 2).traits[IDENTITY])
    sites[13] = site_of(13, own, left[IDENTITY], (word - 2).traits[TAG])
    find_topics(units, word.start, -1, topics)
    find_topics(units, word.end - 1, 1, topics + 2)
    for k in range(4):
        sites[14 + k] = site_of(14, own, topics[k], 0)


@cython.final
cdef class Homographs(Labeller):
    """It follows the tagger, whose traits it reads, and the stage that gives the entries' forms."""

    cdef Sounds sounds
    cdef Chooser chooser

    def __cinit__(self, section, Sounds sounds not None):
        self.sounds, self.chooser = sounds, section.word_chooser

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef int count = 0, k
        cdef Word* word
        if not analysis.fields & READING_FIELD:
            return 0
        # Few words need a look, and which ones cannot be predicted, so they are listed first.
        cdef Word** doubtful = <Word**>take(arena, (<size_t>words.count + 1) * sizeof(Word*))
        for k in range(words.count):
            doubtful[count] = words.items + k
            count += self.is_doubtful(&analysis.units, words.items + k)
        for word in doubtful[:count]:
            expect_key(self.sounds.words, word.key.codes, word.key.length)
        cdef uint32_t* values = <uint32_t*>take(arena, (<size_t>count + 1) * sizeof(uint32_t))
        for k in range(count):
            values[k] = self.sounds.words.value_at(doubtful[k].key.codes, doubtful[k].key.length)
            fetch_early(self.sounds.runs + values[k])
        return self.read_each(&analysis.units, doubtful, values, count, arena)

    cdef int read_each(
        self, const Units* units, Word** words, const uint32_t* values, int count, Arena* arena
    ) except -1 nogil:
        """No choice depends on another, so the next few are begun while one waits for memory."""
        cdef Choice waiting[WAITING]
        cdef Choice* choice
        cdef unsigned begun = 0, ended = 0
        cdef Word* word
        cdef int k
        for k in range(count):
            choice = waiting + begun % WAITING
            word = choice.word = words[k]
            if is_drawn_out(units, word):
                self.draw_out(units, word, arena)
            elif values[k] > TAUGHT:
                begun += self.begin(units, choice, <Item*>(self.sounds.runs + values[k]), arena)
            elif word.reading.codes == NULL and word.kinds & KANJI:
                word.reading = word.key
                self.sounds.guess(&word.reading, arena)
            while begun - ended > (WAITING - 1 if k + 1 < count else 0):
                self.end(units, waiting + ended % WAITING, arena)
                ended += 1
        return 0

    cdef inline bint is_doubtful(self, const Units* units, const Word* word) noexcept nogil:
        cdef bint is_read = word.reading.length > 0
        cdef const uint32_t* first = word.reading.codes if is_read else units.code
        cdef uint32_t mark = mark_of_reading(word.traits[IDENTITY], first[0], word.reading.length)
        cdef bint is_unread_kanji = (not is_read) & (word.kinds & KANJI != 0)
        return is_read & is_marked(self.sounds, mark) | is_unread_kanji | is_drawn_out(units, word)

    cdef int draw_out(self, const Units* units, Word* word, Arena* arena) except -1 nogil:
        """Its kana sound as they are written."""
        cdef uint32_t* codes = <uint32_t*>take(arena, (word.end - word.start) * sizeof(uint32_t))
        cdef int length = 0, at
        for at in range(word.start, word.end):
            codes[length] = units.code[at]
            length += units.code[at] not in (WAVE_DASH, c"~")
        word.reading = Text(codes, length)
        return self.sounds.lexicon.pronounce(&word.reading, 0, arena)

    cdef bint begin(
        self, const Units* units, Choice* choice, const Item* item, Arena* arena
    ) except -1 nogil:
        """Returns whether the choice is still open."""
        cdef Word* word = choice.word
        cdef int count = 0
        if item.head & OVERRULES:
            text_of(item, &word.reading, arena)
            return False
        if item.head & IS_TIED and word.entry and word.entry.lemma:
            return False
        choice.of_tagger = UNLISTED
        while count < MOST_ITEMS and (count == 0 or choice.items[count - 1].head & HAS_NEXT):
            if item.length == word.reading.length and starts_with(word.reading, item):
                choice.of_tagger = count
            choice.items[count], item = item, following(item)
            count += 1
        if choice.of_tagger == UNLISTED and word.reading.codes:
            choice.items[count] = NULL
            count += 1
        if count == 1:
            give(choice, 0, arena)
            return False
        choice.count = count
        find_cells(units, choice)
        self.chooser.expect(choice.cells)  # the other options' weights lie beside these
        return True

    cdef int end(self, const Units* units, const Choice* choice, Arena* arena) except -1 nogil:
        if self.chooser.is_recording:
            with gil:
                self.record(units, choice, arena)
        return give(choice, self.chooser.choose(choice.cells, choice.count), arena)

    cdef int record(self, const Units* units, const Choice* choice, Arena* arena) except -1:
        """As _spans.pyx has it: an option is a list of words, each with its end and reading."""
        cdef const Word* word = choice.word
        cdef Text text
        cdef int k
        options = []
        for k in range(choice.count):
            text = word.reading
            if choice.items[k]:
                text_of(choice.items[k], &text, arena)
            options.append([(units.start[word.end], string_of(text.codes, text.length))])
        return self.chooser.record(units.start[word.start], options, choice.cells)


cdef inline int give(const Choice* choice, int option, Arena* arena) except -1 nogil:
    if choice.items[option] and option != choice.of_tagger:
        text_of(choice.items[option], &choice.word.reading, arena)
    return 0


cdef void find_cells(const Units* units, Choice* choice) noexcept nogil:
    """The last two features are shared by all words, and so serve those with few examples."""
    cdef uint32_t sites[SITE_COUNT]
    cdef uint32_t slot, standing, of_tagger = choice.of_tagger
    cdef uint32_t* cells = choice.cells
    cdef const Word* word = choice.word
    cdef const Item* item
    cdef int k, i
    find_sites(units, word, of_tagger, sites)
    for k in range(choice.count):
        item = choice.items[k]
        slot = k if item else <uint32_t>UNLISTED
        standing = (item.head >> SOURCE_SHIFT if item else 0) << 1 | (slot == of_tagger)
        for i in range(SITE_COUNT):
            cells[i] = sites[i] + slot
        cells[SITE_COUNT] = site_of(SITE_COUNT, word.traits[TAG], 0, 0) + standing
        cells[SITE_COUNT + 1] = site_of(SITE_COUNT + 1, (word - 1).traits[TAG], 0, 0) + standing
        cells += CELL_COUNT
