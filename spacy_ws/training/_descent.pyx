"""Dual coordinate descent over examples whose feature matrix is never built. See descent.py."""

cimport cython
from libc.math cimport exp, fabs
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from spacy_ws.support._memory cimport Buffers, copy_out

cpdef enum:
    # What a sweep does with an example
    LEFT_OUT = 0  # takes back whatever it has added to the weights
    RESTING = 1  # passes it over, unless the sweep is full
    ACTIVE = 2

    RUN = 16  # neighbours share cache lines, so they are visited together

cdef double RESTING_MARGIN = 1.1  # of the SVM, whose examples beyond 1 have no say
cdef double RESTING_ODDS = 7  # likewise, as the log odds of logistic regression


cdef inline double sigmoid(double x) noexcept nogil:
    return 1 / (1 + exp(-x))


cdef double logistic_dual(double dual, double cost, double margin, double norm) noexcept nogil:
    """Solves new = cost * sigmoid(t), where t = -(margin + norm * (new - dual)).

    Newton's method cannot overshoot if it starts from the side of the inflection at 0.
    """
    cdef double highest = norm * dual - margin, share, miss
    cdef double t = min(highest, max(highest - norm * cost, 0.0))
    cdef int _step
    for _step in range(50):
        share = sigmoid(t)
        miss = t - highest + norm * cost * share
        if fabs(miss) < 1e-5:
            break
        t -= miss / (1 + norm * cost * share * (1 - share))
    return cost * share


cdef struct Tap:
    int32_t shift
    int32_t site
    int32_t offset


@cython.final
cdef class Descent:
    """It changes `weights`, `duals` and `states` in place. The last weight is the bias."""

    cdef Buffers buffers
    cdef Py_ssize_t place_count, site_count, tap_count, width
    cdef const int32_t* sites
    cdef const Tap* taps
    cdef const float* tap_values
    cdef const int64_t* bundle_starts
    cdef const int32_t* bundles
    cdef const int32_t* member_starts
    cdef const int32_t* members
    cdef float member_value
    cdef const float* targets
    cdef float* weights
    cdef float* duals
    cdef uint8_t* states
    cdef const uint8_t* is_allowed
    cdef vector[int32_t] repeats  # of each member, within one example
    cdef double c
    cdef bint is_logistic

    def __cinit__(self, examples, weights, duals, states, is_allowed, double c, bint is_logistic):
        cdef Buffers held = Buffers()
        cdef Py_ssize_t count = 0
        self.buffers, self.c, self.is_logistic = held, c, is_logistic
        self.width, self.member_value = examples.width, examples.member_value
        self.place_count, self.site_count = examples.sites.shape
        self.sites = <int32_t*>held.exactly(examples.sites, 4, self.place_count * self.site_count)
        self.taps = <Tap*>held.hold(examples.taps, sizeof(Tap), &self.tap_count)
        self.tap_values = <float*>held.exactly(examples.tap_values, 4, self.tap_count)
        self.bundle_starts = <int64_t*>held.exactly(examples.bundle_starts, 8, self.place_count + 1)
        self.bundles = <int32_t*>held.hold(examples.bundles, 4, &count)
        self.member_starts = <int32_t*>held.hold(examples.member_starts, 4, &count)
        self.members = <int32_t*>held.hold(examples.members, 4, &count)
        self.targets = <float*>held.exactly(examples.targets, 4, self.place_count)
        self.duals = <float*>held.exactly(duals, 4, self.place_count)
        self.states = <uint8_t*>held.exactly(states, 1, self.place_count)
        self.weights = <float*>held.exactly(weights, 4, self.width + 1)
        self.is_allowed = <uint8_t*>held.exactly(is_allowed, 1, self.width + 1)
        self.repeats.resize(self.width)

    cdef inline int32_t tapped(self, int64_t at, int number) noexcept nogil:
        cdef const Tap* tap = self.taps + number
        return self.sites[(at + tap.shift) * self.site_count + tap.site] + tap.offset

    cdef double score(self, int64_t at) noexcept nogil:
        cdef float total = self.weights[self.width], of_members = 0, of_bundle
        cdef int64_t k
        cdef int tap, bundle, member
        for tap in range(self.tap_count):
            total += self.tap_values[tap] * self.weights[self.tapped(at, tap)]
        for k in range(self.bundle_starts[at], self.bundle_starts[at + 1]):
            bundle, of_bundle = self.bundles[k], 0
            for member in range(self.member_starts[bundle], self.member_starts[bundle + 1]):
                of_bundle += self.weights[self.members[member]]
            of_members += of_bundle
        return total + self.member_value * of_members

    cdef double count_repeats(self, int64_t at) noexcept nogil:
        """Returns the squared length of the example. `add` must follow, to clear the counts."""
        cdef double norm = 1
        cdef int64_t k, squares = 0
        cdef int tap, bundle, member, column
        for tap in range(self.tap_count):
            if self.is_allowed[self.tapped(at, tap)]:
                norm += self.tap_values[tap] * self.tap_values[tap]
        for k in range(self.bundle_starts[at], self.bundle_starts[at + 1]):
            bundle = self.bundles[k]
            for member in range(self.member_starts[bundle], self.member_starts[bundle + 1]):
                column = self.members[member]
                squares += 2 * self.repeats[column] + 1
                self.repeats[column] += 1
        return norm + squares * self.member_value * self.member_value

    cdef void add(self, int64_t at, float step) noexcept nogil:
        cdef float of_member = step * self.member_value
        cdef int64_t k
        cdef int tap, bundle, member, column
        self.weights[self.width] += step
        for tap in range(self.tap_count):
            column = self.tapped(at, tap)
            if self.is_allowed[column]:
                self.weights[column] += step * self.tap_values[tap]
        for k in range(self.bundle_starts[at], self.bundle_starts[at + 1]):
            bundle = self.bundles[k]
            for member in range(self.member_starts[bundle], self.member_starts[bundle + 1]):
                column = self.members[member]
                self.weights[column] += of_member
                self.repeats[column] = 0

    cdef double visit(self, int64_t at) noexcept nogil:
        """Give one example its best dual variable. Returns how far from that it was."""
        cdef double sign = 1 if self.targets[at] > 0 else -1, cost = self.c * fabs(self.targets[at])
        cdef double margin = sign * self.score(at), dual = self.duals[at], gradient, new
        cdef bint rests
        if self.is_logistic:
            gradient = dual / cost - sigmoid(-margin)
            new = logistic_dual(dual, cost, margin, self.count_repeats(at))
            rests = margin > RESTING_ODDS
        else:
            gradient = margin - 1 + dual / (2 * cost)
            rests = dual == 0 and margin > RESTING_MARGIN
            if dual == 0 and gradient >= 0:
                self.states[at] = RESTING if rests else ACTIVE
                return 0
            new = max(dual - gradient / (self.count_repeats(at) + 1 / (2 * cost)), 0.0)
        self.states[at], self.duals[at] = RESTING if rests else ACTIVE, new
        self.add(at, sign * (self.duals[at] - dual))
        return fabs(gradient)

    def sweep(self, runs, bint is_full):
        """Visit the examples of these int64 runs. Returns the largest gradient among them."""
        cdef Buffers held = Buffers()
        cdef Py_ssize_t count = 0, k, at
        cdef const int64_t* run = <int64_t*>held.hold(runs, 8, &count)
        cdef uint8_t least = RESTING if is_full else ACTIVE
        cdef double worst = 0
        with nogil:
            for k in range(count):
                for at in range(run[k] * RUN, min(run[k] * RUN + RUN, self.place_count)):
                    if self.states[at] >= least:
                        worst = max(worst, self.visit(at))
                    elif is_full and self.duals[at] != 0:
                        self.add(at, -self.duals[at] if self.targets[at] > 0 else self.duals[at])
                        self.duals[at] = 0
        return worst

    def scores(self, places):
        """The float64 score of each of these int64 places."""
        cdef Buffers held = Buffers()
        cdef Py_ssize_t count = 0, k
        cdef const int64_t* place = <int64_t*>held.hold(places, 8, &count)
        cdef vector[double] scores = vector[double](count)
        with nogil:
            for k in range(count):
                scores[k] = self.score(place[k])
        return copy_out(scores.data(), count * sizeof(double))
