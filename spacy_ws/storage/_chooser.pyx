"""Picks one of a few options, by a table of weights that their features hash into."""

cimport cython
from libc.stdint cimport int32_t

from spacy_ws.support._memory cimport copy_out, fetch_early, require


@cython.final
cdef class Chooser:
    """An option is a row of `width` cells, and each cell is a place in `weights` or beyond.

    While `is_recording`, a stage also tells it of each choice, for training/choices.py to fit.
    """

    def __cinit__(self, weights, int width):
        cdef Py_ssize_t size = 0
        self.buffers, self.width, self.records = Buffers(), width, []
        self.weights = <int8_t*>self.buffers.hold(weights, 1, &size)
        require(0 < size <= 1 << 30 and size & (size - 1) == 0, "a table has the wrong size")
        self.mask = size - 1

    cdef void expect(self, const uint32_t* cells) noexcept nogil:
        """Start loading the weights of one option."""
        cdef int i
        for i in range(self.width):
            fetch_early(self.weights + (cells[i] & self.mask))

    cdef int choose(self, const uint32_t* cells, int count) noexcept nogil:
        """The first of the options whose weights have the greatest sum."""
        cdef int32_t score, best_score = 0
        cdef int k, i, best = 0
        for k in range(count):
            score = 0
            for i in range(k * self.width, (k + 1) * self.width):
                score += self.weights[cells[i] & self.mask]
            if k == 0 or score > best_score:
                best, best_score = k, score
        return best

    cdef int record(self, int offset, list options, const uint32_t* cells) except -1:
        """`options` are what the stage's trainer needs to tell the right ones."""
        self.records.append((offset, options, copy_out(cells, 4 * self.width * len(options))))
        return 0
