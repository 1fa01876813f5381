"""A long text is grouped and labelled a part at a time, and comes out as it would at once."""

import random
from functools import cache

import pytest

import spacy_ws
from spacy_ws.engine.segmenter import labelling_engine
from tests import toy
from tests.conftest import toy_model

PIECES = [
    *"東京 都庁 図書館 行っ た を の すごーい 勉強 する 研究 生命 圖書館 著名 。".split(),
    " ",
    "\n",
]
LABELLED = [
    {"word": ("東京", "都庁"), "tag": "地名", "lemma": ["a", "b"]},
    {"word": ("の", "の", "の"), "pos": "X", "norm": ["1", "2", "3"]},
    {"word": "行っ", "tag": "補助記号-句点"},
]


@cache
def tagger_of_coarse_words():
    coarse = toy_model("ja-coarse")
    tokens = (coarse.tokens(text(seed, 8)) for seed in range(200))
    rows = [{"words": [t.text for t in row], "tags": [t.pos for t in row]} for row in tokens if row]
    return spacy_ws.train("tagger", rows, base=coarse)


def text(seed, size):
    rng = random.Random(seed)
    return "".join(rng.choice(PIECES) * rng.choice([1, 1, 1, 2, 7]) for _ in range(size))


def outputs(segmenter, text):
    doc = spacy_ws.blank("xx", segmenter, annotate=True)(text)
    of_doc = [(token.text, token.tag_, token.lemma_, str(token.morph)) for token in doc]
    return segmenter.tokens(text), segmenter.terms(text, offsets=True), of_doc


@pytest.mark.parametrize("size", [1, 90])
@pytest.mark.parametrize("name", ["ja", "ja-coarse", "zh", "lattice-projected", "coarse tagger"])
def test_stretches_change_no_label(name, size):
    model = tagger_of_coarse_words() if name == "coarse tagger" else toy_model(name)
    whole, in_stretches = model.with_words(LABELLED), model.with_words(LABELLED)
    labelling_engine(in_stretches).stretch_size = size
    for one in (text(0, 2000), "の" * 900, "山" + " " * 500 + "\n" * 99 + "川"):
        assert outputs(in_stretches, one) == outputs(whole, one)


@pytest.mark.parametrize("name", ["ja-coarse", "zh-coarse"])
def test_a_long_text_is_grouped_as_its_lines_are(name):
    model = toy_model(name)
    lines = ["図書館と研究生の" + "".join(words) for words in toy.sentences(9000)]
    assert model.segment("    ".join(lines)) == [w for line in lines for w in model.segment(line)]
