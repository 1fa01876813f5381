"""Joins the gaps that an alphabet's spelling puts inside a syllable. docs/rules.md lists them."""

from libc.stdint cimport uint8_t, uint32_t

from spacy_ws.text._characters cimport FREE, JOIN, make_word
from spacy_ws.text._scripts cimport ALPHABETIC_COUNT, ASAT, DOT_BELOW, FIRST_ALPHABETIC

cdef enum:
    IS_LETTER = 1  # or a mark; no rule applies beside anything else
    NEEDS_NEXT = 2
    NEEDS_PREVIOUS = 4
    IS_FINAL = 8  # a mark which shows that its consonant ends a syllable
    IS_TIBETAN = 16  # where only an affix is cut from the letters before it
    MAY_BE_AFFIX = 32
    MAY_END_CLAUSE = 64  # with neither a tsheg nor a shad after it

cdef enum:
    KHAN = 0x17D4  # ។


def _between(first, last):
    return "".join(map(chr, range(ord(first), ord(last) + 1)))


ROLES = {
    IS_LETTER: _between("ก", "ฮ") + _between("ะ", "\u0e3a") + _between("เ", "ๅ")
    + _between("\u0e47", "\u0e4e") + _between("ກ", "ຮ") + _between("ະ", "ໄ")
    + _between("\u0ec8", "\u0ece") + _between("ໜ", "ໟ") + _between("ཀ", "\u0fbc") + "\u0f0b"
    + _between("က", "ဿ") + _between("ក", "\u17d3"),
    NEEDS_NEXT: _between("เ", "ไ") + _between("ເ", "ໄ") + "\u0eb1\u0ebb\u1039\u17d2",
    NEEDS_PREVIOUS: "ะาๅະາຽ\u0eb3\u0ebc\u0f0bဿ" + _between("\u102b", "\u103e"),
    IS_FINAL: "\u0ecc\u1039\u103a\u17cb\u17cc\u17cd",
    IS_TIBETAN: _between("ཀ", "\u0f7e") + _between("\u0f80", "\u0fbc"),
    MAY_BE_AFFIX: "རསའ",
    MAY_END_CLAUSE: "ཀག",
}
cdef uint8_t roles[ALPHABETIC_COUNT + 1]  # the last is for all other characters
for role, characters in ROLES.items():
    for character in characters:
        roles[ord(character) - FIRST_ALPHABETIC] |= role


cdef inline uint8_t roles_of(uint32_t code) noexcept nogil:
    return roles[min(code - FIRST_ALPHABETIC, <uint32_t>ALPHABETIC_COUNT)]


cdef inline bint is_joined(uint8_t left, uint8_t own, uint8_t right) noexcept nogil:
    """Whether a character stays with the one before it. No branch could be predicted."""
    cdef bint may_be_edge = own & MAY_BE_AFFIX | left & MAY_END_CLAUSE
    cdef bint is_in_tibetan_syllable = (left & own & IS_TIBETAN != 0) & (not may_be_edge)
    cdef bint is_bound = left & NEEDS_NEXT | own & NEEDS_PREVIOUS | right & IS_FINAL != 0
    return left & own & IS_LETTER & (is_bound | is_in_tibetan_syllable)


cdef void join_syllables(Units* units) noexcept nogil:
    cdef const uint32_t* code = units.code
    cdef uint8_t* gap = units.gap
    cdef int n = units.n, at
    cdef uint8_t left = 0, own = roles_of(code[0]), right
    cdef uint32_t following
    for at in range(n):
        following = code[at + 1] if at + 1 < n else 0
        if following == DOT_BELOW and at + 2 < n and code[at + 2] == ASAT:
            right = roles_of(DOT_BELOW) | IS_FINAL
        else:
            right = roles_of(following)
        gap[at] |= JOIN * (is_joined(left, own, right) & (gap[at] == FREE))
        if following == KHAN and at and code[at] == 0x179B and code[at - 1] == KHAN:
            make_word(gap, at - 1, at + 2)  # ។ល។, which is "etc."
        left, own = own, right
