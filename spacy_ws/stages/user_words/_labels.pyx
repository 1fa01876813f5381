"""Gives user words the labels that they brought."""

cimport cython
from libc.stdint cimport uint8_t, uint16_t, uint64_t
from libcpp.vector cimport vector

from spacy_ws.engine._words cimport (
    POS,
    TAG,
    Analysis,
    Entry,
    Labeller,
    Spelling,
    Text,
    Word,
    Words,
    has_case,
    is_edge,
    lower,
)
from spacy_ws.stages.lexicon._lexicon cimport IS_OPEN, Lexicon, entry_count
from spacy_ws.storage._trie cimport ROOT_BASE, base_of, child, value_of
from spacy_ws.support._memory cimport Arena


@cython.final
cdef class UserLabels(Labeller):
    """For each tag of the section: its number in the engine, and two parts of speech for it."""

    cdef Lexicon lexicon
    cdef Spelling spelling
    cdef vector[uint16_t] tags
    cdef vector[uint8_t] given_pos, usual_pos

    def __cinit__(self, Lexicon lexicon not None, Spelling spelling not None, rows):
        self.lexicon, self.spelling = lexicon, spelling
        self.tags, self.given_pos, self.usual_pos = zip(*rows)
        assert self.tags.size() == <size_t>lexicon.tag_count

    cdef int find(
        self, const Word* first, bint in_any_case, const Entry** found, Arena* arena
    ) except -1 nogil:
        """How many words the longest user word from here has, with an entry for each."""
        cdef uint64_t node = <uint64_t>ROOT_BASE << 16
        cdef const uint64_t* nodes = self.lexicon.trie.nodes
        cdef const Entry* entries
        cdef Text key
        cdef int count = 0, longest = 0, i
        while base_of(node) and not is_edge(first + count):
            if count and first[count].start != first[count - 1].end:
                break
            key = first[count].key
            if in_any_case and has_case(first + count):
                lower(&key, arena)
            for i in range(key.length):
                node = child(nodes, base_of(node), self.lexicon.trie.id_of(key.codes[i]))
            count += 1
            entries = self.lexicon.entries + value_of(node)
            if value_of(node) and entry_count(entries) == count:
                if entries.marks & IS_OPEN or not in_any_case:
                    longest, found[0] = count, entries
        return longest

    cdef int impose(self, Word* word, const Entry* entry, Arena* arena) except -1 nogil:
        cdef uint16_t tag = self.tags[entry.tag]
        if tag and tag != word.traits[TAG]:
            word.traits[TAG] = tag
            word.traits[POS] = self.usual_pos[entry.tag] or word.traits[POS]
        word.traits[POS] = self.given_pos[entry.tag] or word.traits[POS]
        if entry.lemma:
            word.lemma = Text(NULL, 0)
            self.lexicon.change_ending(&word.lemma, entry.lemma, arena)
            word.norm = word.lemma
            self.spelling.standardise(&word.norm, arena)
        if entry.norm:
            word.norm = Text(NULL, 0)
            self.lexicon.change_ending(&word.norm, entry.norm, arena)
        if entry.reading:
            word.reading = Text(NULL, 0)
            self.lexicon.change_ending(&word.reading, entry.reading, arena)
        return 0

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef const Entry* entries = NULL
        cdef int k = 0, count, i
        while k < words.count:
            count = self.find(words.items + k, False, &entries, arena)
            count = count or self.find(words.items + k, True, &entries, arena)
            for i in range(count):
                self.impose(words.items + k + i, entries + i, arena)
                words.items[k + i].is_bound |= i > 0
            k += count or 1
        return 0

    cdef int label_compounds(self, const Analysis* analysis, Arena* arena) except -1 nogil:
        return self.label(analysis, analysis.coarse, arena)
