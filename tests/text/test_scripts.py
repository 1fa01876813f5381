"""A single model leaves a run of a script that it does not know whole."""

import pytest

import spacy_ws
from spacy_ws.methods.classes import METHODS
from spacy_ws.text.languages import BUNDLED, LANGUAGES
from tests import toy
from tests.conftest import toy_model

RUNS = {
    "ja": "ありがとー",
    "zh": "图书馆很大",
    "th": "ฉันชอบแมว",
    "km": "ខ្ញុំចង់ទៅផ្សារ",
    "my": "ကျောင်းကိုသွားမယ်",
    "lo": "ຂ້ອຍມັກກິນປາ",
    "bo": "རྒྱལ་པོའི་བུ་མོ་",
    "ko": "안녕하세요",
    "hi": "नमस्ते",
}


@pytest.mark.parametrize("name", [*BUNDLED, "zh-coarse", "ja-coarse", *METHODS])
def test_foreign_runs_stay_whole(name):
    model = toy_model(name)
    language = model.info()["options"]["language"]
    own = toy.WORDS_OF.get(language, ["แมว" if language == "th" else "猫"])[0]
    for other, run in RUNS.items():
        scripts = LANGUAGES[other].scripts[-1:] if other in LANGUAGES else ()
        if not set(scripts) & set(LANGUAGES[language].scripts):
            assert run in model.segment(own + run + own), other


def test_neighbouring_foreign_scripts_are_cut_apart_but_for_han_and_kana():
    runs = ["東京タワーへ行く", RUNS["km"], RUNS["lo"]]
    assert toy_model("th").segment("".join(runs)) == runs


def test_stray_marks_are_no_run_whatever_else_the_text_has(ja):
    marks = "\u0e31\u0e31〒"
    assert ja.segment(f"{marks}  แมว") == [*ja.segment(marks), "แมว"]


def test_a_model_learns_any_script_that_it_is_shown():
    mixed = spacy_ws.train("pointwise", [*toy.sentences(100), *toy.in_words(toy.THAI, 20)])
    adapted = spacy_ws.train("pointwise", toy.in_words(toy.THAI, 30), base=toy_model("pointwise"))
    for model in (mixed, adapted):
        assert model.segment("猫が好きแมวกินปลา") == "猫 が 好き แมว กิน ปลา".split()
    assert toy_model("pointwise").with_words(["กิน"]).segment("แมวกินปลา") == ["แมว", "กิน", "ปลา"]
