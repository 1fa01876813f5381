"""Reads an analysis as its content words, which are coarse ones whatever the model's grain."""

cimport cython
from libc.stdint cimport int32_t, uint32_t

from spacy_ws.engine._finder cimport Terms, add_codes, add_term, length_without_tsheg
from spacy_ws.engine._words cimport (
    BOTH_GRAINS,
    LEMMA_FIELD,
    NORM_FIELD,
    POS,
    POS_FIELD,
    REACH,
    TAG_FIELD,
    Text,
    Word,
    lower,
)
from spacy_ws.outputs.keywords._roles cimport NAME, NO_ROLE, PIECE, THING
from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport Source

from spacy_ws.engine.fields import pos_number

cdef int REQUEST = POS_FIELD | TAG_FIELD | LEMMA_FIELD | NORM_FIELD | BOTH_GRAINS
cdef uint32_t NOUN = pos_number("NOUN")


cdef int8_t* list_roles(
    Roles roles, const Analysis* analysis, const Digests* stops, Arena* arena
) except NULL nogil:
    """For each coarse word. A Chinese noun of one character is a word where it is in no phrase."""
    cdef const Word* words = analysis.coarse.items
    cdef int count = analysis.coarse.count, k
    cdef int8_t* found = <int8_t*>take(arena, <size_t>count + 1)
    found[0] = found[count] = NO_ROLE
    for k in range(1, count):
        found[k] = roles.role_of(words + k, stops) if k >= REACH else NO_ROLE
    for k in range(REACH, count if roles.has_short_words else 0):
        if found[k] == PIECE and words[k].traits[POS] == NOUN:
            if found[k - 1] not in (THING, NAME, PIECE) and found[k + 1] != THING:
                found[k] = THING
    return found


@cython.final
cdef class Content(TermFinder):
    """`open_roles` gives those of an engine, or of one of its members."""

    def __cinit__(self, Engine engine not None, open_roles):
        self.engine, self.roles = engine, Opened(open_roles)

    cdef int analyse(self, text, Analysis* analysis, Arena* arena) except -1:
        return self.engine.analyse_text(text, analysis, REQUEST, arena)

    cdef Roles roles_for(self, const Analysis* analysis):
        return <Roles>self.roles.value_of(analysis.engine)

    cdef int find(
        self, const Source* source, int use, int wanted_pos, Terms* terms
    ) except -1 nogil:
        """Their lemmas, in small letters."""
        cdef Analysis analysis
        cdef Arena arena, of_words
        cdef Digests no_stops
        cdef const int8_t* roles
        cdef const Word* word
        cdef int k
        analysis.units.source = source[0]
        self.engine.analyse(&analysis, REQUEST, &arena)
        while self.engine.label_more(&analysis, &of_words):
            roles = list_roles(
                <Roles>self.roles.value_of(analysis.engine), &analysis, &no_stops, &of_words
            )
            for k in range(REACH, analysis.coarse.count):
                word = analysis.coarse.items + k
                if roles[k] != NO_ROLE and roles[k] != PIECE and wanted_pos >> word.traits[POS] & 1:
                    add_lemma(terms, word, analysis.units.start, &of_words)
        return 0


cdef int add_lemma(
    Terms* terms, const Word* word, const int32_t* offsets, Arena* arena
) except -1 nogil:
    cdef Text lemma = word.lemma if word.lemma.codes else word.text
    lower(&lemma, arena)
    lemma.length = length_without_tsheg(lemma.codes, lemma.length)
    cdef int place = add_codes(terms, lemma)
    return add_term(terms, place, lemma.length, offsets[word.start], offsets[word.end])
