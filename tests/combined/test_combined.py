"""Everything that a segmenter offers, from one that is made of several."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pyarrow as pa
import pytest
import spacy
from tokenizers import Tokenizer, models, trainers

import spacy_ws
import tokenizer_ext
from spacy_ws.combined.members import Member
from spacy_ws.single import open_single
from spacy_ws.storage.model_file import decode_model, encode_model
from spacy_ws.text.languages import BUNDLED, COARSE
from tests import FIXTURES
from tests.conftest import toy_model

TEXT = "本を読んだ。我喜欢图书馆。 ฉันชอบแมว ខ្ញុំចង់ទៅផ្សារ"
WORDS = "本 を 読ん だ 。 我 喜欢 图书 馆 。 ฉัน ชอบ แมว ខ្ញុំ ចង់ ទៅ ផ្សារ".split()


@pytest.fixture
def auto():
    return toy_model("auto")


def test_words_labels_and_grains(auto):
    assert auto.segment(TEXT) == WORDS
    assert [code for code, _, _ in auto.languages(TEXT)] == ["ja", "zh", "th", "km"]
    labels = {token.text: (token.pos, token.reading) for token in auto.tokens(TEXT)}
    assert [labels[word] for word in ("本", "我", "แมว", "ទៅ")] == [
        ("NOUN", "ホン"),
        ("PRON", "wǒ"),
        ("NOUN", None),
        (None, None),
    ]
    assert auto.furigana("猫だ。แมว 这个") == [
        ("猫", "ねこ"),
        ("だ。แมว ", None),
        ("这", "zhè"),
        ("个", "ge"),
    ]
    assert auto.terms(TEXT, pos=["VERB"]) == ["読む", "喜欢", "ชอบ"]
    assert "图书馆" in toy_model("auto-coarse").segment(TEXT)
    assert auto.coarse().info() == toy_model("auto-coarse").info() == auto.info() | {"coarse": True}
    assert toy_model("th").languages(TEXT) == [("th", 0, len(TEXT))]
    assert auto.languages("") == toy_model("th").languages("") == []


def test_user_words_and_hints_reach_every_member(auto):
    words = [{"word": "图书馆", "tag": "place"}, ["ขอ", "บคุณ"]]
    custom = auto.with_words(words).with_words(["青禾笔记", "Star Pay"], force=False)
    words[0]["tag"] = "changed too late"
    assert ("图书馆", "place") in custom.tag(TEXT)
    assert custom.segment("ขอบคุณ star pay 他们用青禾笔记")[:3] == ["ขอ", "บคุณ", "star pay"]
    assert (custom.info()["user_words"], custom.info()["hints"]) == (2, 2)
    with pytest.raises(spacy_ws.InputError, match="no universal part of speech"):
        auto.with_words([{"word": "猫", "pos": "cat"}])


def test_batches_arrow_and_threads_agree_while_members_open():
    texts = [TEXT[at:] for at in range(len(TEXT))] * 40
    expected = list(map(toy_model("auto").segment, texts))
    assert spacy_ws.load("auto").segment_batch(texts, n_threads=2) == expected
    assert spacy_ws.load("auto").segment_arrow(pa.array(texts), 2).to_pylist() == expected
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(spacy_ws.load("auto").segment, texts)) == expected
    table = toy_model("auto").segment_arrow(pa.array([TEXT, None]), fields=["lemma"])
    assert table["lemma"].to_pylist() == [[t.lemma for t in toy_model("auto").tokens(TEXT)], None]


def test_a_model_is_opened_only_when_text_needs_it():
    program = """
import os, sys
opened = []
sys.addaudithook(lambda event, given: event == "open" and opened.append(str(given[0])))
import spacy_ws
auto = spacy_ws.load("auto-coarse")
auto.info(), auto.languages("猫が好き"), auto.segment("แมวกิน"), auto.terms("ទៅផ្សារ")
assert "numpy" not in sys.modules
auto.with_words(["กินปลา"]).tokens("แมวกินปลา")
print(*(os.path.basename(path) for path in opened if path.endswith(".sws")))
"""
    output = subprocess.check_output([sys.executable, "-X", "utf8", "-c", program], text=True)
    assert output.split() == ["th.sws", "km.sws"]


@pytest.mark.parametrize("name", [*BUNDLED, *COARSE])
def test_the_records_say_what_the_bundled_files_hold(name):
    assert Member.bundled(name).traits == Member.of(toy_model(name)).traits


def test_a_saved_copy_holds_its_members(tmp_path, monkeypatch):
    custom = spacy_ws.load("auto-coarse").with_words(["ฉันชอบ"])
    custom.save(tmp_path / "m.sws")
    pickled, expected = pickle.dumps(custom), custom.tokens(TEXT)
    monkeypatch.setattr("spacy_ws.single.MODEL_FOLDER", str(tmp_path / "gone"))
    for copy in (spacy_ws.load(tmp_path / "m.sws"), pickle.loads(pickled)):
        assert (copy.tokens(TEXT), copy.info()) == (expected, custom.info())
        assert copy.to_bytes() == (tmp_path / "m.sws").read_bytes()
        assert "ចង់ទៅ" in spacy_ws.combine([copy]).with_words(["ចង់ទៅ"]).segment(TEXT)


def test_a_damaged_member_is_named():
    file = decode_model(toy_model("combined").to_bytes())
    files = bytearray(file.tables["members.files"])
    files[int(file.tables["members.sizes"][0]) - 1] ^= 1
    damaged = encode_model(file._replace(tables=file.tables | {"members.files": files}))
    with pytest.raises(spacy_ws.ModelError, match=r"member for 'ja'.*checksum"):
        spacy_ws.from_bytes(damaged).segment_batch(["猫が好き"])


def test_a_member_that_is_itself_combined_is_refused():
    with pytest.raises(spacy_ws.ModelError, match="not a combined one"):
        open_single(decode_model(toy_model("combined").to_bytes()))


def test_a_released_model_can_be_a_member():
    old = spacy_ws.load(FIXTURES / "v1/lattice-projected.sws")
    both = spacy_ws.combine([old, "th"])
    assert both.segment("猫が好きฉันชอบแมว") == [*old.segment("猫が好き"), "ฉัน", "ชอบ", "แมว"]
    doc = spacy_ws.blank("xx", both)("猫が\nแมว")
    assert [token.tag_ for token in doc] == [*(tag for _, tag in old.tag("猫が")), "", ""]


def test_spacy(tmp_path):
    assert [token.text for token in spacy_ws.blank("xx")(TEXT)] == WORDS
    spacy_ws.blank("xx", annotate=True).to_disk(tmp_path)
    doc = spacy.load(tmp_path)(TEXT)
    alone = [
        *spacy_ws.blank("ja", annotate=True)(TEXT[:6]),
        *spacy_ws.blank("zh", annotate=True)("我"),
    ]
    for token, expected in zip(doc, alone, strict=False):
        for name in ("text", "pos_", "tag_", "lemma_", "norm_"):
            assert getattr(token, name) == getattr(expected, name)
        assert str(token.morph) == str(expected.morph)
    assert (doc.text, doc[-1].tag_) == (TEXT, "")
    nlp = spacy.blank("xx")
    nlp.add_pipe("word_segmenter", config={"model": "auto"})
    assert [token.text for token in nlp(TEXT)] == WORDS


def test_hugging_face(tmp_path):
    tokenizer = Tokenizer(models.WordLevel(unk_token="?"))
    tokenizer.pre_tokenizer = tokenizer_ext.pre_tokenizer("auto")
    tokenizer.train_from_iterator([TEXT], trainers.WordLevelTrainer(special_tokens=["?"]))
    assert tokenizer.encode(TEXT).tokens == WORDS
    transformers = pytest.importorskip("transformers", reason="needs the transformers extra")
    tokenizer_ext.SegmenterTokenizerFast(tokenizer_object=tokenizer).save_pretrained(tmp_path)
    fast = transformers.AutoTokenizer.from_pretrained(tmp_path)
    assert fast([TEXT, "ฉันชอบแมว"]).tokens(0) == WORDS


def test_the_command_needs_no_model(cli):
    assert cli("segment", stdin=f"{TEXT}\n\n猫と犬\n").out == f"{' '.join(WORDS)}\n\n猫 と 犬\n"
    assert "members: ja, zh, th, km, my, lo, bo, yue" in cli("info", "auto").out


def test_mistakes_are_named(cli, write):
    with pytest.raises(TypeError, match="a list of models"):
        spacy_ws.combine("ja")
    with pytest.raises(spacy_ws.InputError, match="no model to combine"):
        spacy_ws.combine([])
    with pytest.raises(spacy_ws.ModelError, match="unknown model 'jp'"):
        spacy_ws.combine(["jp"])
    with pytest.raises(spacy_ws.ModelError, match="no member has a grouping"):
        spacy_ws.combine(["lo", "km"]).coarse()
    corpus = write("a.txt", "猫/N が/P 好き/V\n")
    for method in ("pointwise", "grouping", "tagger"):
        result = cli("train", method, corpus, "--base", "auto", "-o", corpus.with_suffix(".sws"))
        assert "needs one language's model" in result.error
    assert "needs one language's model" in cli("explain", "猫", "-m", "auto").error


def test_words_may_be_added_one_at_a_time():
    model = spacy_ws.combine(["th", "lo"])
    for number in range(1200):
        model = model.with_words([f"ບ{number}"])
    assert model.with_words(["ชอบแมว"]).segment("ฉันชอบแมว ບ7") == ["ฉัน", "ชอบแมว", "ບ7"]
