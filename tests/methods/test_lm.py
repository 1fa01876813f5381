import math
from collections import Counter
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.methods.lm.section import BigramSection
from spacy_ws.text.units import to_units
from tests import toy
from tests.conftest import toy_model

CORPUS = [
    s.split()
    for s in ["山 川", "山川 と 山", "と と 山と", "川 と山川 川", "山 と 川", "川川山"] * 2
]
CORPUS += [["山山"], ["と", "川と"]]
texts = st.text("山川と海", min_size=1, max_size=7)


@cache
def model(order):
    return spacy_ws.train("lm", CORPUS, order=order)


def segmentations(text):
    for cuts in product([False, True], repeat=len(text) - 1):
        edges = [0, *(at for at, cut in enumerate(cuts, 1) if cut), len(text)]
        yield tuple(text[a:b] for a, b in pairwise(edges))


def unigram_score(words):
    counts = Counter(word for sentence in CORPUS for word in sentence)
    if any(len(word) > 1 and word not in counts for word in words):
        return None
    return sum(math.log(0.95 * counts[w] / counts.total() + 0.05 / 1e6) for w in words)


def read_pairs(table):
    slots = np.array(table).reshape(-1, 3)
    values = slots[:, 2].copy().view(np.float32)
    return {
        (int(s[1]) - 1, int(s[0])): float(v) for s, v in zip(slots, values, strict=True) if s[1]
    }


class PlainBigram:
    """The bigram model's maths, from its tables."""

    def __init__(self, segmenter):
        section = model_of(segmenter).get(BigramSection)
        self.longest = section.longest_unknown
        self.ids = engine_of(segmenter).kernel.trie.items()
        self.letter_ids = dict(zip(map(chr, section.trie.codes), section.trie.ids, strict=True))
        self.words = np.array(section.neighbours).view(np.float32).reshape(-1, 8)[:, 4:]
        self.letters = np.reshape(section.letters, (-1, 4))
        self.kinds = np.reshape(section.kind_pairs, (11, 11))
        self.word_pairs = read_pairs(section.word_pairs)
        self.letter_pairs = read_pairs(section.letter_pairs)

    def link(self, left, right):
        if 1 in (left, right):
            return self.words[left, 2] if right == 1 else self.words[right, 3]
        return self.word_pairs.get((left, right), self.words[left, 0] + self.words[right, 1])

    def spelling(self, word):
        ids, kinds = [int(self.letter_ids.get(c, 0)) for c in word], to_units(word, False).kind
        cost = self.letters[ids[0], 2] + self.letters[ids[-1], 3]
        cost += (ids[0] == 0) * (self.kinds[0, kinds[0]] + self.letters[0, 1])
        cost += (ids[-1] == 0) * self.kinds[kinds[-1], 0]
        for pair, kind_pair in zip(pairwise(ids), pairwise(kinds), strict=True):
            unseen = self.letters[pair[0], 0] + self.kinds[kind_pair] + self.letters[pair[1], 1]
            cost += self.letter_pairs.get(pair, unseen)
        return cost

    def score(self, words):
        cost = sum(self.link(*p) for p in pairwise([0, *(self.ids.get(w, 1) for w in words), 0]))
        kinds, at = [0, *to_units("".join(words), False).kind, 0], 0
        for word in words:
            run = kinds[at + 1 : at + len(word) + 1]
            whole_run = len(set(run)) == 1 and kinds[at] != run[0] != kinds[at + len(word) + 1]
            at += len(word)
            if word not in self.ids:
                if len(word) > self.longest and not whole_run:
                    return None
                cost += self.spelling(word)
        return -float(cost)


def exhaustive(order, text):
    score = unigram_score if order == 1 else PlainBigram(model(2)).score
    return {words: value for words in segmentations(text) if (value := score(words)) is not None}


@pytest.mark.parametrize("order", [1, 2])
@given(text=texts)
def test_search_matches_exhaustive_search(order, text):
    expected = exhaustive(order, text)
    best = model(order).nbest(text, 100)
    assert {tuple(words): score for words, score in best} == pytest.approx(expected, abs=1e-3)
    assert [s for _, s in best] == pytest.approx(sorted(expected.values(), reverse=True), abs=1e-3)
    assert expected[tuple(model(order).segment(text))] == pytest.approx(best[0][1], abs=1e-3)


@pytest.mark.parametrize(("order", "alpha"), [(1, 1.0), (2, 1.0), (2, 0.3)])
def test_samples_follow_the_model(order, alpha):
    weights = {words: math.exp(alpha * s) for words, s in exhaustive(order, "山川と山川").items()}
    samples = model(order).sample("山川と山川", 20_000, alpha=alpha, seed=1)
    counts = Counter(map(tuple, samples))
    for words, weight in weights.items():
        assert counts[words] / 20_000 == pytest.approx(weight / sum(weights.values()), abs=0.015)
    assert model(order).sample("山川と山川", 30, alpha=alpha, seed=1) == samples[:30]


def test_bigram_probabilities_sum_to_one():
    plain = PlainBigram(model(2))
    states = range(len(plain.words))
    for left in states[1:]:
        assert sum(math.exp(-plain.link(left, right)) for right in states) == pytest.approx(1)


@given(toy.awkward_text)
def test_alternatives_keep_the_promises(text):
    segmenter = toy_model("lm")
    best = [words for words, _ in segmenter.nbest(text, 3)]
    for words in best + segmenter.sample(text, 2, alpha=0, seed=0):
        assert "".join(words) == "".join(text.split())


def test_alternatives_obey_user_words_and_rules():
    segmenter = model(2).with_words(["川 と"])
    assert all({"川 と", "a@b.jp"} <= set(w) for w, _ in segmenter.nbest("山山川 と山a@b.jp", 50))


def test_many_ties_do_not_explode():
    assert len(spacy_ws.train("lm", [["川", "川川"]], order=1).nbest("川" * 5001, 10)) == 10


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize(
    "content",
    [
        "研究 50 vn\n研究生 5 n\n生命 30 n\n命 2 n\n",
        "研究\t0.5\n研究生\t0.05\n生命\t0.3\n命\t0.02\n",
    ],
)
def test_builds_from_counts_alone(cli, write, tmp_path, order, content):
    path = tmp_path / "m.sws"
    cli("train", "lm", "--counts", write("c.txt", content), "--order", order, "-o", path)
    assert spacy_ws.load(path).segment("研究生命。”研究生") == ["研究", "生命", "。", "”", "研究生"]


def test_counts_and_corpora_are_not_confused(write):
    with pytest.raises(spacy_ws.InputError, match="give it as --counts"):
        spacy_ws.train("lm", write("c.txt", "山 1\n川 2\n海 3\n空 4\n"))
    with pytest.raises(spacy_ws.InputError, match="has no counts"):
        spacy_ws.train("lm", counts=write("w.txt", "山\n川\n"))


@pytest.mark.parametrize(("order", "target"), [(1, 0.923), (2, 0.94)])
def test_pku(data, order, target):
    segmenter = spacy_ws.train("lm", data / "bakeoff/peoples-daily-199801.txt", order=order)
    gold = data / "bakeoff/icwb2-data/gold/pku_test_gold.utf8"
    assert spacy_ws.evaluate(segmenter, gold)["f1"] >= target
