"""Units, rules and user words."""

from itertools import pairwise

import pytest
import regex
from hypothesis import assume, given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.stages import Engine, Kernel
from spacy_ws.engine.word_parsing import add_user_words
from spacy_ws.text.characters import CLUSTER, FREE, fold
from spacy_ws.text.units import to_units
from tests import toy


@given(st.lists(st.sampled_from(toy.PIECES), max_size=12))
def test_clusters_match_regex(pieces):
    text = "".join("".join(pieces).split())
    # Older releases of regex join a linker to the next consonant only after a consonant.
    assume(len(regex.findall(r"\X", "\u094dक")) == 1 or not regex.search("[\u094d\u17d2]", text))
    units = to_units(text, rules=False)
    starts = [match.start() for match in regex.finditer(r"\X", text)]
    assert units.start[units.gap != CLUSTER].tolist() == [*starts, len(text)]


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("ＡＢ１ｶﾞﾊﾟ", "AB1ガパ"),
        ("ハ\u309aン", "パン"),
        ("辻\U000e0100", "辻"),
        ("\u1100\u1161\u11a8", "각"),
        ("㍿①²…", "㍿①²…"),
        ("กั้", "กั้"),
    ],
)
def test_fold(text, folded):
    assert fold(text) == folded


def split_where_allowed(text):
    units = to_units(text, rules=True)
    cuts = units.start[units.gap <= 1].tolist()
    return [text[a:b] for a, b in pairwise(cuts) if b - a > 1]


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("見てhttps://a.jp/x?y=1。", ["https://a.jp/x?y=1"]),
        ("(http://a.jp/x).", ["http://a.jp/x"]),
        ("http://a.jp/wiki/Go_(game)だ", ["http://a.jp/wiki/Go_(game)"]),
        ("http://a.jp/x（去年）", ["http://a.jp/x"]),
        ("http://a.jp/x，http://b.jp，3天", ["http://a.jp/x", "http://b.jp"]),
        ("http://[::1]:8080/とfile:///tmp/a", ["http://[::1]:8080/", "file:///tmp/a"]),
        ("HTTP://A.JPとWWW.A.JP!", ["HTTP://A.JP", "WWW.A.JP"]),
        ("http://とwww.とa@bと@c.jp", []),
        ("はa_b@c-d.co.jp.", ["a_b@c-d.co.jp"]),
        ("123@qq.com和4@a.cn", ["123@qq.com", "4@a.cn"]),
        ("3.5と1,200と1,234,567.89。", ["3.5", "1,200", "1,234,567.89"]),
        ("1998，2000年1,2と3.", ["1998", "2000"]),
    ],
)
def test_rules(text, kept):
    assert split_where_allowed(text) == kept


def test_rules_can_be_turned_off():
    assert (to_units("a@b.jp3.5", rules=False).gap[1:-1] == FREE).all()
    singles = [list("a@b.jp"), list("x3.5")]
    assert spacy_ws.train("pointwise", singles, rules=False).segment("3.5") == ["3", ".", "5"]
    assert spacy_ws.train("pointwise", singles).segment("3.5") == ["3.5"]


short_words = st.text("あいう𠮷", min_size=1, max_size=4)


@given(
    st.sets(short_words, min_size=1), st.text("あいう𠮷え", max_size=12), st.sampled_from([1, 60])
)
def test_user_words_match_leftmost_longest(words, text, repeats):
    text *= repeats
    expected, at, last_was_match = [], 0, True
    while at < len(text):
        match = max((w for w in words if text.startswith(w, at)), key=len, default=None)
        if match or last_was_match:
            expected.append("")
        expected[-1] += match or text[at]
        at, last_was_match = at + len(match or " "), bool(match)
    assert Engine([add_user_words(None, words).open()], Kernel(), []).segment(text) == expected


def test_user_words_respect_latin_words_numbers_and_addresses(ja):
    custom = ja.with_words(["AI", "12", "example"])
    for text in ("MAIL", "3125", "1,120", "http://example.com"):
        assert custom.segment(text) == ja.segment(text)
    assert custom.segment("生成ＡＩ技術") == ["生成", "ＡＩ", "技術"]


def test_user_words_accumulate_and_later_ones_replace(ja):
    custom = ja.with_words(["東京都庁", "山と"]).with_words([("東京", "都庁")]).with_words([])
    assert custom.segment("山と東京都庁") == ["山と", "東京", "都庁"]
    assert custom.info()["user_words"] == 2


@pytest.mark.parametrize("word", ["", " ", ("猫", ""), ("ｶ", "ﾞ"), ("👍", "🏽"), "あ" * 256])
def test_bad_user_words(ja, word):
    with pytest.raises(spacy_ws.InputError):
        ja.with_words([word])
