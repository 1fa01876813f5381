import pytest

import spacy_ws
from spacy_ws.engine.segmenter import model_of
from spacy_ws.methods.catalogue import METHODS
from spacy_ws.methods.lattice.section import LatticeSection
from spacy_ws.text.languages import guess_language
from tests import toy

THAI = "แมว กิน ปลา หมา นอน บ้าน เด็ก อ่าน หนังสือ".split()
TO_THAI = dict(zip([*toy.NOUNS, *toy.PARTICLES, *toy.VERBS, "。"], THAI * 4, strict=False))
THAI_CORPUS = [list(map(TO_THAI.get, words)) for words in toy.sentences(200)]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("猫が好き", "ja"),
        ("ｶﾒﾗ", "ja"),
        ("我们明天去北京看一个の朋友", "zh"),
        ("แมวกินปลา", "th"),
        ("ແມວກິນປາ", None),
        ("a long English text 山", None),
        ("", None),
    ],
)
def test_guessing(text, code):
    assert guess_language(text) == code


@pytest.mark.parametrize("method", METHODS)
def test_every_method_takes_thai(method):
    given = spacy_ws.train(method, THAI_CORPUS, language="th")
    assert given.to_bytes() == spacy_ws.train(method, THAI_CORPUS).to_bytes()
    assert given.info()["options"]["language"] == "th"


@pytest.mark.parametrize(
    ("language", "runs", "katakana"),
    [("ja", True, True), ("zh", False, False), ("th", True, False)],
)
def test_the_lattice_follows_the_language_that_is_given(language, runs, katakana):
    model = spacy_ws.train("lattice", toy.sentences(50), language=language, source_counts={"猫": 1})
    section = model_of(spacy_ws.from_bytes(model.to_bytes())).get(LatticeSection)
    assert (section.unknown_runs, section.has_katakana_loanwords()) == (runs, katakana)


@pytest.mark.parametrize("word", ["𠮷𠀋", "ཀཁགངཅཆ", "ກຂຄງຈຊ", "ကခဂဃငစ", "កខគឃងច"])
def test_unsegmented_text_is_noticed_in_every_script(word):
    with pytest.raises(spacy_ws.InputError, match="not segmented"):
        spacy_ws.train("lm", [[word * 6, word * 5]] * 5)
