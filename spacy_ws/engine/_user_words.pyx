"""Fixes the gaps in and around the words that a user forces."""

cimport cython
from libc.stdint cimport uint16_t
from libc.string cimport memset

from spacy_ws.engine._engine cimport Stage
from spacy_ws.tables._trie cimport BLOCK, Sweep, advance, begin_sweep
from spacy_ws.text._characters cimport CUT, SPACE, make_word
from spacy_ws.text._memory cimport Arena, require, take


@cython.final
cdef class Patterns:
    """Reads a `WordsSection`. A word's value in the trie is the pattern of its splits."""

    def __cinit__(self, section):
        cdef Py_ssize_t patterns = 0, split_count = 0, i
        self.buffers = Buffers()
        self.split_ends = <uint32_t*>self.buffers.hold(section.split_ends, 4, &patterns)
        self.splits = <uint8_t*>self.buffers.hold(section.splits, 1, &split_count)
        for i in range(patterns):
            require(self.split_ends[i] <= split_count, "a user word points outside its table")
        self.trie = Trie(section.trie, patterns)

    cdef void mark_splits(self, uint32_t pattern, int length, uint8_t* is_split) noexcept nogil:
        cdef uint32_t i
        memset(is_split, 0, length)
        for i in range(self.split_ends[pattern - 1], self.split_ends[pattern]):
            if self.splits[i] < length:
                is_split[self.splits[i]] = 1

    cdef void impose(
        self, const Units* units, uint8_t* gap, int start, int end, uint32_t pattern
    ) noexcept nogil:
        cdef uint32_t i
        cdef int cut
        make_word(gap, start, end)
        for i in range(self.split_ends[pattern - 1], self.split_ends[pattern]):
            cut = start + self.splits[i]
            if cut < end and units.kind[cut] != SPACE and gap[cut] == JOIN:
                gap[cut] = CUT


@cython.final
cdef class UserWords(Stage):
    cdef Patterns patterns

    def __cinit__(self, section):
        self.patterns, self.is_local = Patterns(section), True

    def knows(self, str key):
        return self.patterns.trie.get(key) != 0

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        cdef uint16_t* ids = self.patterns.trie.encode(units, arena)
        cdef uint8_t longest[BLOCK]
        cdef uint32_t pattern[BLOCK]
        cdef Sweep sweep
        cdef int first = 0, at, k, end
        ids[units.n] = 0
        units.is_forced = <uint8_t*>memset(take(arena, units.n + 1), 0, units.n + 1)
        while first < units.n:
            begin_sweep(&sweep, first, units.n)
            end = first + sweep.alive
            memset(longest, 0, sweep.alive)
            while advance(&sweep, self.patterns.trie.nodes, ids):
                for k in range(sweep.hits):
                    at = sweep.hit_start[k]
                    if can_cut(units, at + sweep.length):
                        longest[at - first] = sweep.length
                        pattern[at - first] = sweep.hit_value[k]
            at = first
            while at < end:
                k = at - first
                if longest[k] == 0 or not can_cut(units, at) or units.kind[at] == SPACE:
                    at += 1
                    continue
                self.patterns.impose(units, units.gap, at, at + longest[k], pattern[k])
                memset(units.is_forced + at, 1, longest[k])
                at += longest[k]
            first = at
        return 0
