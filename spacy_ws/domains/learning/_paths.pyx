"""The forward and backward sums over all ways to cut a text into given words. See usage.py."""

from libc.math cimport exp, log1p
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from spacy_ws.support._memory cimport Buffers, copy_out, require

cdef double NEVER = -1e30, NEGLIGIBLE = 15  # in nats


cdef inline double log_sum(double a, double b) noexcept nogil:
    cdef double high = max(a, b), below = min(a, b) - high
    return high + log1p(exp(below)) if below > -NEGLIGIBLE else high


def expected_uses(starts, sizes, words, word_weights, cut_weights):
    """How often each word is used, if a path's log weight sums those of its words and their cuts.

    Each edge has a start, a size and a word, and they are in the order of their starts.
    """
    cdef Buffers buffers = Buffers()
    cdef Py_ssize_t count = 0, word_count = 0, gap_count = 0, k, first = 0, end
    cdef const int32_t* start = <int32_t*>buffers.hold(starts, 4, &count)
    cdef const uint8_t* size = <uint8_t*>buffers.exactly(sizes, 1, count)
    cdef const int32_t* word = <int32_t*>buffers.exactly(words, 4, count)
    cdef const double* of_word = <double*>buffers.hold(word_weights, 8, &word_count)
    cdef const float* of_cut = <float*>buffers.hold(cut_weights, 4, &gap_count)
    cdef bint is_sound = True
    for k in range(count):
        is_sound &= 0 <= start[k] < start[k] + <Py_ssize_t>size[k] < gap_count
        is_sound &= 0 <= word[k] < word_count and (k == 0 or start[k - 1] <= start[k])
    require(is_sound, "an edge is out of order or of range")

    cdef vector[double] uses = vector[double](word_count), up_to, onward
    cdef int origin, reach, at
    cdef double through
    with nogil:
        while first < count:
            # A stretch that no edge leaves is summed by itself.
            origin, reach, end = start[first], start[first] + 1, first
            while end < count and start[end] < reach:
                reach = max(reach, start[end] + size[end])
                end += 1
            up_to.assign(reach - origin + 1, NEVER)
            onward.assign(reach - origin + 1, NEVER)
            up_to[0] = onward[reach - origin] = 0
            for k in range(first, end):
                at = start[k] - origin
                through = up_to[at] + of_word[word[k]] + of_cut[start[k]]
                up_to[at + size[k]] = log_sum(up_to[at + size[k]], through)
            for k in range(end - 1, first - 1, -1):
                at = start[k] - origin
                through = of_word[word[k]] + of_cut[start[k]] + onward[at + size[k]]
                onward[at] = log_sum(onward[at], through)
                through += up_to[at] - up_to[reach - origin]
                uses[word[k]] += exp(through) if through > -NEGLIGIBLE else 0
            first = end
    return copy_out(uses.data(), word_count * sizeof(double))
