"""Writes a number in plain digits, however it was typed: 1,500 and 千五百 both give 1500."""

from libc.stdint cimport int64_t

from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport CUT, DIGIT, NUMERAL

cdef enum:
    LONGEST_WITH_UNITS = 32  # characters
    MOST_DIGITS = 20
    MYRIAD = 10000

cdef int64_t TRILLION = 1000000000000
cdef int64_t MOST = 1000000000000000000
cdef uint32_t ONE_TO_NINE[9]
ONE_TO_NINE[:] = [ord(numeral) for numeral in "一二三四五六七八九"]


cdef inline int64_t value_of(Py_UCS4 code) noexcept nogil:
    """Of a digit or a numeral; otherwise -1."""
    if u"0" <= code <= u"9":
        return <int>code - c"0"
    if code in u"〇○零":
        return 0
    if code in u"两兩":
        return 2
    if code in u"万萬亿億兆":
        return MYRIAD if code in u"万萬" else TRILLION if code == u"兆" else MYRIAD * MYRIAD
    if code in u"十廿百千":
        return 10 if code == u"十" else 20 if code == u"廿" else 100 if code == u"百" else 1000
    cdef int digit
    for digit in range(9):
        if code == ONE_TO_NINE[digit]:
            return digit + 1
    return -1


cdef bint is_counter(uint32_t code) noexcept nogil:
    """Whether numerals before this character are a number, and not the start of a word."""
    return <Py_UCS4>code in (
        u"年月日号時时分秒点週周天世代期届次回度級级歳岁才人名位个個件条條章節节項项款巻卷冊册頁页話话集"
        u"円元角块銭本枚匹頭头台部階楼层丁番区班組组倍割軒杯着足种類张只家座場场斤米里泊"
        u"圆種社校店戸户票勝胜敗败曲通羽機机両辆畳坪段席問问色県县箇吨克份篇首瓶双套间所支股折季"
    )


cdef int amount_end(const Units* units, const uint32_t* keys, int start, int limit) noexcept nogil:
    """Of the digits and numerals from `start`, with the commas and points between digits."""
    cdef int at = start
    while at < limit:
        if at > start and units.kind[at - 1] == units.kind[at] == DIGIT and units.gap[at] == CUT:
            break
        if units.kind[at] == DIGIT or units.kind[at] == NUMERAL:
            at += 1
        elif units.kind[at - 1] == units.kind[at + 1] == DIGIT and at + 1 < limit and (
            keys[at] == c"." or (keys[at] == c"," and is_group(units, at + 1))
        ):
            at += 1
        else:
            break
    return at


cdef inline bint is_group(const Units* units, int at) noexcept nogil:
    return units.kind[at + 1] == units.kind[at + 2] == DIGIT and units.kind[at + 3] != DIGIT


cdef int64_t with_units(const uint32_t* keys, int start, int end, bint is_clipped) noexcept nogil:
    """The value of a number such as 3万5千, or -1 if its units are out of order.

        character   3    万      5       千
        digits      3    -       5       -
        group       0    0       0       5000
        total       0    30000   30000   30000
    """
    cdef int64_t total = 0, group = 0, digits = -1, small = MYRIAD, large = MOST, value
    cdef int64_t divisor = 0, last_unit = 0  # the first is set by a decimal point
    cdef int at
    for at in range(start, end):
        value = value_of(keys[at])
        if keys[at] == c",":
            continue
        if digits >= 100 * MYRIAD or divisor >= MYRIAD or (value < 0 and divisor):
            return -1
        if value < 0:
            divisor = 1
        elif value < 10:
            digits, divisor = max(digits, 0) * 10 + value, divisor * 10
        elif value < MYRIAD:
            if value >= small or digits > 9 or divisor:
                return -1
            group += value * (1 if digits < 0 else digits)
            digits, small = -1, value
        elif last_unit == MYRIAD and digits < 0 and value == MYRIAD * MYRIAD and large == MYRIAD:
            total, large = total * value if total < MOST // value else -MOST, TRILLION  # 万亿
        else:
            group += max(digits, 0)
            if value >= large or group == 0:
                return -1
            total += value * group // max(divisor, 1)
            group, digits, small, large, divisor = 0, -1, MYRIAD, value, 0
        last_unit = value if value > 9 else last_unit
    if is_clipped and digits > 0 and value_of(keys[end - 2]) == last_unit:
        return total + group + digits * last_unit // 10
    return -1 if digits >= small or divisor else total + group + max(digits, 0)


cdef inline bint is_range(const uint32_t* keys, int start, int end) noexcept nogil:
    """As 三四 is, for three or four."""
    if end - start != 2 or keys[start] < 128:
        return False
    return 1 < value_of(keys[start]) + 1 == value_of(keys[start + 1]) < 10


cdef int write_amount(
    const uint32_t* keys, int start, int end, bint is_clipped, Text* text, Arena* arena
) except -1 nogil:
    """It is None if they make no number, as 万一 does not.

    `is_clipped` reads 三百五 as 350, as Chinese does, and not as 305.
    """
    cdef uint32_t* codes = <uint32_t*>take(arena, (<size_t>end - start + MOST_DIGITS) * 4)
    cdef int at, length = 0
    cdef int64_t value = -1
    for at in range(start + (end - start == 2 and keys[start] == c"0"), end):  # 03月 is 3月
        value = value_of(keys[at])
        if value > 9 or is_range(keys, start, end):
            break
        if keys[at] != c",":
            codes[length] = c"0" + value if value >= 0 else keys[at]
            length += 1
    else:
        text[0] = Text(codes, length)
        return 0
    cdef bint is_readable = end - start <= LONGEST_WITH_UNITS and not is_range(keys, start, end)
    value = with_units(keys, start, end, is_clipped) if is_readable else -1
    text[0] = Text(codes + <int>MOST_DIGITS, 0)
    if value <= 0:
        text.codes = NULL
    while value > 0:
        text[0] = Text(text.codes - 1, text.length + 1)
        codes[MOST_DIGITS - text.length] = c"0" + value % 10
        value //= 10
    return 0
