cimport cython
from libc.stdint cimport uint32_t
from libcpp.atomic cimport atomic

from spacy_ws.engine._finder cimport TermFinder
from spacy_ws.engine._words cimport Text
from spacy_ws.support._memory cimport Arena

# Texts one after another, each after its length. A length of 0 ends them.
ctypedef const uint32_t* Packed


@cython.final
cdef class Remembered:
    cdef TermFinder finder
    cdef int use
    cdef atomic[uint32_t*]* slots
    cdef atomic[int] count
    cdef Packed terms_of(self, Text word, Arena* arena) except NULL nogil
    cdef Packed find(self, Text word, atomic[uint32_t*]* slot, Arena* arena) except NULL nogil


cdef inline bint unpack(Packed* packed, Text* text) noexcept nogil:
    """Take the next text, if there is one."""
    text[0] = Text(packed[0] + 1, packed[0][0])
    packed[0] += text.length + 1
    return text.length > 0


cdef inline bint is_same(Text first, Text second) noexcept nogil:
    cdef int at
    if first.length != second.length:
        return False
    for at in range(first.length):
        if first.codes[at] != second.codes[at]:
            return False
    return True
