"""One model's terms for an index or a query. search.py puts its parts together."""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._results cimport LONG_TEXT
from spacy_ws.engine._words cimport (
    BOTH_GRAINS,
    NORM_FIELD,
    POS_FIELD,
    TAG_FIELD,
    Analysis,
    Spelling,
    Text,
    is_shorthand,
    lower,
)
from spacy_ws.outputs.terms._index cimport Indexer
from spacy_ws.outputs.terms._output cimport Output, flush, put_string
from spacy_ws.outputs.terms._pieces cimport PieceReader, Pieces
from spacy_ws.outputs.terms._query cimport put_query
from spacy_ws.outputs.terms._spellings cimport in_usual_kana
from spacy_ws.outputs.terms._typing cimport mend_typing, restore_final_a
from spacy_ws.support._memory cimport Arena, take
from spacy_ws.text._characters cimport (
    DIGIT,
    LATIN,
    LETTER,
    SYMBOL,
    Source,
    Units,
    read_units,
    view_text,
)
from spacy_ws.text._respelling cimport respell
from spacy_ws.text._scripts cimport OF_KANA, TSHEG

from unicodedata import normalize

from spacy_ws.text.languages import language_record


cdef int put_shorthands(Output* output) except -1:
    """Ⅱ gives ii, and ㎏ kg."""
    cdef int at
    for at in range(output.units.n):
        if is_shorthand(output.units.code[at]):
            put_string(output, normalize("NFKC", chr(output.units.code[at])).lower(), at, at + 1)
    return 0


cdef int narrow(Output* output) except -1:
    """Not if there is a tsheg, which must come off the end of a term."""
    cdef int n = output.units.n, at
    cdef uint16_t* keys = <uint16_t*>take(output.arena, (<size_t>n + 1) * sizeof(uint16_t))
    cdef uint32_t widest = 0
    cdef bint has_tsheg = False
    for at in range(n):
        keys[at] = output.keys[at]
        widest |= output.keys[at]
        has_tsheg |= output.keys[at] == TSHEG
    if widest < 0x10000 and not has_tsheg:
        output.narrow_keys = keys
    return 0


@cython.final
cdef class Search:
    """`spellings` are one for the text before it is cut, and one for the terms."""

    cdef Engine engine
    cdef PieceReader reader
    cdef Indexer indexer
    cdef Spelling of_text, of_terms
    cdef bint needs_labels, is_japanese, is_chinese

    def __cinit__(self, Engine engine not None, reader, indexer, spellings, bint needs_labels):
        self.engine, self.reader, self.indexer = engine, <PieceReader?>reader, <Indexer?>indexer
        self.of_text, self.of_terms = spellings
        self.needs_labels, self.is_japanese = needs_labels, engine.model.language == "ja"
        self.is_chinese = language_record(engine.model.language).has_simplified_norms

    cdef int analyse(
        self, Analysis* analysis, int request, bint is_query, Arena* arena
    ) except -1 nogil:
        cdef Units* units = &analysis.units
        cdef Source source = units.source
        cdef Units uncut
        cdef Text codes
        read_units(&source, units, arena)
        if units.kinds_seen & (1 << LETTER | 1 << SYMBOL):
            respell(units, True)
        if self.is_japanese or units.kinds_seen & 1 << DIGIT:
            codes = Text(units.code, units.n)
            self.of_text.standardise(&codes, arena)
            units.code = <uint32_t*>codes.codes
        if is_query and self.indexer.has_spellings and units.kinds_seen & OF_KANA:
            in_usual_kana(units, self.engine.kernel)
        if not (self.indexer.has_spellings and units.kinds_seen & 1 << LETTER):
            return self.engine.decide(analysis, request, arena)
        mend_typing(units, self.engine.kernel, arena)
        uncut = units[0]
        uncut.gap = <uint8_t*>memcpy(take(arena, units.n + 1), units.gap, units.n + 1)
        self.engine.decide(analysis, request, arena)
        if restore_final_a(&uncut, analysis.fine_gap, arena):
            units[0] = uncut
            self.engine.decide(analysis, request, arena)
        return 0

    cdef inline int respell_term(self, Text* text, Arena* arena) except -1:
        if text.codes:
            self.of_terms.standardise(text, arena)
            lower(text, arena)
        return 0

    def terms(
        self, text, bint is_query, wanted_pos=None, bint offsets=False, int shift=0,
        keeps_all=None,
    ):
        """`shift` is added to the offsets. `keeps_all` says whether a query has its stop words.

        By default, it has them only if it has nothing else.
        """
        cdef Analysis analysis
        cdef Pieces pieces
        cdef Arena arena
        cdef list terms = []
        cdef bint is_labelled = self.needs_labels or wanted_pos is not None
        cdef int request = NORM_FIELD | POS_FIELD | BOTH_GRAINS if is_labelled else TAG_FIELD, k
        view_text(text, &analysis.units.source)
        if analysis.units.source.length < LONG_TEXT:
            self.analyse(&analysis, request, is_query, &arena)
        else:
            with nogil:
                self.analyse(&analysis, request, is_query, &arena)
        cdef uint32_t wanted = 0xFFFFFFFF if wanted_pos is None else wanted_pos
        self.reader.read(&analysis, wanted, &pieces, &arena)
        cdef Text keys = analysis.keys
        self.of_terms.standardise(&keys, &arena)
        if analysis.units.kinds_seen & 1 << LATIN:
            lower(&keys, &arena)
        for k in range(pieces.count if is_labelled else 0):
            self.respell_term(&pieces.items[k].norm, &arena)
            self.respell_term(&pieces.items[k].compound_norm, &arena)
        cdef Output output
        output.terms, output.has_offsets, output.shift = <PyObject*>terms, offsets, shift
        output.units, output.keys, output.arena = &analysis.units, keys.codes, &arena
        output.narrow_keys = NULL
        output.waiting, output.is_chinese = 0, self.is_chinese
        if not offsets:
            narrow(&output)
        if is_query:
            put_query(&output, pieces, keeps_all)
            if keeps_all is None and not (terms or output.waiting):
                put_query(&output, pieces, True)
        else:
            self.indexer.put_all(&output, pieces)
        if analysis.units.kinds_seen & 1 << SYMBOL and wanted_pos is None:
            put_shorthands(&output)
        flush(&output)
        return terms
