"""Turns labelled words into the rows of ids that `Doc.from_array` takes."""

from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from spacy_ws.engine._engine cimport Tokens
from spacy_ws.engine.annotation._labeller cimport Analysis, Labeller
from spacy_ws.engine.annotation._words cimport LEMMA_FIELD, POS, TAG, Text, Word, is_edge
from spacy_ws.pipeline._tokens cimport TokenIds
from spacy_ws.text._characters cimport Source
from spacy_ws.text._memory cimport Arena, copy_out, take

cdef struct Row:
    uint64_t pos, tag, lemma, norm


cdef inline uint64_t id_of(TokenIds ids, Text text, uint64_t otherwise) except? 0:
    cdef Source source = Source(text.codes, 4, text.length)
    return ids.id_of(&source, 0, text.length) if text.codes else otherwise


cdef class LabelIds:
    """`of_space` has the part of speech and tag of whitespace.

    `readings` gives places in `morphs`, which starts with the empty one if there are any.
    """

    cdef readonly Labeller annotator
    cdef TokenIds words, strings, readings
    cdef vector[uint64_t] pos_ids, tag_ids
    cdef Row of_space
    cdef list morphs

    def __cinit__(self, annotator, words, strings, readings, pos_ids, tag_ids, of_space, morphs):
        self.annotator, self.morphs = annotator, morphs
        self.words, self.strings, self.readings = words, strings, readings
        self.pos_ids, self.tag_ids = pos_ids, tag_ids
        self.of_space = Row(of_space[0], of_space[1], 0, 0)

    def annotated(self, text):
        """The ids of the tokens of `text`, whether a space trails each, their rows and morphs."""
        cdef Analysis analysis
        cdef Arena arena
        cdef Tokens tokens
        cdef vector[const Word*] words
        cdef const Word* word
        cdef int fields = self.annotator.fields, k
        self.annotator.analyse(text, &analysis, fields, self.annotator.is_coarse, &arena)
        for k in range(analysis.coarse.count):
            if not is_edge(analysis.coarse.items + k):
                words.push_back(analysis.coarse.items + k)
        tokens.source, tokens.count = analysis.units.source, words.size()
        tokens.edges = <int32_t*>take(&arena, (3 * words.size() + 1) * sizeof(int32_t))
        cdef int32_t* places = tokens.edges + 2 * words.size()
        for k in range(tokens.count):
            tokens.edges[2 * k] = analysis.units.start[words[k].start]
            tokens.edges[2 * k + 1] = analysis.units.start[words[k].end]
        ids, spaces = self.words.lay_out(&tokens, places, &arena)

        cdef vector[Row] rows = vector[Row](len(ids), self.of_space)
        for k in range(len(ids) if len(ids) > tokens.count and fields & LEMMA_FIELD else 0):
            rows[k].lemma = ids[k]  # whitespace is its own
        cdef list morphs = self.morphs[:1] * len(ids)
        for k in range(tokens.count):
            word = words[k]
            rows[places[k]] = Row(
                self.pos_ids[word.traits[POS]],
                self.tag_ids[word.traits[TAG]],
                id_of(self.strings, word.lemma, 0),
                id_of(self.strings, word.norm, 0),
            )
            if morphs:
                morphs[places[k]] = self.morphs[id_of(self.readings, word.reading, 0)]
        return ids, spaces, copy_out(rows.data(), rows.size() * sizeof(Row)), morphs


def set_morphs(doc, list morphs):
    """`from_array` would turn each one's id into a string and back, at five times the cost."""
    for token, morph in zip(doc, morphs):
        token.morph = morph
