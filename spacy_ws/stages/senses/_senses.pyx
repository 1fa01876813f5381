"""Chooses among a verb's entries. section.py explains the tables."""

cimport cython
from libc.stdint cimport uint32_t

from spacy_ws.engine._words cimport (
    IDENTITY,
    LAST,
    LEMMA_FIELD,
    NORM_FIELD,
    POS,
    READING_FIELD,
    TAG,
    Analysis,
    Entry,
    Labeller,
    Text,
    Word,
    Words,
)
from spacy_ws.stages.kana._topics cimport find_topics
from spacy_ws.stages.lexicon._lexicon cimport IS_LAST, Lexicon, entry_count
from spacy_ws.storage._chooser cimport Chooser
from spacy_ws.storage._hashing cimport hash_of_text, site_of
from spacy_ws.storage._trie cimport Trie
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Units

cpdef enum:
    CELL_COUNT = 12
    MOST_SENSES = 16  # only so many of a word's first entries can be on offer

cdef enum:
    FORMS = LEMMA_FIELD | NORM_FIELD | READING_FIELD


cdef void find_cells(
    const Word* word, int slot, uint32_t sense, const uint32_t* topics, uint32_t* cells
) noexcept nogil:
    cdef const uint32_t* far_left = &(word - 2).traits[0]
    cdef const uint32_t* left = &(word - 1).traits[0]
    cdef uint32_t own = word.traits[IDENTITY], right = (word + 1).traits[IDENTITY]
    cells[0] = site_of(0, own, 0, 0) + slot
    cells[1] = site_of(1, own, word.entry - word.entries, 0) + slot
    cells[2] = site_of(2, own, left[TAG], 0) + slot
    cells[3] = site_of(3, own, left[IDENTITY], 0) + slot
    cells[4] = site_of(4, own, right, 0) + slot
    cells[5] = site_of(5, own, right, (word + 2).traits[IDENTITY]) + slot
    cells[6] = site_of(6, sense, left[IDENTITY], 0)
    cells[7] = site_of(7, sense, left[IDENTITY], far_left[IDENTITY])
    cells[8] = site_of(8, sense, left[IDENTITY], far_left[LAST])
    cells[9] = site_of(9, sense, left[IDENTITY], far_left[TAG])
    cells[10] = site_of(10, sense, topics[0], 0)
    cells[11] = site_of(10, sense, topics[1], 0)


@cython.final
cdef class Senses(Labeller):
    """It comes between the tagger and the stage that gives the entries' forms."""

    cdef Lexicon lexicon
    cdef Trie trie
    cdef Chooser chooser
    cdef uint32_t verb

    def __cinit__(self, section, Lexicon lexicon not None, uint32_t verb):
        self.lexicon, self.verb = lexicon, verb
        self.trie, self.chooser = Trie(section.trie, 1 << MOST_SENSES), section.chooser

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef uint32_t offered
        cdef Word* word
        cdef int k
        for k in range(words.count if analysis.fields & FORMS else 0):
            word = words.items + k
            if word.traits[POS] == self.verb and word.entry and not word.entries.marks & IS_LAST:
                offered = self.trie.value_at(word.key.codes, word.key.length)
                if offered >> (word.entry - word.entries) & 1:
                    self.choose(&analysis.units, word, offered, arena)
        return 0

    cdef int choose(
        self, const Units* units, Word* word, uint32_t offered, Arena* arena
    ) except -1 nogil:
        cdef uint32_t cells[MOST_SENSES * CELL_COUNT]
        cdef uint32_t topics[2]
        cdef int slots[MOST_SENSES]
        cdef int count = 0, slot
        cdef uint32_t sense
        find_topics(units, word.start, -1, topics)
        for slot in range(entry_count(word.entries)):
            if offered >> slot & 1:
                self.hash_norm(word.key, word.entries + slot, &sense, arena)
                find_cells(word, slot, sense, topics, cells + count * CELL_COUNT)
                self.chooser.expect(cells + count * CELL_COUNT)
                slots[count] = slot
                count += 1
        if self.chooser.is_recording:
            with gil:
                self.record(units.start[word.start], slots, count, cells)
        word.entry = word.entries + slots[self.chooser.choose(cells, count)]
        return 0

    cdef int hash_norm(
        self, Text text, const Entry* entry, uint32_t* hashed, Arena* arena
    ) except -1 nogil:
        if entry.lemma:
            self.lexicon.change_ending(&text, entry.lemma, arena)
        if entry.norm:
            self.lexicon.change_ending(&text, entry.norm, arena)
        hashed[0] = hash_of_text(text.codes, text.length)
        return 0

    cdef int record(self, int offset, const int* slots, int count, const uint32_t* cells) except -1:
        return self.chooser.record(offset, [slots[k] for k in range(count)], cells)
