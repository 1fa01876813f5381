"""One model's terms for an index or a query. search.py puts its parts together."""

cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memcpy

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._finder cimport (
    ANY_POS,
    DOCUMENT,
    QUERY,
    QUERY_WITH_STOPS,
    TermFinder,
    Terms,
    add_codes,
)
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
from spacy_ws.outputs.terms._output cimport Output, put_whole
from spacy_ws.outputs.terms._pieces cimport PieceReader, Pieces
from spacy_ws.outputs.terms._query cimport put_query
from spacy_ws.outputs.terms._spellings cimport in_usual_kana
from spacy_ws.outputs.terms._typing cimport mend_typing, restore_final_a
from spacy_ws.support._memory cimport Arena, take
from spacy_ws.text._characters cimport DIGIT, LATIN, LETTER, SYMBOL, Source, Units, read_units
from spacy_ws.text._respelling cimport respell
from spacy_ws.text._scripts cimport OF_KANA

from unicodedata import normalize

from spacy_ws.text.languages import language_record


cdef int put_shorthand(Output* output, int at) except -1 with gil:
    """Ⅱ gives ii, and ㎏ kg."""
    spelled = normalize("NFKC", chr(output.units.code[at])).lower()
    cdef uint32_t* codes = <uint32_t*>take(output.arena, len(spelled) * sizeof(uint32_t))
    for place, character in enumerate(spelled):
        codes[place] = ord(character)
    return put_whole(output, Text(codes, len(spelled)), at, at + 1)


@cython.final
cdef class Search(TermFinder):
    """`spellings` are one for the text before it is cut, and one for the terms.

    Without an indexer, it is only for queries.
    """

    cdef Engine engine
    cdef PieceReader reader
    cdef Indexer indexer
    cdef Spelling of_text, of_terms
    cdef bint needs_labels, has_spellings, is_japanese, is_chinese

    def __cinit__(
        self, Engine engine not None, PieceReader reader not None, spellings, bint needs_labels,
        bint has_spellings, Indexer indexer,
    ):
        self.engine, self.reader, self.indexer = engine, reader, indexer
        self.of_text, self.of_terms = spellings
        self.needs_labels, self.has_spellings = needs_labels, has_spellings
        self.is_japanese = engine.model.language == "ja"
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
        if is_query and self.has_spellings and units.kinds_seen & OF_KANA:
            in_usual_kana(units, self.engine.kernel)
        if not (self.has_spellings and units.kinds_seen & 1 << LETTER):
            return self.engine.decide(analysis, request, arena)
        mend_typing(units, self.engine.kernel, arena)
        uncut = units[0]
        uncut.gap = <uint8_t*>memcpy(take(arena, units.n + 1), units.gap, units.n + 1)
        self.engine.decide(analysis, request, arena)
        if restore_final_a(&uncut, analysis.fine_gap, arena):
            units[0] = uncut
            self.engine.decide(analysis, request, arena)
        return 0

    cdef inline int respell_term(self, Text* text, Arena* arena) except -1 nogil:
        if text.codes:
            self.of_terms.standardise(text, arena)
            lower(text, arena)
        return 0

    cdef int find(
        self, const Source* source, int use, int wanted_pos, Terms* terms
    ) except -1 nogil:
        cdef Analysis analysis
        cdef Pieces pieces
        cdef Arena arena
        cdef bint is_labelled = self.needs_labels or wanted_pos != ANY_POS
        cdef int request = NORM_FIELD | POS_FIELD | BOTH_GRAINS if is_labelled else TAG_FIELD, k
        analysis.units.source = source[0]
        self.analyse(&analysis, request, use != DOCUMENT, &arena)
        self.reader.read(&analysis, wanted_pos, &pieces, &arena)
        cdef Text keys = analysis.keys
        self.of_terms.standardise(&keys, &arena)
        if analysis.units.kinds_seen & 1 << LATIN:
            lower(&keys, &arena)
        for k in range(pieces.count if is_labelled else 0):
            self.respell_term(&pieces.items[k].norm, &arena)
            self.respell_term(&pieces.items[k].compound_norm, &arena)
        cdef int place = add_codes(terms, keys)
        cdef Output output = Output(
            terms, terms.count, self.is_chinese, &analysis.units, keys.codes, place, &arena
        )
        if use == DOCUMENT:
            self.indexer.put_all(&output, pieces)
        else:
            put_query(&output, pieces, use == QUERY_WITH_STOPS)
            if use == QUERY and terms.count == output.first:
                put_query(&output, pieces, True)
        if analysis.units.kinds_seen & 1 << SYMBOL and wanted_pos == ANY_POS:
            for k in range(analysis.units.n):
                if is_shorthand(analysis.units.code[k]):
                    put_shorthand(&output, k)
        return 0
