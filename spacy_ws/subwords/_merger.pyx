"""Keeps the weight of each pair of neighbours, as pairs are merged. See bpe.py."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort, unique
from libcpp.queue cimport priority_queue
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from spacy_ws.support._memory cimport Buffers

cpdef enum:
    BREAK = -1  # a symbol that is in no pair

cdef struct Tally:
    int64_t weight
    vector[int32_t] places  # of the left symbol; it may have been merged away since

ctypedef pair[int64_t, uint64_t] Offer  # a weight and a key


cdef inline uint64_t key_of(int32_t left, int32_t right) noexcept nogil:
    """Inverted, so that the lowest symbols win a tie."""
    return ~(<uint64_t>left << 32 | <uint32_t>right)


@cython.final
cdef class Merger:
    """Takes symbols that start and end with BREAK, and the weight of the gap after each.

    It writes to both arrays.
    """

    cdef Buffers buffers
    cdef int32_t* symbols
    cdef int64_t* weights
    cdef vector[int32_t] before, after
    cdef unordered_map[uint64_t, Tally] tallies
    cdef priority_queue[Offer] offers  # with outdated ones, which are dropped as they come up
    cdef vector[uint64_t] changed

    def __cinit__(self, symbols, weights):
        cdef Py_ssize_t count = 0, at
        self.buffers = Buffers()
        self.symbols = <int32_t*>self.buffers.hold(symbols, 4, &count)
        self.weights = <int64_t*>self.buffers.exactly(weights, 8, count)
        if not 0 < count < 1 << 31 or not self.symbols[0] == self.symbols[count - 1] == BREAK:
            raise ValueError("expected fewer than 2**31 symbols, with a break at each end")
        self.before.resize(count)
        self.after.resize(count)
        for at in range(count - 1):
            self.after[at], self.before[at + 1] = at + 1, at
            self.tally(at, 1)
            self.changed.clear()
        for found in self.tallies:
            self.changed.push_back(found.first)
        self.offer_changed()

    cdef int tally(self, int32_t at, int sign) except -1:
        """Count the pair that starts here, or with a sign of -1, take it back."""
        cdef int32_t left = self.symbols[at], right = self.symbols[self.after[at]]
        cdef Tally* tally
        if left != BREAK and right != BREAK:
            tally = &self.tallies[key_of(left, right)]
            tally.weight += sign * self.weights[at]
            if sign > 0:
                tally.places.push_back(at)
            if self.weights[at]:
                self.changed.push_back(key_of(left, right))
        return 0

    cdef int offer_changed(self) except -1:
        sort(self.changed.begin(), self.changed.end())
        self.changed.erase(unique(self.changed.begin(), self.changed.end()), self.changed.end())
        for key in self.changed:
            if self.tallies[key].weight > 0:
                self.offers.push(Offer(self.tallies[key].weight, key))
        self.changed.clear()
        return 0

    def take_best(self):
        """The weight and symbols of the heaviest pair, or None if no weight is above 0.

        A pair that is taken but not merged comes again only after a merge beside it.
        """
        cdef Offer best
        while not self.offers.empty():
            best = self.offers.top()
            self.offers.pop()
            if self.tallies[best.second].weight == best.first:
                return best.first, ~best.second >> 32, <uint32_t>~best.second
        return None

    def merge(self, int32_t left, int32_t right, int32_t merged):
        """From left to right, as BPE encodes. `merged` is a new symbol."""
        cdef vector[int32_t] places
        cdef int32_t at, second
        places.swap(self.tallies[key_of(left, right)].places)
        sort(places.begin(), places.end())
        for at in places:
            second = self.after[at]
            if self.symbols[at] != left or self.symbols[second] != right:
                continue
            self.tally(self.before[at], -1)
            self.tally(at, -1)
            self.tally(second, -1)
            self.symbols[at], self.symbols[second] = merged, BREAK
            self.weights[at], self.after[at] = self.weights[second], self.after[second]
            self.before[self.after[at]] = at
            self.tally(self.before[at], 1)
            self.tally(at, 1)
        self.offer_changed()
