"""Applies a user's answers to the words that the model has decided. See docs/adapting.md.

With the answers that 青莲 is a word, that 7号线 is 7号 and 线, and that 的时候 is no word:

    decided    看青 | 莲 | 12 | 号线 | 的时候
    revised    看 | 青莲 | 12号 | 线 | 的 | 时候
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t

from spacy_ws.engine._stages cimport Kernel, Reviser
from spacy_ws.stages.user_words._forced cimport Patterns
from spacy_ws.storage._roles cimport UNKNOWN_RARITY
from spacy_ws.storage._trie cimport MAX_KEY, ROOT_BASE, base_of, child, value_of
from spacy_ws.text._characters cimport (
    CLUSTER,
    CUT,
    DIGIT,
    FREE,
    LATIN,
    PUNCTUATION,
    SPACE,
    SYMBOL,
    Units,
    make_word,
)

cpdef enum:
    ANY_NUMBER = 0xFDD0  # a noncharacter, which stands in a key for a run of digits
    COMMON_RARITY = 12  # in nats. An answer does not reach into a word that is commoner.

cdef enum:
    SIGNS = 1 << SPACE | 1 << PUNCTUATION | 1 << SYMBOL

cdef struct Match:
    int end  # or 0
    uint32_t pattern
    bint folds  # its digits


cdef inline int next_symbol(const Units* units, int at, bint folds) noexcept nogil:
    at += 1
    while folds and units.kind[at - 1] == units.kind[at] == DIGIT and at < units.n:
        at += 1
    return at


cdef inline bint is_open(const Units* units, const uint8_t* fine_gap, int at) noexcept nogil:
    """Whether the model could have cut here."""
    cdef uint8_t kind = units.kind[at]
    cdef bint is_in_run = kind == units.kind[at - 1] and (kind == LATIN or kind == DIGIT)
    return fine_gap[at] == CUT or (fine_gap[at] == FREE and not is_in_run)


cdef inline bint has_forced(const Units* units, int start, int end) noexcept nogil:
    cdef int at
    for at in range(start, end if units.is_forced else 0):
        if units.is_forced[at]:
            return True
    return False


@cython.final
cdef class Answers(Reviser):
    cdef Patterns patterns
    cdef Kernel kernel

    def __cinit__(self, section, Kernel kernel not None):
        self.patterns, self.kernel, self.is_local = Patterns(section), kernel, True

    def knows(self, str key):
        return self.patterns.trie.get(key) != 0

    cdef inline bint is_denial(self, uint32_t pattern) noexcept nogil:
        cdef uint32_t first = self.patterns.split_ends[pattern - 1]
        return first < self.patterns.split_ends[pattern] and self.patterns.splits[first] == 0

    cdef int revise(self, Units* units, uint8_t* fine_gap) except -1 nogil:
        cdef int start = 0, end
        cdef Match match
        cdef bint is_denied
        while start < units.n:
            match = self.find(units, fine_gap, start, 0)
            if match.end:
                self.impose(units, fine_gap, start, match)
            start = max(match.end, start + 1)
        start = 0
        while start < units.n:
            end = start + 1
            while units.gap[end] != CUT:
                end += 1
            match = self.find(units, fine_gap, start, end)
            is_denied = match.end != 0 and self.is_denial(match.pattern)
            if not (is_denied and cut(units, fine_gap, start, end)):
                start = end
        return 0

    cdef Match find(
        self, const Units* units, const uint8_t* fine_gap, int start, int wanted_end
    ) noexcept nogil:
        """The answer that ends at `wanted_end`, or else the longest one that can be imposed.

        One with the very digits of the text goes before one with any.
        """
        cdef Match best = Match(0, 0, False)
        cdef uint64_t node
        cdef uint32_t code, symbol
        cdef int at, folds, denied_end = 0
        cdef bint has_digit = False
        for folds in range(2):
            at, node = start, <uint64_t>ROOT_BASE << 16
            while base_of(node) and at < (wanted_end or units.n):
                has_digit |= units.kind[at] == DIGIT
                code = ANY_NUMBER if folds and units.kind[at] == DIGIT else units.code[at]
                symbol = self.patterns.trie.id_of(code)
                node = child(self.patterns.trie.nodes, base_of(node), symbol)
                at = next_symbol(units, at, folds)
                if not value_of(node) or at <= best.end or has_forced(units, start, at):
                    continue
                if wanted_end:
                    best = Match(at, value_of(node), folds) if at == wanted_end else best
                elif self.is_denial(value_of(node)):
                    denied_end = at
                elif not (folds and at == denied_end) and self.fits(units, fine_gap, start, at):
                    best = Match(at, value_of(node), folds)
            if not has_digit:
                break
        return best

    cdef bint fits(
        self, const Units* units, const uint8_t* fine_gap, int start, int end
    ) noexcept nogil:
        """It may not lie within a longer word that the model knows, or cross a common one."""
        cdef int side, at, first, last
        cdef float rarity
        cdef bint is_within
        for side in range(2):
            first = last = at = end if side else start
            if units.gap[at] == CUT:
                continue
            if not is_open(units, fine_gap, at):
                return False
            while units.gap[first] != CUT:
                first -= 1
            while units.gap[last] != CUT:
                last += 1
            rarity = self.kernel.rarity(units.code + first, min(last - first, <int>MAX_KEY))
            is_within = first <= start and last >= end
            if rarity < (<int>UNKNOWN_RARITY if is_within else <int>COMMON_RARITY):
                return False
        return True

    cdef void impose(self, Units* units, uint8_t* fine_gap, int start, Match match) noexcept nogil:
        cdef uint32_t split = self.patterns.split_ends[match.pattern - 1], kinds = 0
        cdef int at, symbols = 0
        for at in range(start, match.end):
            kinds |= 1u << units.kind[at]
        make_word(units.gap, start, match.end)
        if kinds & SIGNS:  # which are never pieces of a compound
            make_word(fine_gap, start, match.end)
        fine_gap[start] = fine_gap[match.end] = CUT
        at = start
        while split < self.patterns.split_ends[match.pattern] and at < match.end:
            at, symbols = next_symbol(units, at, match.folds), symbols + 1
            if symbols == self.patterns.splits[split]:
                split += 1
                if units.gap[at] != CLUSTER and units.kind[at] != SPACE:
                    units.gap[at] = fine_gap[at] = CUT


cdef bint cut(Units* units, uint8_t* fine_gap, int start, int end) noexcept nogil:
    """A word, where the kernel came nearest to cutting it. Returns whether it could."""
    cdef int at, best = 0
    for at in range(start + 1, end if units.score else 0):
        if is_open(units, fine_gap, at) and (best == 0 or units.score[at] > units.score[best]):
            best = at
    if best:
        units.gap[best] = fine_gap[best] = CUT
    return best != 0
