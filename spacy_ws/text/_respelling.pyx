"""Gives one spelling to what looks the same in Lao, Tibetan, Burmese and Khmer.

Thai has it only for search, since released models read it as it is typed.
It works in place. Units only merge or trade codes, so their offsets stay in order:

    typed      ນ  ໍ  ້  າ  U+200B  ມ
    units      ນ  ້  ຳ           | ມ      the ຳ also covers the U+200B, and a cut follows it
"""

from cpython.unicode cimport PyUnicode_FromKindAndData
from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libc.string cimport memset

from spacy_ws.text._characters cimport (
    CUT,
    DIGIT,
    LATIN,
    LETTER,
    MARK,
    PAD,
    PUNCTUATION,
    SPACE,
    Source,
    read_units,
    view_text,
)
from spacy_ws.text._scripts cimport (
    ALPHABETIC_COUNT,
    ASAT,
    DOT_BELOW,
    FIRST_ALPHABETIC,
    RESPELLED_SCRIPTS,
    TSHEG,
    ZERO_WIDTH_SPACE,
    alphabet_of,
)

cdef enum:
    NON_JOINER = 0x200C
    JOINER = 0x200D
    AA = 0xE32  # า
    NIKHAHIT = 0xE4D
    TO_LAO = 0x80  # from a Thai character to its counterpart
    COENG = 0x17D2  # which puts the next Khmer consonant below
    LONGEST_STACK = 8  # marks on one letter that are put in order
    MOST_PAIRS = 48
    ALWAYS = 1

# The marks of a letter, in their right order. Those of one string may stand in any order.
KHMER_ORDER = ("\u17c9\u17ca", "".join(map(chr, range(0x17B6, 0x17C6))), "\u17c6\u17c7\u17c8")
ORDERS = (
    ("\u0e31\u0e34\u0e35\u0e36\u0e37\u0e38\u0e39\u0e47", "\u0e48\u0e49\u0e4a\u0e4b\u0e4c",
     "\u0e33"),
    ("\u0ebc", "\u0eb1\u0eb4\u0eb5\u0eb6\u0eb7\u0eb8\u0eb9\u0ebb\u0ecd", "\u0ec8\u0ec9\u0eca\u0ecb",
     "\u0eb3"),
    ("\u0f71", "\u0f72\u0f7a\u0f7b\u0f7c\u0f7d\u0f80", "\u0f74"),
    ("\u103b", "\u103c", "\u103d", "\u103e", "\u1031", "\u102d\u102e\u1032", "\u102f\u1030",
     "\u102b\u102c", "\u1036", "\u1037"),
    KHMER_ORDER,
)
# Two characters, and the one or two that they stand for.
PAIRS = {
    "เเ": "แ", "\u0e4d\u0e32": "\u0e33",
    "ເເ": "ແ", "\u0ecd\u0eb2": "\u0eb3", "ຫນ": "ໜ", "ຫມ": "ໝ", "ຫລ": "ຫຼ",
    "\u0f42\u0fb7": "\u0f43", "\u0f4c\u0fb7": "\u0f4d", "\u0f51\u0fb7": "\u0f52",
    "\u0f56\u0fb7": "\u0f57", "\u0f5b\u0fb7": "\u0f5c", "\u0f40\u0fb5": "\u0f69",
    "\u0f71\u0f72": "\u0f73", "\u0f71\u0f74": "\u0f75", "\u0f71\u0f80": "\u0f81",
    "\u0f92\u0fb7": "\u0f93", "\u0f9c\u0fb7": "\u0f9d", "\u0fa1\u0fb7": "\u0fa2",
    "\u0fa6\u0fb7": "\u0fa7", "\u0fab\u0fb7": "\u0fac", "\u0f90\u0fb5": "\u0fb9",
    "\u0fb2\u0f80": "\u0f76", "\u0fb3\u0f80": "\u0f78",
    "\u1005\u103b": "\u1008", "\u101e\u103c": "\u1029", "\u1025\u103a": "\u1009\u103a",
    "\u17c1\u17b8": "\u17be", "\u17c1\u17b6": "\u17c4", "\u17d2\u178a": "\u17d2\u178f",
}

# Where else something may need mending: after one of the first characters, at one of the second.
SUSPICIOUS = [
    ("\u0e48\u0e49\u0e4a\u0e4b\u0ec8\u0ec9\u0eca\u0ecb", "\u0e32\u0eb2"),
    ("\u103a", "\u1037\u103a"),
    ("၀၁၂၃၄၅၆၇၈၉", "ဝ"),
    ("".join(KHMER_ORDER) + "រ", "\u17d2"),
]
ALWAYS_SUSPICIOUS = "\u0f0c၀၄"

cdef struct Pair:
    uint16_t first, second, new_first, new_second  # the last is 0 if they merge

# What is known of a character.
cdef struct Habits:
    uint8_t rank  # in its order, or 0
    uint8_t first_pair, pair_count  # of those that it starts
    uint32_t as_first, as_second  # a bit for each kind of suspicious pair that it may be in

cdef Pair pairs[MOST_PAIRS]
cdef Habits habits[ALPHABETIC_COUNT + 1]  # the last is for all other characters


cdef inline Habits* habits_of(uint32_t code) noexcept nogil:
    return &habits[min(code - FIRST_ALPHABETIC, <uint32_t>ALPHABETIC_COUNT)]


cdef load_tables():
    cdef Habits* own
    for order in ORDERS:
        for rank, marks in enumerate(order, 1):
            for mark in marks:
                habits_of(ord(mark)).rank = rank
    for number, (old, new) in enumerate(sorted(PAIRS.items())):
        pairs[number] = Pair(ord(old[0]), ord(old[1]), ord(new[0]), ord(new[1:] or "\0"))
        own = habits_of(ord(old[0]))
        own.pair_count += 1
        own.first_pair = number + 1 - own.pair_count
    firsts = sorted({old[0] for old in PAIRS})
    of_pairs = [(one, [old[1] for old in PAIRS if old[0] == one]) for one in firsts]
    for number, (lefts, rights) in enumerate([*SUSPICIOUS, *of_pairs], 1):
        for character in lefts:
            habits_of(ord(character)).as_first |= 1 << number
        for character in rights:
            habits_of(ord(character)).as_second |= 1 << number
    for character in ALWAYS_SUSPICIOUS:
        habits_of(ord(character)).as_second |= ALWAYS


load_tables()


cdef inline void swap(Units* units, int at, int other) noexcept nogil:
    units.code[at], units.code[other] = units.code[other], units.code[at]
    units.kind[at], units.kind[other] = units.kind[other], units.kind[at]


cdef inline uint32_t before(const Units* units, int at) noexcept nogil:
    """The character that this one is attached to, or 0."""
    return units.code[at - 1] if units.gap[at] != CUT else 0


cdef inline uint32_t ahead(const Units* units, int at) noexcept nogil:
    return units.code[at] if at < units.n else 0


cdef void put_in_order(Units* units, int at) noexcept nogil:
    cdef int rank = habits_of(units.code[at]).rank
    for _ in range(LONGEST_STACK):
        if habits_of(before(units, at)).rank <= rank:
            return
        swap(units, at, at - 1)
        at -= 1


cdef void lower_subscript(Units* units, int at) noexcept nogil:
    """A Khmer subscript, which ends at `at`, goes before the vowels and before a subscript រ."""
    for _ in range(LONGEST_STACK):
        if habits_of(before(units, at - 1)).rank:
            swap(units, at - 2, at - 1)
            swap(units, at - 1, at)
            at -= 1
        elif before(units, at - 1) == 0x179A and before(units, at - 2) == COENG:
            swap(units, at - 2, at)
            at -= 2
        else:
            return


cdef inline bint is_burmese_mark(uint32_t code) noexcept nogil:
    return 0x102B <= code <= 0x103E


cdef inline bint ends_syllable(const Units* units, int at) noexcept nogil:
    """Whether a Burmese consonant with an asat stands there."""
    cdef uint32_t mark = ahead(units, at + 1)
    return 0x1000 <= ahead(units, at) <= 0x1021 and (mark == ASAT or mark == DOT_BELOW)


cdef inline bint ends_word(const Units* units, int at, int unread) noexcept nogil:
    """Whether this follows a Burmese letter, and starts no number."""
    cdef bint starts_number = units.kind[unread] == DIGIT or ahead(units, unread) == c"."
    return 0x1000 <= before(units, at) <= 0x103F and not starts_number


cdef void mend_letter(Units* units, int at, int unread) noexcept nogil:
    """What depends on more than one neighbour. The units from `unread` on are still as typed."""
    cdef uint32_t code = units.code[at], left = before(units, at), right = ahead(units, unread)
    cdef bint follows_digit = left and units.kind[at - 1] == DIGIT
    cdef bint starts_syllable = is_burmese_mark(right) or ends_syllable(units, unread)
    if code == 0xF0C:
        units.code[at] = TSHEG
    elif code == DOT_BELOW and left == ASAT:
        swap(units, at, at - 1)
    elif code & ~TO_LAO == AA:  # a tone between the two halves of ำ goes before them
        if 0xE48 <= left & ~TO_LAO <= 0xE4B and before(units, at - 1) & ~TO_LAO == NIKHAHIT:
            swap(units, at - 1, at - 2)
    elif code == 0x1040:  # the digit ၀ for the letter ဝ
        if not follows_digit and (starts_syllable or ends_word(units, at, unread)):
            units.code[at], units.kind[at] = 0x101D, LETTER
    elif code == 0x101D:  # and the other way round
        if 0x1040 <= left <= 0x1049 and not starts_syllable:
            units.code[at], units.kind[at] = 0x1040, DIGIT
    elif code == 0x1044:  # the digit ၄ for the ၎ of ၎င်း
        if not follows_digit and right == 0x1004 and ends_syllable(units, unread):
            units.code[at], units.kind[at] = 0x104E, PUNCTUATION


cdef inline bint merges(Units* units, int at) noexcept nogil:
    """Whether the unit before has taken this one in."""
    cdef uint32_t code = units.code[at], left = before(units, at)
    cdef const Habits* of_left = habits_of(left)
    cdef Pair pair
    if code == left and (units.kind[at] == MARK and of_left.rank or code == ASAT):
        return True
    if code == NON_JOINER or code == JOINER:
        return RESPELLED_SCRIPTS >> alphabet_of(left) & 1
    for pair in pairs[of_left.first_pair:of_left.first_pair + of_left.pair_count]:
        if pair.second == code:
            units.code[at - 1] = pair.new_first
            if pair.new_second == 0:
                units.kind[at - 1] = LETTER if code & ~TO_LAO == AA else units.kind[at - 1]
                return True
            units.code[at] = pair.new_second
            units.kind[at] = MARK if pair.new_second == 0xEBC else units.kind[at]
    return False


cdef inline int skip_zero_width(Units* units, int at, int kept) noexcept nogil:
    """A run of them stays with the word before it, or else with what follows. Returns its end.

    A Latin word, a number or a sign is spared it if it can be, so that others still know them.
    """
    cdef int end = at
    while ahead(units, end) == ZERO_WIDTH_SPACE:
        end += 1
    if kept == 0 and end == units.n:  # the text has nothing else, so it counts as whitespace
        end -= 1
        units.code[end], units.kind[end] = c" ", SPACE
        units.kinds_seen |= 1 << SPACE
    units.gap[end] = CUT
    cdef uint8_t left = units.kind[kept - 1], right = units.kind[end]
    cdef bint is_spared = left == PUNCTUATION or (left in (LATIN, DIGIT) and right == LETTER)
    is_spared &= right != SPACE and (kept == 0 or units.code[kept - 1] != TSHEG)
    if (left == SPACE or is_spared) and end < units.n:
        units.start[end] = units.start[at]
    return end


cdef inline void move(Units* units, int target, int source) noexcept nogil:
    units.code[target], units.kind[target] = units.code[source], units.kind[source]
    units.gap[target], units.start[target] = units.gap[source], units.start[source]


cdef inline int quiet_end(
    const Units* units, int at, uint32_t previous, uint32_t lowest
) noexcept nogil:
    """Where the next thing may need mending. Most text has nothing, and takes no branch here."""
    cdef const Habits* left = habits_of(previous)
    cdef const Habits* own
    cdef uint32_t code
    while at < units.n and previous != COENG:
        code = units.code[at]
        own = habits_of(code)
        if (
            (left.as_first | ALWAYS) & own.as_second
            | (<uint8_t>(own.rank - 1) < left.rank)
            | (code - ZERO_WIDTH_SPACE <= JOINER - ZERO_WIDTH_SPACE)
        ) and code >= lowest:
            break
        at, left = at + 1, own
    return at


cdef inline void mark_tshegs(Units* units) noexcept nogil:
    """One after a letter is part of its word, which no method would think of a punctuation mark."""
    cdef const uint32_t* codes = units.code
    cdef uint8_t* kinds = units.kind
    cdef int at
    for at in range(1, units.n):
        kinds[at] = MARK if (codes[at] == TSHEG) & (codes[at - 1] - 0xF40 < 0x80) else kinds[at]


cdef void respell(Units* units, bint with_thai) noexcept nogil:
    cdef uint32_t lowest = FIRST_ALPHABETIC + TO_LAO * (not with_thai)
    cdef int unread = 0, kept = 0, end, at
    while True:
        end = quiet_end(units, unread, units.code[kept - 1] if kept else 0, lowest)
        for at in range(end - unread if kept < unread else 0):
            move(units, kept + at, unread + at)
        kept, unread = kept + end - unread, end
        if unread == units.n:
            break
        if units.code[unread] == ZERO_WIDTH_SPACE:
            unread = skip_zero_width(units, unread, kept)
            continue
        move(units, kept, unread)
        unread += 1
        mend_letter(units, kept, unread)
        kept += not merges(units, kept)
        units.kinds_seen |= 1u << units.kind[kept - 1]  # which may be a new one
        if habits_of(units.code[kept - 1]).rank:
            put_in_order(units, kept - 1)
        elif before(units, kept - 1) == COENG:
            lower_subscript(units, kept - 1)
    units.start[kept], units.gap[kept], units.n = units.start[units.n], CUT, kept
    memset(units.kind + kept, SPACE, PAD)
    if units.kinds_seen & 1 << PUNCTUATION:
        mark_tshegs(units)


cdef int read_text(object text, Units* units, Arena* arena, bint respells=True) except -1:
    cdef Source source
    view_text(text, &source)
    read_units(&source, units, arena)
    if respells:
        respell(units, False)
    return 0


def fold(text, bint respells=True):
    """`text` as methods see it: one character for each unit."""
    cdef Units units
    cdef Arena arena
    read_text(text, &units, &arena, respells)
    return PyUnicode_FromKindAndData(4, units.code, units.n)
