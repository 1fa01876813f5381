"""Gives each inflecting word its inflection. section.py explains the tables."""

cimport cython
from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._words cimport (
    ALL_FIELDS,
    IDENTITY,
    INFLECTION_FIELD,
    POS,
    TAG,
    Analysis,
    Labeller,
    Word,
    Words,
    is_edge,
    piece_count,
)
from spacy_ws.storage._chooser cimport Chooser
from spacy_ws.storage._hashing cimport hash_of_text, site_of
from spacy_ws.storage._trie cimport ROOT_BASE, Trie, base_of, child, value_of
from spacy_ws.support._memory cimport Arena, Buffers, require

cpdef enum:
    ROW_SIZE = 6
    CELL_COUNT = 8

cdef struct Search:
    uint64_t node
    uint32_t value  # of the longest key so far


@cython.final
cdef class Inflections(Labeller):
    """It comes last, so it follows a user's tags and lemmas too.

    `letters` has the class of each tag, or 0. `forms` has a number for the form of each name.
    """

    cdef Buffers buffers
    cdef Trie trie
    cdef const uint16_t* options
    cdef vector[uint32_t] letters, forms
    cdef Chooser chooser

    def __cinit__(self, section, letters, forms):
        cdef Py_ssize_t count = 0, i
        cdef bint is_sound = True
        self.buffers, self.letters, self.forms = Buffers(), letters, forms
        self.options = <uint16_t*>self.buffers.hold(section.options, 2 * ROW_SIZE, &count)
        for i in range(count * ROW_SIZE):
            is_sound &= self.options[i] < self.forms.size()
        require(is_sound and count > 0, "the inflections point outside their tables")
        self.trie, self.chooser = Trie(section.trie, count), section.chooser

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef Word* word
        cdef int k
        for k in range(words.count if analysis.fields & INFLECTION_FIELD else 0):
            word = words.items + k
            if self.inflects(word):
                self.choose(analysis, word, self.options + ROW_SIZE * <size_t>self.find_row(word))
        return 0

    cdef int label_compounds(self, const Analysis* analysis, Arena* arena) except -1 nogil:
        cdef Word* word
        cdef int k
        for k in range(analysis.coarse.count if analysis.fields & INFLECTION_FIELD else 0):
            word = analysis.coarse.items + k
            if not is_edge(word):
                word.inflection = self.inflects(word) * (
                    analysis.fine.items[word.first_piece + piece_count(word) - 1].inflection
                )
        return 0

    cdef inline bint inflects(self, const Word* word) noexcept nogil:
        cdef uint32_t tag = word.traits[TAG]
        return not is_edge(word) and tag < self.letters.size() and self.letters[tag] != 0

    cdef inline void step(self, Search* search, uint32_t code) noexcept nogil:
        if base_of(search.node):
            search.node = child(self.trie.nodes, base_of(search.node), self.trie.id_of(code))
            search.value = value_of(search.node) or search.value

    cdef uint32_t find_row(self, const Word* word) noexcept nogil:
        cdef Search search = Search(<uint64_t>ROOT_BASE << 16, 0)
        cdef int shared = 0, at
        while shared < min(word.text.length, word.lemma.length):
            if word.text.codes[shared] != word.lemma.codes[shared]:
                break
            shared += 1
        self.step(&search, self.letters[word.traits[TAG]])
        self.step(&search, c"0" + min(word.lemma.length - shared, 9))
        for at in range(shared, word.text.length):
            self.step(&search, word.text.codes[at])
        self.step(&search, c" ")
        for at in reversed(range(word.lemma.length)):
            self.step(&search, word.lemma.codes[at])
        self.step(&search, c" ")
        return search.value

    cdef int choose(
        self, const Analysis* analysis, Word* word, const uint16_t* row
    ) except -1 nogil:
        cdef uint32_t cells[ROW_SIZE * CELL_COUNT]
        cdef uint32_t own = word.traits[IDENTITY], norm, form
        cdef const uint32_t* right = &(word + 1).traits[0]
        cdef const uint32_t* beyond = &(word + 2).traits[0]
        cdef uint32_t* cell = cells
        cdef int count = 0
        word.inflection = row[0]
        if row[1] == 0:
            return 0
        norm = hash_of_text(word.norm.codes, word.norm.length)
        while count < ROW_SIZE and row[count]:
            form = self.forms[row[count]]
            cell[0] = site_of(0, count, row[count], 0)
            cell[1] = site_of(1, own, norm, row[count])
            cell[2] = site_of(2, right[POS], 0, 0) + form
            cell[3] = site_of(3, right[IDENTITY], right[POS], 0) + form
            cell[4] = site_of(4, right[IDENTITY], beyond[POS], 0) + form
            cell[5] = site_of(5, right[IDENTITY], beyond[IDENTITY], 0) + form
            cell[6] = site_of(6, own, right[POS], 0) + form
            cell[7] = site_of(7, own, right[IDENTITY], 0) + form
            cell, count = cell + CELL_COUNT, count + 1
        if self.chooser.is_recording:
            with gil:
                self.record(analysis.units.start[word.start], row, count, cells)
        word.inflection = row[self.chooser.choose(cells, count)]
        return 0

    cdef int record(
        self, int offset, const uint16_t* row, int count, const uint32_t* cells
    ) except -1:
        return self.chooser.record(offset, [row[k] for k in range(count)], cells)


def inflections_of(Engine engine not None, text):
    """The number of each word's inflection, without making a Doc."""
    cdef Analysis analysis
    cdef Arena arena, of_words
    cdef int k
    engine.analyse_text(text, &analysis, ALL_FIELDS | INFLECTION_FIELD, &arena)
    found = []
    while engine.label_next(&analysis, &of_words):
        for k in range(analysis.coarse.count):
            if not is_edge(analysis.coarse.items + k):
                found.append(analysis.coarse.items[k].inflection)
    return found
