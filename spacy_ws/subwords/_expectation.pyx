"""The forward and backward sums over all ways to cut each word. See substrings.py."""

from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from spacy_ws.support._memory cimport Buffers, copy_out


def expected_counts(substrings, weights):
    """How often each substring is used, if a way to cut a word weighs the product of its parts."""
    cdef Buffers buffers = Buffers()
    cdef Py_ssize_t word_count = 0, size = 0, piece_count = 0, word, length, at, k
    cdef const double* counts = <double*>buffers.hold(substrings.word_counts, 8, &word_count)
    cdef const int64_t* starts = <int64_t*>buffers.exactly(
        substrings.word_starts, 8, word_count + 1
    )
    cdef const int64_t* rows = <int64_t*>buffers.exactly(substrings.rows, 8, starts[word_count] + 1)
    cdef const int32_t* cells = <int32_t*>buffers.hold(substrings.cells, 4, &size)
    cdef const double* weight_of = <double*>buffers.hold(weights, 8, &piece_count)
    cdef vector[double] expected = vector[double](piece_count), up_to, onward
    cdef const int64_t* row
    cdef double share, through
    with nogil:
        for word in range(word_count):
            row, length = rows + starts[word], starts[word + 1] - starts[word]
            up_to.assign(length + 1, 0)
            onward.assign(length + 1, 0)
            up_to[0] = onward[length] = 1
            for at in range(length):
                for k in range(row[at + 1] - row[at]):
                    up_to[at + k + 1] += up_to[at] * weight_of[cells[row[at] + k]]
            share = counts[word] / up_to[length]
            for at in range(length - 1, -1, -1):
                for k in range(row[at + 1] - row[at]):
                    through = weight_of[cells[row[at] + k]] * onward[at + k + 1]
                    onward[at] += through
                    expected[cells[row[at] + k]] += up_to[at] * through * share
    return copy_out(expected.data(), piece_count * sizeof(double))
