"""Terms by which a query finds a word that a document spells or cuts in another way.

    document             also has
    いやほんを           イヤホン         which the query いやほん asks for too
    申し込み書           申込, 込書       as the query 申込書 does
    ဒေါ်ခင်သီတာ          ခင်, သီတာ        what the name gives without its title
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from spacy_ws.engine._finder cimport (
    ANY_POS,
    QUERY_WITHOUT_STOPS,
    TermFinder,
    Terms,
    add_codes,
    add_term,
    no_terms,
    term_at,
)
from spacy_ws.engine._words cimport Text
from spacy_ws.outputs.terms._output cimport is_of, put_whole
from spacy_ws.outputs.terms._pieces cimport CONTENT
from spacy_ws.outputs.terms._remembered cimport Packed, is_same, unpack
from spacy_ws.storage._prints cimport extended
from spacy_ws.storage._roles cimport UNKNOWN_RARITY
from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport CUT, FREE, HIRAGANA, KATAKANA, LETTER, MARK, Source
from spacy_ws.text._scripts cimport BURMESE_SCRIPT, OF_HAN, OF_KANA, alphabet_of

cdef enum:
    SHORTEST_KANA = 3
    LONGEST_KANA = 12
    NAME_SYLLABLES = 5  # at most

cdef enum:
    TO_KATAKANA = 0x60
    KANA_LETTERS = 0x56
    REPEAT_MARK = 0x5C  # ゝ, counted from ぁ
    LONG_VOWEL = 0x30FC
    LONGEST_SYLLABLE = 16

# How rare the usual spelling may be, in nats. Three kana are often a word by chance, as ている is.
cdef float COMMON_SHORT = 11.25, COMMON_LONG = 15

# The last two are also common words, so they count only at the start of a phrase.
cdef vector[vector[uint32_t]] TITLES = [[ord(one) for one in title] for title in """
ဒေါ် ဦး မောင် ဒေါက်တာ ဆရာ ဆရာမ ဗိုလ် ဗိုလ်ချုပ် ဗိုလ်မှူး သခင် စော နော် စိုင်း နန်း ကို မ
""".split()]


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


cdef int put_usual_kana(Output* output, Kernel kernel, Remembered terms_alone) except -1 nogil:
    """For an index, which cannot tell where such a word ends in a run of hiragana."""
    cdef const Units* units = output.units
    cdef uint32_t other[LONGEST_KANA]
    cdef int start = 0, end, first, last
    cdef Packed terms
    cdef Text word, term
    while start < units.n:
        end = kana_end(units, start) if is_of(output, start, OF_KANA) else start + 1
        for first in range(start, end - SHORTEST_KANA + 1):
            for last in range(first + SHORTEST_KANA, min(end, first + LONGEST_KANA) + 1):
                if units.kind[start] == KATAKANA and (first > start or last < end):
                    continue
                if is_usually_other(units, kernel, first, last, other, first > start):
                    word = Text(&other[0], last - first)
                    terms = terms_alone.terms_of(word, output.arena)
                    while unpack(&terms, &term):
                        put_whole(output, term, first, last)
        start = end
    return 0


@cython.final
cdef class OtherKana(TermFinder):
    """A noun's query terms in katakana and in hiragana, from a text of 32 bits.

    A spelling that falls apart has none, as the pieces would be other words.
    """

    cdef TermFinder search

    def __cinit__(self, TermFinder search not None):
        self.search = search

    cdef int find(
        self, const Source* source, int use, int wanted_pos, Terms* terms
    ) except -1 nogil:
        cdef Text noun = Text(<const uint32_t*>source.data, source.length)
        if noun.length > 1:
            self.add_respelled(noun, 0x3041, TO_KATAKANA, terms)
            self.add_respelled(noun, 0x30A1, -TO_KATAKANA, terms)
        return 0

    cdef int add_respelled(self, Text noun, uint32_t first, int step, Terms* terms) except -1 nogil:
        """`first` starts the block of the kana that are to change."""
        cdef uint32_t* codes = <uint32_t*>take(terms.arena, noun.length * sizeof(uint32_t))
        cdef Source source = Source(codes, sizeof(uint32_t), noun.length)
        cdef Terms found = no_terms(True, terms.arena)
        cdef uint32_t place
        cdef bint is_kana
        cdef int at
        for at in range(noun.length):
            place = noun.codes[at] - first
            is_kana = place < KANA_LETTERS or REPEAT_MARK <= place <= REPEAT_MARK + 1
            codes[at] = noun.codes[at] + step * is_kana
        if not is_same(noun, Text(codes, noun.length)):
            self.search.find(&source, QUERY_WITHOUT_STOPS, ANY_POS, &found)
        if found.count and found.spans[0] == 0 and found.spans[1] == noun.length:
            at = add_codes(terms, term_at(&found, 0))
            add_term(terms, at, terms.code_count - at, 0, noun.length)
        return 0


cdef inline bint is_kanji(uint32_t code) noexcept nogil:
    return 0x3400 <= code < 0xA000 or code >= 0x20000


cdef int put_kanji_pairs(Output* output, const Piece* piece) except -1 nogil:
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
                put_whole(output, Text(&pair[0], 2), piece.start, piece.end)
    if count > 1 and after.role == CONTENT and after.end - after.start == 1:
        if is_of(output, after.start, OF_HAN) and not is_of(output, piece.end - 1, OF_HAN):
            pair[0], pair[1] = pair[1], output.keys[after.start]
            put_whole(output, Text(&pair[0], 2), piece.start, after.end)
    return 0


cdef inline bint ends_syllable(const Units* units, int at) noexcept nogil:
    return units.gap[at] == CUT or units.gap[at] == FREE


cdef int title_end(const Output* output, int start, size_t number) noexcept nogil:
    """Or 0, if it does not stand here."""
    cdef Text title = Text(TITLES[number].data(), TITLES[number].size())
    cdef int end = start + title.length
    if end >= output.units.n or not is_same(title, Text(output.units.code + start, title.length)):
        return 0
    if number + 2 >= TITLES.size() and is_of(output, start - 1, 1 << LETTER | 1 << MARK):
        return 0
    return end if ends_syllable(output.units, end) else 0


cdef int put_name(
    Output* output, int start, Remembered terms_alone, unordered_set[uint64_t]* known
) except -1 nogil:
    """Nothing shows where a name ends, so each of the next syllables may be its last."""
    cdef int end = start, count = 0
    cdef Packed terms
    cdef Text term
    while count < NAME_SYLLABLES and end - start < NAME_SYLLABLES * LONGEST_SYLLABLE:
        if not is_of(output, end, 1 << LETTER | 1 << MARK):
            break
        end += 1
        if ends_syllable(output.units, end):
            count += 1
            terms = terms_alone.terms_of(Text(output.units.code + start, end - start), output.arena)
            while unpack(&terms, &term):
                if known.insert(extended(1, term.codes, term.length)).second:
                    put_whole(output, term, start, end)
    return 0


cdef int put_names(Output* output, Pieces pieces, Remembered terms_alone) except -1 nogil:
    """For Burmese, whose model may join a title to a part of the name. It must come last."""
    cdef unordered_set[uint64_t] known  # the digests of the terms so far
    cdef int k, start, end, seen = output.first
    cdef size_t number
    cdef Text term
    for k in range(pieces.count):
        start = pieces.items[k].start
        if alphabet_of(output.units.code[start]) != BURMESE_SCRIPT:
            continue
        for number in range(TITLES.size()):
            end = title_end(output, start, number)
            while end and seen < output.terms.count:
                term, seen = term_at(output.terms, seen), seen + 1
                known.insert(extended(1, term.codes, term.length))
            if end:
                put_name(output, end, terms_alone, &known)
    return 0
