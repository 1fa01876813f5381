# What the index's terms and the query's share: where they go, and how words are taken apart.

from cpython.object cimport PyObject
from libc.stdint cimport int32_t, uint16_t, uint32_t

from spacy_ws.engine._words cimport Text
from spacy_ws.outputs.terms._pieces cimport ALPHANUMERIC, CONTENT, Piece
from spacy_ws.support._memory cimport Arena, take
from spacy_ws.text._characters cimport LATIN, Source, Units
from spacy_ws.text._scripts cimport OF_HAN, TSHEG
from spacy_ws.text._strings cimport string_of, substrings

cdef enum:
    ORDINAL = 0x7B2C  # 第
    MOST_WAITING = 256

cdef struct Output:
    PyObject* terms  # a list
    bint has_offsets, is_chinese
    int shift  # of the offsets
    const Units* units
    const uint32_t* keys  # for each unit, as it stands in a term
    Arena* arena
    # Terms that are plain parts of the keys wait here, as strings are quicker to make together.
    const uint16_t* narrow_keys  # NULL if they cannot wait
    int waiting
    int32_t edges[2 * MOST_WAITING]


cdef inline int flush(Output* output) except -1:
    cdef Source source = Source(output.narrow_keys, 2, output.units.n)
    if output.waiting:
        (<list>output.terms).extend(substrings(&source, output.edges, output.waiting))
    output.waiting = 0
    return 0


cdef inline int put_string(Output* output, term, int start, int end) except -1:
    cdef const int* offsets = <const int*>output.units.start
    flush(output)
    if output.has_offsets:
        term = (term, output.shift + offsets[start], output.shift + offsets[end])
    (<list>output.terms).append(term)
    return 0


cdef inline int put_text(Output* output, Text text, int start, int end) except -1:
    text.length -= text.length > 1 and text.codes[text.length - 1] == TSHEG
    return put_string(output, string_of(text.codes, text.length), start, end)


cdef inline int put(Output* output, int start, int end) except -1:
    if output.narrow_keys == NULL:
        return put_text(output, Text(output.keys + start, end - start), start, end)
    output.edges[2 * output.waiting], output.edges[2 * output.waiting + 1] = start, end
    output.waiting += 1
    return flush(output) if output.waiting == MOST_WAITING else 0


cdef inline int put_without_signs(Output* output, int start, int end) except -1:
    cdef uint32_t* codes = <uint32_t*>take(output.arena, <size_t>(end - start) * sizeof(uint32_t))
    cdef int at, length = 0
    for at in range(start, end):
        codes[length] = output.keys[at]
        length += is_of(output, at, ALPHANUMERIC)
    return put_text(output, Text(codes, length), start, end)


cdef inline bint is_of(const Output* output, int at, uint32_t kinds) noexcept:
    return kinds >> output.units.kind[at] & 1


cdef inline int end_of(const Output* output, int at, int limit, uint32_t kinds) noexcept:
    while at < limit and is_of(output, at, kinds):
        at += 1
    return at


cdef inline bint is_hyphen(const Output* output, int at) noexcept:
    """Or another sign that people leave out, as in Wi-Fi, O'Neil and Node.js, but not in 3-5."""
    if not (is_of(output, at - 1, ALPHANUMERIC) and is_of(output, at + 1, ALPHANUMERIC)):
        return False
    cdef int letters = is_of(output, at - 1, 1 << LATIN) + is_of(output, at + 1, 1 << LATIN)
    if output.keys[at] == c".":
        return letters == 2
    return letters and <Py_UCS4>output.keys[at] in u"-‐‑–'’"


cdef inline bint ends_in_sign(const Output* output, const Piece* piece) noexcept:
    """As C++ and C# do, which are not C."""
    return piece.kinds & 1 << LATIN and <Py_UCS4>output.keys[piece.end - 1] in u"+#"


cdef inline bint is_bridged(const Output* output, const Piece* right) noexcept:
    """Whether the pair across the cut before this word stands for a word of one character there.

    One character says too little by itself, and is the likeliest to be cut otherwise elsewhere.
    """
    cdef const Piece* left = right - 1
    cdef bint are_han = (left.kinds | right.kinds) & ~OF_HAN == 0
    cdef bint has_lone = (left.end - left.start == 1) | (right.end - right.start == 1)
    return are_han & has_lone & (left.role == CONTENT) & (right.role == CONTENT)


cdef inline Text own_text(const Output* output, const Piece* piece) noexcept:
    return Text(output.keys + piece.start, piece.end - piece.start)


cdef inline bint is_same(Text first, Text second) noexcept:
    cdef int at
    if first.length != second.length:
        return False
    for at in range(first.length):
        if first.codes[at] != second.codes[at]:
            return False
    return True
