"""Turns a written number into the elements that are spoken.

    1,500     千 五 百            二〇二四    二 千 二 十 四
    3万20     三 万 二 十         3.14        三 point 一 四
    0120      〇 一 二 〇         as any code
"""

from libc.stdint cimport uint64_t

from spacy_ws.engine._words cimport Py_UNICODE_ISLINEBREAK
from spacy_ws.storage._trie cimport ROOT_BASE, base_of, child, value_of
from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport DIGIT, HAN, KATAKANA, LATIN, SPACE

cdef enum:
    MOST_DIGITS = 20  # that 京 can name
    CODE_REACH = 24  # characters to each side of a group of digits
    PHONE_DIGITS = 9  # at least
    SERIAL_DIGITS = 5  # at least, after a letter; AKB48 and ISO9001 are read as numbers
    CUED_DIGITS = 3  # at least
    CUE_GAP = 3  # characters, as は and a space

# 一 to 九, 十百千, 万億兆京 and 何数幾.
cdef uint32_t[POINT - 1] KANJI = [
    0x4E00, 0x4E8C, 0x4E09, 0x56DB, 0x4E94, 0x516D, 0x4E03, 0x516B, 0x4E5D, 0x5341,
    0x767E, 0x5343, 0x4E07, 0x5104, 0x5146, 0x4EAC, 0x4F55, 0x6570, 0x5E7E,
]
cdef uint8_t[0x2900] ELEMENTS_OF_KANJI  # from U+4E00
for _element in range(1, POINT):
    ELEMENTS_OF_KANJI[KANJI[_element - 1] - 0x4E00] = _element
cdef uint32_t _code
for _code in range(0xA000):
    LOW_BITS_OF_ELEMENTS[_code & 0xFFF] |= element_of(_code) != NO_ELEMENT


cdef int element_of_kanji(uint32_t code) noexcept nogil:
    if code - 0x4E00 >= sizeof(ELEMENTS_OF_KANJI):
        return 0 if code == 0x96F6 else NO_ELEMENT  # 零
    return ELEMENTS_OF_KANJI[code - 0x4E00] or NO_ELEMENT


cdef inline uint32_t code_at(const Units* units, int at) noexcept nogil:
    return units.code[at] if 0 <= at < units.n else 0


cdef inline bint is_arabic(const Units* units, int at) noexcept nogil:
    return c"0" <= code_at(units, at) <= c"9"


cdef inline bint is_kanji_digit(const Units* units, int at) noexcept nogil:
    return 0 <= element_of(code_at(units, at)) < TEN and not is_arabic(units, at)


cdef inline bint is_point(const Units* units, int at) noexcept nogil:
    if units.code[at] == c".":
        return is_arabic(units, at - 1) and is_arabic(units, at + 1)
    return (
        units.code[at] in (0x30FB, 0x70B9)  # ・ and 点
        and 0 <= element_of(code_at(units, at - 1)) <= TEN
        and not is_arabic(units, at - 1)
        and is_kanji_digit(units, at + 1)
    )


cdef bint is_comma(const Units* units, int at) noexcept nogil:
    """Of thousands, as in 1,000 and 一、〇〇〇."""
    cdef bint is_digit
    cdef int k
    if units.code[at] not in (c",", 0x3001):
        return False
    for k in range(-1, 5):
        if units.code[at] == c",":
            is_digit = is_arabic(units, at + k)
        else:
            is_digit = is_kanji_digit(units, at + k)
        if is_digit != (k not in (0, 4)):
            return False
    return True


cdef bint is_blank(const Units* units, int at) noexcept nogil:
    """Circles by themselves stand for something that is left out, as in 〇〇県."""
    cdef int end = at
    while end < at + MOST_DIGITS and code_at(units, end) in (0x3007, 0x25CB):
        end += 1
    return end > at and not (end < units.n and (is_kanji_digit(units, end) or is_point(units, end)))


cdef bint can_follow(const Units* units, int at) noexcept nogil:
    """Whether a unit goes on with the number before it."""
    cdef int kind = element_of(units.code[at]), before = element_of(units.code[at - 1])
    if kind == NO_ELEMENT:
        return is_comma(units, at) or is_point(units, at)
    if kind >= HOW_MANY:  # 十数, but not 3数
        return TEN <= before < HOW_MANY
    if kind < TEN and 0 <= before < TEN:
        return is_arabic(units, at) == is_arabic(units, at - 1)
    return kind >= TEN or before < HOW_MANY


cdef int number_end(const Units* units, int start, int limit) noexcept nogil:
    """`start` is an element."""
    cdef int end = start + 1
    while end < limit and can_follow(units, end):
        end += 1
    return end


# Telling codes from amounts.

cdef inline bint is_dash(uint32_t code) noexcept nogil:
    return code in (c"-", 0x2212, 0x30FC) or 0x2010 <= code <= 0x2015


cdef inline bint is_in_chain(const Units* units, int at) noexcept nogil:
    cdef uint32_t code = code_at(units, at)
    return is_arabic(units, at) or is_dash(code) or code in (c"(", c")", c" ")


cdef inline bint is_inside_word(const Units* units, int at) noexcept nogil:
    """As tel is in Hotel."""
    return units.kind[at] in (LATIN, KATAKANA) and units.kind[at - 1] == units.kind[at]


cdef bint is_cued(const Units* units, int start, Trie cues) noexcept nogil:
    cdef uint64_t node
    cdef int end, at
    for end in range(start, max(start - CUE_GAP - 1, 0), -1):
        node, at = <uint64_t>ROOT_BASE << 16, end - 1
        while at >= 0 and base_of(node):
            node = child(cues.nodes, base_of(node), cues.id_of(units.code[at]))
            at -= 1
            if value_of(node) and not is_inside_word(units, at + 1):
                return True
        if units.kind[end - 1] == DIGIT or units.code[end - 1] in (0x3001, 0x3002):  # 、 and 。
            break
        if Py_UNICODE_ISLINEBREAK(units.code[end - 1]):
            break
    return False


cdef bint is_code(
    const Units* units, int start, int end, bint is_counted, Trie cues
) noexcept nogil:
    """Whether these digits are all or part of a phone number, a postcode or the like."""
    cdef int first = start, last = end, groups = 0, digits = 0, at
    cdef bint has_space = False
    if is_counted and not is_dash(code_at(units, start - 1)):
        return False
    while first > start - CODE_REACH and is_in_chain(units, first - 1):
        first -= 1
    while last < end + CODE_REACH and is_in_chain(units, last):
        last += 1
    while not is_arabic(units, first):
        first += 1
    while not is_arabic(units, last - 1):
        last -= 1
    for at in range(first, last):
        digits += is_arabic(units, at)
        groups += is_arabic(units, at) and not is_arabic(units, at - 1)
        has_space |= units.kind[at] == SPACE
    if digits >= PHONE_DIGITS and starts_phone_number(units, first):
        return True
    if groups == 1:
        at = first - 1 - is_dash(code_at(units, first - 1))
        if digits >= SERIAL_DIGITS and units.kind[at] == LATIN:
            return True
        if units.kind[last] in (HAN, KATAKANA, LATIN):  # a unit that is no listed counter
            return False
    if digits >= CUED_DIGITS and not is_counted and is_cued(units, first, cues):
        return True
    if groups == 2:
        return digits == 7 and is_postcode(units, first)
    return groups > 2 and digits >= PHONE_DIGITS and not (has_space or is_counted)


cdef inline bint starts_phone_number(const Units* units, int at) noexcept nogil:
    cdef uint32_t before = code_at(units, at - 1)
    return before == c"+" or (units.code[at] == c"0" and before not in (c":", c".", c"/"))


cdef inline bint is_postcode(const Units* units, int at) noexcept nogil:
    """Of seven digits in two groups. 500-1000 and 794-1185年 are ranges."""
    cdef bint is_round = units.code[at + 2] == c"0" == code_at(units, at + 7)
    if not is_dash(units.code[at + 3]):
        return False
    return units.code[at + 4] == c"0" or not (is_round or code_at(units, at + 8) == 0x5E74)


# Listing the elements.

cdef inline void add(Number* number, int unit, int kind) noexcept nogil:
    number.elements[number.count] = Element(unit, kind)
    number.count += 1


cdef void add_apart(const Units* units, Number* number, int start, int end) noexcept nogil:
    cdef int at
    for at in range(start, end):
        if element_of(units.code[at]) != NO_ELEMENT:
            add(number, at, element_of(units.code[at]))


cdef void add_named(
    const Units* units, Number* number, int start, int end, int digits
) noexcept nogil:
    """Each digit with the name of its place. A 1 is silent before 十, 百 and 千.

    It is heard in 一千万 and in 一万一千.
    """
    cdef int after = element_of(units.code[end]) if end < number.end else NO_ELEMENT
    cdef int place = digits, digit, at
    cdef bint has_myriad = False, is_round
    for at in range(start, end):
        if element_of(units.code[at]) == NO_ELEMENT:  # a comma
            continue
        place, digit = place - 1, element_of(units.code[at])
        is_round = digit == 1 and place % 4 == 3 and are_zeros(units, at + 1, end)
        if digit > 1 or (digit == 1 and place % 4 == 0):
            add(number, at, digit)
        elif is_round and (place > 3 or MYRIAD <= after < HOW_MANY):
            add(number, at, digit)
        elif digit == 1 and place % 4 == 3 and number.count:
            if MYRIAD <= number.elements[number.count - 1].kind < HOW_MANY:
                add(number, at, digit)
        if digit and place % 4:
            add(number, at, TEN + place % 4 - 1)
        has_myriad |= digit > 0
        if place and place % 4 == 0 and has_myriad:
            add(number, at, MYRIAD + place // 4 - 1)
            has_myriad = False


cdef bint are_zeros(const Units* units, int at, int end) noexcept nogil:
    """The next three digits."""
    cdef int count = 0
    while at < end and count < 3 and element_of(units.code[at]) <= 0:
        count += element_of(units.code[at]) == 0
        at += 1
    return count == 3


cdef inline bint is_rough(const Units* units, int at) noexcept nogil:
    """Whether two kanji digits mean "two or three", as in 二三人, but not in 五月二三日."""
    cdef int first = element_of(units.code[at])
    if first < 2 or element_of(units.code[at + 1]) != first + 1 or units.kind[at - 1] == HAN:
        return False
    return not (at + 2 < units.n and is_point(units, at + 2))


cdef int parse(
    const Units* units, Number* number, bint is_counted, Trie cues, Arena* arena
) except -1 nogil:
    """Fill in a number that has its start and end. `is_counted` says that a counter follows."""
    cdef size_t room = 2 * <size_t>(number.end - number.start)
    cdef int at = number.start, end, digits, first
    cdef bint is_fraction = False, is_apart, is_whole
    number.elements = <Element*>take(arena, room * sizeof(Element))
    number.count, number.has_digits = 0, False
    while at < number.end:
        first = element_of(units.code[at])
        if not 0 <= first < TEN:
            is_fraction = first == NO_ELEMENT
            add(number, at, POINT if is_fraction else first)
            at += 1
            continue
        end, digits = at, 0
        while end < number.end and (0 <= element_of(units.code[end]) < TEN or is_comma(units, end)):
            digits += element_of(units.code[end]) != NO_ELEMENT
            end += 1
        is_whole = at == number.start and end == number.end
        if first == 0 and digits == 2 and is_counted and is_whole:  # as in 04月
            at, digits = at + 1, 1
        is_apart = is_fraction or first == 0 or digits == 1 or digits > MOST_DIGITS
        if is_arabic(units, at):
            number.has_digits = True
            if is_whole and digits == end - at and not is_apart:
                is_apart = is_code(units, at, end, is_counted, cues)
        elif digits == 2:
            is_apart |= is_rough(units, at)
        if is_apart:
            add_apart(units, number, at, end)
        else:
            add_named(units, number, at, end, digits)
        at = end
    number.small_value = small_value(number)
    return 0


cdef int small_value(const Number* number) noexcept nogil:
    cdef int first = number.elements[0].kind
    if number.count == 1:
        return first if first <= TEN else 0
    return 20 if number.count == 2 and first == 2 and number.elements[1].kind == TEN else 0
