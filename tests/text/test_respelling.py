"""Spellings that look the same, the zero-width space, and the rules for syllables."""

import re
import unicodedata

import pytest
import regex
from hypothesis import assume, given
from hypothesis import strategies as st

import spacy_ws
import tokenizer_ext
from spacy_ws.engine.segmenter import model_of
from spacy_ws.methods.pointwise.explanation import explain
from spacy_ws.stages.scripts import ScriptsSection
from spacy_ws.text.characters import CLUSTER, CUT, FREE, fold
from spacy_ws.text.units import to_units
from tests import toy
from tests.conftest import toy_model

ZWSP = "\u200b"
ALPHABETS = ["km", "my", "lo", "bo"]
# A language, the usual spelling, and others.
SPELLINGS = [
    ("my", "နှင\u1037\u103a", "နှင\u103a\u1037"),
    ("my", "က\u102d\u102f", "က\u102f\u102d", "က\u102d\u102d\u102f"),
    ("my", "သ\u102f\u1036း", "သ\u1036\u102fး"),
    ("my", "လ\u103d\u103eတ်", "လ\u103e\u103dတ်"),
    ("my", "ယာဉ်", "ယာဥ်"),
    ("my", "ဈေး", "စ\u103bေး"),
    ("my", "ဝယ်", "၀ယ်"),
    ("my", "ဘဝ", "ဘ၀"),
    ("my", "၂၀၂၀", "၂ဝ၂ဝ"),
    ("my", "၎င်း", "၄င်း"),
    ("my", "အိမ်", "အိမ်\u200c"),
    ("lo", "ຄຳ", "ຄ\u0ecd\u0eb2"),
    ("lo", "ນ\u0ec9\u0eb3", "ນ\u0ec9\u0ecd\u0eb2", "ນ\u0ecd\u0ec9\u0eb2", "ນ\u0eb3\u0ec9"),
    ("lo", "ແມວ", "ເເມວ"),
    ("lo", "ໝາ", "ຫມາ"),
    ("lo", "ຫຼາຍ", "ຫລາຍ"),
    ("lo", "ນ\u0eb5\u0ec9", "ນ\u0ec9\u0eb5"),
    ("km", "ស\u17d2តាប់", "ស\u17d2ដាប់"),
    ("km", "ស\u17d2ត\u17d2រី", "ស\u17d2រ\u17d2តី", "ស\u17d2រ\u17d2ដី"),
    ("km", "ខ\u17d2ញ\u17bb\u17c6", "ខ\u17d2ញ\u17c6\u17bb", "ខ\u17bb\u17d2ញ\u17c6"),
    ("km", "ប\u17be", "ប\u17c1\u17b8"),
    ("km", "ស\u17ca\u17b8", "ស\u17b8\u17ca"),
    ("bo", "དང་", "དང༌"),
    ("bo", "ས\u0f72\u0f53་\u0f52\u0f74་", "ས\u0f72\u0f53་ད\u0fb7\u0f74་"),
]
LETTERS = sorted({c for _, *spellings in SPELLINGS for c in "".join(spellings)})
scrambled = st.text([*LETTERS, *ZWSP * 4, *" a1\n山"], max_size=20)


@pytest.mark.parametrize("row", SPELLINGS, ids=lambda row: ascii(row[1]))
def test_spellings_that_look_the_same_are_cut_found_and_indexed_the_same(row):
    language, usual, *others = row
    model, (before, after, *_) = toy_model(language), toy.WORDS_OF[language]
    for other in others:
        assert fold(other) == fold(usual)
        words, expected = (model.segment(before + one + after) for one in (other, usual))
        assert list(map(fold, words)) == list(map(fold, expected))
        assert model.terms(before + other + after) == model.terms(before + usual + after)
        for given_as, typed in ((usual, other), (other, usual)):
            custom = model.with_words([before + given_as])
            assert custom.segment(before + typed + after)[0] == before + typed


@pytest.mark.parametrize("text", ["၁၀ကျပ်", "၄ယောက်", "၅ဝက်", "ငွေ၀.၅", "ကျွန်ုပ်", "ពេល", "ກໍ"])
def test_right_spellings_stay(text):
    assert fold(text) == text


@given(text=scrambled)
def test_respelled_units_still_tile_the_text(text):
    units = to_units(text, rules=True)
    assert units.start[0] == 0 and units.start[-1] == len(text)
    assert (units.start[1:] > units.start[:-1]).all()
    assert ZWSP not in fold(text)


@given(text=st.text([*LETTERS, *"\u1025\u102e\u1039กั้ำ \u200d👩\u0301"], max_size=12))
def test_the_quick_scan_of_alphabets_finds_the_clusters_of_unicode(text):
    # Older releases of regex join a linker to the next consonant only after a consonant.
    assume(len(regex.findall(r"\X", "\u1039က")) == 1 or not regex.search("[\u1039\u17d2]", text))
    units = to_units(text, rules=False, respells=False)
    starts = [m.start() for m in regex.finditer(r"\X", text)]
    after_spaces = [m.end() for m in regex.finditer(" ", text)]
    assert set(units.start[units.gap != CLUSTER]) == {*starts, *after_spaces, len(text)}
    assert ("\u1026" in fold(text, respells=False)) == ("\u1025\u102e" in text)


@pytest.mark.parametrize("language", ALPHABETS)
@given(text=scrambled | toy.awkward_text)
def test_only_whitespace_and_lone_zero_width_spaces_are_left_out(language, text):
    model = toy_model(language)
    kept = [chunk for chunk in text.split() if chunk.strip(ZWSP)]
    assert "".join(model.segment(text)) == "".join(kept)
    assert all(word.strip(ZWSP) for word in model.segment(text))
    assert len(model.probabilities(text)) == max(len(text) - 1, 0)


@pytest.mark.parametrize("language", ALPHABETS)
@pytest.mark.parametrize("name", [None, "auto"])
def test_a_zero_width_space_cuts_and_is_no_word(language, name):
    model, (a, b, *_, long) = toy_model(name or language), toy.WORDS_OF[language]
    assert model.segment(f"{ZWSP}{a}{ZWSP * 2}{b}{ZWSP}") == [ZWSP + a + ZWSP * 2, b + ZWSP]
    assert model.segment(f"{a} {ZWSP} {ZWSP}{b}") == [a, ZWSP + b]
    assert model.segment(f"{a}{ZWSP}Python{ZWSP}{b}") == [a + ZWSP, "Python", ZWSP + b]
    assert model.terms(f"{a}{ZWSP}{b}{ZWSP}") == model.terms(f"{a} {b}")
    assert model.segment(f"{long[:-1]}{ZWSP}{long[-1]}")[-1] == long[-1]
    assert model.segment(f"{a}!{ZWSP}{b}") == [a, "!", ZWSP + b]
    splitter = tokenizer_ext.pre_tokenizer(model, keep_whitespace=True)
    assert [piece for piece, _ in splitter.pre_tokenize_str(f"{a}\n{ZWSP}")] == [a, f"\n{ZWSP}"]
    text = f"{a}{ZWSP}{b} {ZWSP} {a}"
    assert spacy_ws.blank("xx", model, annotate=name == "auto")(text).text == text
    assert spacy_ws.evaluate(model, [{"text": text, "words": [a + ZWSP, b, a]}])["f1"] == 1


def test_a_model_from_before_respelling_reads_text_as_it_was_typed():
    typed = "ស\u17d2ដាប់"
    new = spacy_ws.train("pointwise", toy.in_words(toy.WORDS_OF["km"], 100))
    old = type(new)(model_of(new).without(ScriptsSection)).with_words([f"ឆ្មា{typed}"])
    assert old.segment(f"ឆ្មា{typed}{ZWSP}") == [f"ឆ្មា{typed}", ZWSP]
    assert len(explain(old, f"{typed}{ZWSP}ເເ")) == len(typed) + 2
    adapted = spacy_ws.train("pointwise", [["ត្រី", "ដេក"]], base=old)
    assert adapted.segment(f"ឆ្មា{typed}{ZWSP}") == [f"ឆ្មា{typed}{ZWSP}"]


INSIDE_A_SYLLABLE = re.compile(
    "(?<=[ເ-ໄ\u0eb1\u0ebb\u1039\u17d2])|(?=[ະາຽຳ་\u102b-\u103e])"
    "|(?=.[\u0ecc\u1039\u103a\u17cb]|.\u1037\u103a)|(?<=[ཁང-\u0f7e\u0f80-\u0fbc])(?=[^རསའ])"
)


@pytest.mark.parametrize("language", ALPHABETS)
@given(data=st.data())
def test_the_rules_join_just_the_gaps_inside_syllables(language, data):
    text = "".join(data.draw(st.lists(st.sampled_from(toy.WORDS_OF[language]), max_size=6)))
    for at, gap in enumerate(to_units(text, rules=True).gap[1:-1], 1):
        is_mark = unicodedata.category(text[at])[0] == "M"
        assert (gap != FREE) == bool(is_mark or INSIDE_A_SYLLABLE.match(text, at)), at
        assert gap != CUT


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("km", "ត្រី សាច់ ។ល។"),
        ("km", "ខ្ញុំ ចង់ ទៅ ផ្សារ ។"),
        ("my", "ကျွန်တော် ကျောင်း ကို သွား မယ် ။"),
        ("lo", "ນັກຮຽນ ອ່ານ ປຶ້ມ ກັບ ໝູ່"),
        ("bo", "རྒྱལ་པོ འི་ བུ་མོ ས་ ཆུ་ བཏུངས །"),
        ("yue", "佢哋 聽日 返 屋企 食飯"),
    ],
)
def test_sentences(language, words):
    for name in (language, "auto"):
        assert toy_model(name).segment(words.replace(" ", "")) == words.split()


@pytest.mark.parametrize("offsets", [False, True])
def test_a_tibetan_term_loses_its_last_tsheg(offsets):
    terms = toy_model("bo").terms("རྒྱལ་པོ་དང་རྒྱལ་པོའི་བུ།", offsets=offsets)
    assert [one[0] if offsets else one for one in terms] == ["རྒྱལ་པོ", "དང", "རྒྱལ་པོ", "འི", "བུ"]
