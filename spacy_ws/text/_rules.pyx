"""Fixes the gaps that no model should decide, in one pass. docs/rules.md lists the rules."""

from libc.stdint cimport uint32_t

from spacy_ws.support._memory cimport Arena
from spacy_ws.text._addresses cimport mark_address
from spacy_ws.text._characters cimport (
    CLUSTER,
    CUT,
    DIGIT,
    FREE,
    HIRAGANA,
    JOIN,
    KATAKANA,
    LATIN,
    LETTER,
    PUNCTUATION,
    SPACE,
    SYMBOL,
    export_units,
    fix,
    make_word,
)
from spacy_ws.text._identifiers cimport handle_end, identifier_end
from spacy_ws.text._reader cimport Reader, is_alphanumeric, is_letter, is_lower, is_one_of, peek
from spacy_ws.text._respelling cimport read_text
from spacy_ws.text._scripts cimport ALPHABETIC_COUNT, FIRST_ALPHABETIC, TSHEG
from spacy_ws.text._syllables cimport join_syllables

# Sets of kinds.
cdef enum:
    ALPHANUMERIC = 1 << LATIN | 1 << DIGIT
    SIGNS = 1 << PUNCTUATION | 1 << SYMBOL
    KANA = 1 << HIRAGANA | 1 << KATAKANA
    OTHER_LETTERS = ~(ALPHANUMERIC | SIGNS | 1 << SPACE)

cdef enum:
    BLOCK = 256
    SHORT_RUN = 2  # letters


cdef inline uint32_t slot_of(uint32_t code) noexcept nogil:
    return (code ^ code >> 5) & 255


# Most signs are one of these, which always stand alone and need none of `mark_sign`'s tests.
cdef uint32_t COMMON_STOPS[256]
for stop in '!"(),;?[]“”『』《》「」、。':
    COMMON_STOPS[slot_of(ord(stop))] = ord(stop)


cdef inline bint is_common_stop(const Units* units, int at) noexcept nogil:
    return COMMON_STOPS[slot_of(units.code[at])] == units.code[at]


cdef inline bint is_in(int kinds, uint8_t kind) noexcept nogil:
    return kinds >> kind & 1


cdef size_t apply_rules(Units* units, bint has_identifiers) noexcept nogil:
    """Returns the number of characters that it read, beyond one pass."""
    cdef Reader reader = Reader(units, 0, 0, 0, 0, 0)
    cdef const uint8_t* kind = units.kind
    cdef int places[BLOCK]
    cdef int done = 0, count, at, k
    cdef bint has_alphabet = False
    while done < units.n:
        # First list the units that rules concern, without a branch that cannot be predicted.
        count, k = 0, min(done + <int>BLOCK, units.n)
        for at in range(done, k):
            places[count] = at
            count += is_in(ALPHANUMERIC | SIGNS, kind[at]) & (units.code[at] != TSHEG)
            has_alphabet |= units.code[at] - FIRST_ALPHABETIC < <uint32_t>ALPHABETIC_COUNT
        at, done = done, k
        for k in range(count):
            if places[k] >= at:
                at = mark(&reader, places[k], has_identifiers)
        done = max(done, at)
    # A shortcut must never change a result, as short rows are read together.
    if has_alphabet or units.kinds_seen & 1 << LETTER:
        join_syllables(units)
    return reader.steps


cdef inline int mark(Reader* reader, int at, bint has_identifiers) noexcept nogil:
    """Apply the rule for what starts at `at`, and return where that ends."""
    cdef Units* units = reader.units
    if is_common_stop(units, at) & (units.gap[at + 1] != CLUSTER):
        fix(units, at, CUT)
        fix(units, at + 1, CUT)
        return at + 1
    cdef int end = 0, name_end = 0
    if may_start_address(reader, at):
        end = mark_address(reader, at)
        name_end = identifier_end(reader, at) if has_identifiers else 0
    elif has_identifiers and units.code[at] == c"@":
        name_end = handle_end(reader, at)
    if name_end > end:
        make_word(units.gap, at, name_end)
    if end or name_end:
        return max(end, name_end)
    if units.kind[at] == DIGIT:
        return mark_number(reader, at)
    return mark_letters(reader, at) if units.kind[at] == LATIN else mark_sign(reader, at)


cdef inline bint may_start_address(Reader* reader, int at) noexcept nogil:
    """Whether a run of letters and digits starts here, with an ASCII sign after it."""
    cdef const uint32_t* code = reader.units.code
    cdef bint may_start = is_alphanumeric(code[at]) or code[at] == c"_"
    if not may_start or (at and is_alphanumeric(code[at - 1])):
        return False
    while at < reader.units.n and is_alphanumeric(code[at]):
        reader.steps += 1
        at += 1
    return at < reader.units.n and 32 < code[at] < 128


cdef inline int digits_end(Reader* reader, int at) noexcept nogil:
    while reader.units.kind[at] == DIGIT:
        reader.steps += 1
        at += 1
    return at


cdef int mark_number(Reader* reader, int start) noexcept nogil:
    """Join a number's inside. The model decides its ends, since 3.5% may be one word."""
    cdef int end = digits_end(reader, start), at
    if end - start <= 3:
        while peek(reader, end) == u"," and digits_end(reader, end + 1) == end + 4:
            end += 4
    while peek(reader, end) == u"." and reader.units.kind[end + 1] == DIGIT:
        end = digits_end(reader, end + 1)
    for at in range(start + 1, end):
        fix(reader.units, at, JOIN)
    return end


cdef int mark_letters(Reader* reader, int start) noexcept nogil:
    """Join a run of letters. The model decides the ends of a short one, as T恤 may be one word."""
    cdef Units* units = reader.units
    cdef int end = start + 1, whole = 0
    while units.gap[end] == CLUSTER or units.kind[end] == LATIN:
        fix(units, end, JOIN)
        reader.steps += 1
        end += 1
    cdef Py_UCS4 following = peek(reader, end)
    if following == u"+" and peek(reader, end + 1) == u"+" and peek(reader, end + 2) != u"+":
        whole = end + 2
    elif following == u"#" and end == start + 1 and is_one_of(units.code[start] | 32, "cfj"):
        whole = end + 1
    elif following == u"." and end == start + 1 and peek(reader, start - 1) != u".":
        whole = abbreviation_end(reader, start)
    if whole:
        make_word(units.gap, start, whole)
    elif end - start > SHORT_RUN:
        fix(units, start, CUT * is_in(OTHER_LETTERS, units.kind[start - 1]))
        fix(units, end, CUT * is_in(OTHER_LETTERS, units.kind[end]))
    return whole or end


cdef int abbreviation_end(Reader* reader, int start) noexcept nogil:
    """The end of two or more letters that each have a full stop, as in U.S., or 0."""
    cdef int end = start
    while is_letter(peek(reader, end)) and peek(reader, end + 1) == u".":
        end += 2
    return end if end >= start + 4 and reader.units.kind[end] != LATIN else 0


cdef inline bint is_invisible(Py_UCS4 code) noexcept nogil:
    """Controls, zero-width spaces, marks of direction, and the byte-order mark."""
    return (
        code < 32 or 0x7F <= code < 0xA0 or code in (0xAD, 0x61C, 0x180E, 0xFEFF)
        or 0x200B <= code <= 0x200F or 0x202A <= code <= 0x202E or 0x2060 <= code <= 0x206F
    )


cdef inline bint is_dash(Py_UCS4 code) noexcept nogil:
    return code in (u"-", u"−", u"─") or u"‐" <= code <= u"―"


cdef inline bint is_middle_dot(Py_UCS4 code) noexcept nogil:
    return code in (u"·", u"•", u"‧", u"・", u"゠")


cdef bint stands_apart(const Units* units, int at) noexcept nogil:
    """Whether this sign may not be the first or last character of a longer word."""
    cdef Py_UCS4 code = units.code[at], before = units.code[at - 1] if at else 0
    if code in (u"~", u"〜"):  # after kana, it lengthens a vowel
        return not (is_in(KANA, units.kind[at - 1]) or (before == code and units.gap[at] == FREE))
    if code == u".":  # Thai and Lao have it only in abbreviations
        return not 0xE01 <= before <= 0xEFF
    if units.kind[at] == SYMBOL:
        return is_one_of(code, "+<=>`|") or code == u"∶" or is_dash(code) or is_invisible(code)
    # Units of measure, the ditto mark, Tibetan's dot between syllables, and Burmese words.
    return not (code in (u"%", u"‰", u"‱", u"′", u"″", u"〃", u"་", u"༌") or u"၌" <= code <= u"၏")


cdef bint may_link(Reader* reader, int at) noexcept nogil:
    """Whether this sign could be inside a word, as in e-mail, 10:30 or ジョン・スミス."""
    cdef uint8_t left = reader.units.kind[at - 1], right = reader.units.kind[at + 1]
    if is_in(SIGNS | 1 << SPACE, left) or is_in(SIGNS | 1 << SPACE, right):
        return False
    cdef Py_UCS4 code = peek(reader, at)
    cdef bint between_digits = left == DIGIT and right == DIGIT
    if is_dash(code):
        return not between_digits
    if is_middle_dot(code) or (code == u"=" and left == KATAKANA and right == KATAKANA):
        return True
    if not (is_in(ALPHANUMERIC, left) and is_in(ALPHANUMERIC, right)):
        return False
    if code == u".":  # in cats.Dogs it ends a sentence, and in ASP.NET it does not
        return not is_capital(peek(reader, at + 1)) or is_capital(peek(reader, at - 1))
    return is_one_of(code, "/'_&") or code == u"’" or (code in (u":", u"∶") and between_digits)


cdef inline bint is_capital(Py_UCS4 code) noexcept nogil:
    return is_letter(code) and not is_lower(code)


cdef inline bint may_repeat(Py_UCS4 code) noexcept nogil:
    """Whether a run of this sign could be one word, as in …… or **."""
    return is_one_of(code, ".*_~=+#'`/<>") or code in (u"…", u"‥", u"・", u"〜") or is_dash(code)


cdef inline bint is_prefix(Reader* reader, int at) noexcept nogil:
    """As in #1 or @name, which the model may keep whole."""
    cdef uint8_t left = reader.units.kind[at - 1], right = reader.units.kind[at + 1]
    return peek(reader, at) and is_in(ALPHANUMERIC, right) and not is_in(ALPHANUMERIC, left)


cdef int mark_sign(Reader* reader, int start) noexcept nogil:
    cdef Units* units = reader.units
    cdef Py_UCS4 code = units.code[start]
    cdef int end = start + 1
    if not stands_apart(units, start):
        return end
    if is_link(reader, start):
        units.first_link, units.last_link = units.first_link or start, start
        if may_link(reader, start):
            return end
    if code in (u"#", u"@") and is_prefix(reader, start):
        fix(units, start, CUT)
        return end
    while units.gap[end] == CLUSTER or (
        end < units.n and units.code[end] == code and may_repeat(code)
    ):
        reader.steps += 1
        end += 1
    fix(units, start, CUT)
    fix(units, end, CUT)
    return end


cdef bint settle_links(Units* units, uint8_t* decided) noexcept nogil:
    """Keep a chain such as 2025/03/14 whole if `decided` cuts at none of its signs, and else cut
    at all of them. Fixes both sets of gaps, and returns whether it changed a decision."""
    cdef Reader reader = Reader(units, 0, 0, 0, 0, 0)
    cdef int at = units.first_link, first
    cdef bint is_cut, has_changed = False
    cdef uint8_t gap
    while at <= units.last_link:
        if not is_link(&reader, at):
            at += 1
            continue
        first, is_cut = at, False
        while is_in(ALPHANUMERIC, units.kind[at]) or is_link(&reader, at):
            if is_in(SIGNS, units.kind[at]):
                is_cut |= decided[at] == CUT or decided[at + 1] == CUT
            at += 1
        gap = CUT if is_cut else JOIN
        for first in range(first, at + 1):
            if units.gap[first] == FREE and (
                (first < at and is_in(SIGNS, units.kind[first]))
                or is_in(SIGNS, units.kind[first - 1])
            ):
                has_changed |= is_cut and decided[first] != CUT
                units.gap[first] = decided[first] = gap
    return has_changed


cdef inline bint is_link(Reader* reader, int at) noexcept nogil:
    """A dash between digits is always cut, but still belongs to its chain."""
    cdef const Units* units = reader.units
    if not is_in(SIGNS, units.kind[at]) or is_common_stop(units, at) or not stands_apart(units, at):
        return False
    return may_link(reader, at) or (
        is_dash(units.code[at]) and units.kind[at - 1] == units.kind[at + 1] == DIGIT
    )


def units_of(text, bint rules, bint respells=True):
    cdef Units units
    cdef Arena arena
    read_text(text, &units, &arena, respells)
    if rules:
        apply_rules(&units, True)
    return export_units(&units)


def count_steps(text):
    """How many characters the rules read in `text`."""
    cdef Units units
    cdef Arena arena
    read_text(text, &units, &arena)
    return units.n + apply_rules(&units, True)
