import multiprocessing
import pickle

import pytest
import spacy
from spacy.tokens import Doc, DocBin, Span
from spacy.training import Example
from spacy.training.initialize import init_nlp

import spacy_ws

TEXT = "I don't know  我们明天去北京 in e.g. U.K."


@pytest.fixture
def nlp():
    nlp = spacy.blank("en")
    nlp.add_pipe("word_segmenter", config={"model": "zh"})
    return nlp


def test_splits_only_unspaced_runs(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    for pipeline in (nlp, spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        ((doc, context),) = pipeline.pipe([(TEXT, 7)], as_tuples=True)
        assert (doc.text, context) == (TEXT, 7)
        assert "|".join(t.text for t in doc) == "I|do|n't|know| |我们|明天|去|北京|in|e.g.|U.K."
        assert doc[2].norm_ == "not"


def test_keeps_annotations(nlp):
    doc = Doc(
        nlp.vocab,
        ["Visit", "北京大学图书馆", "today", "Go"],
        heads=[0, 0, 0, 3],
        deps=["ROOT", "obj", "adv", "ROOT"],
        tags=["V", "N", "A", "V"],
        lemmas=["visit", "x", "today", "go"],
        ents=["O", "B-ORG", "B-DATE", "O"],
    )
    doc.cats, doc.user_data["k"] = {"a": 1.0}, 2
    doc.spans["s"] = [Span(doc, 1, 3, "L")]
    result = nlp(doc)
    assert len(result) > len(doc)
    assert [(e.text, e.label_) for e in result.ents] == [(e.text, e.label_) for e in doc.ents]
    assert [s.text for s in result.sents] == [s.text for s in doc.sents]
    assert (result[-2].head.text, result[-2].tag_, result[-2].lemma_) == ("Visit", "A", "today")
    assert (result[2].head.i, result[2].lemma_) == (1, result[2].text)
    assert (result.spans["s"][0].text, result.spans["s"][0].label_) == (doc[1:3].text, "L")
    assert (result.cats, result.user_data) == ({"a": 1.0}, {"k": 2})


def test_needs_a_model():
    nlp = spacy.blank("en")
    nlp.add_pipe("word_segmenter")
    with pytest.raises(spacy_ws.ModelError, match="no model is set"):
        nlp(TEXT)


@pytest.mark.parametrize("order", [("sentencizer", "word_segmenter"), ("word_segmenter",)])
@pytest.mark.parametrize("text", ["我们去北京", "我们去北京。", "他说 我们去北京"])
def test_sentences_survive(order, text):
    nlp = spacy.blank("en")
    for name in order:
        nlp.add_pipe(name, config={"model": "zh"} if name == "word_segmenter" else {})
    assert nlp(text).has_annotation("SENT_START") == ("sentencizer" in order)
    if "sentencizer" in order:
        assert [sentence.text for sentence in nlp(text).sents] == [text]


@pytest.mark.parametrize(
    "sentences", [["我们去北京。", "你们去上海"], ["。", "我们去"], ["好！", "走"]]
)
def test_a_later_sentencizer_finds_starts_inside_a_token(nlp, sentences):
    nlp.add_pipe("sentencizer")
    doc = nlp(Doc(nlp.vocab, ["".join(sentences)], [False]))
    assert [sentence.text for sentence in doc.sents] == sentences


def gold(nlp):
    words = ["我们", "明天", "去", "北京"]
    doc = Doc(nlp.vocab, words, [False] * 4, tags=list("PTVN"), ents=["O", "O", "O", "B-LOC"])
    return [Example(nlp.make_doc(doc.text), doc)]


@pytest.mark.parametrize("annotates", [[], ["word_segmenter"]])
def test_later_components_learn_from_its_words(nlp, annotates):
    nlp.add_pipe("tagger")
    nlp.add_pipe("ner")
    nlp.initialize(lambda: gold(nlp))
    losses = [nlp.update(gold(nlp), annotates=annotates) for _ in range(30)]
    assert losses[0]["tagger"] > 1
    doc = nlp("我们明天去北京")
    assert ([t.tag_ for t in doc], [e.text for e in doc.ents]) == (list("PTVN"), ["北京"])


@pytest.mark.parametrize("is_sourced", [False, True])
@pytest.mark.parametrize("annotating", [[], ["word_segmenter"]])
def test_freezing_it_without_annotating_is_reported(nlp, tmp_path, caplog, is_sourced, annotating):
    nlp.to_disk(tmp_path / "source")
    DocBin(docs=[gold(nlp)[0].reference]).to_disk(tmp_path / "gold.spacy")
    nlp.add_pipe("tagger")
    config = nlp.config.copy()
    config["paths"].update(train=str(tmp_path / "gold.spacy"), dev=str(tmp_path / "gold.spacy"))
    config["training"].update(
        frozen_components=["word_segmenter"], annotating_components=annotating
    )
    if is_sourced:
        config["components"]["word_segmenter"] = {"source": str(tmp_path / "source")}
    init_nlp(config)
    assert ("W086" in caplog.text) == (not annotating)


@pytest.mark.parametrize("order", [("word_segmenter",), ("sentencizer", "word_segmenter")])
def test_spawned_workers_give_the_same_sentence_starts(order, monkeypatch):
    nlp = spacy.blank("en")
    for name in order:
        nlp.add_pipe(name, config={"model": "zh"} if name == "word_segmenter" else {})
    texts = ["我们去北京。你们去上海", "我们去北京"]
    expected = [[token.is_sent_start for token in doc] for doc in nlp.pipe(texts)]
    monkeypatch.setattr("spacy.language.mp", multiprocessing.get_context("spawn"))
    for docs in (nlp.pipe(texts, n_process=2), pickle.loads(pickle.dumps(nlp)).pipe(texts)):
        assert [[token.is_sent_start for token in doc] for doc in docs] == expected
