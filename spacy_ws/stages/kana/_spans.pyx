"""Reads several words at once: as a set phrase, or as a number and its counter."""

cimport cython
from libc.limits cimport INT_MAX
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from spacy_ws.engine._words cimport (
    IDENTITY,
    READING_FIELD,
    TAG,
    Analysis,
    Labeller,
    Text,
    Word,
    Words,
    is_edge,
    piece_count,
)
from spacy_ws.stages.kana._numerals cimport may_be_element
from spacy_ws.stages.kana._offers cimport AS_IT_IS, MOST_OPTIONS, PHRASE, Choice, Offers, Option
from spacy_ws.stages.kana._sounds cimport (
    Pen,
    Sounds,
    byte_at,
    end_word,
    is_marked,
    is_taught,
    mark_of,
    share_out,
)
from spacy_ws.stages.kana._styles cimport Styles
from spacy_ws.stages.lexicon._forms cimport join_readings
from spacy_ws.storage._chooser cimport Chooser
from spacy_ws.storage._hashing cimport hash_of, site_of
from spacy_ws.storage._trie cimport expect_key
from spacy_ws.support._memory cimport Arena, refuse_memory, take
from spacy_ws.text._characters cimport Units
from spacy_ws.text._strings cimport string_of

cpdef enum:
    CELL_COUNT = 14


cdef void find_cells(const Choice* choice, const Option* option, uint32_t* cells) noexcept nogil:
    cdef const uint32_t* first = &choice.first.traits[0]
    cdef const uint32_t* left = &(choice.first - 1).traits[0]
    cdef const uint32_t* last = &option.last.traits[0]
    cdef const uint32_t* right = &(option.last + 1).traits[0]
    cdef uint32_t kind = option.kind, own = hash_of(option.kind, option.style), size
    cdef int at
    if option.kind == AS_IT_IS:
        for at in range(CELL_COUNT):
            cells[at] = 0
        return
    if option.kind >= PHRASE:
        own = first[IDENTITY]
        size = min(option.end - option.start, 5) << 1 | (option.last > choice.first)
        for at in range(option.item.length):
            own = hash_of(own, byte_at(option.item, at))
    else:
        size = choice.number.small_value << 5 | choice.number.elements[choice.number.count - 1].kind
    cells[0] = site_of(0, kind, size if option.kind >= PHRASE else choice.number.has_digits, 0)
    cells[1] = site_of(1, kind, first[TAG], last[TAG])
    cells[2] = site_of(2, kind, first[TAG], left[TAG])
    cells[3] = site_of(3, kind, last[TAG], right[TAG])
    cells[4] = site_of(4, own, 0, 0)
    cells[5] = site_of(5, own, size, 0)
    cells[6] = site_of(6, own, first[TAG], last[TAG])
    cells[7] = site_of(7, own, first[IDENTITY], last[IDENTITY])
    cells[8] = site_of(8, own, left[TAG], 0)
    cells[9] = site_of(9, own, right[TAG], 0)
    cells[10] = site_of(10, own, left[IDENTITY], 0)
    cells[11] = site_of(11, own, right[IDENTITY], 0)
    cells[12] = site_of(12, own, right[IDENTITY], size)
    cells[13] = site_of(13, own, right[IDENTITY], (option.last + 2).traits[TAG])


@cython.final
cdef class Spans(Labeller):
    """It follows `Homographs`, and also gives a compound the readings of its pieces."""

    cdef Sounds sounds
    cdef Styles styles
    cdef Offers offers
    cdef Chooser chooser

    def __cinit__(self, section, Sounds sounds not None):
        self.sounds, self.styles = sounds, Styles(section, sounds)
        self.offers, self.chooser = Offers(section, sounds, self.styles), section.span_chooser

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef const Units* units = &analysis.units
        cdef const Word* done = words.items
        cdef int count = 0, k
        cdef Choice choice
        if not analysis.fields & READING_FIELD:
            return 0
        # Few words need a look, and which ones cannot be predicted, so they are listed first.
        cdef Word** starts = <Word**>take(arena, (<size_t>words.count + 1) * sizeof(Word*))
        for k in range(words.count):
            starts[count] = words.items + k
            count += self.may_start_span(units, words.items + k)
        for k in range(count):
            expect_key(self.offers.phrases, units.code + starts[k].start, units.n - starts[k].start)
        for k in range(count):
            if starts[k] > done:
                self.offers.list_options(units, starts[k], &choice, arena)
                if choice.count:
                    done = self.settle(units, &choice, arena)
        return 0

    cdef int label_compounds(self, const Analysis* analysis, Arena* arena) except -1 nogil:
        cdef Word* word
        cdef int k
        for k in range(analysis.coarse.count if analysis.fields & READING_FIELD else 0):
            word = analysis.coarse.items + k
            if is_edge(word) or piece_count(word) == 1:
                continue
            if word.entries and word.entries.reading:
                if not is_taught(self.sounds, word):
                    join_readings(analysis, word, arena)
            elif word.reading.codes == NULL:
                join_readings(analysis, word, arena)
        return 0

    cdef inline bint may_start_span(self, const Units* units, const Word* word) noexcept nogil:
        """A phrase goes on after a known word, so the marks go by the character there."""
        cdef uint32_t after = units.code[min(word.end, units.n - 1)]
        cdef bint has_mark = is_marked(self.sounds, mark_of(word.traits[IDENTITY], after))
        cdef bint is_numeral = may_be_element(units.code[word.start])
        return (has_mark | is_numeral | (word.entries == NULL)) & (not is_edge(word))

    cdef Word* settle(self, const Units* units, Choice* choice, Arena* arena) except NULL nogil:
        """Returns the last word that it read."""
        cdef uint32_t cells[MOST_OPTIONS * CELL_COUNT]
        cdef int k, best = 0
        if choice.count > 1:
            for k in range(choice.count):
                find_cells(choice, choice.options + k, cells + k * CELL_COUNT)
                self.chooser.expect(cells + k * CELL_COUNT)
            best = self.chooser.choose(cells, choice.count)
            if self.chooser.is_recording:
                with gil:
                    self.record(units, choice, cells, arena)
        self.apply(choice, choice.options + best, choice.first, arena)
        return choice.options[best].last

    cdef int apply(
        self, const Choice* choice, const Option* option, Word* first, Arena* arena
    ) except -1 nogil:
        cdef bint is_number = option.kind < PHRASE
        cdef size_t room
        cdef Pen pen
        if option.kind == AS_IT_IS:
            return 0
        room = self.styles.room_for(&choice.number, option.style) if is_number else 0
        room += 1 + option.rest.length + (option.item.length if option.item else 0)
        if room > INT_MAX:
            refuse_memory()
        pen = Pen(<uint32_t*>take(arena, room * sizeof(uint32_t)), 0, 0, first)
        if is_number:
            self.styles.write_number(&pen, &choice.number, option.style)
        if option.item:
            share_out(&pen, option.item, option.start, option.end)
        if option.rest.length:
            memcpy(pen.codes + pen.length, option.rest.codes, option.rest.length * sizeof(uint32_t))
            pen.length += option.rest.length
        end_word(&pen)
        return 0

    cdef int record(
        self, const Units* units, const Choice* choice, const uint32_t* cells, Arena* arena
    ) except -1:
        """An option is the end and reading of each word that any option covers."""
        cdef int size = 0, k, i
        for k in range(choice.count):
            size = max(size, choice.options[k].last - choice.first + 1)
        cdef Word* copy = <Word*>take(arena, size * sizeof(Word))
        cdef Text text
        options = []
        for k in range(choice.count):
            memcpy(copy, choice.first, size * sizeof(Word))
            self.apply(choice, choice.options + k, copy, arena)
            options.append([])
            for i in range(size):
                text = copy[i].reading if copy[i].reading.codes else copy[i].text
                options[k].append((units.start[copy[i].end], string_of(text.codes, text.length)))
        return self.chooser.record(units.start[choice.first.start], options, cells)
