from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t

from spacy_ws.support._memory cimport Arena

# The kinds of character. Their numbers are part of the file format.
cpdef enum:
    SPACE = 0
    HAN = 1
    HIRAGANA = 2
    KATAKANA = 3
    LATIN = 4  # and the other alphabets that are written with spaces
    DIGIT = 5
    LETTER = 6
    MARK = 7
    PUNCTUATION = 8
    SYMBOL = 9
    NUMERAL = 10
    KIND_COUNT = 11

# What is known of the gap before a unit.
cpdef enum:
    FREE = 0
    CUT = 1
    JOIN = 2  # by a rule or a user word
    CLUSTER = 3  # inside a grapheme cluster

cpdef enum:
    PAD = 4  # SPACE kinds that can be read before and after the text
    SCORE_SCALE = 512  # steps in a linear model's margin

cdef enum:
    UTF8 = 0  # in place of a character width
    MAX_TEXT = 500000000

cdef struct Source:
    const void* data
    int width
    int length

# A text as methods see it. A unit is one folded character, together with any marks that
# compose with it, and any variation selectors and soft hyphens.
cdef struct Units:
    int n
    uint32_t kinds_seen  # a bit for each kind
    uint32_t* code
    uint8_t* kind
    uint8_t* gap  # n + 1
    int32_t* start  # n + 1 offsets into the source
    uint16_t* tag  # of the word that starts at each unit; NULL unless tags are wanted
    Source source
    int first_link, last_link  # of the signs that the rules left to the kernel; 0 for none
    uint8_t* is_forced  # whether each unit is in a forced user word; NULL if there are none
    uint8_t* fixed  # the gaps that bind stages after the kernel; NULL if there is no such stage
    const int16_t* score  # of each gap, positive for a cut; NULL unless the kernel gives them

cdef int view_text(object text, Source* source) except -1
cdef int read_units(const Source* source, Units* units, Arena* arena) except -1 nogil
cdef int copy_source(const Source* source, int start, int end, uint32_t* codes) noexcept nogil
cdef tuple export_units(const Units* units)
cdef void make_word(uint8_t* gap, int start, int end) noexcept nogil


cdef inline void fix(Units* units, int at, uint8_t gap) noexcept nogil:
    units.gap[at] |= gap * (units.gap[at] == FREE)


cdef inline bint is_han(const Units* units, int at) noexcept nogil:
    """Numerals too, but not the circle that is typed for 〇. `at` may be in the padding."""
    return units.kind[at] == HAN or (units.kind[at] == NUMERAL and units.code[at] != 0x25CB)


cdef inline bint is_ascii_in_source(const Units* units, int at) noexcept nogil:
    cdef int offset = units.start[at]
    if units.source.width == 2:
        return (<const uint16_t*>units.source.data)[offset] < 128
    if units.source.width == 4:
        return (<const uint32_t*>units.source.data)[offset] < 128
    return (<const uint8_t*>units.source.data)[offset] < 128


cdef inline uint32_t decode(const uint8_t* data, Py_ssize_t* at, Py_ssize_t length) noexcept nogil:
    """Read one UTF-8 character. Broken bytes cannot lead outside the buffer."""
    cdef Py_ssize_t here = at[0], size, _
    cdef uint32_t code = data[here]
    if code >> 4 == 0xE and here + 2 < length:
        at[0] += 3
        return (code & 15) << 12 | (data[here + 1] & 63) << 6 | (data[here + 2] & 63)
    at[0] += 1
    if code < 0x80:
        return code
    size = 4 if code >= 0xF0 else 2
    if here + size > length:
        return 0xFFFD
    code &= 0x7F >> size
    for _ in range(size - 1):
        code = code << 6 | (data[at[0]] & 63)
        at[0] += 1
    return min(code, 0x10FFFFu)
