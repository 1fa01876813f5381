from libc.stdint cimport int32_t, uint16_t, uint64_t
from libcpp.vector cimport vector

from spacy_ws.engine._stages cimport Kernel
from spacy_ws.storage._trie cimport MAX_KEY, ROOT_BASE, Trie, base_of, child, value_of
from spacy_ws.support._memory cimport Arena, Buffers
from spacy_ws.text._characters cimport CUT, JOIN, Units

cpdef enum:
    BOUNDARY = 0  # the state before and after a text

# A candidate word. Its state is all that the cost of a link to a neighbour depends on.
cdef struct Edge:
    int32_t start
    int32_t end
    int32_t back  # the edge before it on its cheapest path
    int32_t rival  # another edge with the same end, or -1
    uint64_t state
    double total  # the cost of that path

ctypedef double (*Link)(void* context, uint64_t left, uint64_t right) noexcept nogil

cdef struct Lattice:
    vector[Edge] edges
    int32_t* ending_at  # for each gap, the first of a list of rivals
    bint keep_all  # or only the best edge for each end and state
    Link link  # NULL if links are free
    void* context
    # The best way into the last start and state, which runs of edges share.
    Edge entry

cdef int open_lattice(Lattice* lattice, int n, bint keep_all, Arena* arena) except -1 nogil
cdef int close_lattice(Lattice* lattice, int n) except -1 nogil
cdef int refuse_size() except -1 nogil


cdef inline double link_cost(const Lattice* lattice, uint64_t left, uint64_t right) noexcept nogil:
    return 0 if lattice.link == NULL else lattice.link(lattice.context, left, right)


cdef inline void enter(Lattice* lattice, int start, uint64_t state) noexcept nogil:
    cdef const Edge* edges = lattice.edges.data()
    cdef int at = lattice.ending_at[start]
    cdef double total
    lattice.entry.start = start
    lattice.entry.state = state
    lattice.entry.back = -1
    while at >= 0:
        total = edges[at].total + link_cost(lattice, edges[at].state, state)
        if lattice.entry.back < 0 or total < lattice.entry.total:
            lattice.entry.back = at
            lattice.entry.total = total
        at = edges[at].rival


cdef inline int push_edge(Lattice* lattice, const Edge* edge) except -1 nogil:
    if lattice.edges.size() >= 2000000000:
        return refuse_size()
    lattice.ending_at[edge.end] = lattice.edges.size()
    lattice.edges.push_back(edge[0])
    return 0


cdef inline int add_edge(
    Lattice* lattice, int start, int end, uint64_t state, double cost
) except -1 nogil:
    """One step of Viterbi. Edges must come in order of their starts."""
    if start != lattice.entry.start or state != lattice.entry.state:
        enter(lattice, start, state)
    if lattice.entry.back < 0:
        return 0
    cdef Edge* edges = lattice.edges.data()
    cdef int at = lattice.ending_at[end]
    cdef Edge edge = Edge(start, end, lattice.entry.back, at, state, lattice.entry.total + cost)
    while at >= 0 and not lattice.keep_all:
        if edges[at].state == state:
            if edge.total < edges[at].total:
                edge.rival = edges[at].rival
                edges[at] = edge
            return 0
        at = edges[at].rival
    return push_edge(lattice, &edge)


cdef inline int add_edge_in_beam(
    Lattice* lattice, int start, int end, uint64_t* state, double cost, int width
) except -1 nogil:
    """As `add_edge`, but only the `width` cheapest edges into a gap are kept.

    `state` comes back as that of the edge which was dropped, or as BOUNDARY if none was.
    """
    enter(lattice, start, state[0])
    if lattice.entry.back < 0:
        return 0
    cdef Edge* edges = lattice.edges.data()
    cdef int at = lattice.ending_at[end], worst = at
    cdef Edge edge = Edge(start, end, lattice.entry.back, at, state[0], lattice.entry.total + cost)
    while at >= 0:
        worst = at if edges[at].total > edges[worst].total else worst
        at, width = edges[at].rival, width - 1
    if width > 0:
        state[0] = BOUNDARY
        return push_edge(lattice, &edge)
    if edge.total < edges[worst].total:
        state[0], edge.rival = edges[worst].state, edges[worst].rival
        edges[worst] = edge
    return 0


# Visits each place where a word may start. An atom is the shortest word allowed there.
cdef struct Cursor:
    int start
    int atom_end
    int limit  # the next fixed cut
    int found
    int32_t ends[MAX_KEY]
    int32_t values[MAX_KEY]


cdef inline void open_cursor(Cursor* cursor) noexcept nogil:
    cursor.atom_end = cursor.limit = 0


cdef inline bint next_start(
    Cursor* cursor, const Units* units, const uint64_t* nodes, const uint16_t* ids
) noexcept nogil:
    """Move on, and list the keys that may be words there, shortest first."""
    cdef int start = cursor.atom_end, end, found = 0, stop
    cdef uint64_t node = <uint64_t>ROOT_BASE << 16
    if start >= units.n:
        return False
    end = start + 1
    while units.gap[end] >= JOIN:
        end += 1
    cursor.start = start
    cursor.atom_end = end
    if cursor.limit <= start:
        while units.gap[end] != CUT:
            end += 1
        cursor.limit = end
    end, stop = start, min(cursor.limit, start + MAX_KEY)
    while end < stop and base_of(node):
        node = child(nodes, base_of(node), ids[end])
        end += 1
        cursor.ends[found] = end
        cursor.values[found] = value_of(node)
        found += (value_of(node) != 0) & (units.gap[end] < JOIN)
    cursor.found = found
    return True


cdef class PathKernel(Kernel):
    cdef readonly Trie trie
    cdef int fill(self, Units* units, Lattice* lattice, Arena* arena) except -1 nogil
    cdef int search(
        self, Units* units, Lattice* lattice, bint keep_all, Arena* arena
    ) except -1 nogil


cdef class WordCostKernel(PathKernel):
    cdef Buffers buffers
    cdef const float* costs
    cdef Py_ssize_t word_count

cdef void cut_along(Units* units, const Lattice* lattice) noexcept nogil
