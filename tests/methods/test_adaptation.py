import re

import pytest
from hypothesis import given
from rich.cells import cell_len

import spacy_ws
from spacy_ws.engine.segmenter import engine_of
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.formats.by_line import parse_partial
from spacy_ws.methods.pointwise.explanation import explain
from spacy_ws.text.characters import SCORE_SCALE
from tests import toy
from tests.conftest import toy_model


@given(toy.awkward_text)
def test_probabilities_agree_with_the_split(ja, text):
    segmenter = ja.with_words(["猫 犬", ("図", "書館")])
    probabilities = segmenter.probabilities(text)
    assert len(probabilities) == max(len(text) - 1, 0)
    for start, end in segmenter.spans(text):
        assert all(0 <= p <= 0.5 for p in probabilities[start : end - 1])
        assert end == len(text) or 0.5 < probabilities[end - 1] <= 1


@pytest.mark.parametrize(("model", "gold"), [("ja", "ja/gsd-test"), ("zh", "zh/gsd-test")])
def test_bundled_probabilities_are_calibrated(data, model, gold):
    expected = wrong = 0
    for sentence in Corpus(data / f"{gold}.conllu"):
        cuts = {edge for span in sentence.spans() for edge in span}
        for at, p in enumerate(toy_model(model).probabilities(sentence.text), 1):
            expected += min(p, 1 - p)
            wrong += 0 < p < 1 and (p > 0.5) != (at in cuts)
    assert 0.7 < expected / wrong < 1.4


@given(toy.awkward_text)
def test_explanations_sum_to_the_kernels_scores(ja, text):
    scores = memoryview(engine_of(ja).kernel.scores(text, respells=False)).cast("h").tolist()[1:]
    assert [gap.score * SCORE_SCALE for gap in explain(ja, text)] == pytest.approx(scores)


def test_explain_command(cli):
    lines = cli("explain", "ABと図書の3.5\x1b", "-m", "ja").out.splitlines()
    assert "word 図書 covers -" in lines[6]
    assert "fixed by a rule" in lines[9]
    assert len({cell_len(re.split(r"\d\.\d{3}", line)[0]) for line in lines[3:]}) == 1
    assert "\x1b" not in "".join(lines)


def test_other_methods_are_refused(cli, tmp_path):
    toy_model("lm").save(tmp_path / "m.sws")
    assert "needs a pointwise model" in cli("explain", "山", "-m", tmp_path / "m.sws").error


def test_suggest_fill_in_and_adapt(cli, write, tmp_path):
    text = "後手玉に a-b|c\\?/ と角成を狙う"
    raw, questions = write("raw.txt", f"{text}\n" * 5 + "山と川\n"), tmp_path / "q.part"
    cli("suggest", raw, "-m", "ja", "-o", questions)
    lines = questions.read_text("utf-8").splitlines()
    assert 0 < len(lines) == len(set(lines)) < 15
    assert all(parse_partial(line).text in text for line in lines)
    arguments = ["train", "pointwise", questions, "--base", "ja", "-o", tmp_path / "m.sws"]
    assert "label no gap" in cli(*arguments).error

    write("q.part", "後-手-玉|に\nそ の|角-成|を 狙 う\n")
    assert cli(*arguments).code == 0
    assert {"後手玉", "角成"} <= set(spacy_ws.load(tmp_path / "m.sws").segment(text))


def test_unknown_gaps_teach_nothing(write):
    lines = [" ".join("".join(words)) for words in toy.sentences(300, seed=5)]
    corpus = [write("a.txt", toy.lines(toy.sentences(100))), write("b.part", "\n".join(lines))]
    assert spacy_ws.evaluate(spacy_ws.train("pointwise", corpus), toy.sentences(50, 1))["f1"] > 0.99


def test_terms_alone_and_what_is_inherited(ja):
    terms = ["銀冠穴熊", "ゴキゲン中飛車"]
    adapted = spacy_ws.train("pointwise", base=ja.with_words(["を組む"]), dictionaries=[terms])
    text = "ゴキゲン中飛車には銀冠穴熊を組む"
    assert not set(terms) & set(ja.segment(text))
    assert {*terms, "を組む"} <= set(adapted.segment(text))
    assert adapted.info()["sources"][:-1] == ja.info()["sources"]
    other = "".join(word for words in toy.sentences(50) for word in words)
    assert adapted.probabilities(other) == ja.probabilities(other)


def test_shogi_commentary(data, ja):
    sentences = list(Corpus(data / "shogi/segmented-dev.txt"))
    adapted = spacy_ws.train("pointwise", sentences[::2], base=ja)
    assert spacy_ws.evaluate(adapted, sentences[1::2])["f1"] >= 0.97
    loss = spacy_ws.evaluate(ja, data / "ja/gsd-test.conllu", compare=adapted)["comparison"]
    assert loss["difference"] <= 0.002
