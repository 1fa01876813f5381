"""Turns text into units: folds width, composes marks and finds grapheme clusters."""

from cpython.unicode cimport (
    PyUnicode_DATA,
    PyUnicode_GET_LENGTH,
    PyUnicode_KIND,
)
from libc.stdint cimport int8_t, uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport lower_bound, upper_bound
from libcpp.vector cimport vector

from spacy_ws.support._memory cimport copy_out, fetch_early, take

import json
import os

from spacy_ws.support.errors import InputError


cdef extern from "Python.h":
    int PyUnicode_READY(object text) except -1
    uint32_t PyUnicode_READ(int width, const void* data, Py_ssize_t at) nogil

# Grapheme_Cluster_Break classes of UAX #29.
cdef enum:
    WHITESPACE = 1
    CONTROL = 2
    EXTEND = 3
    ZWJ = 4
    SPACING_MARK = 5
    PREPEND = 6
    REGIONAL = 7
    PICTOGRAPH = 8
    JAMO_L = 9
    JAMO_V = 10
    JAMO_T = 11
    HANGUL_LV = 12
    HANGUL_LVT = 13
    SELECTOR = 14
    UNSEEN = 15  # a soft hyphen or word joiner, which a word reads through

# Indic_Conjunct_Break roles.
cdef enum:
    CONSONANT = 1
    LINKER = 2
    CONJUNCT_EXTEND = 3

# A character's properties: fold (21 bits), kind (4), cluster class (4), conjunct role (2).
cdef enum:
    CODE_MASK = 0x1FFFFF
    KIND_SHIFT = 21
    CLASS_SHIFT = 25

cdef struct ClusterState:
    int previous
    bint in_pictograph
    bint odd_flag
    bint linked

ctypedef fused Storage:
    int8_t  # UTF-8
    uint8_t
    uint16_t
    uint32_t

cdef uint32_t BASIC_PLANE[0x10000]
cdef vector[uint32_t] run_first, run_bits, composed
cdef vector[int32_t] run_shift
cdef vector[uint64_t] composable


cdef inline uint32_t in_run(size_t run, uint32_t code) noexcept nogil:
    return (code + run_shift[run]) | run_bits[run] << KIND_SHIFT


cdef uint32_t astral(uint32_t code) noexcept nogil:
    cdef size_t after = upper_bound(run_first.begin(), run_first.end(), code) - run_first.begin()
    return in_run(after - 1, code)


cdef load_table():
    cdef uint32_t code
    cdef size_t run = 0
    with open(os.path.join(os.path.dirname(__file__), "unicode.json"), "rb") as file:
        table = json.load(file)
    for first, shift, bits in table["runs"]:
        run_first.push_back(first)
        run_shift.push_back(shift)
        run_bits.push_back(bits)
    for base, mark, result in table["compositions"]:
        composable.push_back(base << 32 | mark)
        composed.push_back(result)
    for code in range(0x10000):
        run += code == run_first[run + 1]
        BASIC_PLANE[code] = in_run(run, code)


load_table()


cdef uint32_t compose(uint32_t base, uint32_t mark) noexcept nogil:
    """The single character for `base` followed by `mark`, or 0."""
    if 0x1100 <= base < 0x1113 and 0x1161 <= mark < 0x1176:
        return 0xAC00 + ((base - 0x1100) * 21 + mark - 0x1161) * 28
    if 0xAC00 <= base < 0xD7A4 and (base - 0xAC00) % 28 == 0 and 0x11A8 <= mark < 0x11C3:
        return base + mark - 0x11A7
    cdef uint64_t key = <uint64_t>base << 32 | mark
    cdef size_t at = lower_bound(composable.begin(), composable.end(), key) - composable.begin()
    return composed[at] if at < composable.size() and composable[at] == key else 0


cdef inline bint joins_hangul(int left, int right) noexcept nogil:
    if left == JAMO_L:
        return right in (JAMO_L, JAMO_V, HANGUL_LV, HANGUL_LVT)
    if left in (JAMO_V, HANGUL_LV):
        return right in (JAMO_V, JAMO_T)
    return left in (JAMO_T, HANGUL_LVT) and right == JAMO_T


cdef uint8_t next_gap(ClusterState* state, int bits) noexcept nogil:
    """The gap before a character, given its class and role."""
    cdef int left = state.previous & 15, right = bits & 15, role = bits >> 4
    cdef bint extends = right == EXTEND or right == SELECTOR
    cdef uint8_t gap = FREE
    if left == WHITESPACE or right == WHITESPACE:
        gap = CUT
    elif left != CONTROL and right != CONTROL and (
        extends
        or right in (ZWJ, SPACING_MARK)
        or left == PREPEND
        or joins_hangul(left, right)
        or (right == PICTOGRAPH and left == ZWJ and state.in_pictograph)
        or (right == REGIONAL and state.odd_flag)
        or (role == CONSONANT and state.linked)
    ):
        gap = CLUSTER

    state.in_pictograph = right == PICTOGRAPH or (
        state.in_pictograph and left != ZWJ and (extends or right == ZWJ)
    )
    state.odd_flag = right == REGIONAL and not state.odd_flag
    state.linked = role == LINKER or (state.linked and role == CONJUNCT_EXTEND)
    state.previous = bits
    return gap


cdef inline uint32_t next_properties(
    const Storage* data, Py_ssize_t* at, Py_ssize_t length
) noexcept nogil:
    cdef uint32_t code
    if Storage is int8_t:
        code = decode(<const uint8_t*>data, at, length)
    else:
        code = data[at[0]]
        at[0] += 1
    return BASIC_PLANE[code] if code < 0x10000 else astral(code)


cdef inline Py_ssize_t scan_plain(
    const Storage* data, Py_ssize_t at, Py_ssize_t length, Units* units
) noexcept nogil:
    """Read on while each character is a cluster by itself, as most are. Returns where it stops."""
    cdef uint32_t* codes = units.code
    cdef uint8_t* kinds = units.kind
    cdef int32_t* starts = units.start
    cdef uint32_t properties, seen = units.kinds_seen
    cdef Py_ssize_t n = units.n, after = at
    while at < length:
        properties = next_properties(data, &after, length)
        if properties >> CLASS_SHIFT:
            break
        codes[n], kinds[n], starts[n] = properties & CODE_MASK, properties >> KIND_SHIFT, at
        seen |= 1u << (properties >> KIND_SHIFT)
        n, at = n + 1, after
    units.n, units.kinds_seen = n, seen
    return at


cdef inline bint is_alphabetic(uint32_t code) noexcept nogil:
    """Thai to Burmese, or Khmer. None of their marks composes, but for one after ဥ."""
    return (code - 0xE00 < 0x2A0) & (code != 0x1025) | (code - 0x1780 < 0x80)


cdef inline Py_ssize_t scan_alphabet(
    const Storage* data, Py_ssize_t at, Py_ssize_t length, Units* units, ClusterState* state
) noexcept nogil:
    """As `next_gap` would, but without its branches: these scripts have a mark every few letters.

    The last unit must be of one of them, and in no pictograph. Returns where it stops.
    """
    cdef uint32_t* codes = units.code
    cdef uint8_t* kinds = units.kind
    cdef uint8_t* gaps = units.gap
    cdef int32_t* starts = units.start
    cdef uint32_t properties, kind, role, seen = units.kinds_seen
    cdef uint32_t bits = state.previous, linked = state.linked
    cdef Py_ssize_t n = units.n, after = at
    while at < length:
        properties = next_properties(data, &after, length)
        if not is_alphabetic(properties & CODE_MASK):
            break
        kind, bits = properties >> KIND_SHIFT & 15, properties >> CLASS_SHIFT
        role = bits >> 4
        gaps[n] = CLUSTER * ((bits & 15 != 0) | (role == CONSONANT) & linked)
        linked = (role == LINKER) | linked & (role == CONJUNCT_EXTEND)
        codes[n], kinds[n], starts[n] = properties & CODE_MASK, kind, at
        seen |= 1u << kind
        n, at = n + 1, after
    units.n, units.kinds_seen, state.previous, state.linked = n, seen, bits, linked
    return at


cdef inline void add_character(
    Units* units, ClusterState* state, uint32_t properties, Py_ssize_t at
) noexcept nogil:
    cdef uint32_t code = properties & CODE_MASK, kind = properties >> KIND_SHIFT & 15, whole
    cdef int bits = properties >> CLASS_SHIFT, n = units.n
    if bits == UNSEEN:
        if state.previous != WHITESPACE and state.previous != CONTROL:
            return
        bits = CONTROL
    cdef uint8_t gap = next_gap(state, bits)
    if gap == CLUSTER:
        if bits & 15 == SELECTOR:
            return
        whole = compose(units.code[n - 1], code)
        if whole:
            units.code[n - 1] = whole
            return
    units.code[n], units.kind[n], units.gap[n], units.start[n] = code, kind, gap, at
    units.kinds_seen |= 1u << kind
    units.n += 1


cdef void scan(const Storage* data, Py_ssize_t length, Units* units) noexcept nogil:
    cdef ClusterState state = ClusterState(0, False, False, False)
    cdef Py_ssize_t at, start
    cdef uint32_t properties
    units.n = units.kinds_seen = 0
    memset(units.gap, FREE, length)
    at = scan_plain(data, 0, length, units)
    if at == 0:
        state.previous = WHITESPACE
    while at < length:
        start = at
        properties = next_properties(data, &at, length)
        add_character(units, &state, properties, start)
        if is_alphabetic(properties & CODE_MASK) and not state.in_pictograph:
            at = scan_alphabet(data, at, length, units, &state)
        if state.previous == 0:
            at = scan_plain(data, at, length, units)
    units.start[units.n] = length
    units.gap[0] = units.gap[units.n] = CUT
    memset(units.kind - PAD, SPACE, PAD)
    memset(units.kind + units.n, SPACE, PAD)


cdef int read_units(const Source* source, Units* units, Arena* arena) except -1 nogil:
    cdef size_t room = source.length + 1
    units.code = <uint32_t*>take(arena, room * sizeof(uint32_t))
    units.start = <int32_t*>take(arena, room * sizeof(int32_t))
    units.kind = <uint8_t*>take(arena, room + 2 * PAD) + PAD
    units.gap = <uint8_t*>take(arena, room)
    units.source, units.first_link, units.last_link = source[0], 0, 0
    units.tag = NULL
    units.is_forced = units.fixed = NULL
    units.score = NULL
    if source.width == 2:
        scan(<const uint16_t*>source.data, source.length, units)
    elif source.width == UTF8:
        scan(<const int8_t*>source.data, source.length, units)
    elif source.width == 1:
        scan(<const uint8_t*>source.data, source.length, units)
    else:
        scan(<const uint32_t*>source.data, source.length, units)
    return 0


cdef int copy_source(const Source* source, int start, int end, uint32_t* codes) noexcept nogil:
    """The characters between two offsets, as they were written. It returns their number."""
    cdef Py_ssize_t at = start, count = 0
    while at < end:
        if source.width == UTF8:
            codes[count] = decode(<const uint8_t*>source.data, &at, end)
        else:
            codes[count] = PyUnicode_READ(source.width, source.data, at)
            at += 1
        count += 1
    return count


cdef int view_text(object text, Source* source) except -1:
    cdef int line
    if not isinstance(text, str):
        raise TypeError(f"expected text as a str, got {type(text).__name__}")
    PyUnicode_READY(text)
    if PyUnicode_GET_LENGTH(text) > MAX_TEXT:
        raise InputError(f"one text can hold at most {MAX_TEXT:,} characters; split it first")
    source.data = PyUnicode_DATA(text)
    source.width = PyUnicode_KIND(text)
    source.length = PyUnicode_GET_LENGTH(text)
    for line in range(4):  # as a sentence ends before the processor would start to read ahead
        fetch_early(<const char*>source.data + 64 * line)
    return 0


cdef void make_word(uint8_t* gap, int start, int end) noexcept nogil:
    """Make [start, end) one word, widened to whole grapheme clusters."""
    cdef int at
    while gap[start] == CLUSTER:
        start -= 1
    while gap[end] == CLUSTER:
        end += 1
    for at in range(start + 1, end):
        if gap[at] != CLUSTER:
            gap[at] = JOIN
    gap[start] = CUT
    gap[end] = CUT


cdef tuple export_units(const Units* units):
    """The arrays of `Units` in units.py."""
    cdef size_t n = units.n
    return (
        copy_out(units.code, n * sizeof(uint32_t)),
        copy_out(units.kind, n),
        copy_out(units.gap, n + 1),
        copy_out(units.start, (n + 1) * sizeof(int32_t)),
    )
