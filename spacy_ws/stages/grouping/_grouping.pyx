"""Joins fine words. section.py explains the tables."""

cimport cython
from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from spacy_ws.engine._stages cimport Stage
from spacy_ws.stages.names._names cimport NameFinder
from spacy_ws.storage._roles cimport ClassWeights, Roles
from spacy_ws.storage._trie cimport (
    BLOCK,
    ROOT_BASE,
    Hit,
    Sweep,
    Trie,
    Walk,
    advance,
    base_of,
    child,
    resume_sweep,
    value_of,
)
from spacy_ws.support._memory cimport Arena, Buffers, fetch_early, require, take
from spacy_ws.text._characters cimport CUT, JOIN, KIND_COUNT, PUNCTUATION, SPACE, SYMBOL, Units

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
    PART_SIZE = 1 << 16  # units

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
    int barriers  # the gaps up to here that may not join
    const Row* row
    int run_end  # of the longest listed run that starts here, or the next word
    uint16_t run_class


cdef inline int band(const Word* word) noexcept nogil:
    cdef int of_length = min(word[1].start - word.start - 1, <int>LONG)
    return RARE if (of_length > 0) & (word.row.is_common == 0) else of_length


cdef inline void add_roles(Word* words, int first, int end, const Roles* roles) noexcept nogil:
    cdef int k
    words[first].score += roles.start
    for k in range(first + 1, end):
        words[k].score += roles.inside
    words[end].score += roles.end


cdef inline void settle(Word* words, int first, int end, int32_t score) noexcept nogil:
    cdef int k
    for k in range(first, end):
        words[k].score = score


cdef inline bint may_join(const Units* units, int at) noexcept nogil:
    cdef bint is_apart = (APART >> units.kind[at - 1] | APART >> units.kind[at]) & 1
    return (units.fixed[at] != CUT) & (not is_apart)


cdef int list_words(const Units* units, Word* words, int* word_at, const Row* none) noexcept nogil:
    """Returns how many there are. One more marks the end of the text."""
    cdef int at, count = 0, k, barriers = 0
    for at in range(units.n + 1):
        words[count].start = at
        count += units.gap[at] == CUT
    for k in range(count):
        at = words[k].start
        word_at[at] = k
        words[k].may_join = may_join(units, at)
        barriers += not words[k].may_join
        words[k].barriers, words[k].score, words[k].row = barriers, 0, none
        words[k].run_end, words[k].run_class = k + 1, 0
    return count - 1


cdef void join_names(Word* words, int count, const uint8_t* is_inside) noexcept nogil:
    """A name is one word, unless it starts a longer listed one, as in 邓小平理论."""
    cdef int first, end = 1
    while end < count:
        first = end - 1
        while is_inside[words[end].start]:
            words[end].may_join, words[end].score = True, -SETTLED
            end += 1
        if end > first + 1 and words[first].run_end <= end:
            words[first].score = words[end].score = SETTLED
        end += 1


@cython.final
cdef class Grouping(Stage):
    cdef NameFinder names  # or None
    cdef Buffers buffers
    cdef readonly Trie trie
    cdef const Row* rows
    cdef const ClassWeights* weights
    cdef const int16_t* shapes

    def __cinit__(self, section, NameFinder names=None):
        cdef Py_ssize_t row_count = 0, class_count = 0, i
        self.buffers, self.is_local, self.names = Buffers(), True, names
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

    cdef int score_runs(
        self, const uint16_t* ids, Word* words, int count, const int* word_at
    ) noexcept nogil:
        """Add the weights of listed runs, and give each word its row. Returns the orders seen."""
        cdef int block = 0, first, end, k, runs, orders = 0, spare = count + 1
        cdef const Row* row
        cdef Sweep sweep
        cdef Hit hit
        while block < count:
            resume_sweep(&sweep, 0, min(count - block, <int>BLOCK))
            for k in range(sweep.alive):
                first = words[block + k].start
                sweep.walks[k] = Walk(first, ROOT_BASE + ids[first])
            block += BLOCK
            while advance(&sweep, self.trie.nodes, ids):
                runs = 0
                # Sorted without branches: a word gets its row, and a run waits in `hits`.
                for hit in sweep.hits[:sweep.found]:
                    first, end = word_at[hit.start], word_at[hit.start + hit.length]
                    row = self.rows + hit.value
                    fetch_early(row)
                    words[spare + (first - spare) * (end == first + 1)].row = row
                    sweep.hits[runs] = hit
                    runs += end > first + 1
                for hit in sweep.hits[:runs]:
                    first, end = word_at[hit.start], word_at[hit.start + hit.length]
                    row = self.rows + hit.value
                    if words[end - 1].barriers == words[first].barriers:
                        orders += row.order != 0
                        if row.run_class:
                            add_roles(words, first, end, &self.weights[row.run_class].found)
                            words[first].run_end, words[first].run_class = end, row.run_class
        return orders

    cdef void score_path(self, Word* words, int count) noexcept nogil:
        """Of the runs that are taken by taking the longest, from left to right."""
        cdef int first = 0, end
        while first < count:
            end = words[first].run_end
            if words[first].run_class:
                add_roles(words, first, end, &self.weights[words[first].run_class].on_path)
            first = end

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
        """A long text goes in parts, to save memory. Each ends at a cut that nothing may join."""
        cdef Units part = units[0]
        cdef Arena of_part
        cdef int start = 0, end
        cdef const uint8_t* in_names = NULL
        if self.names is not None:
            in_names = self.names.gaps_inside_names(units, arena)
        while start < units.n:
            end = start + min(units.n - start, <int>PART_SIZE)
            while end < units.n and (
                units.gap[end] != CUT or may_join(units, end) or (in_names and in_names[end])
            ):
                end += 1
            part.n, part.code, part.kind = end - start, units.code + start, units.kind + start
            part.gap, part.fixed = units.gap + start, units.fixed + start
            self.group(&part, in_names + start if in_names else NULL, &of_part)
            of_part.clear()
            start = end
        return 0

    cdef int group(self, Units* units, const uint8_t* in_names, Arena* arena) except -1 nogil:
        cdef uint16_t* ids = self.trie.encode(units, arena)
        cdef size_t size = (<size_t>units.n + 1) * sizeof(int)
        cdef int* word_at = <int*>memset(take(arena, size), 0, size)  # 0 inside a word
        cdef Word* words = <Word*>take(arena, (<size_t>units.n + 2) * sizeof(Word))
        cdef int count = list_words(units, words, word_at, self.rows), k, at, left, right
        ids[units.n] = 0  # so that no key runs past the end
        cdef int orders = self.score_runs(ids, words, count, word_at)
        self.score_path(words, count)
        if in_names:
            join_names(words, count, in_names)
        if orders:
            self.obey_orders(ids, words, count)
        for k in range(1, count):
            at, left, right = words[k].start, band(words + k - 1), band(words + k)
            words[k].score += words[k - 1].row.before[right] + words[k].row.after[left]
            words[k].score += self.shapes[
                (left * KIND_COUNT + units.kind[at - 1]) * SHAPE_COUNT
                + right * KIND_COUNT + units.kind[at]
            ]
            units.gap[at] = JOIN if words[k].may_join & (words[k].score < 0) else CUT
        return 0
