import pytest
import spacy

import spacy_ws
from spacy_ws.engine.segmenter import model_of
from spacy_ws.methods.classes import METHODS
from spacy_ws.methods.lattice.section import LatticeSection
from spacy_ws.text.languages import UNSPACED, guess_language, pattern_of, script_set, scripts_in
from tests import toy
from tests.conftest import toy_model

THAI_CORPUS = toy.in_words(toy.THAI, 200)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("猫が好き", "ja"),
        ("ｶﾒﾗ", "ja"),
        ("我们明天去北京看一个の朋友", "zh"),
        ("แมวกินปลา", "th"),
        ("ແມວກິນປາ", "lo"),
        ("ឆ្មាស៊ីត្រី", "km"),
        ("ကြောင်ငါးစားတယ်", "my"),
        ("ཞི་མིས་ཉ་ཟ།", "bo"),
        ("隻貓食緊嘅係魚", "yue"),
        ("고양이", None),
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


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("language", toy.WORDS_OF)
def test_every_method_learns_each_language(method, language):
    corpus = toy.in_words(toy.WORDS_OF[language], 300)
    options = {"max_length": 12} if method == "nvbe" else {}
    model = spacy_ws.train(method, corpus, **options)
    assert model.info()["options"]["language"] == language
    held_out = toy.in_words(toy.WORDS_OF[language], 50, seed=1)
    assert spacy_ws.evaluate(model, held_out)["f1"] > (0.5 if method == "nvbe" else 0.9)


@pytest.mark.parametrize("language", toy.WORDS_OF)
def test_a_bundled_model_adapts_and_serves_spacy(language, tmp_path):
    first, second, third, *_, last = toy.WORDS_OF[language]
    words = [first + second + third, last]
    assert toy_model(language).segment("".join(words)) != words
    adapted = spacy_ws.train("pointwise", [words] * 3, base=language)
    spacy_ws.blank(language, adapted).to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    assert (nlp.lang, [token.text for token in nlp("".join(words))]) == (language, words)


def test_the_records_agree_with_the_compiled_scripts():
    for script in UNSPACED:
        letters = [
            c for c in map(chr, range(0x10000)) if c.isalpha() and pattern_of(script).match(c)
        ]
        assert scripts_in("".join(letters)) == script_set([script])


def test_raw_burmese_is_noticed_in_spite_of_its_spaces():
    phrases = ["".join(words[:4]) for words in toy.in_words(toy.WORDS_OF["my"], 200)]
    with pytest.raises(spacy_ws.InputError, match="not segmented"):
        spacy_ws.train("lm", [phrases[at : at + 4] for at in range(0, 200, 4)])


def test_nvbe_finds_tibetan_words_of_several_syllables():
    model = spacy_ws.train("nvbe", toy.in_words(toy.WORDS_OF["bo"], 500), max_length=8)
    assert "ཁང་པ་" in model.segment("ཁྱི་ཁང་པ་ཤ་")
