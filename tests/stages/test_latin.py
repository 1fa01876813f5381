"""The readings of Latin words that the lexicon lacks."""

import re
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from model_build.ja import counters
from spacy_ws.engine.segmenter import with_sections
from spacy_ws.stages.kana.building import Readings, build
from tests import toy_japanese
from tests.conftest import toy_model

LISTED = {"A": "エー", "B": "ビー", "ab": "アブ", "BAB": "バブ", "abba": "アバ", "ababa": "アババ"}


@cache
def model():
    tables = build(Readings(counters.styles(), latin=LISTED), 1 << 10)
    return with_sections(toy_japanese.tagger(), tables)


def plain_whole(word):
    is_acronym = word in LISTED or len(word) <= 4 or word.lower() not in LISTED
    if word.isupper() and word.isalpha() and is_acronym:
        return LISTED.get(word) or ("".join(map(LISTED.get, word)) if len(word) <= 6 else None)
    return LISTED.get(word.lower())


@given(st.from_regex("[ABab]{1,8}(-[ABab]{1,4})?", fullmatch=True))
def test_stage_matches_plain_statement(text):
    for token in model().tokens(text):
        parts = list(
            map(
                plain_whole,
                re.findall("[AB]{2,}(?=[AB][ab])|[AB]{2,}(?![ab])|[AB]?[ab]+|[AB]", token.text),
            )
        )
        in_parts = "".join(parts) if parts and all(parts) else None
        assert token.reading == (plain_whole(token.text) or in_parts)


@pytest.mark.parametrize("name", ["ja", "ja-coarse"])
@pytest.mark.parametrize(
    ("word", "expected"),
    [
        *[(one, "インスタグラム") for one in ("Instagram", "instagram", "ＩＮＳＴＡＧＲＡＭ")],
        ("WiFi", "ワイファイ"),
        ("XYZ", "エックスワイゼット"),
        ("NASA", "ナサ"),
        ("MP3", "エムピースリー"),
        ("SmartWatch", "スマートウォッチ"),
        ("qzxwv", ""),
        ("https://example.com/zoom", ""),
    ],
)
def test_bundled(name, word, expected):
    tokens = toy_model(name).tokens(f"{word} を使う")
    assert "".join(one.reading or "" for one in tokens if one.end <= len(word)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1休みする", "ヒトヤスミスル"),
        ("1工夫が", "ヒトクフウガ"),
        ("110番に", "ヒャクトオバンニ"),
        ("ベスト8に", "ベストエイトニ"),
        ("卵を6ヶ買う", "タマゴヲロッコカウ"),
        ("1本当たり", "イッポンアタリ"),
        ("11000円", "イチマンイッセンエン"),
    ],
)
def test_words_that_hold_digits(text, expected):
    assert "".join(one.reading for one in toy_model("ja").tokens(text)) == expected
