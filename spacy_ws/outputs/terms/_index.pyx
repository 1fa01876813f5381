"""A document's terms: its words, and all that a query for any of them might ask for instead."""

from spacy_ws.engine._finder cimport term_at
from spacy_ws.engine._words cimport Text
from spacy_ws.outputs.terms._alphanumerics cimport put_latin, put_numbers
from spacy_ws.outputs.terms._amounts cimport is_counter
from spacy_ws.outputs.terms._output cimport is_bridged, is_of, own_text, put, put_text, put_whole
from spacy_ws.outputs.terms._pieces cimport (
    ALPHANUMERIC,
    CONTENT,
    OF_NUMBERS,
    SPELLED,
    UNWANTED,
    Piece,
)
from spacy_ws.outputs.terms._remembered cimport Packed, is_same, unpack
from spacy_ws.outputs.terms._spellings cimport put_kanji_pairs, put_names, put_usual_kana
from spacy_ws.storage._roles cimport UNKNOWN_RARITY
from spacy_ws.text._characters cimport (
    DIGIT,
    FREE,
    HIRAGANA,
    JOIN,
    LETTER,
    SCORE_SCALE,
)
from spacy_ws.text._scripts cimport OF_HAN, OF_KANA

cdef enum:
    DOUBT = SCORE_SCALE * 7 // 8  # a gap whose score is nearer to 0 might go the other way
    CERTAINTY = SCORE_SCALE * 5 // 2  # past which no compound of Han is looked for
    EDGES_BEHIND = 4  # from which a listed word may start
    RECENT_TERMS = 6  # that a word's other forms are not to repeat
    SHORTEST_KANA_PART = 3
    LONGEST_PARTED = 40  # units of a word that is searched for listed parts

# How rare a listed word of Han may be, in nats. A rarer compound is found by its pairs alone.
cdef float COMMON_COMPOUND = 11.5, COMMON_PAIR = 12

# The latest places where a word might start, since anything that no word goes across.
cdef struct Edges:
    int places[EDGES_BEHIND]
    int count


cdef inline bint is_in_doubt(const Output* output, int at) noexcept nogil:
    return output.units.score != NULL and -DOUBT < output.units.score[at] < DOUBT


cdef inline bint is_sure(const Output* output, int at) noexcept nogil:
    return output.units.score != NULL and output.units.score[at] > CERTAINTY


cdef inline float rarity(Indexer self, const Output* output, int start, int end) noexcept nogil:
    return self.kernel.rarity(output.units.code + start, end - start)


cdef inline bint is_listed(Indexer self, const Output* output, int start, int end) noexcept nogil:
    return rarity(self, output, start, end) < UNKNOWN_RARITY


cdef bint is_recent(const Output* output, Text term) noexcept nogil:
    cdef int count = output.terms.count, k
    for k in range(count - 1, max(count - <int>RECENT_TERMS, output.first) - 1, -1):
        if is_same(term, term_at(output.terms, k)):
            return True
    return False


cdef int put_new_of(
    Output* output, Remembered known, Text word, int start, int end
) except -1 nogil:
    cdef Packed terms = known.terms_of(word, output.arena)
    cdef Text term
    while unpack(&terms, &term):
        if not is_recent(output, term):
            put_whole(output, term, start, end)
    return 0


cdef inline int put_new(Output* output, Remembered known, int start, int end) except -1 nogil:
    return put_new_of(output, known, Text(output.units.code + start, end - start), start, end)


cdef int put_spelled(Indexer self, Output* output, int start, int end, Text norm) except -1 nogil:
    """With what it gives when it stands alone, where it may be cut or normalised otherwise."""
    if norm.codes:
        put_text(output, norm, start, end)
    else:
        put(output, start, end)
    return put_new(output, self.terms_alone, start, end)


cdef int put_norm_alone(Indexer self, Output* output, const Piece* piece) except -1 nogil:
    """待合せ has the normal form 待ち合わせ, which a query takes for the verb."""
    if piece.norm.length > 2 and 0x3041 <= piece.norm.codes[piece.norm.length - 1] <= 0x3096:
        put_new_of(output, self.terms_alone, piece.norm, piece.start, piece.end)
    return 0


cdef int put_listed(
    Indexer self, Output* output, const Piece* piece, Edges* edges, int end
) except -1 nogil:
    """The listed words that end at an edge, and that are no other term. It then becomes one."""
    cdef int k, start
    cdef bint is_han = not piece.kinds & SPELLED
    for k in range(min(edges.count, <int>EDGES_BEHIND)):
        start = edges.places[k]
        if end - start < 2 + is_han or (start == piece.start and end == piece.end):
            continue
        if start == piece.compound_start and end == piece.end:
            continue
        if not is_han:
            if is_listed(self, output, start, end):
                put_spelled(self, output, start, end, Text(NULL, 0))
        elif rarity(self, output, start, end) < COMMON_COMPOUND:
            put(output, start, end)
    edges.places[edges.count % EDGES_BEHIND] = end
    edges.count += 1
    return 0


cdef int put_inner_words(
    Indexer self, Output* output, const Piece* piece, Edges* edges
) except -1 nogil:
    """A gap inside a word is an edge if the model was in doubt, or if it parts two listed words."""
    cdef int at, least = SHORTEST_KANA_PART if piece.kinds & OF_KANA else 2
    cdef bint may_part = piece.end - piece.start <= LONGEST_PARTED
    may_part &= not piece.kinds & 1 << HIRAGANA
    for at in range(piece.start + 1, piece.end):
        if output.units.gap[at] != FREE:
            continue
        if is_in_doubt(output, at) or (
            may_part and piece.start + least <= at <= piece.end - least
            and is_listed(self, output, piece.start, at) and is_listed(self, output, at, piece.end)
        ):
            put_listed(self, output, piece, edges, at)
    return 0


cdef inline bint may_be_word(Indexer self, const Output* output, const Piece* piece) noexcept nogil:
    """Whether a query may have the pair of Han across the cut before this word."""
    cdef int at = piece.start
    if self.has_all_pairs | is_bridged(output, piece) | is_in_doubt(output, at):
        return True
    if is_of(output, at - 2, OF_NUMBERS):  # as 丁目 in 5丁目
        return True
    cdef int before = (piece - 1).start
    if self.has_spellings and at - before > 1:
        if rarity(self, output, before, at + 1) < COMMON_COMPOUND:
            return True  # as 研究生 in 研究|生院
    if piece.role == (piece - 1).role or is_sure(output, at):
        return False
    return rarity(self, output, at - 1, at + 1) < COMMON_PAIR  # though half is a stop word


cdef int put_pairs(Indexer self, Output* output, const Piece* piece) except -1 nogil:
    """Those of Han that end in this word, but for the word itself."""
    cdef int at = piece.start
    if is_of(output, at - 1, OF_HAN) and is_of(output, at, OF_HAN) and (piece - 1).role != UNWANTED:
        if may_be_word(self, output, piece):
            put(output, at - 1, at + 1)
    for at in range(piece.start + 1, piece.end if piece.end - piece.start > 2 else 0):
        if is_of(output, at - 1, OF_HAN) and is_of(output, at, OF_HAN):
            put(output, at - 1, at + 1)
    return 0


cdef inline bint is_foreign_stop(Indexer self, const Output* output, int at) noexcept nogil:
    return is_of(output, at, OF_HAN) and self.foreign_stops.count(output.keys[at])


cdef int put_lone_han(Indexer self, Output* output, const Piece* piece) except -1 nogil:
    """Those inside a word that a query may have by themselves, for want of a pair."""
    cdef int at
    cdef bint has_left, has_right
    for at in range(piece.start, piece.end):
        if not is_of(output, at, OF_HAN):
            continue
        has_left = at > piece.start and is_of(output, at - 1, OF_HAN)
        has_right = at + 1 < piece.end and is_of(output, at + 1, OF_HAN)
        if (
            not (has_left or has_right or piece.kinds & (1 << HIRAGANA | 1 << LETTER))
            or (not has_right and is_of(output, at - 1, OF_NUMBERS))
            or (is_of(output, at - 1, OF_NUMBERS) and is_counter(output.keys[at]))
            or (has_left and is_of(output, at - 2, OF_NUMBERS) and is_counter(output.keys[at - 1]))
            or (not has_left and is_of(output, at + 1, OF_NUMBERS))
            or (is_of(output, at - 1, OF_NUMBERS) and is_of(output, at + 1, OF_NUMBERS))
            or is_foreign_stop(self, output, at - 1)
            or is_foreign_stop(self, output, at + 1)
        ):
            put(output, at, at + 1)
    return 0


cdef bint has_joined_gap(const Output* output, const Piece* piece) noexcept nogil:
    cdef int at
    for at in range(piece.start + 1, piece.end):
        if output.units.gap[at] == JOIN:
            return True
    return False


cdef class Indexer:
    """`terms_alone` gives a word's query terms. For a model with user words, `plain_terms` gives
    those that an index would have without them.

    `has_all_pairs` and `foreign_stops` are for text whose query another model may cut.
    `in_other_kana` gives the terms of a noun's other spellings. It is None for a model of the first
    edition, which has none of the terms of _spellings.pyx either.
    """

    def __cinit__(
        self, Kernel kernel not None, Remembered terms_alone not None, Remembered plain_terms,
        Remembered in_other_kana, bint has_all_pairs, foreign_stops,
    ):
        self.in_other_kana, self.has_spellings = in_other_kana, in_other_kana is not None
        self.kernel, self.terms_alone, self.plain_terms = kernel, terms_alone, plain_terms
        self.has_all_pairs, self.foreign_stops = has_all_pairs, {ord(one) for one in foreign_stops}

    cdef int put_all(self, Output* output, Pieces pieces) except -1 nogil:
        cdef const Piece* piece
        cdef Edges edges
        cdef int k, around, number_end = 0, chain_end = 0
        cdef bint has_foreign_stops = not self.foreign_stops.empty()
        edges.count = 0
        for k in range(pieces.count):
            piece = pieces.items + k
            if piece.role == UNWANTED:
                edges.count = 0
                continue
            if piece.kinds & OF_HAN:
                put_pairs(self, output, piece)
            if piece.kinds & SPELLED:
                put_spelled(self, output, piece.start, piece.end, piece.norm)
                if self.has_spellings and piece.role == CONTENT and piece.kinds & OF_KANA:
                    put_kanji_pairs(output, piece)
                    if piece.is_noun:
                        put_new(output, self.in_other_kana, piece.start, piece.end)
                        put_norm_alone(self, output, piece)
            elif not (piece.kinds & OF_HAN and piece.kinds & 1 << DIGIT):  # 3月 is 3 and 月
                put(output, piece.start, piece.end)
                if piece.norm.codes and not is_same(piece.norm, own_text(output, piece)):
                    put_text(output, piece.norm, piece.start, piece.end)
            if piece.kinds & OF_NUMBERS:
                number_end = put_numbers(output, piece, number_end)
            if piece.kinds & ALPHANUMERIC:
                chain_end = put_latin(output, piece, chain_end)
            around = (piece - 1).kinds | piece.kinds | (piece + 1).kinds
            if has_foreign_stops or around & OF_NUMBERS or piece.kinds & ~OF_HAN:
                if piece.end - piece.start > 1:
                    put_lone_han(self, output, piece)
            if self.plain_terms is not None and has_joined_gap(output, piece):
                put_new(output, self.plain_terms, piece.start, piece.end)
            if piece.compound_norm.codes:
                put_text(output, piece.compound_norm, piece.compound_start, piece.end)
            if piece.kinds & ALPHANUMERIC or (piece.role != CONTENT and not piece.kinds & SPELLED):
                edges.count = 0
                continue
            if edges.count == 0 or (is_sure(output, piece.start) and not piece.kinds & SPELLED):
                edges.places[0], edges.count = piece.start, 1
            if piece.kinds & SPELLED:
                put_inner_words(self, output, piece, &edges)
            put_listed(self, output, piece, &edges, piece.end)
        if self.has_spellings and output.units.kinds_seen & OF_KANA:
            put_usual_kana(output, self.kernel, self.terms_alone)
        if self.has_spellings and output.units.kinds_seen & 1 << LETTER:
            put_names(output, pieces, self.terms_alone)
        return 0
