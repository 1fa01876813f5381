"""Joins fine words. section.py explains the tables."""

cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t

from spacy_ws.engine._engine cimport Stage
from spacy_ws.tables._roles cimport ClassWeights, Roles
from spacy_ws.tables._trie cimport ROOT_BASE, Trie, base_of, child, value_of
from spacy_ws.text._characters cimport CUT, JOIN, KIND_COUNT, PUNCTUATION, SPACE, SYMBOL, Units
from spacy_ws.text._memory cimport Arena, Buffers, require, take

cpdef enum:
    LONG = 2  # the band of a word of three units or more, after those for one and two
    RARE = 3  # the band of a word of two or more that the grouping does not know
    BANDS = 4
    SHAPE_COUNT = BANDS * KIND_COUNT
    # A word of one of these kinds is never joined to a neighbour.
    APART = 1 << SPACE | 1 << PUNCTUATION | 1 << SYMBOL
    # What a user has said of a run.
    JOIN_IT = 1
    CUT_IT = -1

cdef enum:
    SETTLED = 1 << 24  # more than any sum of weights

cdef struct Row:
    int16_t before[BANDS]
    int16_t after[BANDS]
    int16_t order
    int16_t is_common
    uint16_t run_class

# A fine word, and the gap before it.
cdef struct Word:
    int32_t start
    int32_t score
    bint may_join
    const Row* row

# The words first:end, and the row of the string that they spell.
cdef struct Run:
    int first
    int end
    const Row* row


cdef inline int band(const Word* word) noexcept nogil:
    cdef int of_length = min(word[1].start - word.start - 1, <int>LONG)
    return RARE if (of_length > 0) & (word.row.is_common == 0) else of_length


cdef inline void add_roles(Word* words, Run run, const Roles* roles) noexcept nogil:
    cdef int k
    words[run.first].score += roles.start
    for k in range(run.first + 1, run.end):
        words[k].score += roles.inside
    words[run.end].score += roles.end


cdef inline void settle(Word* words, int first, int end, int32_t score) noexcept nogil:
    cdef int k
    for k in range(first, end):
        words[k].score = score


cdef int list_words(const Units* units, Word* words) noexcept nogil:
    """Returns how many there are. One more marks the end of the text."""
    cdef int at, count = 0, k
    for at in range(units.n + 1):
        words[count].start = at
        count += units.gap[at] == CUT
    for k in range(count):
        at = words[k].start
        words[k].score = 0
        words[k].may_join = (units.fixed[at] != CUT) & (
            (APART >> units.kind[at - 1] | APART >> units.kind[at]) & 1 == 0
        )
    return count - 1


@cython.final
cdef class Grouping(Stage):
    cdef Buffers buffers
    cdef readonly Trie trie
    cdef const Row* rows
    cdef const ClassWeights* weights
    cdef const int16_t* shapes

    def __cinit__(self, section):
        cdef Py_ssize_t row_count = 0, class_count = 0, i
        self.buffers, self.is_local = Buffers(), True
        self.rows = <Row*>self.buffers.hold(section.rows, sizeof(Row), &row_count)
        self.weights = <ClassWeights*>self.buffers.hold(
            section.weights, sizeof(ClassWeights), &class_count
        )
        self.shapes = <int16_t*>self.buffers.exactly(section.shapes, 2, SHAPE_COUNT * SHAPE_COUNT)
        self.trie = Trie(section.trie, row_count)
        require(row_count > 0, "the grouping has no rows")
        for i in range(row_count):
            require(self.rows[i].run_class < class_count, "a class is missing")

    def knows(self, str key):
        cdef const Row* row = self.rows + <Py_ssize_t>self.trie.get(key)
        return row.order == JOIN_IT or (row.run_class != 0 and row.order != CUT_IT)

    cdef inline const Row* step(
        self, const uint16_t* ids, const Word* word, uint32_t* base
    ) noexcept nogil:
        """Walk on over one word. `base` becomes 0 where no key goes further."""
        cdef uint64_t node = 0
        cdef int at
        for at in range(word.start, word[1].start):
            if base[0] == 0:
                return self.rows
            node = child(self.trie.nodes, base[0], ids[at])
            base[0] = base_of(node)
        return self.rows + value_of(node)

    cdef int score_runs(self, const uint16_t* ids, Word* words, int count) noexcept nogil:
        """Add the weights of listed runs, and give each word its row. Returns the orders seen."""
        cdef int first, on_path = 0, orders = 0
        cdef uint32_t base
        cdef Run run, longest
        for first in range(count):
            base = ROOT_BASE
            words[first].row = self.step(ids, words + first, &base)
            run = longest = Run(first, first + 1, NULL)
            while base and words[run.end].may_join:
                run.row = self.step(ids, words + run.end, &base)
                run.end += 1
                orders += run.row.order != 0
                if run.row.run_class:
                    add_roles(words, run, &self.weights[run.row.run_class].found)
                    longest = run
            if first == on_path:
                on_path = longest.end
                if longest.row:
                    add_roles(words, longest, &self.weights[longest.row.run_class].on_path)
        return orders

    cdef void obey_orders(self, const uint16_t* ids, Word* words, int count) noexcept nogil:
        """From left to right, the longest run to join is one word. Others may be cut."""
        cdef int first = 0, end, joined_end
        cdef uint32_t base
        cdef int16_t order
        while first < count:
            base, end, joined_end = ROOT_BASE, first + 1, 0
            self.step(ids, words + first, &base)
            while base and words[end].may_join:
                order = self.step(ids, words + end, &base).order
                end += 1
                if order == CUT_IT:
                    settle(words, first + 1, end, SETTLED)
                elif order == JOIN_IT:
                    joined_end = end
            if joined_end:
                settle(words, first + 1, joined_end, -SETTLED)
                words[first].score = words[joined_end].score = SETTLED
            first = joined_end or first + 1

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        cdef const uint16_t* ids = self.trie.encode(units, arena)
        cdef Word* words = <Word*>take(arena, (<size_t>units.n + 2) * sizeof(Word))
        cdef int count = list_words(units, words), k, at, left, right
        if self.score_runs(ids, words, count):
            self.obey_orders(ids, words, count)
        for k in range(1, count):
            at, left, right = words[k].start, band(words + k - 1), band(words + k)
            words[k].score += words[k - 1].row.before[right] + words[k].row.after[left]
            words[k].score += self.shapes[
                (left * KIND_COUNT + units.kind[at - 1]) * SHAPE_COUNT
                + right * KIND_COUNT + units.kind[at]
            ]
            units.gap[at] = JOIN if words[k].may_join & (words[k].score < 0) else CUT
        if units.tag:
            # A compound takes the tag of its last word, which is its head.
            for k in reversed(range(1, count)):
                if units.gap[words[k].start] == JOIN:
                    units.tag[words[k - 1].start] = units.tag[words[k].start]
        return 0
