"""Turns labelled words into the rows of ids that `Doc.from_array` takes."""

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._results cimport Places, list_places
from spacy_ws.engine._words cimport (
    INFLECTION_FIELD,
    LEMMA_FIELD,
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


cdef class LabelIds:
    """`of_space` has the part of speech and tag of whitespace.

    `features` gives places in `morphs`, which starts with the empty one if there are any.
    """

    cdef Engine engine
    cdef TokenIds words, strings, features
    cdef vector[uint64_t] pos_ids, tag_ids
    cdef Row of_space
    cdef list morphs

    def __cinit__(self, engine, words, strings, features, pos_ids, tag_ids, of_space, morphs):
        self.engine, self.morphs = <Engine?>engine, morphs
        self.words, self.strings, self.features = words, strings, features
        self.pos_ids, self.tag_ids = pos_ids, tag_ids
        self.of_space = Row(of_space[0], of_space[1], 0, 0)

    def annotated(self, text):
        """The ids of the tokens of `text`, whether a space trails each, their rows and morphs."""
        cdef Analysis analysis
        cdef Places words
        cdef Arena arena, of_words
        cdef const Word* word
        cdef int fields = self.engine.fields, k
        self.engine.analyse_text(text, &analysis, fields | TAG_FIELD | INFLECTION_FIELD, &arena)
        list_places(&analysis.units, &words, &arena)
        cdef int32_t* place = <int32_t*>take(&arena, (<size_t>words.count + 1) * sizeof(int32_t))
        ids, spaces = self.words.lay_out(&words, place, &arena)

        cdef vector[Row] rows = vector[Row](len(ids), self.of_space)
        for k in range(len(ids) if len(ids) > words.count and fields & LEMMA_FIELD else 0):
            rows[k].lemma = ids[k]  # whitespace is its own
        cdef list morphs = self.morphs[:1] * len(ids)
        while self.engine.label_next(&analysis, &of_words):
            for k in range(analysis.coarse.count):
                word = analysis.coarse.items + k
                if is_edge(word):
                    continue
                rows[place[0]] = Row(
                    self.pos_ids[word.traits[POS]],
                    self.tag_ids[word.traits[TAG]],
                    id_of(self.strings, word.lemma, 0),
                    id_of(self.strings, word.norm, 0),
                )
                if morphs:
                    morph = id_of(self.features, features_of(word, &of_words), 0)
                    morphs[place[0]] = self.morphs[morph]
                place += 1
        return ids, spaces, copy_out(rows.data(), rows.size() * sizeof(Row)), morphs


def set_morphs(doc, list morphs):
    """`from_array` would turn each one's id into a string and back, at five times the cost."""
    for token, morph in zip(doc, morphs):
        token.morph = morph
