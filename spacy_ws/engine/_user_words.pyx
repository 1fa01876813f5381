"""Fixes the gaps in and around a user's own words."""

from libc.stdint cimport uint16_t
from libc.string cimport memset

from spacy_ws.text._characters cimport CUT, DIGIT, JOIN, LATIN, SPACE, Units
from spacy_ws.text._memory cimport Arena, require
from spacy_ws.text._rules cimport make_word
from spacy_ws.tables._trie cimport BLOCK, Sweep, advance, begin_sweep


cdef inline bint can_cut(const Units* units, int at) noexcept nogil:
    # "AI" must not be found in "MAIL", nor "12" in "3125".
    cdef uint8_t kind = units.kind[at]
    cdef bint in_run = (kind == units.kind[at - 1]) & ((kind == LATIN) | (kind == DIGIT))
    return (units.gap[at] < JOIN) & (not in_run)


cdef class UserWords(Stage):
    def __cinit__(self, section):
        cdef Py_ssize_t patterns = 0, split_count = 0, i
        self.buffers, self.is_local = Buffers(), True
        self.split_ends = <uint32_t*>self.buffers.hold(section.split_ends, 4, &patterns)
        self.splits = <uint8_t*>self.buffers.hold(section.splits, 1, &split_count)
        for i in range(patterns):
            require(self.split_ends[i] <= split_count, "a user word points outside its table")
        self.trie = Trie(section.trie, patterns)

    def knows(self, str key):
        return self.trie.get(key) != 0

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        cdef uint16_t* ids = self.trie.encode(units, arena)
        cdef uint8_t longest[BLOCK]
        cdef uint32_t pattern[BLOCK]
        cdef Sweep sweep
        cdef int first = 0, at, k, end, cut
        cdef uint32_t i
        ids[units.n] = 0
        while first < units.n:
            begin_sweep(&sweep, first, units.n)
            end = first + sweep.alive
            memset(longest, 0, sweep.alive)
            while advance(&sweep, self.trie.nodes, ids):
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
                make_word(units, at, at + longest[k])
                for i in range(self.split_ends[pattern[k] - 1], self.split_ends[pattern[k]]):
                    cut = at + self.splits[i]
                    if self.splits[i] >= longest[k] or units.kind[cut] == SPACE:
                        continue
                    if units.gap[cut] == JOIN:
                        units.gap[cut] = CUT
                at += longest[k]
            first = at
        return 0
