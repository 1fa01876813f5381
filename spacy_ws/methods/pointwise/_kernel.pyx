"""Scores every gap with quantised weights. section.py explains the tables."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t
from libc.string cimport memset

from spacy_ws.engine._engine cimport UNKNOWN_RARITY
from spacy_ws.text._characters cimport CUT, FREE, KIND_COUNT, read_text
from spacy_ws.text._memory cimport copy_out, require, take
from spacy_ws.tables._trie cimport BLOCK, Sweep, advance, begin_sweep

cpdef enum:
    REACH = 2  # lane k of the row for a string at unit i is for gap i - REACH + k
    SHORT_WORD = 4  # the longest word whose gaps fit in a row
    COSTS_PER_NAT = 2
    UNKNOWN_COST = COSTS_PER_NAT * UNKNOWN_RARITY  # of a character that is no word
    NO_WORD_COST = 255  # of class 0, which any string that is no word has

ROW_SIZE, WEIGHT_LANES = ROW_LANES, CLASS_LANE
ROLE_COUNT = sizeof(ClassWeights) // sizeof(int16_t)

# The classes of the words that start at one unit: one for each short length, then the
# longest of the rest.
cdef struct Starts:
    uint16_t of_length[SHORT_WORD + 1]
    uint8_t long_length
    uint8_t chosen_length


cdef void choose_path(Starts* starts, int n, const uint8_t* costs) noexcept nogil:
    """Set `chosen_length` along the cheapest path of words. Ties go to the longer word."""
    # A total is cost << 8 | 255 - length, so that one `min` picks both.
    cdef int64_t recent[256]
    cdef int64_t after1 = 0, after2 = 0, after3 = 0, after4 = 0, best
    cdef Starts* here
    cdef int at, alone
    recent[n & 255] = 0
    for at in reversed(range(n)):
        here = starts + at
        best = min(
            after4 + (costs[here.of_length[3]] << 8 | 251),
            after3 + (costs[here.of_length[2]] << 8 | 252),
            after2 + (costs[here.of_length[1]] << 8 | 253),
        )
        if here.long_length:
            best = min(
                best,
                recent[(at + here.long_length) & 255]
                + (costs[here.of_length[SHORT_WORD]] << 8 | 255 - here.long_length),
            )
        alone = min(<int>costs[here.of_length[0]], <int>UNKNOWN_COST)
        best = min(best, after1 + (alone << 8 | 254))
        here.chosen_length = 255 - (best & 255)
        after1, after2, after3, after4 = best & ~255, after1, after2, after3
        recent[at & 255] = after1


cdef inline void add_to_gap(Row* row, int16_t weight) noexcept nogil:
    row.lane[REACH] = max(-32768, min(32767, row.lane[REACH] + weight))


cdef void add_long_word(Row* sums, int length, const Roles* roles) noexcept nogil:
    cdef int i
    add_to_gap(sums, roles.start)
    for i in range(1, length):
        add_to_gap(sums + i, roles.inside)
    add_to_gap(sums + length, roles.end)


cdef inline void add_row(Row* total, const Row* row) noexcept nogil:
    store(total, add(load(total), load(row)))


@cython.final
cdef class PointwiseKernel(Kernel):
    def __cinit__(self, section):
        cdef Py_ssize_t row_count = 0, class_count = 0, i, k
        cdef Buffers buffers = Buffers()
        self.buffers, self.is_local, self.decides_gaps_apart = buffers, True, True
        self.rows = <Row*>buffers.hold(section.rows, sizeof(Row), &row_count)
        self.kind_rows = <Row*>buffers.exactly(
            section.kind_rows, sizeof(Row), KIND_COUNT * KIND_COUNT * KIND_COUNT
        )
        self.costs = <uint8_t*>buffers.hold(section.costs, 1, &class_count)
        self.weights = <ClassWeights*>buffers.exactly(
            section.weights, sizeof(ClassWeights), class_count
        )
        cdef const uint8_t* lengths = <uint8_t*>buffers.exactly(
            section.lengths, 1, class_count
        )
        self.trie = Trie(section.trie, row_count)
        require(class_count > 0 and self.costs[0] == NO_WORD_COST, "class 0 is missing")
        for i in range(row_count):
            require(<uint16_t>self.rows[i].lane[CLASS_LANE] < class_count, "a class is missing")
        self.path_rows.resize(class_count)
        for i in range(class_count):
            if lengths[i] <= SHORT_WORD:
                for k in range(1, lengths[i]):
                    self.path_rows[i].lane[REACH + k] = self.weights[i].on_path.inside
                self.path_rows[i].lane[REACH] = self.weights[i].on_path.start
                self.path_rows[i].lane[REACH + lengths[i]] = self.weights[i].on_path.end

    cdef int16_t* score(self, const Units* units, Arena* arena) except NULL nogil:
        """The score of the gap before each unit."""
        cdef int n = units.n, first = -REACH, at, k, length
        cdef size_t room = <size_t>n + 2 * REACH + ROW_LANES
        cdef const uint16_t* ids = self.trie.encode(units, arena)
        cdef Row* sums = <Row*>take(arena, room * sizeof(Row)) + REACH
        cdef Starts* starts = <Starts*>take(arena, room * sizeof(Starts)) + REACH
        cdef int16_t* scores = <int16_t*>take(arena, room * sizeof(int16_t)) + 2 * REACH
        cdef const uint8_t* kind = units.kind
        cdef const Row* rows = self.rows
        cdef const Row* row
        cdef uint16_t word_class
        cdef Sweep sweep
        cdef Lanes window
        memset(starts - REACH, 0, room * sizeof(Starts))
        memset(sums + n + REACH, 0, ROW_LANES * sizeof(Row))
        for at in range(-REACH, n + REACH):
            sums[at] = self.kind_rows[
                (kind[at] * KIND_COUNT + kind[at + 1]) * KIND_COUNT + kind[at + 2]
            ]

        while first < n + REACH:
            begin_sweep(&sweep, first, n + REACH)
            first += BLOCK
            while advance(&sweep, self.trie.nodes, ids):
                length = sweep.length
                if length <= SHORT_WORD:
                    for k in range(sweep.hits):
                        at = sweep.hit_start[k]
                        row = rows + sweep.hit_value[k]
                        add_row(sums + at, row)
                        starts[at].of_length[length - 1] = row.lane[CLASS_LANE]
                    continue
                for k in range(sweep.hits):
                    at = sweep.hit_start[k]
                    word_class = rows[sweep.hit_value[k]].lane[CLASS_LANE]
                    if at + length <= n:
                        add_long_word(sums + at, length, &self.weights[word_class].found)
                        starts[at].of_length[SHORT_WORD] = word_class
                        starts[at].long_length = length

        choose_path(starts, n, self.costs)
        at = 0
        while at < n:
            length = starts[at].chosen_length
            if length <= SHORT_WORD:
                add_row(sums + at, &self.path_rows[starts[at].of_length[length - 1]])
            else:
                word_class = starts[at].of_length[SHORT_WORD]
                add_long_word(sums + at, length, &self.weights[word_class].on_path)
            at += length

        window = load(sums - REACH)
        for at in range(1 - REACH, n + REACH):
            window = add(shift(window), load(sums + at))
            scores[at - REACH] = first_lane(window)
        return scores

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        cdef const int16_t* scores = self.score(units, arena)
        cdef uint8_t* gap = units.gap
        cdef int at, n = units.n
        units.score = scores
        for at in range(1, n):
            gap[at] |= <uint8_t>((gap[at] == FREE) & (scores[at] > 0)) * <uint8_t>CUT
        return 0

    cdef float rarity(self, const uint32_t* codes, int length) noexcept nogil:
        cdef uint16_t word_class = self.rows[self.trie.value_at(codes, length)].lane[CLASS_LANE]
        return min(<int>self.costs[word_class], <int>UNKNOWN_COST) / <float>COSTS_PER_NAT

    def scores(self, text):
        """The int16 score of the gap before each unit of `text`."""
        cdef Units units
        cdef Arena arena
        read_text(text, &units, &arena)
        return copy_out(self.score(&units, &arena), units.n * sizeof(int16_t))

    def knows(self, str key):
        cdef Py_ssize_t row = self.trie.get(key)
        return self.rows[row].lane[CLASS_LANE] != 0


def cheapest_path(int n, matches, costs):
    """The kernel's path over `n` units, as int32 rows of (start, length, word_class).

    `matches` has rows of the same kind, with shorter words first at each start.
    """
    cdef Buffers buffers = Buffers()
    cdef Py_ssize_t count = 0, class_count = 0, i
    cdef const int32_t* match = <int32_t*>buffers.hold(matches, 12, &count)
    cdef const uint8_t* class_costs = <uint8_t*>buffers.hold(costs, 1, &class_count)
    cdef vector[Starts] starts = vector[Starts](n)
    cdef vector[int32_t] path
    cdef int at = 0, length
    for i in range(count):
        length = match[3 * i + 1]
        starts[match[3 * i]].of_length[min(length - 1, <int>SHORT_WORD)] = match[3 * i + 2]
        if length > SHORT_WORD:
            starts[match[3 * i]].long_length = length
    choose_path(starts.data(), n, class_costs)
    while at < n:
        length = starts[at].chosen_length
        path.push_back(at)
        path.push_back(length)
        path.push_back(starts[at].of_length[min(length - 1, <int>SHORT_WORD)])
        at += length
    return copy_out(path.data(), path.size() * sizeof(int32_t))
