"""The preprocessing of nVBE, and its two decision rules."""

cimport cython
from libc.stdint cimport uint8_t, uint16_t, uint32_t

from spacy_ws.engine._decoder cimport Cursor, WordCostKernel, next_start, open_cursor
from spacy_ws.engine._stages cimport Kernel
from spacy_ws.storage._trie cimport Trie
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport (
    CLUSTER,
    CUT,
    DIGIT,
    FREE,
    JOIN,
    LATIN,
    NUMERAL,
    PUNCTUATION,
    SPACE,
    SYMBOL,
    Units,
)

cpdef enum:
    RISES_RIGHT = 1
    RISES_LEFT = 2

cdef enum:
    MAX_DATE_DIGITS = 4


cdef inline bint is_mark(uint8_t kind) noexcept nogil:
    return kind == PUNCTUATION or kind == SYMBOL


cdef inline bint is_date_unit(uint32_t code) noexcept nogil:
    return code in (0x5E74, 0x6708, 0x65E5)  # 年月日


@cython.final
cdef class Preprocessor(Kernel):
    """Setting 3 cuts around punctuation. Setting 4 also makes each run of Latin letters or of
    digits one word, and `numerals` does the same for Chinese numbers and dates."""

    cdef bint merges_runs, numerals

    def __cinit__(self, int setting, bint numerals):
        self.rewrites = True
        self.merges_runs = setting == 4
        self.numerals = numerals and setting == 4

    cdef int token_end(self, const Units* units, int start, uint32_t* symbol) noexcept nogil:
        cdef const uint8_t* kind = units.kind
        cdef const uint8_t* gap = units.gap
        cdef int end = start + 1
        if kind[start] == LATIN:
            symbol[0] = c"a"
            while gap[end] >= JOIN or (gap[end] == FREE and kind[end] == LATIN):
                end += 1
        elif kind[start] == DIGIT or (self.numerals and kind[start] == NUMERAL):
            while gap[end] >= JOIN or gap[end] == FREE and (
                kind[end] == DIGIT or (self.numerals and kind[end] == NUMERAL)
            ):
                end += 1
            # A lone 一 or 万 is as often part of a word as it is a number.
            if kind[start] == DIGIT or end > start + 1:
                symbol[0] = c"0"
                if self.numerals and gap[end] == FREE and self.ends_number(units, start, end):
                    end += 1
        elif is_mark(kind[start]):
            # As in —— and ……
            while gap[end] == FREE and units.code[end] == units.code[start]:
                end += 1
        return end

    cdef bint ends_number(self, const Units* units, int start, int end) noexcept nogil:
        cdef uint32_t code = units.code[end]
        if code == 0x5E74:  # 1998年 is a date, and 20年 a length of time
            return end - start == MAX_DATE_DIGITS
        return code == c"%" or (is_date_unit(code) and end - start <= MAX_DATE_DIGITS)

    cdef void rewrite(self, Units* units) noexcept nogil:
        cdef int start = 0, end, n = 0
        cdef uint32_t symbol
        cdef bint alone, after_lone = False
        cdef uint8_t kind, gap
        while start < units.n:
            symbol, kind, gap = units.code[start], units.kind[start], units.gap[start]
            end = start + 1
            if self.merges_runs and gap < JOIN:
                end = self.token_end(units, start, &symbol)
            units.code[n], units.kind[n], units.start[n] = symbol, kind, units.start[start]
            alone = is_mark(kind) or (self.merges_runs and symbol in (c"a", c"0"))
            units.gap[n] = CUT if gap == FREE and (after_lone or alone) else gap
            after_lone = alone or (after_lone and gap == CLUSTER)
            start, n = end, n + 1
        units.start[n], units.gap[n], units.kind[n] = units.start[units.n], CUT, SPACE
        units.n = n


@cython.final
cdef class AutonomyKernel(WordCostKernel):
    cdef Preprocessor preprocessor

    def __init__(self, section, Preprocessor preprocessor not None):
        WordCostKernel.__init__(self, section)
        self.preprocessor, self.rewrites = preprocessor, True

    cdef void rewrite(self, Units* units) noexcept nogil:
        self.preprocessor.rewrite(units)


@cython.final
cdef class RisingEntropyKernel(Kernel):
    """The baseline: cut wherever the branching entropy of some string rises."""

    cdef readonly Trie trie
    cdef Preprocessor preprocessor

    def __cinit__(self, section, Preprocessor preprocessor not None):
        self.trie = Trie(section.trie, (RISES_RIGHT | RISES_LEFT) + 1)
        self.preprocessor, self.rewrites = preprocessor, True

    cdef void rewrite(self, Units* units) noexcept nogil:
        self.preprocessor.rewrite(units)

    def knows(self, str key):
        return self.trie.get(key) != 0

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        cdef const uint16_t* ids = self.trie.encode(units, arena)
        cdef Cursor at
        cdef int k
        open_cursor(&at)
        # The cursor's limit is already at or past each gap cut here, so no match is lost.
        while next_start(&at, units, self.trie.nodes, ids):
            for k in range(at.found):
                if at.values[k] & RISES_RIGHT:
                    units.gap[at.ends[k]] = CUT
                if at.values[k] & RISES_LEFT:
                    units.gap[at.start] = CUT
        return 0
