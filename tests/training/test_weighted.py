"""Training on large and weighted corpora."""

import gc

import pytest

import spacy_ws
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.training import data, pieces
from tests import toy

WHOLE, CUT = "私 は 図書館 が 好き\n", "私 は 図書 館 が 好き\n"


@pytest.mark.parametrize(("gold", "more"), [(WHOLE, CUT), (CUT, WHOLE)])
@pytest.mark.parametrize("base", [None, "ja"])
def test_gold_labels_outweigh_many_more_that_disagree(write, gold, more, base):
    weighted = {write("more.txt", more * 100): 0.01}
    corpus = write("gold.txt", gold * 20)
    segmenter = spacy_ws.train("pointwise", corpus, weighted=weighted, base=base)
    assert segmenter.segment("私は図書館が好き") == gold.split()
    unweighted = spacy_ws.train("pointwise", [corpus, *weighted])
    assert unweighted.segment("私は図書館が好き") == more.split()


def test_every_way_to_give_a_weight_makes_the_same_model(write, cli, tmp_path):
    gold, more = write("gold.txt", WHOLE * 20), write("a=b.txt", CUT * 100)
    cli("train", "pointwise", gold, "--weighted", f"{more}=0.25", "-o", tmp_path / "m.sws")
    saved = (tmp_path / "m.sws").read_bytes()
    for weighted in ({more: 0.25}, [(more, 0.25)], f"{more}=.25"):
        assert spacy_ws.train("pointwise", gold, weighted=weighted).to_bytes() == saved
    assert "corpus: a=b.txt (100), weight 0.25" in cli("info", tmp_path / "m.sws").out


@pytest.mark.parametrize("suffix", ["", "=", "=much", "=0", "=-1", "=nan", "=inf"])
def test_bad_weights(write, cli, tmp_path, suffix):
    gold = write("gold.txt", WHOLE)
    result = cli("train", "pointwise", gold, "--weighted", f"{gold}{suffix}", "-o", tmp_path / "m")
    assert "weight" in result.error


def test_a_weighted_corpus_is_not_written_over(write, cli):
    gold, more = write("gold.txt", WHOLE), write("more.txt", CUT)
    assert cli("train", "pointwise", gold, "--weighted", f"{more}=1", "-o", more).error
    assert more.read_text("utf-8") == CUT


def test_a_corpus_in_many_pieces_trains_as_well_and_the_same_each_time(monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_SIZE", 200)
    first, again = (spacy_ws.train("pointwise", toy.sentences(300)) for _ in range(2))
    assert first.to_bytes() == again.to_bytes()
    assert spacy_ws.evaluate(first, toy.sentences(100, seed=1))["f1"] > 0.99


def test_sentences_are_let_go_as_they_are_read(monkeypatch, write):
    monkeypatch.setattr(pieces, "PIECE_SIZE", 1000)
    monkeypatch.setattr(data, "_SAMPLE_SIZE", 1000)
    text, alive, label_corpus = "鯨と烏賊と蛸", [], pieces.label_corpus

    def watch(sentences, rules):
        alive.append(sum(type(one) is Sentence and one.text == text for one in gc.get_objects()))
        return label_corpus(sentences, rules)

    monkeypatch.setattr(pieces, "label_corpus", watch)
    spacy_ws.train("pointwise", write("corpus.txt", "鯨 と 烏賊 と 蛸\n" * 4000))
    assert len(alive) > 4
    assert 0 < max(alive) < 1000  # a few pieces, and the 500 by which a file is judged


def test_a_bad_line_late_in_a_file_is_still_named(monkeypatch, write):
    monkeypatch.setattr(data, "_SAMPLE_SIZE", 20)
    rows = '{"words": ["猫", "と", "犬"]}\n' * 50 + '{"text": "猫と犬"}\n'
    with pytest.raises(spacy_ws.InputError, match="line 51: has text but no words"):
        spacy_ws.train("pointwise", write("corpus.jsonl", rows))
