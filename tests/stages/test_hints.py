import math
import pickle
import random
from functools import cache
from itertools import combinations, pairwise

import pytest
import spacy

import spacy_ws
import tokenizer_ext
from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.methods.pointwise.section import PointwiseSection
from spacy_ws.text.characters import SCORE_SCALE
from tests import toy
from tests.conftest import toy_model


@cache
def unsure_model():
    rng = random.Random(0)
    words = ["山", "川", "山川", "川海", "海", "海山海"]
    return spacy_ws.train("pointwise", [rng.choices(words, k=5) for _ in range(100)])


def plain_cuts(model, text, hints):
    """Tries every set of hints that do not overlap. The constants are those of _hints.pyx."""
    kernel, section = engine_of(model).kernel, model_of(model).get(PointwiseSection)
    scores = [math.inf, *(s / SCORE_SCALE for s in memoryview(kernel.scores(text)).cast("h")[1:])]
    scores.append(math.inf)
    spans = [(a, a + len(h)) for h in hints for a in range(len(text)) if text.startswith(h, a)]
    words = set(model.spans(text))
    protected = {at for a, b in words.intersection(spans) for at in range(a + 1, b)}
    matches = sorted(span for span in set(spans) - words if not protected.intersection(span))

    def total(chosen):
        edges = [edge for span in chosen for edge in span]
        value = -sum((5, 0.5)[edges.count(at) - 1] * max(-scores[at], 0) for at in set(edges))
        for a, b in chosen:
            rarity = min(section.costs[section.rows[8 * kernel.trie.get(text[a:b]) + 7]], 60) / 2
            value += max(0.18 * (rarity - 1.2 * math.log(len(hints))), 0.2)
            value -= max([0, *scores[a + 1 : b]])
        return value

    choices = [c for k in range(len(text) + 1) for c in combinations(matches, k)]
    choices = [c for c in choices if all(one[1] <= other[0] for one, other in pairwise(c))]
    best = max(map(total, choices))
    cuts = {edge for span in words for edge in span}
    return [
        cuts - {at for a, b in c for at in range(a, b)} | {edge for span in c for edge in span}
        for c in choices
        if total(c) > best - 1e-4
    ]


def test_the_choice_matches_exhaustive_search():
    model, rng, changed = unsure_model(), random.Random(0), 0
    for _ in range(300):
        text = "".join(rng.choices("山川海", k=7))
        hints = {text[at : at + rng.randint(1, 4)] for at in rng.sample(range(7), 4)}
        spans = model.with_words(hints, force=False).spans(text)
        assert {edge for span in spans for edge in span} in plain_cuts(model, text, hints)
        changed += spans != model.spans(text)
    assert 50 < changed < 290


def test_every_method_joins_words_but_wrecks_none(any_model):
    text = "猫が図書館に行く"
    assert "図書館" in any_model.segment(text) or "図書" in any_model.segment(text)
    hinted = any_model.with_words(["猫が", "書館に"], force=False)
    assert hinted.segment(text)[0] == "猫が"
    assert hinted.segment(text)[1:] == any_model.segment(text)[2:]
    assert hinted.segment_batch([text]) == [hinted.segment(text)]


def test_tags_probabilities_and_alternatives_follow():
    def hinted(name):
        return toy_model(name).with_words(["猫が"], force=False)

    assert hinted("pointwise").probabilities("猫が好き")[:2] == [0, 1]
    assert all(words[0] == "猫が" for words, _ in hinted("lm").nbest("猫が好き", 3))
    (word, tag), rest = hinted("lattice-projected").tag("猫が好き")
    assert (word, bool(tag), rest) == ("猫が", True, ("好き", "V"))


def test_forced_words_and_rules_win(ja):
    both = ja.with_words(["星空"]).with_words(["星空ペイ", "Pay", "example", "20"], force=False)
    assert both.segment("星空ペイ") == ["星空", "ペイ"]
    for text in ("PayPal", "example.com", "1,200"):
        assert both.segment(text) == [text]


def test_splits_case_and_script(ja):
    hinted = ja.with_words([("東京", "都庁"), "ΟΔΟΣ café", "裏麵機"], force=False)
    assert hinted.segment("東京都庁へ") == ["東京", "都庁", "へ"]
    for text in ("οδος CAFÉ", "Οδοσ Ｃａｆé", "里面机", "裡麪機"):
        assert hinted.segment(text) == [text]
    assert hinted.with_words(["里面机"], force=False).info()["hints"] == 3


def test_they_are_saved_and_work_in_both_hosts(tmp_path):
    base = toy_model("pointwise")
    hinted = base.with_words(["猫が"], force=False).with_words(["Star Pay"], force=False)
    text, words = "猫がSTAR PAY", ["猫が", "STAR PAY"]
    adapted = spacy_ws.train("pointwise", toy.sentences(3), base=hinted)
    assert pickle.loads(pickle.dumps(hinted)).segment(text) == adapted.segment(text) == words
    spacy_ws.blank("ja", hinted).to_disk(tmp_path)
    assert [token.text for token in spacy.load(tmp_path)(text)] == words
    assert [w for w, _ in tokenizer_ext.pre_tokenizer(hinted).pre_tokenize_str(text)] == words
    assert "hints" not in base.info()


def test_the_command(cli, write):
    hints = write("hints.txt", "ログ\n星空ペイ\n")
    result = cli("segment", "-m", "ja", "--hints", hints, stdin="星空ペイのプログラム")
    assert result.out == "星空ペイ の プログラム\n"
    assert cli("explain", "星空ペイの", "-m", "ja", "--hints", hints).out.startswith(
        "星空ペイ | の"
    )
    assert "also an input" in cli("segment", "-m", "ja", "--hints", hints, "-o", hints).error


@pytest.mark.parametrize(
    ("model", "gold", "dictionary"),
    [
        ("ja", "ja/gsd-test.conllu", "ja/unidic.tsv"),
        ("zh", "zh/gsdsimp-test.conllu", "zh/cedict.txt"),
    ],
)
def test_on_real_text(data, model, gold, dictionary):
    from benchmarks import hints

    base, sentences = toy_model(model), list(hints.Corpus(data / gold))
    losses = hints.random_losses(base, sentences, hints.dictionary_words(data / dictionary))
    assert sum(losses) / len(losses) < 0.1
    _, mended, allowed, _ = hints.recovery(base, sentences)
    assert mended >= 0.85 * allowed
