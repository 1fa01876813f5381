"""Turns labelled words into the rows of ids that `Doc.from_array` takes."""

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from spacy_ws.engine._engine cimport Engine, maker_of
from spacy_ws.engine._results cimport Places, list_places
from spacy_ws.engine._words cimport (
    INFLECTION_FIELD,
    LEMMA_FIELD,
    OWN_FIELDS,
    POS,
    TAG,
    TAG_FIELD,
    Analysis,
    Text,
    Word,
    is_edge,
)
from spacy_ws.pipeline._tokens cimport TokenIds
from spacy_ws.text._characters cimport Source
from spacy_ws.text._memory cimport Arena, copy_out, take

cdef enum:
    EXTRAS = TAG_FIELD | INFLECTION_FIELD | OWN_FIELDS

cdef struct Row:
    uint64_t pos, tag, lemma, norm


cdef inline uint64_t id_of(TokenIds ids, Text text, uint64_t otherwise) except? 0:
    cdef Source source = Source(text.codes, 4, text.length)
    return ids.id_of(&source, 0, text.length) if text.codes else otherwise


cdef Text features_of(const Word* word, Arena* arena) except *:
    """The number of its inflection as a character, and then its reading."""
    cdef uint32_t* codes = <uint32_t*>take(arena, (word.reading.length + 1) * sizeof(uint32_t))
    codes[0] = word.inflection
    if word.reading.length:
        memcpy(codes + 1, word.reading.codes, word.reading.length * sizeof(uint32_t))
    return Text(codes, word.reading.length + 1)


cdef class ModelIds:
    """Those that depend on the model. `of_space` has the part of speech and tag of whitespace."""

    cdef TokenIds features
    cdef vector[uint64_t] tag_ids
    cdef Row of_space

    def __cinit__(self, features, tag_ids, of_space):
        self.features, self.tag_ids = features, tag_ids
        self.of_space = Row(of_space[0], of_space[1], 0, 0)


cdef class LabelIds:
    """`ids_of` gives the `ModelIds` of an engine, of which a combined model has several.

    Their `features` give places in `morphs`, which starts with the empty one if there are any.
    """

    cdef Engine engine
    cdef TokenIds words, strings
    cdef vector[uint64_t] pos_ids
    cdef object ids_of
    cdef list morphs

    def __cinit__(self, engine, words, strings, pos_ids, ids_of, morphs):
        self.engine, self.morphs, self.ids_of = <Engine?>engine, morphs, ids_of
        self.words, self.strings, self.pos_ids = words, strings, pos_ids

    def annotated(self, text):
        """The ids of the tokens of `text`, whether a space trails each, their rows and morphs."""
        cdef Analysis analysis
        cdef Places words
        cdef Arena arena, of_words
        cdef const Word* word
        cdef int fields = self.engine.fields, k
        self.engine.analyse_text(text, &analysis, fields | EXTRAS, &arena)
        cdef ModelIds own = self.ids_of(maker_of(&analysis))
        list_places(&analysis.units, &words, &arena)
        cdef int32_t* place = <int32_t*>take(&arena, (<size_t>words.count + 1) * sizeof(int32_t))
        ids, spaces = self.words.lay_out(&words, place, &arena)

        cdef vector[Row] rows = vector[Row](len(ids), own.of_space)
        for k in range(len(ids) if len(ids) > words.count and fields & LEMMA_FIELD else 0):
            rows[k].lemma = ids[k]  # whitespace is its own
        cdef list morphs = self.morphs[:1] * len(ids)
        while self.engine.label_next(&analysis, &of_words):
            own = self.ids_of(maker_of(&analysis))
            for k in range(analysis.coarse.count):
                word = analysis.coarse.items + k
                if is_edge(word):
                    continue
                rows[place[0]] = Row(
                    self.pos_ids[word.traits[POS]],
                    own.tag_ids[word.traits[TAG]],
                    id_of(self.strings, word.lemma, 0),
                    id_of(self.strings, word.norm, 0),
                )
                if morphs:
                    morph = id_of(own.features, features_of(word, &of_words), 0)
                    morphs[place[0]] = self.morphs[morph]
                place += 1
        return ids, spaces, copy_out(rows.data(), rows.size() * sizeof(Row)), morphs


def set_morphs(doc, list morphs):
    """`from_array` would turn each one's id into a string and back, at five times the cost."""
    for token, morph in zip(doc, morphs):
        token.morph = morph
