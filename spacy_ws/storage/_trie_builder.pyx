"""Packs sorted keys into the double array that _trie.pxd describes."""

from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from spacy_ws.storage._trie cimport FIELD_MASK, MAX_KEY, ROOT_BASE
from spacy_ws.support._memory cimport Buffers, copy_out

from spacy_ws.support.errors import InputError

MAX_KEY_LENGTH = MAX_KEY
MAX_VALUE = FIELD_MASK

cdef enum:
    # The largest base, with room for any label after it.
    SLOT_LIMIT = FIELD_MASK + 0x10000 + 256

cdef struct Node:
    uint32_t first_child
    uint32_t sibling
    uint32_t children
    uint32_t value
    uint32_t base
    uint16_t label
    uint8_t warmth  # of the warmest key that passes through it


cdef inline uint64_t bits_from(const uint64_t* bits, size_t at) noexcept nogil:
    return bits[at >> 6] >> (at & 63) | bits[(at >> 6) + 1] << 1 << (63 - (at & 63))


cdef inline void set_bit(uint64_t* bits, size_t at) noexcept nogil:
    bits[at >> 6] |= <uint64_t>1 << (at & 63)


cdef int grow_tree(
    vector[Node]& tree,
    const uint16_t* ids,
    const int64_t* ends,
    const uint32_t* values,
    const uint8_t* warmths,
    Py_ssize_t count,
) except -1 nogil:
    cdef Py_ssize_t key, at = 0
    cdef uint32_t node, newest
    tree.push_back(Node(0, 0, 0, 0, ROOT_BASE, 0, 0))
    for key in range(count):
        node = 0
        while at < ends[key]:
            # Keys are sorted, so only the newest child can match.
            newest = tree[node].first_child
            if newest == 0 or tree[newest].label != ids[at]:
                tree.push_back(Node(0, newest, 0, 0, 0, ids[at], 0))
                tree[node].first_child = tree.size() - 1
                tree[node].children += 1
            node = tree[node].first_child
            tree[node].warmth = max(tree[node].warmth, warmths[key])
            at += 1
        tree[node].value = values[key]
    return 0


cdef Py_ssize_t assign_bases(vector[Node]& tree) except -2 nogil:
    """First fit, trying 64 bases at a time. Returns the top base, or -1.

    Warm nodes go first, to lie together, and among equals the widest, which are hardest to place.
    """
    cdef vector[uint64_t] order, slots, bases
    cdef vector[uint16_t] labels
    cdef size_t i, k, node, width = 0, cursor = 0, base, top = ROOT_BASE
    cdef uint64_t blocked, rank
    slots.resize(SLOT_LIMIT // 64)
    bases.resize(SLOT_LIMIT // 64)
    bases[0] = 1
    order.push_back(0)
    for node in range(1, tree.size()):
        if tree[node].children:
            rank = (255 - tree[node].warmth) << 16 | (0x10000 - tree[node].children)
            order.push_back(rank << 32 | node)
    sort(order.begin(), order.end())
    for i in range(order.size()):
        node = <uint32_t>order[i]
        labels.clear()
        k = tree[node].first_child
        while k:
            labels.push_back(tree[k].label)
            k = tree[k].sibling
        # Space that one node could not use rarely suits the next of the same width.
        if labels.size() != width:
            width, cursor = labels.size(), 0
        base = cursor - min(cursor, <size_t>1024)
        while True:
            if base + 64 > FIELD_MASK:
                return -1
            blocked = bases[base >> 6]
            k = 0
            while k < width and ~blocked:
                blocked |= bits_from(slots.data(), base + labels[k])
                k += 1
            if ~blocked:
                break
            base += 64
        cursor = max(cursor, base)
        while blocked & 1:
            blocked >>= 1
            base += 1
        tree[node].base = base
        top = max(top, base)
        set_bit(bases.data(), base)
        for k in range(width):
            set_bit(slots.data(), base + labels[k])
    return top


def pack_nodes(ids, ends, values, warmths, int id_count):
    """The node table for sorted keys, given as uint16 ids, int64 ends, uint32 values and uint8
    warmths."""
    cdef Buffers buffers = Buffers()
    cdef Py_ssize_t count = 0, top
    cdef const int64_t* key_ends = <int64_t*>buffers.hold(ends, 8, &count)
    cdef const uint32_t* key_values = <uint32_t*>buffers.exactly(values, 4, count)
    cdef const uint8_t* key_warmths = <uint8_t*>buffers.exactly(warmths, 1, count)
    cdef const uint16_t* key_ids = <uint16_t*>buffers.exactly(
        ids, 2, key_ends[count - 1] if count else 0
    )
    cdef vector[Node] tree
    cdef vector[uint64_t] nodes
    cdef size_t parent, k
    with nogil:
        grow_tree(tree, key_ids, key_ends, key_values, key_warmths, count)
        top = assign_bases(tree)
    if top < 0:
        raise InputError(f"too many words: their trie needs over {FIELD_MASK:,} nodes")
    nodes.resize(top + id_count)
    for parent in range(tree.size()):
        k = tree[parent].first_child
        while k:
            nodes[tree[parent].base + tree[k].label] = (
                tree[k].label | <uint64_t>tree[k].base << 16 | <uint64_t>tree[k].value << 40
            )
            k = tree[k].sibling
    return copy_out(nodes.data(), nodes.size() * sizeof(uint64_t))
