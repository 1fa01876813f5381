"""Looks up the words on either side of a gap, by their letters alone."""

cimport cython
from cython.operator cimport dereference
from libc.stdint cimport uint32_t

from spacy_ws.storage._hashing cimport mix

cdef enum:
    IS_WORD = 256  # or else the string only leads to longer ones


cdef inline uint32_t small(uint32_t code) noexcept nogil:
    return code | 32 if c"A" <= code <= c"Z" else code


@cython.final
cdef class Cues:
    """Each table has its words' flags. They are read outwards from the gap, in either case."""

    def __cinit__(self, dict before, dict after):
        cdef uint64_t key
        cdef int side
        self.tables.resize(2)
        for side, words in enumerate([before, after]):
            for word, flags in words.items():
                key = 1
                for character in word if side else reversed(word):
                    key = mix(key, ord(character))
                    self.tables[side][key] |= 0
                self.tables[side][key] = flags | IS_WORD

    cdef Cue longest(self, const Units* units, int gap, int step) noexcept nogil:
        """The one after the gap if `step` is 1, or before it if that is -1. Size 0 is none."""
        cdef Table* table = &self.tables[step > 0]
        cdef Table.iterator entry
        cdef Cue found = Cue(0, 0)
        cdef uint64_t key = 1
        cdef int at = gap if step > 0 else gap - 1, size = 0
        while 0 <= at < units.n:
            key = mix(key, small(units.code[at]))
            entry = table.find(key)
            if entry == table.end():
                break
            at, size = at + step, size + 1
            if dereference(entry).second:
                found = Cue(dereference(entry).second & ~IS_WORD, size)
        return found
