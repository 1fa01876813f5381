from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t

from spacy_ws.text._characters cimport Units
from spacy_ws.text._memory cimport Arena, Buffers

cdef enum:
    MAX_KEY = 255
    BLOCK = 256
    FIELD_MASK = 0xFFFFFF

# A double array. A node packs its label (16 bits), base (24) and value (24), and the child
# for character id c is at base + c. Bases are unique, so the label alone proves parentage.
# Id 0 is any unknown character, value 0 is no key, base 0 is no children.
cdef class Trie:
    cdef Buffers buffers
    cdef const uint64_t* nodes
    cdef const uint32_t* codes
    cdef const uint16_t* code_ids
    cdef Py_ssize_t node_count, code_count
    cdef readonly int id_count
    cdef uint16_t basic_ids[0x10000]
    cdef uint16_t id_of(self, uint32_t code) noexcept nogil
    cdef uint32_t value_at(self, const uint32_t* codes, int length) noexcept nogil
    cdef uint16_t* encode(self, const Units* units, Arena* arena) except NULL nogil

cdef enum:
    ROOT_BASE = 1


cdef inline uint64_t child(const uint64_t* nodes, uint32_t base, uint16_t label) noexcept nogil:
    """The child node, or 0. Written without a branch, which would be unpredictable."""
    cdef uint64_t node = nodes[base + label]
    return node & -<uint64_t>(<uint16_t>node == label)


cdef inline uint32_t base_of(uint64_t node) noexcept nogil:
    return node >> 16 & FIELD_MASK


cdef inline uint32_t value_of(uint64_t node) noexcept nogil:
    return node >> 40


# Walks from a block of starts at once, a level at a time. The loads of one level do not
# depend on each other, so their cache misses overlap.
cdef struct Sweep:
    int length  # of the keys in `hit_start` and `hit_value`
    int alive
    int hits
    int32_t start[BLOCK]
    uint32_t base[BLOCK]
    int32_t hit_start[BLOCK]
    uint32_t hit_value[BLOCK]


cdef inline void begin_sweep(Sweep* sweep, int first, int end) noexcept nogil:
    cdef int k
    sweep.length = 0
    sweep.alive = min(end - first, <int>BLOCK)
    for k in range(sweep.alive):
        sweep.start[k] = first + k
        sweep.base[k] = ROOT_BASE


cdef inline bint advance(Sweep* sweep, const uint64_t* nodes, const uint16_t* ids) noexcept nogil:
    """Find the keys that are one character longer; false when there can be none."""
    cdef Py_ssize_t k, alive = 0, hits = 0, count = sweep.alive
    cdef int32_t start
    cdef uint64_t node
    cdef uint64_t reached[BLOCK]
    if count == 0 or sweep.length == MAX_KEY:
        return False
    ids += sweep.length
    # Two loops, because a store to a place that a load decides holds back all later loads.
    for k in range(count):
        reached[k] = child(nodes, sweep.base[k], ids[sweep.start[k]])
    for k in range(count):
        start, node = sweep.start[k], reached[k]
        sweep.start[alive] = start
        sweep.base[alive] = base_of(node)
        alive += base_of(node) != 0
        sweep.hit_start[hits] = start
        sweep.hit_value[hits] = value_of(node)
        hits += value_of(node) != 0
    sweep.alive = alive
    sweep.hits = hits
    sweep.length += 1
    return True
