"""Reads an analysis as terms: the fine words, with each compound after its last piece."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t

from spacy_ws.engine._engine cimport Engine, maker_of
from spacy_ws.engine._results cimport LONG_TEXT, Places, word_list
from spacy_ws.engine._words cimport (
    BOTH_GRAINS,
    NORM_FIELD,
    POS,
    POS_FIELD,
    SIGNS,
    Analysis,
    Text,
    Word,
    has_case,
    is_edge,
    is_shorthand,
    is_sign,
    lower,
)
from spacy_ws.storage._trie cimport ROOT_BASE, Trie, child
from spacy_ws.support._memory cimport Arena, take
from spacy_ws.text._characters cimport CUT, HIRAGANA, LATIN, SYMBOL, Source, Units
from spacy_ws.text._scripts cimport TSHEG
from spacy_ws.text._strings cimport string_of

from unicodedata import normalize

from spacy_ws.engine.fields import pos_bits
from spacy_ws.stages.tagger.section import TaggerSection
from spacy_ws.stages.user_words.section import UserLabelsSection


cdef int add_term(
    list result, const Units* units, const Word* word,
    uint32_t wanted_pos, bint offsets, Arena* arena,
) except -1:
    cdef Text norm = word.norm
    if not wanted_pos & 1 << word.traits[POS]:
        return 0
    if is_sign(word) and not is_shorthand(word.text.codes[0]):
        return 0
    if has_case(word) or norm.codes != word.key.codes:
        lower(&norm, arena)
    norm.length -= norm.length > 1 and norm.codes[norm.length - 1] == TSHEG
    term = string_of(norm.codes, norm.length) if norm.codes else None
    if is_sign(word):
        term = normalize("NFKC", term).lower()
    result.append((term, units.start[word.start], units.start[word.end]) if offsets else term)
    return 0


cdef int add_terms(
    list result, const Analysis* analysis, uint32_t wanted_pos, bint offsets, Arena* arena
) except -1:
    """Those of the latest stretch."""
    cdef const Word* coarse = analysis.coarse.items
    cdef const Word* fine
    cdef int k
    for k in range(analysis.fine.count):
        fine = analysis.fine.items + k
        if is_edge(fine):
            continue
        add_term(result, &analysis.units, fine, wanted_pos, offsets, arena)
        while coarse.end < fine.end:
            coarse += 1
        if coarse.end == fine.end and coarse.start < fine.start:
            add_term(result, &analysis.units, coarse, wanted_pos, offsets, arena)
    return 0


cdef inline bint is_term(const uint8_t* kind, int start, int end) noexcept nogil:
    while start < end and SIGNS >> kind[start] & 1:
        start += 1
    return start < end


cdef inline bint may_start(Trie trie, uint32_t code) noexcept nogil:
    return code >= 0x10000 or child(trie.nodes, ROOT_BASE, trie.basic_ids[code]) != 0


@cython.final
cdef class Shortcut:
    """Where each word's norm is just its key, as in most Chinese, no word need be labelled."""

    cdef bint may_serve
    cdef Trie irregular  # the words whose norm is not their key; None without a tagger

    def __cinit__(self, model):
        self.may_serve = model.find(UserLabelsSection) is None
        tagger = model.find(TaggerSection)
        if tagger is not None:
            self.may_serve &= not (tagger.norms_need_context or tagger.tags_coarse_words)
            self.irregular = Trie(tagger.irregular, 2)

    cdef bint place_keys(
        self, const Analysis* analysis, Places* terms, Arena* arena
    ) except -1 nogil:
        """Give the terms as places in a respelled copy of the text. Returns whether it could."""
        cdef const Units* units = &analysis.units
        cdef Text keys = analysis.keys
        cdef uint32_t widest = 0
        cdef int at
        if self.irregular is not None and units.kinds_seen & 1 << HIRAGANA:  # it may be drawn out
            return False
        for at in range(units.n if units.kinds_seen & 1 << SYMBOL else 0):
            if is_shorthand(units.code[at]):
                return False
        if not self.list_edges(analysis, terms, arena):
            return False
        if units.kinds_seen & 1 << LATIN:
            lower(&keys, arena)
        cdef uint16_t* narrow = <uint16_t*>take(arena, (<size_t>units.n + 1) * sizeof(uint16_t))
        for at in range(units.n):
            narrow[at] = keys.codes[at]
            widest |= keys.codes[at]
        terms.source = Source(narrow, 2, units.n)
        return widest < 0x10000

    cdef bint list_edges(
        self, const Analysis* analysis, Places* terms, Arena* arena
    ) except -1 nogil:
        """Returns False at an irregular word."""
        cdef const Units* units = &analysis.units
        cdef const uint32_t* keys = analysis.keys.codes
        cdef const uint8_t* fine_gap = analysis.fine_gap
        cdef int32_t* cuts = <int32_t*>take(arena, (<size_t>units.n + 2) * sizeof(int32_t))
        cdef int32_t* edges = <int32_t*>take(arena, (<size_t>units.n + 2) * 4 * sizeof(int32_t))
        cdef int at, k, start, end, count = 0, found = 0, coarse_start = 0
        cdef bint is_coarse_end
        cuts[0] = 0
        for at in range(1, units.n + 1):
            cuts[count + 1] = at
            count += fine_gap[at] == CUT
        for k in range(count):
            start, end = cuts[k], cuts[k + 1]
            if self.irregular is not None and may_start(self.irregular, keys[start]):
                if self.irregular.value_at(keys + start, end - start):
                    return False
            # Without branches: an edge that is no term gets written over.
            edges[2 * found], edges[2 * found + 1] = start, end - (keys[end - 1] == TSHEG)
            found += is_term(units.kind, start, end)
            is_coarse_end = units.gap[end] == CUT
            edges[2 * found], edges[2 * found + 1] = coarse_start, end - (keys[end - 1] == TSHEG)
            found += is_coarse_end & (coarse_start < start)
            coarse_start += (end - coarse_start) & -is_coarse_end
        terms.edges, terms.count = edges, found
        return True


@cython.final
cdef class Terms:
    cdef Engine engine
    cdef dict shortcuts  # by engine, of which a combined model has several

    def __cinit__(self, Engine engine not None):
        self.engine, self.shortcuts = engine, {}
        if engine.model is not None:
            self.shortcut_of(engine)

    cdef Shortcut shortcut_of(self, Engine engine):
        found = self.shortcuts.get(engine)
        return found or self.shortcuts.setdefault(engine, Shortcut(engine.model))

    def terms(self, text, pos, bint offsets):
        cdef Analysis analysis
        cdef Places places
        cdef Arena arena, of_words
        cdef uint32_t wanted_pos = 0xFFFFFFFF if pos is None else pos_bits(pos, self.engine.fields)
        cdef int fields = NORM_FIELD if pos is None else NORM_FIELD | POS_FIELD
        cdef list result
        self.engine.analyse_text(text, &analysis, fields | BOTH_GRAINS, &arena)
        cdef Shortcut shortcut = self.shortcut_of(maker_of(&analysis))
        cdef bint are_keys = shortcut.may_serve and pos is None and not offsets
        are_keys &= analysis.later.count == 0
        if are_keys and analysis.units.n < LONG_TEXT:
            are_keys = shortcut.place_keys(&analysis, &places, &of_words)
        elif are_keys:
            with nogil:
                are_keys = shortcut.place_keys(&analysis, &places, &of_words)
        if are_keys:
            return word_list(&places)
        result = []
        while self.engine.label_next(&analysis, &of_words):
            add_terms(result, &analysis, wanted_pos, offsets, &of_words)
        return result
