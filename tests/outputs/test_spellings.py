"""Search finds a word that is typed in another way, and older models keep their terms."""

import re
import unicodedata
from functools import cache

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.stages.rules import RulesSection
from spacy_ws.text.canonical import is_composed
from tests import FIXTURES
from tests.conftest import toy_model

TYPED = [
    ("km", "គាត់ចង់សុីបាយ", "ស៊ី"),
    ("km", "យើងជិះតាក់ស៊ីទៅផ្សារ", "តាក់សុី តាក់សីុ តាក់ស៉ី"),
    ("km", "ក្មេងញុាំនំ", "ញ៉ាំ"),
    ("bo", "ནམ་མཁའི་སྤྲིན།", "ནམ་མཁའ་ ནམ་མཁའ"),
    ("bo", "སེམས་དཔས་བཤད།", "སེམས་དཔའ་"),
    ("bo", "བླ་་་མ་་ཕེབས།", "བླ་མ"),
    ("bo", "ཆོས༵་ཉིད༷་བཤད།", "ཆོས་ཉིད"),
    ("bo", "ཨོཾ་ཞེས་གསུངས།", "ༀ"),
    ("th", "รถติดจ้าาาา", "จ้า"),
    ("th", "อาหารอร่อยมาก", "อร่อยยยย มากกก"),
    ("th", "ชอบแบบบบบ", "แบบ"),
    ("th", "แบบบ้านและระบบบริหาร", "แบบ บ้าน ระบบ บริหาร"),
    ("my", "ဒေါ်ခင်သီတာဝင်းလာသည်။", "ခင်သီတာဝင်း"),
    ("ja", "新しいパソコンとカメラ", "ぱそこん かめら"),
    ("ja", "すにーかーを洗う。", "スニーカー すにーかー"),
    ("ja", "ワイヤレスマウスを買う。", "わいやれすまうす"),
    ("ja", "イカの刺身", "いか"),
    ("ja", "来月は引っ越しだ。", "引越"),
    ("ja", "申し込み書を送る。", "申込 申込書"),
    ("ja", "トウガラシを入れる。", "唐辛子"),
    ("ja", "本当にありがとう。", "アリガトウ"),
]


def finds(model, text, typed):
    query = model.terms(typed, mode="query")
    return bool(query) and set(query) <= set(model.terms(text, mode="index"))


@cache
def first_edition(name):
    model = toy_model(name)
    return type(model)(model_of(model).without(RulesSection))


@pytest.mark.parametrize("is_auto", [False, True])
@pytest.mark.parametrize(("name", "text", "typed"), TYPED)
def test_another_spelling_is_found(name, text, typed, is_auto):
    model = toy_model("auto" if is_auto else name)
    assert [word for word in typed.split() if not finds(model, text, word)] == []
    for term, start, end in model.terms(text, mode="index", offsets=True):
        assert term and 0 <= start <= end <= len(text)


@pytest.mark.parametrize(
    ("name", "text", "typed"),
    [
        ("km", "ខ្ញុំទៅ", "ខ្ញ៉ំ"),
        ("bo", "དེ་དག་གི", "དགའ"),
        ("bo", "གནས་ཆེན།", "གནའ"),
        ("ja", "本を読んでいる。", "テイル"),
        ("ja", "イヤホンを買う。", "それ"),
    ],
)
def test_another_word_is_not(name, text, typed):
    assert not finds(toy_model(name), text, typed)


def test_an_older_model_keeps_its_terms():
    assert first_edition("th").terms("จ้าาาา", mode="query") != ["จ้า"]
    assert first_edition("km").terms("សុី", mode="query") == ["សុី"]
    assert "申込" not in first_edition("ja").terms("申し込み", mode="index")
    assert "生院" in first_edition("zh").terms("研究生院", mode="index")
    assert "究生" not in first_edition("zh").terms("研究生院", mode="index")
    assert "究生" in toy_model("zh").terms("研究生院", mode="index")
    for path in ("v3/combined.sws", "v3/khmer.sws"):
        assert spacy_ws.load(FIXTURES / path).terms("e\u0302\u0323") == ["ê\u0323"]


def plainly_mended(name, text):
    if name == "km":
        text = re.sub("(?<=[សហអ])[ុ៉៊](?=[ីិ])", "៊", text)
        return re.sub("(?<=[មញ])[ុ៊](?=[ីិ]|ាំ)|(?<=ប)ុ(?=[ីិ])", "៉", text)
    if name == "bo":
        text = re.sub("་+", "་", re.sub("[༵༷]", "", text).replace("ༀ", "ཨོཾ"))
        return re.sub("(?<![ཀ-ྼ])([གདབམའ][ཀ-ཨ])(?=འི)", r"\1འ་ ", text)
    rarity = engine_of(toy_model(name)).kernel.word_rarity

    def shortened(run):
        starts = range(max(run.start() - 8, 0), run.start())
        doubled = (text[start : run.start() + 2] for start in starts)
        return run[1] * (1 + any(rarity(one) < min(rarity(one[:-1]), 12) for one in doubled))

    return re.sub("า+", "า", re.sub(r"([ก-ฮ])\1{3,}", shortened, text))


PIECES = {
    "km": "សុី ស៉ី ស៊ី អុិន មុី ម៊ី បុិន ប៊ី ញុាំ ខ្ញុំ កុន ទៅ",
    "bo": "མཁའི་ བཀའི་ པའི་ ཆོས༵་ ཉིད་་་ ༀ་ བླ་ མ་་ ལ་",
    "th": "ช้าาา มากกกกก| แบบบบบ| สวยยยยย| มา แมว ดี",
}


@pytest.mark.parametrize("name", PIECES)
@given(data=st.data())
def test_mending_matches_plain_statement(name, data):
    text = "".join(data.draw(st.lists(st.sampled_from(PIECES[name].split()), max_size=5)))
    expected = first_edition(name).terms(plainly_mended(name, text), mode="query")
    found = toy_model(name).terms(text, mode="query")
    # The statement cuts before an affix with a space, which the model may take as a hint.
    assert "".join(found).replace("་", "") == "".join(expected).replace("་", "")


# With marks of several classes, composites that NFC leaves apart, and compatibility ideographs.
EQUIVOCAL = [
    *"eêệÅÅΩが゙かパ神神漢가각ᄀ\u1161\u11a8\u0302\u0323\u0301\u0344\u0958क\u093c\u0f73\u0f71\u0f72",
    *"ཀ\u0f43\u0f80\u0f74กุ่ົ່ကဦ\u1037\u103a\u1025\u102eក\u17d2\u17dd 3。\ufb2a\U0001d15e",
]


@pytest.mark.parametrize("name", ["auto", "ja", "zh", "th", "bo", "my", "pointwise"])
@given(text=st.text(st.sampled_from(EQUIVOCAL), max_size=10) | st.text(max_size=6), data=st.data())
def test_canonically_equivalent_text_has_the_same_terms(name, text, data):
    model, mode = toy_model(name), data.draw(st.sampled_from([None, "index", "query", "content"]))
    terms = model.terms(text, mode=mode)
    for form in ("NFC", "NFD"):
        other = unicodedata.normalize(form, text)
        placed = model.terms(other, mode=mode, offsets=True)
        assert model.terms(other, mode=mode) == [term for term, _, _ in placed] == terms
        assert all(0 <= start <= end <= len(other) for _, start, end in placed)


def test_offsets_are_those_of_the_text_as_it_was_given():
    text = unicodedata.normalize("NFD", "Việt のガイド、한국")
    placed = toy_model("ja").terms(text, offsets=True)
    assert [unicodedata.normalize("NFC", text[start:end]) for _, start, end in placed] == [
        *["Việt", "の", "ガイド", "한국"]
    ]


@given(st.text() | st.text(st.characters(max_codepoint=0xFFFF), max_size=3))
@example("か\u3099")
def test_the_quick_test_of_composition(text):
    assert is_composed(text) == unicodedata.is_normalized("NFC", text)


def test_no_character_is_wrongly_taken_for_inert():
    for code in range(0x10000):
        for text in (chr(code), f"か{chr(code)}", f"\u3042\u0345{chr(code)}"):
            assert is_composed(text) == unicodedata.is_normalized("NFC", text), hex(code)
