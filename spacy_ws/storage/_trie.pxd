cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t

from spacy_ws.support._memory cimport Arena, Buffers, fetch_early
from spacy_ws.text._characters cimport Units

cdef enum:
    MAX_KEY = 255
    BLOCK = 256
    FIELD_MASK = 0xFFFFFF


# A double array. A node packs its label (16 bits), base (24) and value (24), and the child
# for character id c is at base + c. Bases are unique, so the label alone proves parentage.
# Id 0 is any unknown character, value 0 is no key, base 0 is no children.
@cython.final
cdef class Trie:
    cdef Buffers buffers
    cdef const uint64_t* nodes
    cdef const uint32_t* codes
    cdef const uint16_t* code_ids
    cdef Py_ssize_t node_count, code_count
    cdef readonly int id_count
    cdef uint16_t basic_ids[0x10000]
    cdef uint16_t astral_id(self, uint32_t code) noexcept nogil
    cdef uint32_t value_at(self, const uint32_t* codes, int length) noexcept nogil
    cdef uint16_t* encode(self, const Units* units, Arena* arena) except NULL nogil

    cdef inline uint16_t id_of(self, uint32_t code) noexcept nogil:
        return self.basic_ids[code] if code < 0x10000 else self.astral_id(code)

cdef enum:
    ROOT_BASE = 1


cdef inline uint64_t labelled(uint64_t node, uint16_t label) noexcept nogil:
    """The node, or 0. Written without a branch, which would be unpredictable."""
    return node & -<uint64_t>(<uint16_t>node == label)


cdef inline uint64_t child(const uint64_t* nodes, uint32_t base, uint16_t label) noexcept nogil:
    return labelled(nodes[base + label], label)


cdef inline uint32_t base_of(uint64_t node) noexcept nogil:
    return node >> 16 & FIELD_MASK


cdef inline uint32_t value_of(uint64_t node) noexcept nogil:
    return node >> 40


cdef inline void expect_key(Trie trie, const uint32_t* codes, int length) noexcept nogil:
    """Start loading the node of its second character, the first that is seldom in a cache."""
    cdef uint64_t node
    if length > 1:
        node = child(trie.nodes, ROOT_BASE, trie.id_of(codes[0]))
        fetch_early(trie.nodes + base_of(node) + trie.id_of(codes[1]))


# A key that was found in a text.
cdef struct Hit:
    int32_t start
    int32_t length
    uint32_t value

cdef struct Walk:
    int32_t start
    uint32_t slot  # of the node that it reads next

# Walks from a block of starts at once, a level at a time. Each walk asks for its next node a
# whole level before it reads it, so that cache misses overlap.
cdef struct Sweep:
    Py_ssize_t depth  # characters that the walks have read
    Py_ssize_t alive
    Py_ssize_t found
    Py_ssize_t waiting  # hits that the next `advance` starts with
    Walk walks[BLOCK]
    Hit hits[2 * BLOCK]  # shorter keys first


cdef inline void resume_sweep(Sweep* sweep, Py_ssize_t depth, Py_ssize_t alive) noexcept nogil:
    """For a caller that has filled in `walks` itself."""
    sweep.depth, sweep.alive, sweep.waiting = depth, alive, 0


cdef inline void begin_sweep(
    Sweep* sweep, const uint64_t* nodes, const uint16_t* ids, int first, int end
) noexcept nogil:
    """From every unit of a block. Most walks end at their second character, so the first step,
    and the test of the second, have short loops of their own."""
    cdef Py_ssize_t k, alive = 0, waiting = 0, count = min(end - first, <int>BLOCK)
    cdef uint32_t slots[BLOCK]
    cdef uint64_t node
    ids += first
    for k in range(count):
        node = child(nodes, ROOT_BASE, ids[k])
        slots[k] = base_of(node) + ids[k + 1]
        fetch_early(nodes + slots[k])
        if value_of(node):
            sweep.hits[waiting] = Hit(first + k, 1, value_of(node))
            waiting += 1
    for k in range(count):
        sweep.walks[alive] = Walk(first + k, slots[k])
        alive += <uint16_t>nodes[slots[k]] == ids[k + 1]
    sweep.depth, sweep.alive, sweep.waiting = 1, alive, waiting


cdef inline bint advance(Sweep* sweep, const uint64_t* nodes, const uint16_t* ids) noexcept nogil:
    """Walk on until `hits` may overflow. False if there were no more."""
    cdef Py_ssize_t k, count, alive = sweep.alive, depth = sweep.depth
    cdef Hit* hit = sweep.hits + sweep.waiting
    cdef const Hit* full = sweep.hits + <int>BLOCK
    cdef Walk* walks = sweep.walks
    cdef Walk walk
    cdef uint64_t node
    while alive and depth < MAX_KEY and hit <= full:
        count, alive, depth = alive, 0, depth + 1
        for k in range(count):
            walk = walks[k]
            node = labelled(nodes[walk.slot], ids[walk.start + depth - 1])
            walk.slot = base_of(node) + ids[walk.start + depth]
            fetch_early(nodes + walk.slot)
            # Both are written over unless they count, as branches could not be predicted.
            walks[alive], hit[0] = walk, Hit(walk.start, depth, value_of(node))
            alive += base_of(node) != 0
            hit += value_of(node) != 0
    resume_sweep(sweep, depth, alive)
    sweep.found = hit - sweep.hits
    return sweep.found != 0
