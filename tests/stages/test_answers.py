"""The stage that has the last word for a user's answers."""

import pickle
import re
from itertools import accumulate, pairwise

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.stages.answers.building import checked, with_answers
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.text.characters import CUT, FREE
from spacy_ws.text.units import Units
from tests.conftest import toy_model


def answered(name, answers):
    base = toy_model(name) if isinstance(name, str) else name
    return type(base)(with_answers(model_of(base), checked(answers)))


def plain_words(base, answers, text):
    """For a text of Han and digits, and answers that differ in more than their digits."""
    kernel, cuts = engine_of(base).kernel, {edge for span in base.spans(text) for edge in span}
    fine = Units.of(engine_of(in_grain(base, False)).units(text, decided=True)).gap.copy()
    scores, is_coarse = np.frombuffer(kernel.scores(text), np.int16), base.info()["coarse"]

    def found_at(start, pieces):
        pattern = "".join("({})".format(re.sub(r"\d+", r"\\d+(?!\\d)", one)) for one in pieces)
        found = re.compile(pattern).match(text, start)
        return found and list(accumulate(map(len, found.groups()), initial=start))

    def is_open(at):
        return fine[at] == CUT or (fine[at] == FREE and not text[at - 1 : at + 1].isdecimal())

    def may_end_at(at, start, end):
        if at in cuts:
            return True
        first, last = max(c for c in cuts if c < at), min(c for c in cuts if c > at)
        is_inside = first <= start and end <= last
        return is_open(at) and kernel.word_rarity(text[first:last]) >= (30 if is_inside else 12)

    start = 0
    while start < len(text):
        splits = (found_at(start, [w] if a is True else a) for w, a in answers.items() if a)
        fitting = [
            e for e in splits if e and all(may_end_at(at, start, e[-1]) for at in (start, e[-1]))
        ]
        edges = max(fitting, key=lambda edges: edges[-1], default=None)
        if edges:
            cuts = cuts - set(range(start, edges[-1])) | set(edges)
            if not is_coarse:
                fine[start : edges[-1]] = 2
            fine[edges] = CUT
        start = edges[-1] if edges else start + 1

    def words(start, end):
        is_denied = any(
            (found_at(start, [w]) or [0])[-1] == end for w, a in answers.items() if not a
        )
        inner = [at for at in range(start + 1, end) if is_denied and is_open(at)]
        if not inner:
            return [text[start:end]]
        at = max(inner, key=scores.__getitem__)
        return words(start, at) + words(at, end)

    edges = sorted(cuts)
    return [word for start, end in pairwise(edges) for word in words(start, end)]


PIECES = "图书 馆 的 时候 青 莲 研究 生 命 7 12 号 线 年".split()
ANSWERS = [
    *((word, True) for word in "青莲 图书 研究生 7号线 的时 莲的 生命".split()),
    *((word, False) for word in "图书馆 时候 12年 研究".split()),
    *(("".join(pieces), pieces) for pieces in [("馆", "的时"), ("7号", "青"), ("命", "7", "年")]),
]


@pytest.mark.parametrize("name", ["zh", "zh-coarse"])
@given(
    answers=st.lists(st.sampled_from(ANSWERS), min_size=1, max_size=8).map(dict),
    text=st.lists(st.sampled_from(PIECES + [w for w, _ in ANSWERS]), max_size=7).map("".join),
)
def test_stage_matches_plain_statement(name, answers, text):
    assert answered(name, answers).segment(text) == plain_words(toy_model(name), answers, text)


@pytest.mark.parametrize(
    ("name", "answers", "words"),
    [
        ("ja", {"７六": True, "六歩": False}, "▲ 2六 歩 と ５六 銀"),
        ("zh-coarse", {"3号线": ("3", "号线"), "1号线": True}, "坐 3 号线 换 12号线"),
        ("zh-coarse", {"5号线": False, "1号线": True}, "坐 5 号线 换 12号线"),
        ("zh-coarse", {"图书馆": False}, "去 图书 馆"),
        ("zh-coarse", {"图书": True}, "去 图书馆"),
        ("zh", {"维生素C": True, "A/B测试": True}, "维生素C 的 A/B测试"),
        ("th", {"ชอบแมว": True, "โรงเรียน": ("โรง", "เรียน")}, "ฉัน ชอบแมว ที่ โรง เรียน"),
    ],
)
def test_examples(name, answers, words):
    assert answered(name, answers).segment(words.replace(" ", "")) == words.split()


def test_a_forced_word_still_wins():
    model = answered(toy_model("zh").with_words(["山和"]), {"山和": False, "和水": True})
    assert model.segment("山和水") == ["山和", "水"]


@pytest.mark.parametrize("name", ["ja", "ja-coarse"])
def test_every_output_has_them(name):
    model, text = (
        answered(name, {"山と川": True, "図書": False, "A 猫": True}),
        "山と川の図書、A 猫",
    )
    words = ["山と川", "の", "図", "書", "、", "A 猫"]
    for one in (model, pickle.loads(pickle.dumps(model)), spacy_ws.combine([model, "th"])):
        assert one.segment(text) == [token.text for token in one.tokens(text)] == words
        assert one.segment_arrow(pa.array([text] * 2)).to_pylist() == [words] * 2
        assert [token.text for token in spacy_ws.blank("ja", one, annotate=True)(text)] == words
        assert "山と川" in one.terms(text)
        assert set(one.terms("山と川", mode="query")) <= set(one.terms(text, mode="index"))


@given(
    text=st.text("山と川 \u3099\u200b\ufe0f7７😀", max_size=8),
    pieces=st.lists(
        st.text("山と川7😀 ", min_size=1, max_size=2).filter(str.strip), min_size=1, max_size=3
    ),
)
def test_words_always_cover_the_text(text, pieces):
    word = "".join(piece.strip() for piece in pieces)
    for answer in (tuple(pieces), False):
        model = answered("ja-coarse", {word: answer})
        words = model.segment(text + word + text)
        assert "".join("".join(words).split()) == "".join((text + word + text).split())
        assert [token.text for token in model.tokens(text + word + text)] == words


@pytest.mark.parametrize(
    ("answers", "error", "message"),
    [
        ({"山川": ("山", "海")}, spacy_ws.InputError, "do not spell"),
        ({"": True}, spacy_ws.InputError, "empty"),
        ({"山川": "yes"}, TypeError, "expected True, False"),
        (["山川"], TypeError, "must be a dict"),
    ],
)
def test_bad_answers(answers, error, message):
    with pytest.raises(error, match=message):
        spacy_ws.learn(["山"], "ja", answers=answers)
