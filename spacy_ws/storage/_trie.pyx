"""Looks strings up in the double array that _trie_builder.pyx writes."""

cimport cython
from cpython.unicode cimport PyUnicode_FromKindAndData
from libcpp.vector cimport vector

from spacy_ws.support._memory cimport copy_out, require, take
from spacy_ws.text._characters cimport PAD
from spacy_ws.text._respelling cimport read_text


@cython.final
cdef class Trie:
    """Maps folded strings to values from 1 up to, but not including, `value_limit`."""

    def __cinit__(self, tables, Py_ssize_t value_limit):
        cdef Py_ssize_t i
        cdef uint64_t node
        cdef uint32_t top_base = ROOT_BASE, top_value = 0
        cdef bint stray = False
        self.buffers = Buffers()
        self.nodes = <uint64_t*>self.buffers.hold(tables.nodes, 8, &self.node_count)
        self.codes = <uint32_t*>self.buffers.hold(tables.codes, 4, &self.code_count)
        self.code_ids = <uint16_t*>self.buffers.exactly(tables.ids, 2, self.code_count)
        self.id_count = 1
        for i in range(self.code_count):
            require(self.codes[i] <= 0x10FFFF, "the trie's alphabet holds a non-character")
            self.id_count = max(self.id_count, self.code_ids[i] + 1)
            if self.codes[i] < 0x10000:
                self.basic_ids[self.codes[i]] = self.code_ids[i]
        for i in range(self.node_count):
            node = self.nodes[i]
            top_base = max(top_base, base_of(node))
            top_value = max(top_value, value_of(node))
            stray |= (<uint16_t>node == 0) & (node != 0)
        require(
            not stray and top_value < value_limit and top_base + self.id_count <= self.node_count,
            "the trie points outside its tables",
        )

    cdef uint16_t astral_id(self, uint32_t code) noexcept nogil:
        cdef Py_ssize_t low = 0, high = self.code_count, middle
        while low < high:
            middle = (low + high) // 2
            if self.codes[middle] < code:
                low = middle + 1
            else:
                high = middle
        return self.code_ids[low] if low < self.code_count and self.codes[low] == code else 0

    cdef uint16_t* encode(self, const Units* units, Arena* arena) except NULL nogil:
        """Character ids, padded with those of spaces and closed by a 0 that ends every walk."""
        cdef Py_ssize_t i, n = units.n
        cdef uint16_t* ids = <uint16_t*>take(arena, (n + 2 * PAD + 2) * sizeof(uint16_t)) + PAD
        cdef const uint32_t* codes = units.code
        for i in range(n):
            ids[i] = self.id_of(codes[i])
        for i in range(PAD):
            ids[-1 - i] = ids[n + i] = self.basic_ids[32]
        ids[n + PAD] = ids[n + PAD + 1] = 0  # a walk looks one further than it goes
        return ids

    cdef uint32_t value_at(self, const uint32_t* codes, int length) noexcept nogil:
        cdef uint64_t node = <uint64_t>ROOT_BASE << 16
        cdef int i
        for i in range(length):
            node = child(self.nodes, base_of(node), self.id_of(codes[i]))
        return value_of(node)

    def key_count(self):
        cdef Py_ssize_t count = 0, i
        for i in range(self.node_count):
            count += value_of(self.nodes[i]) != 0
        return count

    def get(self, str key):
        """The value of a folded key, or 0."""
        cdef uint32_t base = ROOT_BASE
        cdef uint64_t node = 0
        cdef Py_UCS4 character
        for character in key:
            node = child(self.nodes, base, self.id_of(character))
            base = base_of(node)
        return value_of(node)

    def find_all(self, text, bint respells):
        """Every occurrence of a key, as int32 rows of (first unit, length, value)."""
        cdef Units units
        cdef Arena arena
        cdef Sweep sweep
        cdef vector[Hit] found
        cdef uint16_t* ids
        cdef int first = 0
        read_text(text, &units, &arena, respells)
        with nogil:
            ids = self.encode(&units, &arena)
            ids[units.n] = 0
            while first < units.n:
                begin_sweep(&sweep, self.nodes, ids, first, units.n)
                first += BLOCK
                while advance(&sweep, self.nodes, ids):
                    found.insert(found.end(), &sweep.hits[0], &sweep.hits[0] + sweep.found)
        return copy_out(found.data(), found.size() * sizeof(Hit))

    def items(self):
        """Every key and its value."""
        cdef vector[uint32_t] spelling = spellings(self)
        cdef vector[int32_t] owner = vector[int32_t](self.node_count, -1)
        cdef uint32_t key[MAX_KEY]
        cdef Py_ssize_t i, slot, base, first
        for i in range(self.node_count):
            owner[base_of(self.nodes[i])] = i
        items = {}
        for i in range(self.node_count):
            if value_of(self.nodes[i]) == 0:
                continue
            slot, first, base = i, MAX_KEY, 0
            while base != ROOT_BASE:
                require(slot >= 0 and first > 0, "the trie is not a tree")
                first -= 1
                key[first] = spelling[<uint16_t>self.nodes[slot]]
                base = slot - <uint16_t>self.nodes[slot]
                require(base > 0, "the trie is not a tree")
                slot = owner[base]
            spelled = PyUnicode_FromKindAndData(4, key + first, MAX_KEY - first)
            items[spelled] = value_of(self.nodes[i])
        return items

    def aliases(self):
        """For `str.translate`: each character that shares an id, to its spelling in `items`."""
        cdef vector[uint32_t] spelling = spellings(self)
        cdef Py_ssize_t i
        return {
            self.codes[i]: spelling[self.code_ids[i]]
            for i in range(self.code_count)
            if self.codes[i] != spelling[self.code_ids[i]]
        }


cdef vector[uint32_t] spellings(Trie trie):
    """For each id, a space if that has it, and else its lowest code point."""
    cdef vector[uint32_t] spelling = vector[uint32_t](0x10000)
    cdef Py_ssize_t i
    for i in reversed(range(trie.code_count)):
        spelling[trie.code_ids[i]] = trie.codes[i]
    spelling[trie.basic_ids[32]] = 32
    return spelling
