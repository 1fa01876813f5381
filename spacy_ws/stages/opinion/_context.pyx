"""What the network sees of a gap. L and R are the first pass's pieces on each side of it.

    first pass    他 | 从小 | 学 | 一 | 年级          at the gap between 小 and 学
    L, R, LR      从小, 学, 从小学
    neighbours    他, 一, 他从小, 学一

Nothing is seen past whitespace, so texts that are joined by it come out as they would apart.
"""

from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from spacy_ws.support._memory cimport Arena, Buffers, copy_out, require
from spacy_ws.text._characters cimport CUT, FREE, SCORE_SCALE, SPACE
from spacy_ws.text._respelling cimport read_text

cdef enum:
    REACH = 4  # characters on each side
    MIDDLE_BAND = SCORE_BANDS // 2
    BAND_WIDTH = SCORE_SCALE // BANDS_IN_A_MARGIN


cdef inline int word_start(const FirstPass* first, int end) noexcept nogil:
    cdef int at = end - 1
    if first.units.kind[at] == SPACE:
        return end
    while first.gap[at] != CUT and end - at < LONGEST_STRING:
        at -= 1
    return at


cdef inline int word_end(const FirstPass* first, int start) noexcept nogil:
    cdef int at = start + 1
    if first.units.kind[start] == SPACE:
        return start
    while first.gap[at] != CUT and at - start < LONGEST_STRING:
        at += 1
    return at


cdef inline int character(const Units* units, int at, Trie trie) noexcept nogil:
    return trie.id_of(<uint32_t>c" " if units.kind[at] == SPACE else units.code[at])


cdef inline int band(const FirstPass* first, int at) noexcept nogil:
    cdef int from_lowest = first.score[at] + MIDDLE_BAND * BAND_WIDTH + BAND_WIDTH // 2
    if first.units.gap[at] != FREE:
        return (SCORE_BANDS - 1) * (first.units.gap[at] == CUT)
    return max(1, min(from_lowest // BAND_WIDTH, SCORE_BANDS - 2))


cdef inline void set_string(Context* context, int slot, int start, int end) noexcept nogil:
    context.starts[slot], context.lengths[slot] = start, end - start


cdef void read_context(const FirstPass* first, int at, Trie trie, Context* context) noexcept nogil:
    """The gap at `at` must be free, so that it has no whitespace beside it."""
    cdef const Units* units = first.units
    cdef int start = word_start(first, at), end = word_end(first, at)
    cdef int before = word_start(first, start), after = word_end(first, end)
    cdef int left = at, right = at, k
    context.bands[SCORES // 2] = band(first, at)
    for k in range(REACH):
        context.characters[REACH - 1 - k] = character(units, left - 1, trie)
        context.characters[REACH + k] = character(units, right, trie)
        left -= units.kind[left - 1] != SPACE
        right += units.kind[right] != SPACE
        if k < SCORES // 2:
            context.bands[SCORES // 2 - 1 - k] = band(first, left)
            context.bands[SCORES // 2 + 1 + k] = band(first, right)
    for k in range(2):
        context.characters[2 * REACH + k] = character(units, start - 1 + k, trie)
        context.characters[2 * REACH + 2 + k] = character(units, end - 1 + k, trie)
    set_string(context, 0, start, at)
    set_string(context, 1, at, end)
    set_string(context, 2, start, end)
    set_string(context, 3, before, start)
    set_string(context, 4, end, after)
    set_string(context, 5, before, at if before < start else before)
    set_string(context, 6, at, after if after > end else at)
    for k in range(NAMED_STRINGS):
        context.words[k] = trie.value_at(units.code + context.starts[k], context.lengths[k])


def contexts(text, gaps, scores, places, Trie trie not None):
    """For training: a row of int32 for each of `places`, laid out as a `Context`.

    `gaps` are those of the text's units as the rules leave them, and `scores` the kernel's.
    """
    cdef Units units
    cdef Arena arena
    cdef Buffers buffers = Buffers()
    cdef Py_ssize_t count = 0, k
    read_text(text, &units, &arena)
    cdef const uint8_t* fixed = <uint8_t*>buffers.exactly(gaps, 1, units.n + 1)
    cdef const int16_t* score = <int16_t*>buffers.exactly(scores, 2, units.n + 1)
    cdef const int32_t* place = <int32_t*>buffers.hold(places, 4, &count)
    cdef vector[uint8_t] decided = vector[uint8_t](units.gap, units.gap + units.n + 1)
    cdef vector[Context] found = vector[Context](count)
    cdef FirstPass first = FirstPass(&units, decided.data(), score)
    for k in range(1, units.n):
        units.gap[k] = units.gap[k] or fixed[k]
        decided[k] = units.gap[k] or CUT * (score[k] > 0)
    for k in range(count):
        require(0 < place[k] < units.n and units.gap[place[k]] == FREE, "a gap is not free")
        read_context(&first, place[k], trie, &found[k])
    return copy_out(found.data(), count * sizeof(Context))
