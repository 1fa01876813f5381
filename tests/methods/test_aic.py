import math
from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.methods.aic._kernel import table_features
from spacy_ws.methods.aic.section import AICSection
from tests import toy

# Whether the gap is cut, s is there and c is there, in the order of a table's cells.
CELLS = list(product([True, False], repeat=3))


def aic(n, groups, parameters):
    """Directly: each group of variables is jointly free, and the groups are independent."""

    def chance(cell, group):
        alike = (
            m for other, m in zip(CELLS, n, strict=True) if all(other[k] == cell[k] for k in group)
        )
        return sum(alike) / sum(n)

    cells = [(cell, m) for cell, m in zip(CELLS, n, strict=True) if m]
    return 2 * parameters - 2 * sum(m * math.log(chance(c, g)) for c, m in cells for g in groups)


def plain_wide(n):
    null = aic(n, [[0], [1], [2]], 3)
    models = {
        aic(n, [[0, 1], [2]], 4): [0, 1],
        aic(n, [[0, 2], [1]], 4) + 1e-9: [0, 2],
        aic(n, [[0, 1, 2]], 7): [0],
        null - 1e-9: None,
    }
    for chosen in sorted(models):  # figure 2
        if models[chosen] is None:
            break
        cut, kept = (sum(n[side + k] for k in models[chosen]) for side in (0, 4))
        if cut * (sum(n[4:]) - kept) > kept * (sum(n[:4]) - cut):
            break
    counts = [[*map(math.log1p, half[:3]), half[3] / max(sum(half), 1)] for half in (n[:4], n[4:])]
    scaled = [(value - aic(n, [[0]], 0)) / sum(n) for value in (null, chosen)]
    return [*counts[0], *counts[1], *scaled, math.log1p(null - chosen)]


def plain_narrow(n):
    both, s, c, neither = (n[k] + n[4 + k] for k in range(4))
    independent, dependent = aic(n, [[1], [2]], 2), aic(n, [[1, 2]], 3)
    evidence = math.log1p(max(independent - dependent, 0)) * (1 if both * neither > s * c else -1)
    scaled = [value / sum(n) for value in (neither, independent, dependent)]
    return [*map(math.log1p, (both, s, c)), *scaled, evidence]


@given(st.lists(st.integers(0, 30) | st.integers(0, 10**5), min_size=8, max_size=8).filter(any))
def test_features_match_a_direct_computation(n):
    for wide, plain in ((True, plain_wide), (False, plain_narrow)):
        ours = np.frombuffer(table_features(np.array(n, float), wide), np.float32)
        assert ours.tolist() == pytest.approx(plain(n), abs=1e-4)


@pytest.mark.parametrize(
    ("table", "plain", "size"), [("2x4", plain_wide, 99), ("2x2", plain_narrow, 63)]
)
def test_kernel_matches_counting_by_hand(table, plain, size):
    corpus = toy.sentences(40)
    segmenter = spacy_ws.train("aic", corpus, table=table, rules=False)
    *weights, bias = model_of(segmenter).get(AICSection).weights.tolist()
    assert len(weights) == size

    def pairs(text, gap):
        padded = f"   {text}   "
        return [(padded[p - k : p], padded[p]) for p in range(gap + 3, gap + 6) for k in (1, 2, 3)]

    gaps = []
    for words in corpus:
        text, cuts = "".join(words), set(np.cumsum(list(map(len, words))))
        gaps += [(gap in cuts, pairs(text, gap)) for gap in range(1, len(text))]
    for text in ["".join(words) for words in toy.sentences(4, seed=1)] + ["象と猫"]:
        expected = []
        for gap in range(1, len(text)):
            vector = []
            for k, (s, c) in enumerate(pairs(text, gap)):
                counts = Counter((cut, seen[k][0] == s, seen[k][1] == c) for cut, seen in gaps)
                vector += plain([counts[cell] for cell in CELLS])
            expected.append(np.dot(weights, vector) + bias)
        assert engine_of(segmenter).kernel.scores(text) == pytest.approx(expected, abs=1e-3)


def test_a_gaps_own_label_does_not_leak():
    # Each pair of characters occurs once, so only a leak could earn the weights any confidence.
    rng = np.random.default_rng(0)
    letters = iter(map(chr, range(0x5000, 0x7000)))
    corpus = [
        ["".join(next(letters) for _ in range(k)) for k in rng.geometric(0.5, 9)]
        for _ in range(200)
    ]
    assert spacy_ws.evaluate(spacy_ws.train("aic", corpus), corpus)["boundary_f1"] < 0.8


def test_wac(data):
    segmenter = spacy_ws.train("aic", data / "ja/wac-train.conllu")
    assert spacy_ws.evaluate(segmenter, data / "ja/wac-test.conllu")["boundary_f1"] >= 0.953
