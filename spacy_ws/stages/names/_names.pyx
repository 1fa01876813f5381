"""Scores the runs of fine words that could be people's names. section.py explains the tables."""

from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from spacy_ws.storage._hashing cimport hash_of, site_of
from spacy_ws.storage._trie cimport BLOCK, ROOT_BASE, base_of, child, value_of
from spacy_ws.support._memory cimport copy_out, require, take
from spacy_ws.text._characters cimport CUT, HAN, PUNCTUATION, is_han

cdef enum:
    MOST_STRANGERS = 2  # characters of a foreign name that such names seldom have
    SIZE_PER_STRANGER = 4
    LONGEST_NEIGHBOUR = 4  # characters that are read of the word on each side


cdef inline bint is_dot(uint32_t code) noexcept nogil:
    """One that stands between the parts of a foreign name."""
    return code == 0xB7 or code == 0x2022 or code == 0x2027 or code == 0x30FB


cdef inline uint32_t bits_of(const uint64_t* nodes, const uint16_t* ids, int size) noexcept nogil:
    cdef uint64_t node = child(nodes, ROOT_BASE, ids[0])
    cdef int i
    for i in range(1, size):
        if base_of(node) == 0:
            return 0
        node = child(nodes, base_of(node), ids[i])
    return value_of(node)


cdef inline uint32_t symbol_at(const Units* units, const uint16_t* ids, int at) noexcept nogil:
    """All digits are one symbol, as are all letters. Before and after the text is a space."""
    cdef uint32_t kind = units.kind[at]
    if is_han(units, at):
        return <uint32_t>ids[at] << 4 | HAN
    return units.code[at] << 4 | kind if kind == PUNCTUATION else kind


cdef inline uint32_t word_beside(
    const Units* units, const uint16_t* ids, int gap, int step
) noexcept nogil:
    """A hash of the word after the gap if `step` is 1, or before it if that is -1."""
    cdef uint32_t hashed = 0
    cdef int at
    for _ in range(LONGEST_NEIGHBOUR):
        at = gap if step > 0 else gap - 1
        hashed = hash_of(hashed, symbol_at(units, ids, at))
        gap += step
        if not is_han(units, at) or units.gap[gap] == CUT:
            break
    return hashed


cdef inline void add(Cells* cells, int feature, uint32_t a, uint32_t b, uint32_t c) noexcept nogil:
    cells.items[cells.count] = site_of(feature, a, b, c)
    cells.count += 1


cdef void find_cells(
    const Units* units, const uint16_t* ids, const Run* run, Cells* cells
) noexcept nogil:
    cdef int size = min(run.end - run.start, LONGEST_SHORT + 1), last = run.end - 1, at, k
    cdef bint is_short = size <= LONGEST_SHORT
    cdef uint32_t shape = run.cuts << 3 | size if is_short else 0
    cdef uint32_t before = symbol_at(units, ids, run.start - 1)
    cdef uint32_t after = symbol_at(units, ids, run.end)
    cdef bint is_lone_before = not is_han(units, run.start - 1) or units.gap[run.start - 1] == CUT
    cdef bint is_lone_after = not is_han(units, run.end) or units.gap[run.end + 1] == CUT
    cdef uint32_t left = word_beside(units, ids, run.start, -1)
    cdef uint32_t right = word_beside(units, ids, run.end, 1)
    cells.count = 0
    for at in range(run.start, run.end):
        add(cells, 0, ids[at], size, (at > run.start) << 1 | (at < last))
        if at < last:
            add(cells, 1, ids[at], ids[at + 1], (at == run.start) << 1 | is_short)
    for k in range(run.count):
        add(cells, 2, run.hashes[k], k == 0, is_short)
    add(cells, 3, shape, run.common if is_short else run.common != 0, run.count)
    add(cells, 4, shape, is_lone_before, is_lone_after)
    add(cells, 5, ids[run.start], is_short, 0)
    add(cells, 6, ids[run.start], shape, run.common)
    add(cells, 7, ids[last], is_short, 0)
    add(cells, 8, ids[last - 1] if size > 2 else 0, is_short, 0)
    add(cells, 9, left, 0, 0)
    add(cells, 10, right, 0, 0)
    add(cells, 11, before, is_lone_before, is_short)
    add(cells, 12, after, is_lone_after, size)
    add(cells, 13, left, ids[run.start], 0)
    add(cells, 14, ids[last], right, 0)
    add(cells, 15, units.kind[run.start - 1], units.kind[run.end], size)


cdef int list_starts(
    const uint64_t* nodes, const Units* units, const uint16_t* ids, int first, int* starts
) noexcept nogil:
    """Where in a block a name could start. Short barred words are dropped here, without branches,
    as most words that start like a name are such."""
    cdef const uint8_t* gap = units.gap
    cdef int count = 0, kept = 0, at
    cdef uint64_t one, two
    cdef uint32_t bits
    for at in range(first, min(first + <int>BLOCK, units.n - 1)):
        starts[count] = at
        count += (gap[at] == CUT) & (value_of(child(nodes, ROOT_BASE, ids[at])) & STARTS != 0)
    for at in starts[:count]:
        one = child(nodes, ROOT_BASE, ids[at])
        two = child(nodes, base_of(one), ids[at + 1])
        bits = value_of(one) if gap[at + 1] == CUT else value_of(two) * (gap[at + 2] == CUT)
        starts[kept] = at
        kept += bits & BARRED == 0
    return kept


cdef inline void mark(uint8_t* is_inside, Name name) noexcept nogil:
    if name.score > 0:
        memset(is_inside + name.start + 1, 1, name.end - name.start - 1)


cdef class NameFinder:
    def __init__(self, section):
        cdef Py_ssize_t size = 0
        self.buffers, self.trie = Buffers(), Trie(section.trie, 2 * KNOWN)
        self.weights = <int8_t*>self.buffers.hold(section.weights, 1, &size)
        require(0 < size <= 1 << 30 and size & (size - 1) == 0, "a table has the wrong size")
        self.mask = size - 1

    cdef const uint8_t* gaps_inside_names(self, const Units* units, Arena* arena) except NULL nogil:
        """A flag for each gap. The units must have their fine words, and their fixed gaps."""
        cdef size_t size = <size_t>units.n + 1
        cdef uint8_t* is_inside = <uint8_t*>memset(take(arena, size), 0, size)
        cdef const uint16_t* ids = self.trie.encode(units, arena)
        cdef Name held = Name(0, 0, 0), found
        cdef int starts[BLOCK]
        cdef int first = 0, count, at
        while first < units.n:
            count = list_starts(self.trie.nodes, units, ids, first, starts)
            for at in starts[:count]:
                found = self.best_from(units, ids, at)
                if found.score > 0 and at >= held.end:
                    mark(is_inside, held)
                    held = found
                elif found.score > held.score:
                    held = found
            first += BLOCK
        mark(is_inside, held)
        return is_inside

    cdef Name best_from(self, const Units* units, const uint16_t* ids, int start) noexcept nogil:
        """Of the runs that start here. Its score is 0 if none is a name."""
        cdef const uint64_t* nodes = self.trie.nodes
        cdef bint may_be_short = True
        cdef Name best = Name(start, start, 0)
        cdef int strangers = 0, first, at, size, score
        cdef uint32_t bits, hashed
        cdef Cells cells
        cdef Run run
        run.start, run.end, run.count, run.cuts, run.common = start, start, 0, 0, 0
        while run.count < MOST_PIECES and run.end < units.n:
            first, run.end = run.end, run.end + 1
            while units.gap[run.end] != CUT and run.end - start <= LONGEST_NAME:
                run.end += 1
            size = run.end - start
            if size > LONGEST_NAME or (run.count and units.fixed[first] == CUT):
                break
            bits, hashed = bits_of(nodes, ids + first, run.end - first), 0
            if bits & BARRED:
                break
            for at in range(first, run.end):
                if is_han(units, at):
                    strangers += not bits_of(nodes, ids + at, 1) & FOREIGN
                elif is_dot(units.code[at]) and is_han(units, at - 1) and at > start:
                    may_be_short = False
                else:
                    return best
                hashed = hash_of(hashed, ids[at])
            may_be_short &= size <= LONGEST_SHORT
            if strangers > MOST_STRANGERS and not may_be_short:
                break
            run.hashes[run.count] = hashed
            run.count += 1
            run.cuts |= 1 << first - start
            run.common |= (bits & COMMON != 0) << first - start
            if run.count == 1 or not is_han(units, run.end - 1):
                continue
            if may_be_short or strangers * SIZE_PER_STRANGER <= size:
                find_cells(units, ids, &run, &cells)
                score = self.score(units, &run, &cells)
                if score > best.score:
                    best = Name(start, run.end, score)
        return best

    cdef int score(self, const Units* units, const Run* run, const Cells* cells) noexcept nogil:
        cdef int k, total = 0
        for k in range(cells.count):
            total += self.weights[cells.items[k] & self.mask]
        return total


cdef class Recorder(NameFinder):
    """For training. It finds no name, but keeps each run that would be scored."""

    cdef vector[int32_t] runs, cells

    cdef int score(self, const Units* units, const Run* run, const Cells* cells) noexcept nogil:
        cdef int k
        self.runs.push_back(units.start[run.start])
        self.runs.push_back(units.start[run.end])
        self.runs.push_back(cells.count)
        for k in range(cells.count):
            self.cells.push_back(cells.items[k] & self.mask)
        return 0

    def take_runs(self):
        """Rows of a start, an end and a count of cells; and then all the cells."""
        runs = copy_out(self.runs.data(), self.runs.size() * sizeof(int32_t))
        cells = copy_out(self.cells.data(), self.cells.size() * sizeof(int32_t))
        self.runs.clear()
        self.cells.clear()
        return runs, cells
