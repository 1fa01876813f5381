"""Lists all of a text's fine words at once, with what search needs to know of each."""

cimport cython
from libc.string cimport memcpy

from spacy_ws.engine._words cimport NORM_FIELD, POS, SIGNS, Word, is_edge
from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport CUT
from spacy_ws.text._scripts cimport OF_HAN, TSHEG

from spacy_ws.engine.fields import pos_number

cdef uint32_t NOUNS = 1 << pos_number("NOUN") | 1 << pos_number("PROPN")

cdef struct Summary:
    int end
    uint32_t kinds, hashed


cdef inline int kept(Text* text, Arena* arena) except -1 nogil:
    """A copy that outlives its stretch."""
    cdef size_t size = text.length * sizeof(uint32_t)
    if text.codes:
        text.codes = <uint32_t*>memcpy(take(arena, size + 1), text.codes, size)
    return 0


cdef inline uint32_t extended(uint32_t hashed, uint32_t code) noexcept nogil:
    """A hash that takes no branch and no account of tshegs, and so needs no loop for each word."""
    return hashed if code == TSHEG else (hashed ^ code) * 0x9E3779B1u


cdef void join_lone_pairs(Pieces pieces) noexcept nogil:
    """Two Han characters that stand alone are a word, whatever the model made of them."""
    cdef Piece* left
    cdef int k
    for k in range(pieces.count - 1):
        left = pieces.items + k
        if ((left - 1).kinds | (left + 2).kinds) & (OF_HAN | SPELLED):
            continue
        if (left + 1).end - left.start == 2 and not (left.kinds | (left + 1).kinds) & ~OF_HAN:
            if left.role != UNWANTED and (left + 1).role != UNWANTED:
                left.role = (left + 1).role = CONTENT


@cython.final
cdef class PieceReader:
    """`roles` has those of the stop words, by their keys. `function_pos` is a set of bits."""

    def __cinit__(self, Engine engine not None, dict roles, uint32_t function_pos):
        cdef uint32_t hashed, slot
        self.engine, self.function_pos = engine, function_pos
        if 2 * len(roles) > STOP_SLOTS:
            raise ValueError("too many stop words")
        for key, role in roles.items():
            hashed = 0
            for character in key:
                hashed = extended(hashed, ord(character))
            slot = self.slot_of(hashed)
            self.stop_hashes[slot], self.stop_roles[slot] = hashed, role

    cdef inline uint32_t slot_of(self, uint32_t hashed) noexcept nogil:
        """That of a stop word, or an empty one."""
        cdef uint32_t slot = (hashed >> 16) % STOP_SLOTS
        while (self.stop_roles[slot] != 0) & (self.stop_hashes[slot] != hashed):
            slot = (slot + 1) % STOP_SLOTS
        return slot

    cdef int list_pieces(
        self, const Analysis* analysis, Pieces* pieces, Arena* arena
    ) except -1 nogil:
        """Each unit writes its word so far, and only a cut moves on to the next."""
        cdef int n = analysis.units.n, count = 0, start = 0, at, k, role
        cdef Summary* found = <Summary*>take(arena, (<size_t>n + 1) * sizeof(Summary))
        cdef uint32_t kinds = 0, hashed = 0, goes_on
        cdef Text none = Text(NULL, 0)
        for at in range(n):
            kinds |= 1u << analysis.units.kind[at]
            hashed = extended(hashed, analysis.keys.codes[at])
            found[count] = Summary(at + 1, kinds, hashed)
            goes_on = -<uint32_t>(analysis.fine_gap[at + 1] != CUT)
            count += goes_on + 1
            kinds, hashed = kinds & goes_on, hashed & goes_on
        pieces[0] = Pieces(<Piece*>take(arena, (<size_t>count + 2) * sizeof(Piece)) + 1, count)
        for k in range(count):
            role = self.stop_roles[self.slot_of(found[k].hashed)]
            role |= UNWANTED * (found[k].kinds & ~SIGNS == 0)
            pieces.items[k] = Piece(
                start, found[k].end, start, found[k].kinds, role, False, none, none
            )
            start = found[k].end
        pieces.items[-1] = Piece(0, 0, 0, 0, UNWANTED, False, none, none)
        pieces.items[count] = Piece(n, n, n, 0, UNWANTED, False, none, none)
        return 0

    cdef int read(
        self, Analysis* analysis, uint32_t wanted_pos, Pieces* pieces, Arena* arena
    ) except -1 nogil:
        """The words are labelled only if the analysis was made for their norms."""
        cdef int k
        cdef const Word* word
        cdef const Word* coarse
        cdef Piece* piece
        cdef Arena of_words
        self.list_pieces(analysis, pieces, arena)
        piece = pieces.items
        while analysis.fields & NORM_FIELD and self.engine.label_more(analysis, &of_words):
            coarse = analysis.coarse.items
            for k in range(analysis.fine.count):
                word = analysis.fine.items + k
                if is_edge(word):
                    continue
                while piece.start < word.start:
                    piece += 1
                while coarse.end < word.end:
                    coarse += 1
                piece.norm, piece.is_noun = word.norm, NOUNS >> word.traits[POS] & 1
                kept(&piece.norm, arena)
                if not wanted_pos >> word.traits[POS] & 1:
                    piece.role = UNWANTED
                elif piece.role == CONTENT and self.function_pos >> word.traits[POS] & 1:
                    piece.role = FUNCTION
                if coarse.end == word.end and coarse.start < word.start:
                    if wanted_pos >> coarse.traits[POS] & 1:
                        piece.compound_start, piece.compound_norm = coarse.start, coarse.norm
                        kept(&piece.compound_norm, arena)
        join_lone_pairs(pieces[0])
        return 0
