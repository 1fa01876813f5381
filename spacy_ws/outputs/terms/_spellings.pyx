"""Terms by which a query finds a word that a document spells or cuts in another way.

    document             also has
    いやほんを           イヤホン         which the query いやほん asks for too
    申し込み書           申込, 込書       as the query 申込書 does
    ဒေါ်ခင်သီတာ          ခင်, သီတာ        what the name gives without its title
"""

from libc.stdint cimport uint32_t

from spacy_ws.outputs.terms._output cimport flush, is_of, put_string
from spacy_ws.outputs.terms._pieces cimport CONTENT
from spacy_ws.storage._roles cimport UNKNOWN_RARITY
from spacy_ws.text._characters cimport CUT, FREE, HIRAGANA, KATAKANA, LETTER, MARK
from spacy_ws.text._scripts cimport BURMESE_SCRIPT, OF_HAN, OF_KANA, alphabet_of
from spacy_ws.text._strings cimport string_of

cdef enum:
    SHORTEST_KANA = 3
    LONGEST_KANA = 12
    NAME_SYLLABLES = 5  # at most

cdef enum:
    TO_KATAKANA = 0x60
    LONG_VOWEL = 0x30FC
    LONGEST_SYLLABLE = 16

# How rare the usual spelling may be, in nats. Three kana are often a word by chance, as ている is.
cdef float COMMON_SHORT = 11.25, COMMON_LONG = 15

# The last two are also common words, so they count only at the start of a phrase.
TITLES = """
ဒေါ် ဦး မောင် ဒေါက်တာ ဆရာ ဆရာမ ဗိုလ် ဗိုလ်ချုပ် ဗိုလ်မှူး သခင် စော နော် စိုင်း နန်း ကို မ
""".split()
cdef dict TITLES_BY_START = {}
for _title in TITLES:
    TITLES_BY_START.setdefault(ord(_title[0]), []).append((_title, _title in TITLES[-2:]))


cdef inline uint32_t in_other_kana(uint32_t code) noexcept nogil:
    if 0x3041 <= code <= 0x3096:
        return code + TO_KATAKANA
    return code - TO_KATAKANA if 0x30A1 <= code <= 0x30F6 else code


cdef inline int kana_end(const Units* units, int start) noexcept nogil:
    """Of the run of one kind of kana that starts here."""
    cdef int end = start + 1
    while end < units.n and (units.kind[end] == units.kind[start] or units.code[end] == LONG_VOWEL):
        end += 1
    return end


cdef bint is_usually_other(
    const Units* units, Kernel kernel, int start, int end, uint32_t* other, bint is_part=False
) noexcept nogil:
    """Whether these kana are no word, and in the other kana a common one. It fills in `other`.

    A part of a longer run may be a word, as まうす is in わいやれすまうす.
    """
    cdef int size = end - start, k
    for k in range(size):
        other[k] = in_other_kana(units.code[start + k])
    cdef float rarest = COMMON_SHORT if size == SHORTEST_KANA else COMMON_LONG
    if kernel.rarity(other, size) >= rarest:
        return False
    return kernel.rarity(units.code + start, size) >= (COMMON_LONG if is_part else UNKNOWN_RARITY)


cdef bint is_all_other(const Units* units, Kernel kernel, int start, int end) noexcept nogil:
    """Whether a run is such words from end to end, taking the longest each time."""
    cdef uint32_t other[LONGEST_KANA]
    cdef int first = start, last
    if kernel.rarity(units.code + start, end - start) < UNKNOWN_RARITY:
        return False
    while start < end:
        last = min(end, start + LONGEST_KANA)
        while last - start >= SHORTEST_KANA:
            if is_usually_other(units, kernel, start, last, other, start > first):
                break
            last -= 1
        if last - start < SHORTEST_KANA or (last < end and units.kind[start] == KATAKANA):
            return False
        start = last
    return True


cdef int in_usual_kana(Units* units, Kernel kernel) except -1 nogil:
    """For a query. A short run of hiragana after a kanji is rather its ending."""
    cdef int start = 0, end, kind, at
    cdef bint may_be_ending
    while start < units.n:
        kind = units.kind[start]
        end = kana_end(units, start) if OF_KANA >> kind & 1 else start + 1
        may_be_ending = kind == HIRAGANA and OF_HAN >> units.kind[start - 1] & 1
        if end - start >= SHORTEST_KANA + may_be_ending:
            if is_all_other(units, kernel, start, end):
                for at in range(start, end):
                    if units.code[at] != LONG_VOWEL:
                        units.code[at] = in_other_kana(units.code[at])
                        units.kind[at] = HIRAGANA + KATAKANA - kind
                units.kinds_seen |= OF_KANA
        start = end
    return 0


cdef int put_usual_kana(Output* output, Kernel kernel, terms_alone) except -1:
    """For an index, which cannot tell where such a word ends in a run of hiragana."""
    cdef const Units* units = output.units
    cdef uint32_t other[LONGEST_KANA]
    cdef int start = 0, end, first, last
    while start < units.n:
        end = kana_end(units, start) if is_of(output, start, OF_KANA) else start + 1
        for first in range(start, end - SHORTEST_KANA + 1):
            for last in range(first + SHORTEST_KANA, min(end, first + LONGEST_KANA) + 1):
                if units.kind[start] == KATAKANA and (first > start or last < end):
                    continue
                if is_usually_other(units, kernel, first, last, other, first > start):
                    for term in terms_alone(string_of(other, last - first)):
                        put_string(output, term, first, last)
        start = end
    return 0


cdef inline bint is_kanji(uint32_t code) noexcept:
    return 0x3400 <= code < 0xA000 or code >= 0x20000


cdef int put_kanji_pairs(Output* output, const Piece* piece) except -1:
    """Those of its normal form without the kana, and with a lone kanji after it."""
    cdef const Piece* after = piece + 1
    cdef uint32_t pair[2]
    cdef int count = 0, at
    pair[1] = 0
    for at in range(piece.norm.length):
        if is_kanji(piece.norm.codes[at]):
            pair[0], pair[1] = pair[1], piece.norm.codes[at]
            count += 1
            if count > 1 and piece.norm.length > 2:
                put_string(output, string_of(pair, 2), piece.start, piece.end)
    if count > 1 and after.role == CONTENT and after.end - after.start == 1:
        if is_of(output, after.start, OF_HAN) and not is_of(output, piece.end - 1, OF_HAN):
            pair[0], pair[1] = pair[1], output.keys[after.start]
            put_string(output, string_of(pair, 2), piece.start, after.end)
    return 0


cdef inline bint ends_syllable(const Units* units, int at) noexcept:
    return units.gap[at] == CUT or units.gap[at] == FREE


cdef int title_end(const Output* output, int start, str title) except -1:
    """Or 0, if it does not stand here."""
    cdef int end = start + len(title), at
    if end >= output.units.n or not ends_syllable(output.units, end):
        return 0
    for at in range(start, end):
        if output.units.code[at] != <Py_UCS4>title[at - start]:
            return 0
    return end


cdef int put_name(Output* output, int start, terms_alone, set known) except -1:
    """Nothing shows where a name ends, so each of the next syllables may be its last."""
    cdef int end = start, count = 0
    while count < NAME_SYLLABLES and end - start < NAME_SYLLABLES * LONGEST_SYLLABLE:
        if not is_of(output, end, 1 << LETTER | 1 << MARK):
            break
        end += 1
        if ends_syllable(output.units, end):
            count += 1
            for term in terms_alone(string_of(output.units.code + start, end - start)):
                if term not in known:
                    known.add(term)
                    put_string(output, term, start, end)
    return 0


cdef int put_names(Output* output, Pieces pieces, terms_alone) except -1:
    """For Burmese, whose model may join a title to a part of the name. It must come last."""
    cdef set known = None
    cdef int k, start, end
    for k in range(pieces.count):
        start = pieces.items[k].start
        if alphabet_of(output.units.code[start]) != BURMESE_SCRIPT:
            continue
        for title, needs_space in TITLES_BY_START.get(output.units.code[start], ()):
            end = title_end(output, start, title)
            if end == 0 or (needs_space and is_of(output, start - 1, 1 << LETTER | 1 << MARK)):
                continue
            if known is None:
                flush(output)
                known = {one[0] if output.has_offsets else one for one in <list>output.terms}
            put_name(output, end, terms_alone, known)
    return 0
