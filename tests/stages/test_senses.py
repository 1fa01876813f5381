"""The stage that tells apart verbs that are written alike."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.segmenter import with_sections
from spacy_ws.stages.senses.fitting import build
from spacy_ws.text.characters import SPACE
from spacy_ws.text.units import to_units
from tests import toy_japanese
from tests.stages.test_kana import best, topics, traits
from tests.toy_chinese import hashed, hashed_in_turn


@cache
def with_random_weights(seed):
    weights = np.random.default_rng(seed).integers(-99, 99, 1 << 10).astype(np.int8)
    section = build({"よん": [0, 1]}, 1).replace(weights=weights)
    return with_sections(toy_japanese.tagger(), section), weights


def plain_lemma(weights, text, tokens, k):
    if tokens[k].text != "よん" or tokens[k].pos != "VERB":
        return tokens[k].lemma
    lemmas = toy_japanese.lemmas_of("よん")
    far, left, (own, *_), right, beyond = (traits(tokens, k + d) for d in range(-2, 3))
    kinds = [*to_units(text, False).kind.tolist()[: len(text)], SPACE]
    of_word = [(0, 0), (lemmas.index(tokens[k].lemma), 0), (left[1], 0), (left[0], 0)]
    of_word += [(right[0], 0), (right[0], beyond[0])]
    options = []
    for slot, lemma in enumerate(lemmas):
        sense = hashed_in_turn(map(ord, lemma))
        cells = [hashed(n, own, *context) + slot for n, context in enumerate(of_word)]
        cells += [
            hashed(n, sense, left[0], x) for n, x in enumerate([0, far[0], far[3], far[1]], 6)
        ]
        cells += [hashed(10, sense, topic, 0) for topic in topics(text, kinds, tokens[k].start, -1)]
        options.append(cells)
    return lemmas[best(weights, options)]


@given(
    st.integers(0, 9),
    st.lists(st.sampled_from(["よん", "本", "を", "保険", "た", " "]), max_size=9),
)
def test_stage_matches_plain_statement(seed, words):
    (model, weights), text = with_random_weights(seed), "".join(words)
    tokens = toy_japanese.tagger().tokens(text)
    wanted = [plain_lemma(weights, text, tokens, k) for k in range(len(tokens))]
    assert [token.lemma for token in model.tokens(text)] == wanted


def test_it_learns_from_examples_and_yields_to_a_user():
    def lemmas(model):
        return [model.tokens(f"{noun}をよんた")[2].lemma for noun in "本母"]

    assert lemmas(toy_japanese.model()) == ["よむ", "よぶ"]
    row = {"words": ["本", "を", "よん", "た"], "tags": ["接尾辞", "助詞", "動詞", "助動詞"]}
    corpus = [row | {"lemmas": ["", "", "よぶ", ""]}] * 50
    assert lemmas(spacy_ws.train("tagger", corpus, base=toy_japanese.model()))[0] == "よぶ"


@pytest.mark.parametrize(
    ("text", "word", "lemma"),
    [
        ("新聞をよんだ", "よん", "よむ"),
        ("救急車をよんだ", "よん", "よぶ"),
        ("試合にかった", "かっ", "かつ"),
        ("パンをかった", "かっ", "かう"),
        ("服をきた", "き", "きる"),
        ("手紙がきた", "き", "くる"),
        ("検査を行っています", "行っ", "行う"),
        ("海に行っています", "行っ", "行く"),
    ],
)
def test_lemmas_of_verbs_that_are_written_alike(ja, text, word, lemma):
    assert {token.text: token.lemma for token in ja.tokens(text)}[word] == lemma
