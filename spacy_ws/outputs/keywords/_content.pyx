"""Reads an analysis as its content words, which are coarse ones whatever the model's grain."""

cimport cython
from libc.stdint cimport uint32_t

from spacy_ws.engine._engine cimport maker_of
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
from spacy_ws.text._scripts cimport TSHEG
from spacy_ws.text._strings cimport string_of

from spacy_ws.engine.fields import pos_number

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
cdef class Content:
    """`open_roles` gives those of an engine, or of one of its members."""

    def __cinit__(self, Engine engine not None, open_roles):
        self.engine, self.open_roles, self.opened = engine, open_roles, {}

    cdef int analyse(self, text, Analysis* analysis, Arena* arena) except -1:
        cdef int fields = POS_FIELD | TAG_FIELD | LEMMA_FIELD | NORM_FIELD
        return self.engine.analyse_text(text, analysis, fields | BOTH_GRAINS, arena)

    cdef Roles roles_for(self, const Analysis* analysis):
        engine = maker_of(analysis)
        return self.opened.get(engine) or self.opened.setdefault(engine, self.open_roles(engine))

    def terms(self, text, pos, bint offsets):
        """Their lemmas, in small letters. `pos` is None, or a set of bits."""
        cdef uint32_t wanted = 0xFFFFFFFF if pos is None else pos
        cdef Analysis analysis
        cdef Arena arena, of_words
        cdef Digests no_stops
        cdef const int8_t* roles
        cdef const Word* word
        cdef Text lemma
        cdef int k
        found = []
        self.analyse(text, &analysis, &arena)
        while self.engine.label_next(&analysis, &of_words):
            roles = list_roles(self.roles_for(&analysis), &analysis, &no_stops, &of_words)
            for k in range(REACH, analysis.coarse.count):
                word = analysis.coarse.items + k
                if roles[k] == NO_ROLE or roles[k] == PIECE or not wanted >> word.traits[POS] & 1:
                    continue
                lemma = word.lemma if word.lemma.codes else word.text
                lower(&lemma, &of_words)
                lemma.length -= lemma.length > 1 and lemma.codes[lemma.length - 1] == TSHEG
                term = string_of(lemma.codes, lemma.length)
                span = analysis.units.start[word.start], analysis.units.start[word.end]
                found.append((term, *span) if offsets else term)
        return found
