"""Fixes the gaps in and around the words that a user forces."""

cimport cython
from libc.stdint cimport uint16_t
from libc.string cimport memset

from spacy_ws.engine._stages cimport Stage
from spacy_ws.storage._trie cimport BLOCK, FIELD_MASK, Hit, Sweep, advance, begin_sweep
from spacy_ws.support._memory cimport Arena, require, take
from spacy_ws.text._characters cimport CUT, SPACE, make_word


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
        cdef uint32_t longest[BLOCK]  # at each start, its length above the 24 bits of its pattern
        cdef int starts[BLOCK]
        cdef Sweep sweep
        cdef Hit hit
        cdef int first = 0, free = 0, at, k, size, count, length
        ids[units.n] = 0
        units.is_forced = <uint8_t*>memset(take(arena, units.n + 1), 0, units.n + 1)
        while first < units.n:
            begin_sweep(&sweep, self.patterns.trie.nodes, ids, first, units.n)
            size, count = min(units.n - first, <int>BLOCK), 0
            memset(longest, 0, size * sizeof(uint32_t))
            while advance(&sweep, self.patterns.trie.nodes, ids):
                for hit in sweep.hits[:sweep.found]:
                    if can_cut(units, hit.start + hit.length):
                        longest[hit.start - first] = <uint32_t>hit.length << 24 | hit.value
            for k in range(size):
                starts[count] = k
                count += longest[k] != 0
            for k in starts[:count]:
                at, length = first + k, longest[k] >> 24
                if at >= free and can_cut(units, at) and units.kind[at] != SPACE:
                    free = at + length
                    self.patterns.impose(units, units.gap, at, free, longest[k] & FIELD_MASK)
                    memset(units.is_forced + at, 1, length)
            first = max(first + size, free)
        return 0
