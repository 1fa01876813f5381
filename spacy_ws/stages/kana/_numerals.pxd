from libc.stdint cimport uint8_t, uint32_t

from spacy_ws.storage._trie cimport Trie
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Units

# The elements of a number, after the ten digits. Their numbers are part of the file format.
cpdef enum:
    TEN = 10  # and 百 and 千
    MYRIAD = 13  # 万, and 億, 兆 and 京
    HOW_MANY = 17  # 何, and 数 and 幾
    POINT = 20
    ELEMENT_COUNT = 21

cdef enum:
    NO_ELEMENT = -1

cdef uint8_t[0x1000] LOW_BITS_OF_ELEMENTS

cdef struct Element:
    int unit  # whose word gets its sound
    int kind

cdef struct Number:
    int start, end  # units
    Element* elements
    int count
    int small_value  # from 1 to 10, or 20, or else 0
    bint has_digits  # other than kanji


cdef inline int element_of(uint32_t code) noexcept nogil:
    if c"0" <= code <= c"9":
        return code - c"0"
    if code < 0x4E00:
        return 0 if code in (0x3007, 0x25CB) else NO_ELEMENT  # 〇, and the circle typed for it
    return element_of_kanji(code)


cdef inline bint may_be_element(uint32_t code) noexcept nogil:
    """A quick test without branches, which a few other characters pass too."""
    return LOW_BITS_OF_ELEMENTS[code & 0xFFF]


cdef inline bint starts_number(const Units* units, int at) noexcept nogil:
    cdef int element = element_of(units.code[at])
    return element > 0 or (element == 0 and not is_blank(units, at))


cdef int element_of_kanji(uint32_t code) noexcept nogil
cdef bint is_blank(const Units* units, int at) noexcept nogil
cdef int number_end(const Units* units, int start, int limit) noexcept nogil
cdef int parse(
    const Units* units, Number* number, bint is_counted, Trie cues, Arena* arena
) except -1 nogil
