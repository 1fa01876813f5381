import pickle

import pytest
import spacy
from spacy.tokens import Doc, Span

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
