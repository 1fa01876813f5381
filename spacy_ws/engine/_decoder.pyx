"""The best-path decoder that all word-based methods share."""

from libc.string cimport memset

from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport SPACE

from spacy_ws.support.errors import InputError


cdef int open_lattice(Lattice* lattice, int n, bint keep_all, Arena* arena) except -1 nogil:
    cdef size_t size = (<size_t>n + 2) * sizeof(int32_t)
    lattice.ending_at = <int32_t*>take(arena, size)
    memset(lattice.ending_at, 0xFF, size)
    lattice.ending_at[0] = 0
    lattice.edges.clear()
    lattice.edges.reserve(min(3 * <size_t>n + 2, <size_t>4096))
    lattice.edges.push_back(Edge(0, 0, -1, -1, BOUNDARY, 0))
    lattice.keep_all = keep_all
    lattice.link = NULL
    lattice.entry.start = -1
    return 0


cdef int close_lattice(Lattice* lattice, int n) except -1 nogil:
    """Add the last edge, which stands for the end of the text and holds the best total."""
    return add_edge(lattice, n, n + 1, BOUNDARY, 0)


cdef void cut_along(Units* units, const Lattice* lattice) noexcept nogil:
    cdef int at = lattice.edges.back().back
    while at > 0:
        units.gap[lattice.edges[at].start] = CUT
        at = lattice.edges[at].back


cdef int refuse_size() except -1 nogil:
    with gil:
        raise InputError("the text has over 2,000,000,000 candidate words; split it first")


cdef class PathKernel(Kernel):
    """A method that picks the cheapest path through candidate words."""

    def knows(self, str key):
        return self.trie.get(key) != 0

    cdef int fill(self, Units* units, Lattice* lattice, Arena* arena) except -1 nogil:
        """Set the link function and add edges. Every atom needs one, so that a path exists."""
        return 0

    cdef int search(
        self, Units* units, Lattice* lattice, bint keep_all, Arena* arena
    ) except -1 nogil:
        open_lattice(lattice, units.n, keep_all, arena)
        self.fill(units, lattice, arena)
        return close_lattice(lattice, units.n)

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        cdef Lattice lattice
        self.search(units, &lattice, False, arena)
        cut_along(units, &lattice)
        return 0


cdef class WordCostKernel(PathKernel):
    def __init__(self, section):
        self.buffers = Buffers()
        self.costs = self.buffers.finite(section.costs, &self.word_count)
        self.trie = Trie(section.trie, self.word_count)

    cdef int fill(self, Units* units, Lattice* lattice, Arena* arena) except -1 nogil:
        cdef const uint16_t* ids = self.trie.encode(units, arena)
        cdef Cursor at
        cdef double cost
        cdef int k
        open_cursor(&at)
        while next_start(&at, units, self.trie.nodes, ids):
            if at.found == 0 or at.ends[0] != at.atom_end:
                cost = 0 if units.kind[at.start] == SPACE else self.costs[0]
                add_edge(lattice, at.start, at.atom_end, BOUNDARY, cost)
            for k in range(at.found):
                add_edge(lattice, at.start, at.ends[k], BOUNDARY, self.costs[at.values[k]])
        return 0
