"""The AIC features of a contingency table, and the kernel that scores gaps with them.

A table is n[0:4] for gaps that are cut and n[4:8] for the rest, each in the order
(s and c, s alone, c alone, neither).
"""

cimport cython
from libc.math cimport log, log1p
from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from spacy_ws.engine._stages cimport Kernel
from spacy_ws.storage._trie cimport ROOT_BASE, Trie, base_of, child, value_of
from spacy_ws.support._memory cimport Arena, Buffers, copy_out, require, take
from spacy_ws.text._characters cimport CUT, FREE, Units
from spacy_ws.text._respelling cimport read_text

cdef enum:
    PAIRS = 9
    WIDE = 11  # features of a 2x4 table
    NARROW = 7  # and of a 2x2 one

# For an n-gram: how often the gap `back` units before its end was cut, and was not.
cdef struct Counts:
    uint32_t at[4][2]


cdef inline double x_log_x(double x) noexcept nogil:
    return x * log(x) if x > 0 else 0


cdef inline double sum_x_log_x(double a, double b, double c, double d) noexcept nogil:
    return x_log_x(a) + x_log_x(b) + x_log_x(c) + x_log_x(d)


cdef inline bint cuts_more(double cut, double kept, double all_cut, double all_kept) noexcept nogil:
    """Whether some gaps are cut more often than the others."""
    return cut * (all_kept - kept) > kept * (all_cut - cut)


cdef void wide_features(const double* n, double* out) noexcept nogil:
    cdef double cut = n[0] + n[1] + n[2] + n[3], kept = n[4] + n[5] + n[6] + n[7]
    cdef double total = max(cut + kept, 1.0), whole = x_log_x(cut + kept)
    cdef double s_cut = n[0] + n[1], s_kept = n[4] + n[5], c_cut = n[0] + n[2], c_kept = n[4] + n[6]
    cdef double s_alone = x_log_x(s_cut + s_kept) + x_log_x(cut + kept - s_cut - s_kept)
    cdef double c_alone = x_log_x(c_cut + c_kept) + x_log_x(cut + kept - c_cut - c_kept)
    cdef double with_s = sum_x_log_x(s_cut, cut - s_cut, s_kept, kept - s_kept)
    cdef double with_c = sum_x_log_x(c_cut, cut - c_cut, c_kept, kept - c_kept)
    cdef double joint = sum_x_log_x(n[0], n[1], n[2], n[3]) + sum_x_log_x(n[4], n[5], n[6], n[7])
    cdef double null = -2 * (x_log_x(cut) + x_log_x(kept) + s_alone + c_alone - 3 * whole) + 2 * 3
    cdef double chosen = null
    cdef int i
    # Figure 2 tries models by rising AIC, so it ends on the least that passes its test.
    if cuts_more(s_cut, s_kept, cut, kept):
        chosen = min(chosen, -2 * (with_s + c_alone - 2 * whole) + 2 * 4)
    if cuts_more(c_cut, c_kept, cut, kept):
        chosen = min(chosen, -2 * (with_c + s_alone - 2 * whole) + 2 * 4)
    if cuts_more(n[0], n[4], cut, kept):
        chosen = min(chosen, -2 * (joint - whole) + 2 * 7)
    # The two "neither" cells are nearly the whole corpus, whose size differs between folds.
    for i in range(3):
        out[i], out[4 + i] = log1p(n[i]), log1p(n[4 + i])
    out[3], out[7] = n[3] / max(cut, 1.0), n[7] / max(kept, 1.0)
    out[8] = (null - label_aic(cut, kept)) / total
    out[9] = (chosen - label_aic(cut, kept)) / total
    out[10] = log1p(null - chosen)


cdef inline double label_aic(double cut, double kept) noexcept nogil:
    """The part of every model's AIC that the labels alone account for."""
    return -2 * (x_log_x(cut) + x_log_x(kept) - x_log_x(cut + kept))


cdef void narrow_features(const double* n, double* out) noexcept nogil:
    cdef double both = n[0] + n[4], s = n[1] + n[5], c = n[2] + n[6], neither = n[3] + n[7]
    cdef double total = max(both + s + c + neither, 1.0), whole = x_log_x(total)
    cdef double margins = sum_x_log_x(both + s, c + neither, both + c, s + neither)
    cdef double independent = -2 * (margins - 2 * whole) + 2 * 2
    cdef double dependent = -2 * (sum_x_log_x(both, s, c, neither) - whole) + 2 * 3
    cdef double evidence = log1p(max(independent - dependent, 0.0))
    out[0], out[1], out[2], out[3] = log1p(both), log1p(s), log1p(c), neither / total
    out[4], out[5] = independent / total, dependent / total
    out[6] = evidence if both * neither > s * c else -evidence


def table_features(contingencies, bint wide):
    """float32 features for float64 tables of 8 cells."""
    cdef Buffers buffers = Buffers()
    cdef Py_ssize_t count = 0, row, i, width = WIDE if wide else NARROW
    cdef const double* cells = <double*>buffers.hold(contingencies, 64, &count)
    cdef vector[float] result = vector[float](count * width)
    cdef double out[WIDE]
    with nogil:
        for row in range(count):
            describe(cells + 8 * row, wide, out)
            for i in range(width):
                result[row * width + i] = out[i]
    return copy_out(result.data(), result.size() * 4)


cdef inline void describe(const double* n, bint wide, double* out) noexcept nogil:
    if wide:
        wide_features(n, out)
    else:
        narrow_features(n, out)


@cython.final
cdef class AICKernel(Kernel):
    cdef readonly Trie trie
    cdef Buffers buffers
    cdef const Counts* counts
    cdef const uint32_t* totals
    cdef const float* weights  # then the bias
    cdef bint wide

    def __cinit__(self, section, bint wide):
        cdef Py_ssize_t rows = 0, weights = 0
        self.wide = wide
        self.buffers = Buffers()
        self.counts = <Counts*>self.buffers.hold(section.counts, sizeof(Counts), &rows)
        self.totals = <uint32_t*>self.buffers.exactly(section.totals, 4, 2)
        self.weights = self.buffers.finite(section.weights, &weights)
        require(weights == PAIRS * (WIDE if wide else NARROW) + 1, "the weights do not fit")
        self.trie = Trie(section.trie, rows)

    cdef uint32_t* find_ngrams(self, const Units* units, Arena* arena) except NULL nogil:
        """The row of the n-gram of each length 1 to 4 at each unit from -2 to n + 1."""
        cdef const uint16_t* ids = self.trie.encode(units, arena)
        cdef uint32_t* rows = <uint32_t*>take(arena, 16 * (<size_t>units.n + 4)) + 8
        cdef Py_ssize_t at, size
        cdef uint64_t node
        for at in range(-2, units.n + 2):
            node = <uint64_t>ROOT_BASE << 16
            for size in range(4):
                node = child(self.trie.nodes, base_of(node), ids[at + size])
                rows[4 * at + size] = value_of(node)
        return rows

    cdef double score(self, const uint32_t* rows, Py_ssize_t gap) noexcept nogil:
        cdef const float* weight = self.weights
        cdef int ahead, size, side, i, width = WIDE if self.wide else NARROW
        cdef double total = 0, both, s, c
        cdef double n[8]
        cdef double out[WIDE]
        for ahead in range(3):
            for size in range(1, 4):
                for side in range(2):
                    both = self.counts[rows[4 * (gap + ahead - size) + size]].at[ahead + 1][side]
                    s = self.counts[rows[4 * (gap + ahead - size) + size - 1]].at[ahead][side]
                    c = self.counts[rows[4 * (gap + ahead)]].at[ahead + 1][side]
                    n[4 * side], n[4 * side + 1], n[4 * side + 2] = both, s - both, c - both
                    n[4 * side + 3] = self.totals[side] - s - c + both
                describe(n, self.wide, out)
                for i in range(width):
                    total += weight[i] * out[i]
                weight += width
        return total + weight[0]

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        cdef const uint32_t* rows = self.find_ngrams(units, arena)
        cdef int gap
        for gap in range(1, units.n):
            if units.gap[gap] == FREE and self.score(rows, gap) > 0:
                units.gap[gap] = CUT
        return 0

    def scores(self, text):
        """The score of each gap inside `text`."""
        cdef Units units
        cdef Arena arena
        read_text(text, &units, &arena)
        cdef const uint32_t* rows = self.find_ngrams(&units, &arena)
        return [self.score(rows, gap) for gap in range(1, units.n)]
