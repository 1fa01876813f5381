"""Fits a conditional random field by AdaGrad. A word may have several right labels."""

cimport cython
from libc.math cimport expf, fabsf, sqrtf
from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from spacy_ws.stages.entities._chain cimport LABEL_COUNT, LANES, OUTSIDE, may_follow
from spacy_ws.stages.entities._features cimport CELL_COUNT
from spacy_ws.support._memory cimport Buffers, fetch_early, require

cdef float LEAST_SLOPE = 1e-3  # of a word, for its weights to be worth a change


@cython.final
cdef class ChainLearner:
    """`weights` has the rows of the features, and then those of the transitions. It is changed.

    `cells` must be below the number of feature rows. `squares` has the sums of squared slopes.
    """

    cdef Buffers buffers
    cdef float* weights
    cdef float* squares
    cdef const uint32_t* cells
    cdef const uint16_t* allowed
    cdef Py_ssize_t word_count, row_count
    cdef uint64_t random
    cdef vector[uint32_t] kept
    cdef vector[double] odds, forward, backward, slopes
    cdef double steps[LABEL_COUNT][LANES]
    cdef double step_slopes[LABEL_COUNT][LANES]

    def __cinit__(self, weights, squares, cells, allowed):
        cdef Py_ssize_t size = 0, at
        self.buffers, self.random = Buffers(), 1
        self.weights = <float*>self.buffers.hold(weights, 4, &size)
        self.squares = <float*>self.buffers.exactly(squares, 4, size)
        self.row_count = size // LANES - LABEL_COUNT
        self.allowed = <uint16_t*>self.buffers.hold(allowed, 2, &self.word_count)
        self.cells = <uint32_t*>self.buffers.exactly(cells, 4, self.word_count * CELL_COUNT)
        for at in range(self.word_count * CELL_COUNT):
            require(self.cells[at] < self.row_count, "a cell is out of range")

    cdef void score(self, Py_ssize_t first, int count, float dropout) noexcept nogil:
        """Fill in `odds` and `steps`, with the features that are not dropped."""
        cdef float sums[LANES]
        cdef uint32_t* kept
        cdef float top
        cdef int at, k, lane
        self.kept.resize(<size_t>count * CELL_COUNT)
        self.odds.resize(<size_t>count * LANES)
        for k in range(count * CELL_COUNT):
            self.random = self.random * 6364136223846793005ULL + 1442695040888963407ULL
            self.kept[k] = self.cells[first * CELL_COUNT + k]
            self.kept[k] *= (self.random >> 48) >= dropout * 65536
            fetch_early(self.weights + <size_t>self.kept[k] * LANES)
        for at in range(count):
            kept = self.kept.data() + at * CELL_COUNT
            memset(sums, 0, sizeof(sums))
            for k in range(CELL_COUNT):
                for lane in range(LANES):
                    sums[lane] += self.weights[<size_t>kept[k] * LANES + lane]
            top = sums[0]
            for lane in range(LABEL_COUNT):
                top = max(top, sums[lane])
            for lane in range(LABEL_COUNT):
                self.odds[at * LANES + lane] = expf(max((sums[lane] - top) / (1 - dropout), -60))
        for k in range(LABEL_COUNT):
            for lane in range(LABEL_COUNT):
                top = self.weights[(self.row_count + k) * LANES + lane]
                self.steps[k][lane] = expf(top) * may_follow(k, lane)

    cdef bint add_chances(self, const uint16_t* allowed, int count, double sign) noexcept nogil:
        """Add the chance of each label and step to the slopes, by the forward-backward algorithm.

        Each word's sums are scaled to 1. `allowed` may be NULL. Returns False if it has no path.
        """
        cdef double* forward = self.forward.data()  # a row before the first word, and one for each
        cdef double* backward = self.backward.data()
        cdef double through[LABEL_COUNT]
        cdef double total, chance
        cdef int at, label, before
        for label in range(LABEL_COUNT):
            forward[label] = label == OUTSIDE
        for at in range(count + 1):
            total = 0
            for label in range(LABEL_COUNT):
                chance = 0
                for before in range(LABEL_COUNT):
                    chance += forward[at * LANES + before] * self.steps[before][label]
                forward[(at + 1) * LANES + label] = chance * self.own(allowed, at, count, label)
                total += forward[(at + 1) * LANES + label]
            if total == 0:
                return False
            for label in range(LABEL_COUNT):
                forward[(at + 1) * LANES + label] /= total
            forward[(at + 1) * LANES + LABEL_COUNT] = total
        for label in range(LABEL_COUNT):
            backward[label] = 1
        for at in range(count, -1, -1):
            total = forward[(at + 1) * LANES + LABEL_COUNT]
            for label in range(LABEL_COUNT):
                self.slopes[at * LANES + label] += (
                    sign * forward[(at + 1) * LANES + label] * backward[label]
                )
                through[label] = backward[label] * self.own(allowed, at, count, label) / total
            for before in range(LABEL_COUNT):
                backward[before] = 0
                for label in range(LABEL_COUNT):
                    chance = self.steps[before][label] * through[label]
                    backward[before] += chance
                    self.step_slopes[before][label] += sign * forward[at * LANES + before] * chance
        return True

    cdef inline double own(
        self, const uint16_t* allowed, int at, int count, int label
    ) noexcept nogil:
        """After the last word stands one that is outside."""
        if at == count:
            return label == OUTSIDE
        cdef bint is_allowed = allowed == NULL or allowed[at] >> label & 1
        return self.odds[at * LANES + label] if is_allowed else 0

    cdef void move(self, size_t row, const double* slopes, float share, float rate) noexcept nogil:
        cdef float* weights = self.weights + row * LANES
        cdef float* squares = self.squares + row * LANES
        cdef float slope
        cdef int lane
        for lane in range(LABEL_COUNT):
            slope = slopes[lane] * share
            if fabsf(slope) > LEAST_SLOPE * share:
                squares[lane] += slope * slope
                weights[lane] += rate * slope / sqrtf(squares[lane])

    cdef void learn(
        self, Py_ssize_t first, int count, float share, float rate, float dropout
    ) noexcept nogil:
        cdef double most
        cdef int at, k
        self.score(first, count, dropout)
        self.slopes.assign((<size_t>count + 1) * LANES, 0)
        self.forward.resize((<size_t>count + 2) * LANES)
        self.backward.resize(LANES)
        memset(self.step_slopes, 0, sizeof(self.step_slopes))
        if not self.add_chances(self.allowed + first, count, 1):
            return
        self.add_chances(NULL, count, -1)
        for at in range(count):
            most = 0
            for k in range(LABEL_COUNT):
                most = max(most, fabsf(self.slopes[at * LANES + k]))
            for k in range(CELL_COUNT if most > LEAST_SLOPE else 0):
                if self.kept[at * CELL_COUNT + k]:
                    self.move(self.kept[at * CELL_COUNT + k], &self.slopes[at * LANES], share, rate)
        for k in range(LABEL_COUNT):
            self.move(self.row_count + k, self.step_slopes[k], share, rate)

    def go_through(self, firsts, counts, shares, float rate, float dropout):
        """Learn from each sentence in turn: its first word, how many it has, and its weight."""
        cdef Buffers held = Buffers()
        cdef Py_ssize_t size = 0, k
        cdef const int32_t* first = <int32_t*>held.hold(firsts, 4, &size)
        cdef const int32_t* count = <int32_t*>held.exactly(counts, 4, size)
        cdef const float* share = <float*>held.exactly(shares, 4, size)
        for k in range(size):
            require(0 <= first[k] <= self.word_count - count[k], "a sentence is out of range")
            require(0 < count[k] < 1 << 20, "a sentence is empty or too long")
        with nogil:
            for k in range(size):
                self.learn(first[k], count[k], share[k], rate, dropout)
