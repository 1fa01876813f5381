import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.word_lists.entries import WordEntry, WordList
from spacy_ws.methods.pointwise.features import Features
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.methods.pointwise.weights import Weights
from spacy_ws.storage.model import Model
from spacy_ws.storage.roles import UNKNOWN_COST
from spacy_ws.storage.trie import find_all, make_trie
from spacy_ws.text.characters import SCORE_SCALE
from spacy_ws.text.units import SPACE_ALIASES, to_units
from spacy_ws.training.labelled import label_corpus
from spacy_ws.training.pieces import Piece
from spacy_ws.training.word_classes import WordClasses
from tests import toy
from tests.training.test_descent import dense

ALPHABET = "あア山"


def random_weights(seed):
    rng = np.random.default_rng(seed)

    def string(letters, longest):
        return "".join(rng.choice(list(letters), rng.integers(1, longest + 1)))

    def steps(*shape):
        return rng.integers(-200, 200, shape) / SCORE_SCALE

    words = sorted({string(ALPHABET, 7) for _ in range(120)})
    grams = {string(ALPHABET + " ", 3): steps(7) for _ in range(30)}
    return Weights(
        grams=grams,
        kinds=steps(11**3, 7),
        class_of={word: entry for entry, word in enumerate(words, 1)},
        roles=steps(len(words) + 1, 6),
        lengths=np.array([1, *map(len, words)]),
        costs=np.array([255, *rng.integers(1, 60, len(words))]),
        aliases=SPACE_ALIASES,
        slope=1.0,
    )


def plain_scores(weights, text):
    n, padded = len(text), "  " + text + "    "
    scores = np.zeros(n + 20)
    kinds = to_units(padded, rules=False).kind.astype(int)
    for at in range(-2, n + 2):
        lanes = weights.kinds[kinds[at + 2] * 121 + kinds[at + 3] * 11 + kinds[at + 4]]
        for size in (1, 2, 3):
            lanes = lanes + weights.grams.get(padded[at + 2 : at + 2 + size], 0)
        scores[np.arange(at - 2, at + 5)] += lanes

    def add(at, length, start, inside, end):
        scores[at] += start
        scores[at + 1 : at + length] += inside
        scores[at + length] += end

    paths = {n: (0, [])}
    for at in reversed(range(n)):
        found = sorted((len(w), e) for w, e in weights.class_of.items() if text.startswith(w, at))
        for length, entry in found:
            add(at, length, *weights.roles[entry, :3])
        steps = {1: 0} | dict([s for s in found if s[0] <= 4] + found[-1:])
        cost, length = min(
            (min(int(weights.costs[e]), UNKNOWN_COST) + paths[at + size][0], -size)
            for size, e in steps.items()
        )
        paths[at] = cost, [(at, -length, steps[-length]), *paths[at - length][1]]
    for at, length, entry in paths[0][1]:
        add(at, length, *weights.roles[entry, 3:])
    return scores[1:n] * SCORE_SCALE


def kernel_scores(weights, text):
    return weights.scores(text) * SCORE_SCALE


@given(
    st.integers(0, 20), st.text(ALPHABET + "x", min_size=1, max_size=30), st.sampled_from([1, 19])
)
def test_kernel_matches_plain_statement(seed, text, repeats):
    weights, text = random_weights(seed), text * repeats
    assert kernel_scores(weights, text)[1:].tolist() == plain_scores(weights, text).tolist()


def test_quantised_kernel_matches_the_float_model():
    words = [*toy.NOUNS, "テレビカメラ", "図書館先生学校", "館"]
    word_list = WordList("w", [WordEntry(w, i + 1.0, "nv"[i % 2]) for i, w in enumerate(words)])
    sentences = [*toy.sentences(50), ["テレビ", "カメラ", "と", "図書館", "先生", "学校"]]
    corpus = label_corpus(list(map(Sentence.from_words, sentences)), rules=False)
    # Training sees each word as the other folds do, and the finished model as all of them do.
    pieces = [Piece.whole(corpus)]
    classes = WordClasses(pieces, [word_list], SPACE_ALIASES, lambda steps: None)
    matches = find_all(make_trie(classes.class_of), corpus.text).T.copy()
    features = Features(pieces, classes, SPACE_ALIASES)
    matrix = dense(features.examples(pieces, lambda piece: matches, lambda steps: None))
    coefficients = np.random.default_rng(0).normal(0, 0.3, matrix.shape[1])
    weights = features.weights(coefficients, 0.25, 1.0)
    scores = np.concatenate([kernel_scores(weights, "".join(words))[1:] for words in sentences])
    assert np.abs(scores / SCORE_SCALE - (matrix @ coefficients + 0.25)).max() < 0.02


def test_weights_survive_packing():
    model = Model("pointwise", {"rules": True}, [], (random_weights(3).pack(),))
    again = Weights.of(PointwiseSegmenter(model))
    text = "".join(random.Random(0).choices(ALPHABET + " ", k=300))
    assert (kernel_scores(again, text) == kernel_scores(random_weights(3), text)).all()


@pytest.mark.parametrize("classifier", ["svm", "logistic"])
def test_learns(classifier):
    segmenter = spacy_ws.train("pointwise", toy.sentences(200), classifier=classifier)
    assert spacy_ws.evaluate(segmenter, toy.sentences(100, seed=1))["f1"] > 0.99


@pytest.mark.parametrize(
    "words",
    [
        "ฉัน กิน ข้าว น้ำ ไป โรงเรียน แมว ชอบ บ้าน วันนี้".split(),
        "ខ្ញុំ ញ៉ាំ បាយ ទឹក ទៅ សាលា ឆ្មា ផ្ទះ ចូលចិត្ត ថ្ងៃ".split(),
    ],
)
def test_thai_and_khmer(words):
    rng = random.Random(0)
    corpus = [rng.choices(words, k=6) for _ in range(250)]
    assert spacy_ws.evaluate(spacy_ws.train("pointwise", corpus[:200]), corpus[200:])["f1"] > 0.99


def test_dictionary_words_generalise():
    rng = random.Random(0)
    han = [chr(0x5000 + i) for i in range(60)]
    words = sorted({"".join(rng.choices(han, k=rng.randint(2, 4))) for _ in range(1500)})
    rng.shuffle(words)
    train, test = (
        [rng.choices(part, k=8) for _ in range(150)] for part in (words[:900], words[900:])
    )
    alone = spacy_ws.evaluate(spacy_ws.train("pointwise", train), test)["f1"]
    helped = spacy_ws.evaluate(spacy_ws.train("pointwise", train, dictionaries=[words]), test)["f1"]
    assert alone < 0.5 < 0.9 < helped


def test_variants_share_weights():
    segmenter = spacy_ws.train("pointwise", toy.sentences(200), variants={"學": "学", "圖": "図"})
    assert segmenter.segment("學校圖書館に行く") == ["學校", "圖書館", "に", "行く"]


def test_one_sentence_is_enough():
    assert spacy_ws.train("pointwise", [["猫", "が", "好き"]]).segment("猫が好き") == [
        "猫",
        "が",
        "好き",
    ]
