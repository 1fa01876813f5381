"""`detect_language`."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from benchmarks.sentences import documents
from spacy_ws.text.han import STEPS_IN_A_NAT, bundled_evidence, evidence_rows
from tests.conftest import toy_model


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("今日は寒いですね。", "ja"),
        ("MacBook Pro 14を買った", "ja"),
        ("今天天气很冷。", "zh"),
        ("详见 https://example.com/docs/install 的说明", "zh"),
        ("這家店的ラーメン真的很好吃。", "zh"),
        ("佢哋今日唔返工。", "yue"),
        ("市政府今年提出興建兩條鐵路同三條跨海大橋以改善交通嘅計劃。", "yue"),
        ("วันนี้อากาศหนาว", "th"),
        ("ມື້ນີ້ໜາວ", "lo"),
        ("ថ្ងៃនេះត្រជាក់", "km"),
        ("ဒီနေ့ အေးတယ်", "my"),
        ("དེ་རིང་གྲང་མོ་འདུག", "bo"),
        ("It is cold today.", None),
        ("The character 寒 means that it is cold.", None),
        ("오늘은 날씨가 춥다.", None),
        ("大韓民國의 날씨는 오늘 매우 춥습니다.", None),
        ("Сегодня холодно.", None),
        ("الجو بارد اليوم", None),
        ("आज ठंड है", None),
    ],
)
def test_clear_cases(text, code):
    found, confidence = toy_model("auto").detect_language(text)
    assert found == code
    assert 0.75 < confidence <= 1


@pytest.mark.parametrize("text", ["", " \n", "12:30", "!?😀"])
def test_nothing_to_go_by(text):
    assert toy_model("auto").detect_language(text) == (None, 0)


def test_doubt_shows():
    auto = toy_model("auto")
    assert auto.detect_language("人生")[1] < 0.9
    assert auto.detect_language("วันนี้หนาว ມື້ນີ້ໜາວດີ")[1] < 0.6


def test_a_model_names_only_its_own_languages():
    zh, both = toy_model("zh"), spacy_ws.combine(["zh", "th"])
    assert zh.detect_language("今天很冷")[0] == zh.detect_language("人生")[0] == "zh"
    assert zh.detect_language("今日は寒い") == zh.detect_language("หนาว") == (None, 1)
    assert [both.detect_language(one)[0] for one in ("หนาว", "寒いね", "很冷吗")] == [
        "th",
        None,
        "zh",
    ]


@given(st.text("東京駅这个係嘅人生", min_size=1, max_size=3), st.integers(0, 9), st.integers(0, 9))
def test_against_its_plain_statement(han, thai, hangul):
    table = np.reshape(bundled_evidence(), (-1, 2)).astype(int)
    silence = max(len(han) - 2, 0)
    odds = np.array([*table[evidence_rows(han)].sum(axis=0), 0]) - [silence, silence, 0]
    of_cantonese = table[evidence_rows(han)[: len(han)], 1]
    if odds[0] < 0 and of_cantonese.max() >= 5 * STEPS_IN_A_NAT:
        odds[1] = max(odds[1], of_cantonese.sum())
    odds -= [0, 12, 6]
    odds[1] -= 16 * (odds.argmax() != 1)
    odds = np.exp(odds / STEPS_IN_A_NAT)
    leads = np.array(
        [*(18 * len(han)) ** 2 * odds / odds.sum(), (6 * thai) ** 2, (24 * hangul) ** 2]
    )
    chances = dict(zip(["ja", "yue", "zh", "th", None], leads / leads.sum(), strict=True))
    code, confidence = toy_model("auto").detect_language(f"{han} {'ก' * thai} {'가' * hangul}")
    assert confidence == pytest.approx(chances[code], abs=6e-4)
    assert chances[code] == pytest.approx(max(chances.values()))


@pytest.mark.parametrize("name", ["ja/ntrex", "zh/ntrex-cn", "zh/ntrex-tw", "km/ntrex", "th/ntrex"])
def test_news(data, name):
    lines = [line for document in documents(data, name, "dev") for line in document.lines]
    found = [toy_model("auto").detect_language(line)[0] for line in lines]
    assert found.count(name[:2]) >= 0.99 * len(lines)
