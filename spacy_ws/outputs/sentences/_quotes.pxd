# Pairs quotes and brackets in bounded time and memory.

from libc.stdint cimport uint32_t
from libc.string cimport memmove

from spacy_ws.text._characters cimport DIGIT, LATIN, PUNCTUATION, SPACE, Units

cdef enum:
    DEEPEST = 16  # past which the outer half is given up

cdef struct Opening:
    uint32_t closer
    int at
    int ends_before  # how many sentences had ended
    bint starts_sentence

cdef struct Quotes:
    Opening open[DEEPEST]
    int depth


cdef inline uint32_t closer_of(Py_UCS4 code) noexcept nogil:
    """Or 0, for what opens nothing."""
    if code in u"(“‘「『《〈【〔〖‹༼":
        return <uint32_t>code + 1
    if code in u"[{〝":
        return <uint32_t>code + 2
    if code in u"\"'":
        return code
    return 0xBB if code == u"«" else 0


cdef inline bint only_closes(Py_UCS4 code) noexcept nogil:
    return code in u")]}»›”’」』》〉】〕〗〟༽"


cdef inline bint is_apostrophe(const Units* units, int at) noexcept nogil:
    return <Py_UCS4>units.code[at] in u"'’" and units.kind[at - 1] == units.kind[at + 1] == LATIN


cdef inline int find_opening(const Quotes* quotes, uint32_t closer) noexcept nogil:
    """The innermost one that this closes, or -1."""
    cdef int k = quotes.depth - 1
    while k >= 0 and quotes.open[k].closer != closer:
        k -= 1
    return k


cdef inline bint closes(const Quotes* quotes, const Units* units, int at) noexcept nogil:
    """A plain quotation mark goes by the spaces beside it, or else closes any that is open."""
    cdef Py_UCS4 code = units.code[at]
    cdef int after = units.kind[at + 1]
    if code not in u"\"'":
        return only_closes(code) or (code == u"“" and after == SPACE != units.kind[at - 1])
    if (units.kind[at - 1] == SPACE) != (after == SPACE):
        return after == SPACE
    return find_opening(quotes, code) >= 0


cdef inline void push(Quotes* quotes, Opening opening) noexcept nogil:
    """A curly or plain quote cannot hold its like, so an earlier one was never closed."""
    cdef int earlier = find_opening(quotes, opening.closer)
    if earlier >= 0 and <Py_UCS4>opening.closer in u"”’\"'»":
        quotes.depth = earlier
    if quotes.depth == DEEPEST:
        quotes.depth = DEEPEST // 2
        memmove(quotes.open, quotes.open + quotes.depth, quotes.depth * sizeof(Opening))
    quotes.open[quotes.depth] = opening
    quotes.depth += 1
