import json
import os
import subprocess
import sys
from functools import partial

import pytest

import spacy_ws
from benchmarks.annotation import pos_f1
from benchmarks.chinese import share_whole
from benchmarks.japanese import reader_of, shares_right
from model_build.zh.pinyin import polyphones, share_right, syllables_of
from tests import ROOT
from tests.conftest import toy_model


def check(model, text, words=(), unbroken=(), user_words=(), why=None):
    segmenter = toy_model(model).with_words(user_words)
    assert set(words) <= set(segmenter.segment(text)), why
    for piece in unbroken:
        assert any(piece in word for word in segmenter.segment(text)), why
    assert "".join("".join(segmenter.segment(text)).split()) == "".join(text.split()), why
    assert spacy_ws.blank(model, segmenter)(text).text == text, why


@pytest.mark.parametrize(
    ("model", "text", "expected"),
    [
        ("ja", "\n 赤い  花\t\tが咲く ", {"words": ["赤い", "花"]}),
        ("ja", "予算　計画を出す", {"words": ["予算", "計画"]}),
        ("ja", "㈱の㌧数は‼だ", {}),
        ("ja", "顔( \u0300o \u0301)です", {}),
        ("ja", "春\0夏と秋", {"words": ["秋"]}),
        ("ja", "葛\U000e0100飾に住む", {"unbroken": ["葛\U000e0100"]}),
        ("zh", "看👨‍👩‍👧👋🏿🇯🇵🇫🇷吧", {"unbroken": ["👨‍👩‍👧", "👋🏿", "🇯🇵", "🇫🇷"]}),
        ("ja", "ヒ\u309aアノとキ\u3099ターを弾く", {"words": ["ヒ\u309aアノ", "キ\u3099ター"]}),
        ("ja", "ﾋﾟｱﾉとｷﾞﾀｰを弾く", {"words": ["ﾋﾟｱﾉ", "ｷﾞﾀｰ"]}),
        ("zh", "打开http://a.example/b?c=2看看", {"words": ["http://a.example/b?c=2"]}),
        ("ja", "宛先はme@example.netです", {"words": ["me@example.net"]}),
        ("zh", "下跌12.75%至34,000点", {"unbroken": ["12.75", "34,000"]}),
        ("zh", "在Moon Shop买", {"user_words": ["Moon Shop"], "words": ["Moon Shop"]}),
        ("zh", "哈[捂脸]学C#吧", {"user_words": ["[捂脸]", "C#"], "words": ["[捂脸]", "C#"]}),
        ("ja", "ガラステーブルカバーセット", {"words": ["ガラス", "テーブル", "カバー", "セット"]}),
    ],
)
def test_awkward_text(model, text, expected):
    check(model, text, **expected)


def test_the_demo_on_a_western_code_page():
    command = [sys.executable, ROOT / "scripts/demo.py"]
    output = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "公園: 公園 NOUN コウエン" in output.decode()


def test_reported_cases(data):
    path = data.parent / "cases/awkward-text.jsonl"
    if not path.exists():
        pytest.skip("no cases folder beside the data folder")
    for line in path.read_text("utf-8").splitlines():
        check(**json.loads(line))


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ("ja", "明日 は 友達 と 映画 を 見 に 行き ます 。"),
        ("zh", "我们 明天 去 北京 参加 会议 。"),
        ("zh", "谢谢 😀 ！ ” JavaScript 和 Москва"),
        ("ja", "新型 COVID と iPhone 😀 です"),
        ("zh", "我們 明天 去 北京 參加 會議 。"),
    ],
)
def test_sentences(model, words):
    assert toy_model(model).segment(words.replace(" ", "")) == words.split()


@pytest.mark.parametrize(
    ("model", "gold", "target"),
    [
        ("ja", "ja/gsd-test.conllu", 0.9915),
        ("ja", "ja/gsd-test-kana.txt", 0.95),
        ("ja", "ja/annotated/fiction-dev.conllu.xz", 0.983),
        ("ja", "katakana/compounds-dev.txt", 0.87),
        ("zh", "zh/gsdsimp-test.conllu", 0.969),
        ("zh", "zh/gsd-test.conllu", 0.969),
        ("zh-precise", "zh/gsdsimp-test.conllu", 0.973),
        ("zh-coarse", "bakeoff/icwb2-data/gold/cityu_test_gold.utf8", 0.895),
        ("th", "th/tud-test.conllu.xz", 0.913),
        ("km", "km/khpos-dev.txt.xz", 0.955),
        ("my", "my/mypos-dev.txt.xz", 0.9),
        ("lo", "lo/yunshan-dev.txt.xz", 0.79),
        ("bo", "bo/soas-dev.txt.xz", 0.93),
        ("yue", "yue/hkcancor-dev.txt.xz", 0.96),
        ("auto", "ja/gsd-test.conllu", 0.9915),
        ("auto", "zh/gsd-test.conllu", 0.965),
    ],
)
def test_accuracy(data, model, gold, target):
    assert spacy_ws.evaluate(model, data / gold)["f1"] >= target


@pytest.mark.parametrize(
    ("model", "gold", "targets"),
    [
        ("ja", "ja/annotated/gsd-test.conllu.xz", {"pos": 0.965, "lemma": 0.98, "tag": 0.97}),
    ],
)
def test_accuracy_of_labels(data, model, gold, targets):
    scores = spacy_ws.evaluate(model, data / gold)
    for field, target in targets.items():
        assert scores[f"{field}_f1"] >= target, field


@pytest.mark.parametrize(("name", "targets"), [("kwdlc-dev", [90, 80]), ("wac-test", [88, 80])])
def test_japanese_readings(data, name, targets):
    plain, with_digits, _ = shares_right(
        reader_of(toy_model("ja")), data / f"ja/readings/{name}.tsv.xz"
    )
    assert plain >= targets[0] and with_digits >= targets[1]


def test_chinese_parts_of_speech_names_and_pinyin(data):
    assert pos_f1("zh", data / "zh/gsdsimp-test.conllu") >= 92
    for name, target in (("msra", 90), ("aishell", 85)):
        path = data / f"zh/names/{name}-dev.tsv.xz"
        assert share_whole(toy_model("zh-coarse").segment, path) >= target
    everyday = list(polyphones(data / "zh/pinyin/everyday-dev.tsv.xz"))
    assert share_right(partial(syllables_of, toy_model("zh")), everyday) >= 0.96
