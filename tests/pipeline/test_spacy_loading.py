"""Saved pipelines that are loaded with another config."""

import copy

import pytest
import spacy

import spacy_ws

TEXT = "猫と犬"
OURS = {"@tokenizers": "spacy_ws.Tokenizer.v1"}


def words(nlp):
    return [token.text for token in nlp(TEXT)]


@pytest.fixture
def other(ja, tmp_path):
    ja.with_words(["と犬"]).save(tmp_path / "other.sws")
    return str(tmp_path / "other.sws")


@pytest.fixture
def saved(ja, tmp_path):
    spacy_ws.blank("ja", ja.with_words(["猫と"])).to_disk(tmp_path / "saved")
    return tmp_path / "saved"


def test_another_model_is_honoured_and_saved(saved, other, tmp_path):
    assert words(spacy.load(saved)) == ["猫と", "犬"]
    assert words(spacy.load(saved, config={"nlp.batch_size": 5})) == ["猫と", "犬"]
    assert words(spacy.load(saved, config={"nlp.tokenizer.model": "ja"})) == ["猫", "と", "犬"]
    nlp = spacy.load(saved, config={"nlp": {"tokenizer": OURS | {"model": other}}})
    nlp.to_disk(tmp_path / "again")
    (tmp_path / "other.sws").unlink()
    assert words(nlp) == words(spacy.load(tmp_path / "again")) == ["猫", "と犬"]
    with pytest.raises(spacy_ws.ModelError, match="unknown model"):
        spacy.load(saved, config={"nlp.tokenizer.model": other})


def test_from_disk_takes_the_saved_model(saved):
    assert words(spacy_ws.blank("ja").from_disk(saved)) == ["猫と", "犬"]
    nlp = spacy_ws.blank("ja")
    nlp.tokenizer.from_disk(saved / "tokenizer")
    assert words(nlp) == words(copy.deepcopy(nlp)) == ["猫と", "犬"]


def test_from_disk_is_no_override_whatever_it_excludes(saved):
    nlp = spacy_ws.blank("xx", "zh")
    nlp.tokenizer.from_disk(saved / "tokenizer", exclude=["vocab"])
    assert words(nlp) == ["猫と", "犬"]
    assert words(spacy_ws.blank("xx", "zh").from_disk(saved, exclude=["config"])) == ["猫と", "犬"]


def test_another_model_for_the_component(ja, other, tmp_path):
    def pipeline(model):
        nlp = spacy.blank("en")
        nlp.add_pipe("word_segmenter", "words", config={"model": model})
        return nlp

    nlp = pipeline("ja")
    nlp.get_pipe("words").segmenter = ja.with_words(["猫と"])
    nlp.to_disk(tmp_path / "saved")
    assert words(pipeline("zh").from_disk(tmp_path / "saved")) == ["猫と", "犬"]
    loaded = spacy.load(tmp_path / "saved", config={"components.words.model": other})
    assert words(loaded) == ["猫", "と犬"]


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize("is_edited", [False, True])
def test_our_tokenizer_in_another_pipeline(other, tmp_path, lang, is_edited):
    nlp, path = spacy.blank(lang), tmp_path / "theirs"
    nlp.add_pipe("sentencizer")
    nlp.to_disk(path)
    change = {"nlp": {"tokenizer": OURS | {"model": other}}}
    if is_edited:
        nlp.config["nlp"].update(change["nlp"])
        nlp.config.to_disk(path / "config.cfg")
    loaded = spacy.load(path, config={} if is_edited else change)
    assert (words(loaded), loaded.pipe_names) == (["猫", "と犬"], ["sentencizer"])
    loaded.to_disk(path)
    assert words(spacy.load(path)) == ["猫", "と犬"]


def test_a_lost_model_is_not_replaced(saved, tmp_path):
    (saved / "tokenizer/model.sws").unlink()
    with pytest.raises(spacy_ws.ModelError, match=r"model\.sws"):
        spacy.load(saved)
    spacy.blank("en").to_disk(tmp_path / "english")
    with pytest.raises(spacy_ws.ModelError, match="set model in the config"):
        spacy.load(tmp_path / "english", config={"nlp": {"tokenizer": OURS}})


@pytest.mark.parametrize("kind", [bytearray, memoryview])
def test_from_any_bytes(ja, kind):
    data = kind(ja.with_words(["猫と"]).to_bytes())
    assert spacy_ws.from_bytes(data).segment(TEXT) == ["猫と", "犬"]
    assert words(spacy_ws.blank("ja").tokenizer.from_bytes(data)) == ["猫と", "犬"]
    with pytest.raises(TypeError, match="a model's bytes, got str"):
        spacy_ws.from_bytes("model.sws")
