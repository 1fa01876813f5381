import math
import random
import re
import statistics
from collections import Counter, defaultdict
from functools import cache
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.plan import bare_engine
from spacy_ws.files.lines import Decoding
from spacy_ws.files.word_lists.loading import read_user_words
from spacy_ws.methods.nvbe._kernel import Preprocessor
from spacy_ws.text.units import Units, spell
from tests import toy
from tests.methods.test_lm import segmentations

LETTERS = "山川海空雨風花鳥月星"
rng = random.Random(0)
WORDS = ["".join(rng.choices(LETTERS, k=rng.randint(1, 3))) for _ in range(25)]
CHUNKS = ["".join(rng.choices(WORDS, k=rng.randint(1, 5))) for _ in range(300)]


@cache
def plain_variations():
    """For each direction, the variation of each n-gram, straight from the definitions."""
    result = []
    for step in (1, -1):
        following = defaultdict(Counter)
        for number, chunk in enumerate(chunk[::step] for chunk in CHUNKS):
            for at in range(len(chunk)):
                for end in range(at, min(at + 4, len(chunk)) + 1):
                    following[chunk[at:end]][chunk[end : end + 1] or number] += 1
        entropy = {
            gram: -sum(n / c.total() * math.log(n / c.total()) for n in c.values())
            for gram, c in following.items()
        }
        grams = [g for g in entropy if g and (entropy[g] or entropy[g[:-1]])]
        result.append({g[::step]: entropy[g] - entropy[g[:-1]] for g in grams})
    return result


@cache
def plain_autonomy():
    sides = []
    for variation in plain_variations():
        sides.append({})
        for size in (1, 2, 3, 4):
            values = {gram: value for gram, value in variation.items() if len(gram) == size}
            mean, spread = statistics.fmean(values.values()), statistics.pstdev(values.values())
            sides[-1].update({gram: (value - mean) / spread for gram, value in values.items()})
    return {gram: sides[0][gram] + sides[1][gram] for gram in sides[0].keys() & sides[1].keys()}


@cache
def model(**options):
    return spacy_ws.train("nvbe", [{"text": "，".join(CHUNKS)}], **options)


texts = st.lists(st.sampled_from(WORDS), min_size=1, max_size=3).map("".join)


@cache
def published_autonomy():
    grams = {c[at : at + n] for c in CHUNKS for n in (1, 2, 3, 4) for at in range(len(c) - n + 1)}
    both = {gram: sum(side.get(gram, 0) for side in plain_variations()) for gram in grams}
    means = {n: statistics.fmean(both[g] for g in grams if len(g) == n) for n in (1, 2, 3, 4)}
    return {gram: value - means[len(gram)] for gram, value in both.items()}


@pytest.mark.parametrize(
    ("autonomy", "options"),
    [(plain_autonomy, {"refine": False}), (published_autonomy, {"paper": True})],
)
@given(texts)
def test_decoding_maximises_autonomy_times_length(autonomy, options, text):
    def score(words):
        return sum(autonomy().get(word, -math.inf) * len(word) for word in words)

    best = max(map(score, segmentations(text)))
    assert score(model(**options).segment(text)) == pytest.approx(best, abs=1e-3)


def test_the_papers_model_has_no_rules_for_numbers():
    text = "1998年3.5%"
    assert model(refine=False).segment(text) == ["1998年", "3.5%"]
    assert model(paper=True).segment(text) == ["1998", "年", "3", ".", "5", "%"]


@given(texts)
def test_baseline_cuts_where_entropy_rises(text):
    right, left = plain_variations()
    spans = [(a, b) for a in range(len(text)) for b in range(a + 1, len(text) + 1)]
    cuts = {b for a, b in spans if right.get(text[a:b], 0) > 0}
    cuts |= {a for a, b in spans if left.get(text[a:b], 0) > 0}
    assert model(baseline=True).spans(text) == list(pairwise(sorted(cuts | {0, len(text)})))


@pytest.mark.parametrize(
    ("setting", "numerals", "expected"),
    [
        (3, True, "ab山12年|—|—|二〇〇一年一月20年3.5|%"),
        (4, False, "a|山|0|年|—|二〇〇一年一月|0|年|0|%"),
        (4, True, "a|山|0|年|—|0|一月|0|年|0"),
    ],
)
def test_preprocessing(setting, numerals, expected):
    engine = bare_engine(Preprocessor(setting, numerals), rules=True)
    units = Units.of(engine.units("ab山12年——二〇〇一年一月20年3.5%"))
    marked = "".join(
        "|" * int(gap == 1) + c for gap, c in zip(units.gap, spell(units.code), strict=False)
    )
    assert marked[1:] == expected


def test_labels_are_ignored(write):
    corpus = toy.sentences(300)
    raw = write("a/c.txt", "".join("".join(words) + "\n" for words in corpus))
    labelled = write("b/c.txt", toy.lines(corpus))
    assert spacy_ws.train("nvbe", raw).to_bytes() == spacy_ws.train("nvbe", labelled).to_bytes()


def test_too_little_text(cli, write, tmp_path):
    path = write("c.txt", "山と川。\n")
    assert "too little text" in cli("train", "nvbe", path, "-o", tmp_path / "m").error
    assert "too little text" in cli("discover", path).error


def test_discover_finds_planted_terms_and_reads_back(cli, write, tmp_path):
    terms, rng = ["鰤桶", "ｸﾞﾗﾊﾞ鯱"], random.Random(0)
    lines = ["".join(words) for words in toy.sentences(300)]
    lines += [
        f'{rng.choice(toy.PARTICLES)}{term}{rng.choice(toy.PARTICLES)}"' for term in terms * 25
    ]
    raw, found = write("raw.txt", "\n".join(lines)), tmp_path / "found.tsv"
    assert cli("discover", raw, "-m", "ja", "--top", 5, "-o", found).code == 0
    assert set(terms) < set(read_user_words(found, Decoding()))
    assert re.search(r"^鰤桶\t25\t\d+\.\d\d\t….+鰤桶.+…$", found.read_text("utf-8"), re.MULTILINE)
    assert "学校\t" in cli("discover", raw).out
    assert "学校\t" not in cli("discover", raw, "-m", "ja").out


def test_pku(data):
    folder = data / "bakeoff/icwb2-data"
    raw = [data / "bakeoff/peoples-daily-199801.txt", folder / "testing/pku_test.utf8"]
    scores = spacy_ws.evaluate(spacy_ws.train("nvbe", raw), folder / "gold/pku_test_gold.utf8")
    assert scores["f1"] >= 0.80
