# What the index's terms and the query's share: where they go, and how words are taken apart.

from libc.stdint cimport uint32_t

from spacy_ws.engine._finder cimport Terms, add_codes, add_term, length_without_tsheg
from spacy_ws.engine._words cimport Text
from spacy_ws.outputs.terms._pieces cimport ALPHANUMERIC, CONTENT, Piece
from spacy_ws.support._memory cimport Arena, take
from spacy_ws.text._characters cimport LATIN, Units
from spacy_ws.text._scripts cimport OF_HAN

cdef enum:
    ORDINAL = 0x7B2C  # 第

cdef struct Output:
    Terms* terms
    int first  # of this text, among the terms
    bint is_chinese
    const Units* units
    const uint32_t* keys  # for each unit, as it stands in a term
    int keys_place  # among the codes of the terms
    Arena* arena


cdef inline int put_whole(Output* output, Text text, int start, int end) except -1 nogil:
    cdef int place = add_codes(output.terms, text)
    start, end = output.units.start[start], output.units.start[end]
    return add_term(output.terms, place, text.length, start, end)


cdef inline int put_text(Output* output, Text text, int start, int end) except -1 nogil:
    text.length = length_without_tsheg(text.codes, text.length)
    return put_whole(output, text, start, end)


cdef inline int put(Output* output, int start, int end) except -1 nogil:
    cdef int place = output.keys_place + start
    cdef int length = length_without_tsheg(output.keys + start, end - start)
    return add_term(output.terms, place, length, output.units.start[start], output.units.start[end])


cdef inline int put_without_signs(Output* output, int start, int end) except -1 nogil:
    cdef uint32_t* codes = <uint32_t*>take(output.arena, <size_t>(end - start) * sizeof(uint32_t))
    cdef int at, length = 0
    for at in range(start, end):
        codes[length] = output.keys[at]
        length += is_of(output, at, ALPHANUMERIC)
    return put_text(output, Text(codes, length), start, end)


cdef inline bint is_of(const Output* output, int at, uint32_t kinds) noexcept nogil:
    return kinds >> output.units.kind[at] & 1


cdef inline int end_of(const Output* output, int at, int limit, uint32_t kinds) noexcept nogil:
    while at < limit and is_of(output, at, kinds):
        at += 1
    return at


cdef inline bint is_hyphen(const Output* output, int at) noexcept nogil:
    """Or another sign that people leave out, as in Wi-Fi, O'Neil and Node.js, but not in 3-5."""
    if not (is_of(output, at - 1, ALPHANUMERIC) and is_of(output, at + 1, ALPHANUMERIC)):
        return False
    cdef int letters = is_of(output, at - 1, 1 << LATIN) + is_of(output, at + 1, 1 << LATIN)
    if output.keys[at] == c".":
        return letters == 2
    return letters and <Py_UCS4>output.keys[at] in u"-‐‑–'’"


cdef inline bint ends_in_sign(const Output* output, const Piece* piece) noexcept nogil:
    """As C++ and C# do, which are not C."""
    return piece.kinds & 1 << LATIN and <Py_UCS4>output.keys[piece.end - 1] in u"+#"


cdef inline bint is_bridged(const Output* output, const Piece* right) noexcept nogil:
    """Whether the pair across the cut before this word stands for a word of one character there.

    One character says too little by itself, and is the likeliest to be cut otherwise elsewhere.
    """
    cdef const Piece* left = right - 1
    cdef bint are_han = (left.kinds | right.kinds) & ~OF_HAN == 0
    cdef bint has_lone = (left.end - left.start == 1) | (right.end - right.start == 1)
    return are_han & has_lone & (left.role == CONTENT) & (right.role == CONTENT)


cdef inline Text own_text(const Output* output, const Piece* piece) noexcept nogil:
    return Text(output.keys + piece.start, piece.end - piece.start)
