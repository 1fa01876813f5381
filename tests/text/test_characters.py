"""Units and user words."""

import pytest
import regex
from hypothesis import assume, given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.plan import Engine, Kernel, Plan
from spacy_ws.stages.user_words.parsing import add_words
from spacy_ws.stages.user_words.section import UserWordsSection
from spacy_ws.text.characters import CLUSTER, fold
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
        ("⻋⽕⻄", "车火西"),
        ("\u00ada\u00adb \u00ad", "\u00adab \u00ad"),
        ("㍿①²…", "㍿①²…"),
        ("กั้", "กั้"),
    ],
)
def test_fold(text, folded):
    assert fold(text) == folded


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
    plan = Plan(Kernel())
    plan.before.append(add_words(UserWordsSection, None, words, True).open())
    assert Engine(plan).segment(text) == expected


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
