"""Aligns each source syllable with a run of letters, by expectation-maximisation."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport log
from libc.stdint cimport int32_t, uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

cdef enum:
    MAX_LETTERS = 6
    SPAN = MAX_LETTERS + 1


cdef class Aligner:
    """A unit is a syllable with its 0 to MAX_LETTERS letters, packed five bits to a letter."""

    cdef unordered_map[uint64_t, int32_t] unit_of
    cdef vector[uint64_t] units
    cdef vector[double] chance, expected, forward, backward
    # For each pair, syllable, first letter and number of letters: the unit, or -1.
    cdef vector[int32_t] arcs
    cdef vector[size_t] first_arc
    cdef vector[int] syllable_counts, letter_counts

    def add(self, list syllables, bytes letters):
        cdef int at, size, length = len(letters)
        cdef uint64_t syllable, packed
        self.first_arc.push_back(self.arcs.size())
        self.syllable_counts.push_back(len(syllables))
        self.letter_counts.push_back(length)
        for syllable in syllables:
            for at in range(length + 1):
                packed = 0
                for size in range(SPAN):
                    if at + size > length:
                        self.arcs.push_back(-1)
                        continue
                    if size:
                        packed |= <uint64_t>(letters[at + size - 1] & 31) << 5 * (size - 1)
                    self.arcs.push_back(self.number(syllable << 32 | packed, size))

    cdef int32_t number(self, uint64_t unit, int size) except -1:
        if not self.unit_of.count(unit):
            self.unit_of[unit] = self.units.size()
            self.units.push_back(unit)
            # An even start would favour very uneven alignments, of which there are more.
            self.chance.push_back(0.1 if size == 0 else 1 if size <= 3 else 0.3 ** (size - 3))
        return self.unit_of[unit]

    cdef double fill_forward(self, size_t pair, bint best_only) except -1:
        cdef int rows = self.syllable_counts[pair], width = self.letter_counts[pair] + 1, cell, size
        cdef const int32_t* arcs = self.arcs.data() + self.first_arc[pair]
        cdef double step
        cdef double* target
        self.forward.assign((rows + 1) * width, 0)
        self.forward[0] = 1
        for cell in range(rows * width):
            for size in range(SPAN if self.forward[cell] > 0 else 0):
                if arcs[cell * SPAN + size] >= 0:
                    step = self.forward[cell] * self.chance[arcs[cell * SPAN + size]]
                    target = &self.forward[cell + width + size]
                    target[0] = max(target[0], step) if best_only else target[0] + step
        return self.forward.back()

    cdef int expect(self, size_t pair) except -1:
        cdef int rows = self.syllable_counts[pair], width = self.letter_counts[pair] + 1, cell, size
        cdef const int32_t* arcs = self.arcs.data() + self.first_arc[pair]
        cdef double total = self.fill_forward(pair, False), step
        cdef int32_t unit
        if total == 0:
            return 0
        self.backward.assign((rows + 1) * width, 0)
        self.backward[(rows + 1) * width - 1] = 1 / total
        for cell in reversed(range(rows * width)):
            for size in range(SPAN if self.forward[cell] > 0 else 0):
                unit = arcs[cell * SPAN + size]
                if unit >= 0:
                    step = self.chance[unit] * self.backward[cell + width + size]
                    self.backward[cell] += step
                    self.expected[unit] += self.forward[cell] * step
        return 0

    def iterate(self):
        """One round of EM for the letters' chance given their syllable."""
        cdef unordered_map[uint64_t, double] totals
        cdef size_t i
        self.expected.assign(self.units.size(), 0)
        for i in range(self.first_arc.size()):
            self.expect(i)
            PyErr_CheckSignals()
        for i in range(self.units.size()):
            totals[self.units[i] >> 32] += self.expected[i]
        for i in range(self.units.size()):
            self.chance[i] = self.expected[i] / max(totals[self.units[i] >> 32], 1e-300)

    def chances(self):
        return {self.units[i]: self.chance[i] for i in range(self.units.size())}

    def best(self, size_t pair):
        """The likeliest units of a pair, and their mean log chance; None if there are none."""
        cdef int rows = self.syllable_counts.at(pair), width = self.letter_counts[pair] + 1
        cdef const int32_t* arcs = self.arcs.data() + self.first_arc[pair]
        cdef double total = self.fill_forward(pair, True), top, step
        cdef int cell = (rows + 1) * width - 1, size, before, chosen = 0
        if total == 0:
            return None
        units = []
        while cell >= width:
            top = -1
            for size in range(min(cell % width + 1, <int>SPAN)):
                before = cell - width - size
                step = self.forward[before] * self.chance[arcs[before * SPAN + size]]
                if step > top:
                    top, chosen = step, size
            cell -= width + chosen
            units.append(self.units[arcs[cell * SPAN + chosen]])
        return units[::-1], log(total) / rows
