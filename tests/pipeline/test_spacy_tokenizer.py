import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import pytest
import spacy
from hypothesis import given

import spacy_ws
from tests import toy

TEXT, WORDS = "山と 東京タワー", ["山と", "東京", "タワー"]
shared_pipeline = cache(spacy_ws.blank)


def words(doc):
    return [token.text for token in doc]


@pytest.fixture
def nlp(ja):
    return spacy_ws.blank("xx", ja.with_words(["山と"]))


@given(toy.storable_text)
def test_text_survives(text):
    nlp = shared_pipeline("ja")
    doc = nlp(text)
    assert doc.text == text
    assert [t.text for t in doc if not t.is_space] == nlp.tokenizer.segmenter.segment(text)


def test_whitespace_is_laid_out_as_spacy_does():
    text = " a  b\tc \n d "
    assert words(shared_pipeline("ja")(text)) == words(spacy.blank("en")(text))


def test_lone_surrogates_are_explained(nlp):
    with pytest.raises(spacy_ws.InputError, match="lone surrogate"):
        nlp("猫\ud800")


def test_round_trips(nlp):
    assert words(pickle.loads(pickle.dumps(nlp))(TEXT)) == WORDS
    assert words(spacy_ws.blank("xx", "zh").from_bytes(nlp.to_bytes())(TEXT)) == WORDS


def test_threads_and_processes(nlp):
    with ThreadPoolExecutor(4) as pool:
        assert list(map(words, pool.map(nlp, [TEXT] * 50))) == [WORDS] * 50
    assert list(map(words, nlp.pipe([TEXT] * 50, n_process=2, batch_size=10))) == [WORDS] * 50


def test_memory_zones(nlp):
    size = len(nlp.vocab.strings)
    for _ in range(2):
        with nlp.memory_zone():
            assert words(nlp(TEXT)) == WORDS
    assert len(nlp.vocab.strings) == size
    assert words(nlp(TEXT)) == WORDS


def test_saved_pipelines_stand_alone(ja, tmp_path):
    ja.with_words(["山と"]).save(tmp_path / "gone.sws")
    for lang in ("ja", "zh", "xx"):
        nlp = spacy_ws.blank(lang, tmp_path / "gone.sws")
        nlp.initialize()
        nlp.to_disk(tmp_path / lang)
    (tmp_path / "gone.sws").unlink()
    script = f"""
import sys
sys.modules.update(sudachipy=None, jieba=None)
import spacy
for lang in ("ja", "zh", "xx"):
    print(*spacy.load(lang)({TEXT!r}))
"""
    command = [sys.executable, "-X", "utf8", "-c", script]
    output = subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")
    assert output.splitlines() == [" ".join(WORDS)] * 3


def test_blank_needs_a_model():
    with pytest.raises(spacy_ws.ModelError, match="no bundled model for 'ko'"):
        spacy_ws.blank("ko")
