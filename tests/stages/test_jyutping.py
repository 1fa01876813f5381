"""The pinyin stage without a tagger, and the readings of `yue`."""

import pytest

import spacy_ws
from spacy_ws.stages.pinyin.building import build
from spacy_ws.stages.pinyin.section import JyutpingSection
from tests import toy_chinese
from tests.conftest import toy_model


def syllables(model, text):
    return " ".join(token.reading for token in model.tokens(text) if token.reading)


def test_it_learns_from_examples_and_is_saved():
    model = spacy_ws.from_bytes(toy_chinese.cantonese().to_bytes())
    assert syllables(model, "佢行。銀行。好硬") == "keoi5 haang4 ngan4 hong4 hou2 ngaang6"
    assert syllables(model, "兩行") == "loeng5 hong4"
    assert model.info()["fields"] == ["reading"]


def test_a_syllable_must_be_jyutping():
    with pytest.raises(spacy_ws.InputError, match="no Jyutping"):
        build({"行": {"xíng": 1}}, {}, kind=JyutpingSection)


@pytest.mark.parametrize("name", ["yue", "auto"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("佢哋行路去銀行", "keoi5 dei6 haang4 lou6 heoi3 ngan4 hong4"),
        ("佢哋行路去银行", "keoi5 dei6 haang4 lou6 heoi3 ngan4 hong4"),
        ("呢個袋好重，唔重要嘅", "ni1 go3 doi2 hou2 cung5 m4 zung6 jiu3 ge3"),
        ("我唔會去開會喇", "ngo5 m4 wui5 heoi3 hoi1 wui2 laa3"),
    ],
)
def test_bundled(name, text, expected):
    model = toy_model(name)
    assert syllables(model, text) == expected
    assert [over for _, over in model.furigana(text) if over] == expected.split()


def test_other_hosts_and_adapted_models_have_it():
    doc = spacy_ws.blank("yue", annotate=True)("銀行")
    assert doc[0].morph.get("Reading") == ["ngan4 hong4"]
    adapted = spacy_ws.train("pointwise", [["佢", "去", "銀行"]], base="yue")
    assert syllables(adapted, "銀行") == "ngan4 hong4"
    named = toy_model("yue").with_words([{"word": "單行", "reading": "sin6 hang4"}])
    assert syllables(named, "單行") == "sin6 hang4"
