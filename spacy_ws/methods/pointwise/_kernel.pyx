"""Scores every gap with quantised weights. section.py explains the tables."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from spacy_ws.storage._roles cimport COSTS_PER_NAT, NO_WORD_COST, UNKNOWN_COST
from spacy_ws.storage._trie cimport (
    ROOT_BASE,
    Hit,
    Sweep,
    Walk,
    advance,
    base_of,
    child,
    labelled,
    resume_sweep,
    value_of,
)
from spacy_ws.support._memory cimport copy_out, fetch_early, require, take
from spacy_ws.text._characters cimport CUT, FREE, KIND_COUNT
from spacy_ws.text._respelling cimport read_text

cpdef enum:
    REACH = 2  # lane k of the row for a string at unit i is for gap i - REACH + k

ROW_SIZE, WEIGHT_LANES = ROW_LANES, CLASS_LANE

cdef enum:
    STRETCH = 96  # starts that are walked together; the lines that they ask for fit in a cache

# The walks from a stretch of starts, over their second to fourth characters.
cdef struct Walks:
    uint32_t slot[STRETCH]  # of the node that each reads next
    const Row* row[SHORT_WORD - 1][STRETCH]  # of the string with two characters, three and four


cdef inline int64_t step_cost(uint8_t cost, int64_t length) noexcept nogil:
    """With the length in its low byte, so that one `min` picks both."""
    return (<int64_t>cost << 8) + (255 - length)


cdef void choose_path(Starts* starts, Py_ssize_t n, const uint8_t* costs) noexcept nogil:
    """Set `chosen_length` along the cheapest path of words. Ties go to the longer word."""
    cdef int64_t recent[256]
    cdef int64_t after1 = 0, after2 = 0, after3 = 0, after4 = 0, best
    cdef Starts* here
    cdef Py_ssize_t at
    recent[n & 255] = 0
    for at in reversed(range(n)):
        here = starts + at
        best = min(
            after4 + step_cost(costs[here.of_length[3]], 4),
            after3 + step_cost(costs[here.of_length[2]], 3),
            after2 + step_cost(costs[here.of_length[1]], 2),
        )
        if here.long_length:
            best = min(
                best,
                recent[(at + here.long_length) & 255]
                + step_cost(costs[here.of_length[SHORT_WORD]], here.long_length),
            )
        best = min(
            best, after1 + step_cost(min(costs[here.of_length[0]], <uint8_t>UNKNOWN_COST), 1)
        )
        here.chosen_length = 255 - (best & 255)
        after1, after2, after3, after4 = best & ~255, after1, after2, after3
        recent[at & 255] = after1


cdef inline uint64_t step(
    Walks* walks, int level, Py_ssize_t k,
    const uint64_t* nodes, const Row* rows, const uint16_t* ids,
) noexcept nogil:
    """Take walk `k` over one more character, and ask early for what that leads to."""
    cdef uint64_t node = labelled(nodes[walks.slot[k]], ids[k + level])
    cdef size_t slot = base_of(node) + ids[k + level + 1]
    cdef const Row* row = rows + value_of(node)
    fetch_early(nodes + slot)
    fetch_early(row)
    walks.slot[k], walks.row[level - 1][k] = slot, row
    return node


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


cdef inline Lanes found(Lanes total, Starts* start, int level, const Row* row) noexcept nogil:
    start.of_length[level] = row.lane[CLASS_LANE]
    return add(total, load(row))


@cython.final
cdef class PointwiseKernel(Kernel):
    def __cinit__(self, section):
        cdef Py_ssize_t row_count = 0, class_count = 0, i, k
        cdef uint64_t node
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
        for i in range(self.trie.id_count):
            node = child(self.trie.nodes, ROOT_BASE, i)
            self.firsts.push_back(First(self.rows + value_of(node), base_of(node)))
        self.path_rows.resize(class_count)
        for i in range(class_count):
            if lengths[i] <= SHORT_WORD:
                for k in range(1, lengths[i]):
                    self.path_rows[i].lane[REACH + k] = self.weights[i].on_path.inside
                self.path_rows[i].lane[REACH] = self.weights[i].on_path.start
                self.path_rows[i].lane[REACH + lengths[i]] = self.weights[i].on_path.end

    cdef void add_strings(
        self, const uint16_t* ids, const uint8_t* kind, Row* sums, Starts* starts,
        Py_ssize_t count, Py_ssize_t rest,
    ) noexcept nogil:
        """For `count` starts, sum the rows of the strings that begin there, and note the words.

        `rest` units remain from the first start. The sums after this stretch must be set already,
        as a long word adds to them. All walks take each step together, and rows are added only
        once they have had time to arrive:

            start   one   two    three    four       longer
            0       図    図書   図書館   図書館員   図書館員会
            1       書    書館   -
            2       館    館員   館員会   -

        A walk that has ended finds row 0, which is empty. It is dropped after three characters.
        """
        cdef const uint64_t* nodes = self.trie.nodes
        cdef const Row* rows = self.rows
        cdef const Row* kind_rows = self.kind_rows
        cdef Py_ssize_t k, at, alive = 0, longer = 0
        cdef const First* firsts = self.firsts.data()
        cdef const First* first
        cdef uint64_t node
        cdef uint16_t word_class
        cdef Lanes total
        cdef Walks walks
        cdef Sweep sweep
        cdef Hit hit
        # One character, and the kinds of three.
        for k in range(count):
            first = firsts + ids[k]
            walks.slot[k] = first.base + ids[k + 1]
            fetch_early(nodes + walks.slot[k])
            at = (<size_t>kind[k] * KIND_COUNT + kind[k + 1]) * KIND_COUNT + kind[k + 2]
            store(sums + k, found(load(kind_rows + at), starts + k, 0, first.row))
            starts[k].long_length = 0
        # Two to four.
        for k in range(count):
            step(&walks, 1, k, nodes, rows, ids)
        for k in range(count):
            node = step(&walks, 2, k, nodes, rows, ids)
            walks.row[2][k] = rows
            sweep.walks[alive].start = k
            alive += base_of(node) != 0
        for at in range(alive):
            k = sweep.walks[at].start
            node = step(&walks, 3, k, nodes, rows, ids)
            sweep.walks[longer] = Walk(k, walks.slot[k])
            longer += base_of(node) != 0

        for k in range(count):
            total = found(load(sums + k), starts + k, 1, walks.row[0][k])
            total = found(total, starts + k, 2, walks.row[1][k])
            store(sums + k, found(total, starts + k, 3, walks.row[2][k]))

        # Longer strings count only as words.
        resume_sweep(&sweep, SHORT_WORD, longer)
        while advance(&sweep, nodes, ids):
            for hit in sweep.hits[:sweep.found]:
                word_class = rows[hit.value].lane[CLASS_LANE]
                if hit.start + hit.length <= rest:
                    add_long_word(sums + hit.start, hit.length, &self.weights[word_class].found)
                    starts[hit.start].of_length[SHORT_WORD] = word_class
                    starts[hit.start].long_length = hit.length

    cdef void add_path(self, Row* sums, const Starts* starts, Py_ssize_t n) noexcept nogil:
        cdef const Row* path_rows = self.path_rows.data()
        cdef Py_ssize_t at = 0, length
        cdef uint16_t word_class
        while at < n:
            length = starts[at].chosen_length
            if length <= SHORT_WORD:
                add_row(sums + at, path_rows + starts[at].of_length[length - 1])
            else:
                word_class = starts[at].of_length[SHORT_WORD]
                add_long_word(sums + at, length, &self.weights[word_class].on_path)
            at += length

    cdef int16_t* score(self, const Units* units, Arena* arena) except NULL nogil:
        """The score of the gap before each unit."""
        cdef Py_ssize_t n = units.n, end = n + REACH, at
        cdef size_t room = n + 2 * REACH + ROW_LANES
        cdef const uint16_t* ids = self.trie.encode(units, arena)
        cdef Row* sums = <Row*>take(arena, room * sizeof(Row)) + REACH
        cdef Starts* starts = <Starts*>take(arena, room * sizeof(Starts)) + REACH
        cdef int16_t* scores = <int16_t*>take(arena, room * sizeof(int16_t)) + 2 * REACH
        cdef Lanes window
        # From the right, since a long word adds to the sums of the starts after its own.
        while end > -REACH:
            at = max(end - STRETCH, -REACH)
            self.add_strings(ids + at, units.kind + at, sums + at, starts + at, end - at, n - at)
            end = at
        choose_path(starts, n, self.costs)
        self.add_path(sums, starts, n)

        window = load(sums - REACH)
        for at in range(1 - REACH, n + REACH):
            window = add(shift(window), load(sums + at))
            scores[at - REACH] = first_lane(window)
        return scores

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        cdef const int16_t* scores = self.score(units, arena)
        cdef uint8_t* gap = units.gap
        cdef Py_ssize_t at, n = units.n
        units.score = scores
        for at in range(1, n):
            gap[at] |= <uint8_t>((gap[at] == FREE) & (scores[at] > 0)) * <uint8_t>CUT
        return 0

    cdef int word_class(self, const uint32_t* codes, int length) noexcept nogil:
        return <uint16_t>self.rows[self.trie.value_at(codes, length)].lane[CLASS_LANE]

    cdef float rarity(self, const uint32_t* codes, int length) noexcept nogil:
        cdef int cost = self.costs[self.word_class(codes, length)]
        return min(cost, <int>UNKNOWN_COST) / <float>COSTS_PER_NAT

    def scores(self, text, bint respells=True):
        """The int16 score of the gap before each unit of `text`."""
        cdef Units units
        cdef Arena arena
        read_text(text, &units, &arena, respells)
        return copy_out(self.score(&units, &arena), units.n * sizeof(int16_t))

    def word_rarity(self, word):
        """As search and hints see it."""
        cdef Units units
        cdef Arena arena
        read_text(word, &units, &arena, False)
        return self.rarity(units.code, units.n)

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
