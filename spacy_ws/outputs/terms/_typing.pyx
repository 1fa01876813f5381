"""Gives search one spelling of what people type in several ways, in the alphabets.

It writes new units. One that is dropped joins the one before it, and one that is added covers no
text:

    typed      ช  ้  า  า  า      ༀ         ད  པ        ས
    units      ช  ้  า            ཨ  ོ  ཾ     ད  པ  འ  ་  ས
"""

from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memset

from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport CLUSTER, CUT, FREE, LETTER, MARK, PAD, SPACE
from spacy_ws.text._respelling cimport respell
from spacy_ws.text._scripts cimport (
    KHMER_SCRIPT,
    LAO_SCRIPT,
    THAI_SCRIPT,
    TIBETAN_SCRIPT,
    TSHEG,
    alphabet_of,
)

cdef enum:
    TO_LAO = 0x80  # from a Thai character to its counterpart
    LONGEST_WORD = 10  # that is looked for around a doubled letter
    LONGEST_CLUSTER = 12
    U = 0x17BB  # Khmer's ុ, as which either shifter is drawn under a vowel above
    MUUSIKATOAN = 0x17C9
    TRIISAP = 0x17CA
    BA = 0x1794
    OM = 0xF00
    SMALL_A = 0xF60  # འ

cdef float COMMON_WORD = 12  # in nats, at most


cdef int begin_copy(const Units* units, Units* copy, size_t added, Arena* arena) except -1 nogil:
    cdef size_t room = units.n + added + 1
    copy[0] = units[0]
    copy.code = <uint32_t*>take(arena, room * sizeof(uint32_t))
    copy.start = <int32_t*>take(arena, room * sizeof(int32_t))
    copy.kind = <uint8_t*>memset(take(arena, room + 2 * PAD), SPACE, room + 2 * PAD) + PAD
    copy.gap, copy.n = <uint8_t*>take(arena, room), 0
    return 0


cdef inline void add(Units* copy, uint32_t code, int kind, int gap, int start) noexcept nogil:
    copy.code[copy.n], copy.kind[copy.n] = code, kind
    copy.gap[copy.n], copy.start[copy.n] = gap, start
    copy.kinds_seen |= 1u << kind
    copy.n += 1


cdef inline void keep(Units* copy, const Units* units, int at) noexcept nogil:
    add(copy, units.code[at], units.kind[at], units.gap[at], units.start[at])


cdef inline void end_copy(Units* units, Units* copy) noexcept nogil:
    copy.start[copy.n], copy.gap[copy.n] = units.start[units.n], CUT
    units[0] = copy[0]


cdef inline uint32_t code_at(const Units* units, int at) noexcept nogil:
    return units.code[at] if 0 <= at < units.n else 0


# Thai and Lao

cdef bint is_doubled_in_a_word(
    const Units* units, Kernel kernel, int at, bint at_its_end
) noexcept nogil:
    """Whether a common word ends, or else starts, with the two letters that start here.

    Word lists hold drawn-out spellings too, so it must be commoner than it is with one letter.
    """
    cdef float with_one, with_two
    cdef int size, start
    for size in range(3, LONGEST_WORD + 1):
        start = at + 2 - size if at_its_end else at
        if start >= 0 and start + size <= units.n:
            with_one = kernel.rarity(units.code + start + (not at_its_end), size - 1)
            with_two = kernel.rarity(units.code + start, size)
            if with_two < min(with_one, COMMON_WORD):
                return True
    return False


cdef int copy_lengthened(Units* copy, const Units* units, Kernel kernel, int at) noexcept nogil:
    """A run of one letter, as short as it should be. Returns its end."""
    cdef uint32_t code = units.code[at], as_thai = code & ~TO_LAO
    cdef int end = at + 1, count, k
    while code_at(units, end) == code and units.gap[end] == FREE:
        end += 1
    count = end - at
    if as_thai in (0xE30, 0xE32, 0xE45):  # ะ, า and ๅ
        count = 1
    elif count > 2 and as_thai <= 0xE2E:
        # A last consonant with a vowel starts the next word, as in แบบบ้าน.
        if units.kind[end] == MARK or 0xE30 <= code_at(units, end) & ~TO_LAO <= 0xE33:
            end, count = end - 1, count - 1
        if count > 2 and is_doubled_in_a_word(units, kernel, at, True):
            count = 3 if count == 3 and units.kind[end] == LETTER else 2  # as in ระบบบริหาร
        elif count > 3 or (count == 3 and not is_doubled_in_a_word(units, kernel, at + 1, False)):
            count = 1
    for k in range(at, at + count):
        keep(copy, units, k)
    return end


# Khmer

cdef uint32_t right_shifter(const Units* units, int at) noexcept nogil:
    """For one of three marks that look alike under a vowel above. Its consonants tell which."""
    cdef bint has_vowel_above = False, is_strong = False, has_ba = False
    cdef int first = at, end = at + 1, k
    while units.gap[first] == CLUSTER and first > at - LONGEST_CLUSTER:
        first -= 1
    while units.gap[end] == CLUSTER and end < at + LONGEST_CLUSTER:
        end += 1
    for k in range(first, end):
        has_vowel_above |= <Py_UCS4>units.code[k] in u"\u17b7\u17b8\u17b9\u17ba\u17be\u17d0"
        has_vowel_above |= units.code[k] == 0x17B6 and code_at(units, k + 1) == 0x17C6  # ាំ
        is_strong |= <Py_UCS4>units.code[k] in u"កខចឆដឋណតថផសហឡអ"
        has_ba |= units.code[k] == BA
    if not has_vowel_above or (has_ba and units.code[at] == TRIISAP):
        return units.code[at]
    return TRIISAP if is_strong and not has_ba else MUUSIKATOAN


# Tibetan

cdef inline bint is_silent(const Units* copy, const Units* units, int at) noexcept nogil:
    """A mark of emphasis, or a tsheg that only fills the line."""
    cdef uint32_t code = units.code[at]
    if units.gap[at] == CUT:
        return False
    return code in (0xF35, 0xF37) or code == TSHEG == copy.code[copy.n - 1]


cdef int mend_typing(Units* units, Kernel kernel, Arena* arena) except -1 nogil:
    """The units must be respelled, and are so afterwards."""
    cdef size_t added = 0
    cdef bint is_changed = False
    cdef Units copy
    cdef uint32_t code
    cdef int at, script
    for at in range(units.n):
        added += 2 * (units.code[at] == OM)
    begin_copy(units, &copy, added, arena)
    at = 0
    while at < units.n:
        code, script = units.code[at], alphabet_of(units.code[at])
        if script in (THAI_SCRIPT, LAO_SCRIPT) and units.kind[at] == LETTER:
            at = copy_lengthened(&copy, units, kernel, at)
            continue
        if code == OM:
            add(&copy, 0xF68, LETTER, units.gap[at], units.start[at])
            add(&copy, 0xF7C, MARK, CLUSTER, units.start[at + 1])
            add(&copy, 0xF7E, MARK, CLUSTER, units.start[at + 1])
        elif not (script == TIBETAN_SCRIPT and is_silent(&copy, units, at)):
            keep(&copy, units, at)
        if script == KHMER_SCRIPT and code in (U, MUUSIKATOAN, TRIISAP):
            copy.code[copy.n - 1] = right_shifter(units, at)
            is_changed |= copy.code[copy.n - 1] != code
        at += 1
    is_changed |= added > 0 or copy.n != units.n
    end_copy(units, &copy)
    if is_changed:
        respell(units, True)
    return 0


cdef inline bint is_in_syllable(uint32_t code) noexcept nogil:
    return 0xF40 <= code <= 0xFBC


cdef bint lost_final_a(const Units* units, const uint8_t* cuts, int at) noexcept nogil:
    """Whether an affix starts here, after only a prefix and a root, which need an འ by themselves.

    A ས or ར may instead be the word's own last letter, so it counts only where the model cut.
    """
    cdef uint32_t code = units.code[at], after = code_at(units, at + 1)
    if code not in (SMALL_A, 0xF62, 0xF66) or at < 2 or is_in_syllable(code_at(units, at - 3)):
        return False
    if <Py_UCS4>units.code[at - 2] not in u"གདབམའ" or not 0xF40 <= units.code[at - 1] <= 0xF68:
        return False
    if code == SMALL_A:
        return <Py_UCS4>after in u"\u0f72\u0f7cམང"
    return cuts[at] == CUT and not is_in_syllable(after)


cdef bint restore_final_a(Units* units, const uint8_t* cuts, Arena* arena) except -1 nogil:
    """Returns whether any word had lost one. `cuts` are those that the model made of the units."""
    cdef size_t added = 0
    cdef Units copy
    cdef int at
    for at in range(units.n):
        added += 2 * lost_final_a(units, cuts, at)
    if added == 0:
        return False
    begin_copy(units, &copy, added, arena)
    for at in range(units.n):
        if lost_final_a(units, cuts, at):
            add(&copy, SMALL_A, LETTER, FREE, units.start[at])
            add(&copy, TSHEG, MARK, FREE, units.start[at])
            add(&copy, units.code[at], LETTER, CUT, units.start[at])
        else:
            keep(&copy, units, at)
    end_copy(units, &copy)
    return True
