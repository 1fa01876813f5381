from libc.stdint cimport uint32_t

from spacy_ws.text._characters cimport (
    HAN,
    HIRAGANA,
    KATAKANA,
    LETTER,
    MARK,
    NUMERAL,
    Units,
    is_han,
)

# Their numbers are part of the file format. A set of scripts has a bit for each.
cpdef enum:
    NO_SCRIPT = 0  # spaces, digits, signs and Latin letters, which every language has
    HAN_SCRIPT = 1
    KANA_SCRIPT = 2
    THAI_SCRIPT = 3
    LAO_SCRIPT = 4
    TIBETAN_SCRIPT = 5
    BURMESE_SCRIPT = 6
    KHMER_SCRIPT = 7
    OTHER_SCRIPT = 8
    SCRIPT_COUNT = 9

cpdef enum:
    ALL_SCRIPTS = (1 << SCRIPT_COUNT) - 2
    RESPELLED_SCRIPTS = (1 << OTHER_SCRIPT) - (1 << LAO_SCRIPT)  # Lao to Khmer

# The blocks of the alphabets from Thai to Khmer lie in this range.
cdef enum:
    FIRST_ALPHABETIC = 0xE00
    ALPHABETIC_COUNT = 0xA00

cdef enum:
    TSHEG = 0xF0B  # the dot that ends a Tibetan syllable
    ZERO_WIDTH_SPACE = 0x200B
    DOT_BELOW = 0x1037  # Burmese
    ASAT = 0x103A

# Sets of kinds.
cdef enum:
    OF_HAN = 1 << HAN | 1 << NUMERAL
    OF_KANA = 1 << HIRAGANA | 1 << KATAKANA


cdef inline int alphabet_of(uint32_t code) noexcept nogil:
    """By its block, so that its signs and digits count too."""
    if code - FIRST_ALPHABETIC < 0x2A0:
        if code < 0xF00:
            return THAI_SCRIPT + (code >= 0xE80)
        return TIBETAN_SCRIPT + (code >= 0x1000)
    return KHMER_SCRIPT if code >> 7 == 0x1780 >> 7 else NO_SCRIPT


cdef inline int script_at(const Units* units, int at) noexcept nogil:
    """That of a letter, or of an alphabet's mark. `at` may be in the padding."""
    cdef int kind = units.kind[at], alphabet
    if kind == LETTER or kind == MARK:
        alphabet = alphabet_of(units.code[at])
        return alphabet if alphabet or kind == MARK else OTHER_SCRIPT
    if kind == HIRAGANA or kind == KATAKANA:
        return KANA_SCRIPT
    return HAN_SCRIPT if is_han(units, at) else NO_SCRIPT


cdef int run_end(const Units* units, int start, uint32_t scripts) noexcept nogil
cdef void keep_foreign_runs(Units* units, uint32_t known) noexcept nogil
