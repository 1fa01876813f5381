"""The rules as properties of any method's output. tests/sentences.tsv has the examples."""

import random
import re
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.text._rules import count_steps
from spacy_ws.text.characters import FREE, JOIN
from spacy_ws.text.units import to_units
from tests import FIXTURES, toy
from tests.conftest import toy_model

SIGNS = "()[]{}<>「」『』《》（）“”‘’\"'.,;:!?。、，；：！？…-—/\\|*_&=・·\u200b\ufeff"
everyday_text = st.lists(
    st.sampled_from([*toy.NOUNS[:6], "と", "Go", "word", "X1", "12", "2031", " ", *SIGNS]),
    max_size=14,
).map("".join)


def joined_pieces(text):
    units = to_units(text, rules=True)
    cuts = units.start[units.gap < JOIN].tolist()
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
        ("1git+ssh://a.b/c", ["git+ssh://a.b/c"]),
        ("http://とwww.とa@bと@c.jp", ["http", "www", "@c.jp"]),
        ("はa_b@c-d.co.jp.と_e@f.jp", ["a_b@c-d.co.jp", "_e@f.jp"]),
        ("123@qq.com和4@a.cn", ["123@qq.com", "4@a.cn"]),
        ("163.comと2.appとa.Itとa.Then", ["163.com", "app", "It", "Then"]),
        ("3.5と1,200と1,234,567.89。", ["3.5", "1,200", "1,234,567.89"]),
        ("1998，2000年1,2と3.", ["1998", "2000"]),
        ("１，200と1,２００と１．５", ["200", "1,２００", "１．５"]),
    ],
)
def test_what_is_joined(text, kept):
    assert joined_pieces(text) == kept


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("把DB_HOST和n_jobs改成x__1。", ["DB_HOST", "n_jobs", "x__1"]),
        ("見てsetup.cfg、main.c、a.tar.gz。", ["setup.cfg", "main.c", "a.tar.gz"]),
        ("開くdocker-compose.yml と__init__.pyを", ["docker-compose.yml", "__init__.py"]),
        ("IMG_0042.JPGと2031.xlsxとnotes.7z", ["IMG_0042.JPG", "2031.xlsx", "notes.7z"]),
        ("用os.path.join和data.db.json和_row_id", ["os.path.join", "data.db.json", "_row_id"]),
        ("问@nok_77和@_tom と@ann.lee.", ["@nok_77", "@_tom", "@ann.lee"]),
        ("max_size-1と_two_words_と_one_", ["max_size", "two_words", "one"]),
        ("cats.Dogsとe.g.と1.appleと@30と1_000", ["cats", "Dogs", "e.g.", "apple", "30", "000"]),
        ("1.setup.cfgとsee.www.a.org", ["setup.cfg", "see", "www.a.org"]),
        ("me@home とa_b@c.jp", ["me", "home", "a_b@c.jp"]),
    ],
)
def test_identifiers_are_joined(text, kept):
    assert joined_pieces(text) == kept


def test_search_finds_an_identifier_by_its_parts():
    model = toy_model("pointwise")
    index = set(model.terms("猫とMAX_PAGE_SIZEとbudget_2031.xlsxと@nok_77", mode="index"))
    for query in ("MAX_PAGE_SIZE", "page", "page_size", "budget", "2031", "xlsx", "@nok_77", "nok"):
        assert set() < set(model.terms(query, mode="query")) <= index, query


def test_a_released_model_keeps_its_rules_until_it_is_trained():
    released = spacy_ws.load(FIXTURES / "v3/pointwise.sws")
    for model in (released, spacy_ws.from_bytes(released.to_bytes())):
        assert "__init__.py" not in model.segment("猫と__init__.py")
    adapted = spacy_ws.train("pointwise", base=released, dictionaries=[["猫犬"]])
    assert "__init__.py" in spacy_ws.from_bytes(adapted.to_bytes()).segment("猫と__init__.py")


def test_rules_can_be_turned_off():
    assert (to_units("a@b.jp3.5。", rules=False).gap[1:-1] == FREE).all()
    singles = [list("a@b.jp"), list("x3.5")]
    assert spacy_ws.train("pointwise", singles, rules=False).segment("3.5") == ["3", ".", "5"]
    assert spacy_ws.train("pointwise", singles).segment("3.5") == ["3.5"]


@given(text=everyday_text)
def test_no_sign_hangs_on_a_word_and_no_run_of_letters_is_cut(any_model, text):
    for word in any_model.segment(text):
        word = re.sub("^_+(?=[A-Za-z0-9].*[_.])", "", word)  # as in _row_id
        assert len(set(word)) == 1 or not {word[0], word[-1]} & set(SIGNS), word
    assert not any(
        re.fullmatch("[A-Za-z]{2}", text[a - 1 : a + 1]) for a, _ in any_model.spans(text)
    )


@pytest.fixture(scope="module", params=["pointwise", "lm", "aic", "lattice"])
def undecided(request):
    """A model that has learned to cut at some separators, and on some sides of them."""
    rng = random.Random(0)
    forms = [["{}/{}"], ["{}/", "{}"], ["{}", ":{}"], ["{}:{}"], ["{}", "/", "{}"]]
    corpus = [
        [word.format(*rng.sample(range(12), 2)) for word in rng.choice(forms)] + ["です"]
        for _ in range(400)
    ]
    return spacy_ws.train(request.param, corpus)


def test_a_date_or_time_is_whole_or_cut_at_every_separator(undecided):
    rng = random.Random(1)
    for _ in range(300):
        parts = [str(rng.randrange(12)) for _ in range(rng.randint(2, 4))]
        text = parts[0] + "".join(rng.choice("/:/:-") + part for part in parts[1:])
        assert undecided.segment(text) in ([text], re.findall(r"\d+|.", text))


def test_a_model_may_keep_a_sign_inside_a_word():
    model = spacy_ws.train("pointwise", [["1/3", "の", "e-mail"], ["ジョン・ドウ", "と"]] * 20)
    assert model.segment("1/3のe-mail") == ["1/3", "の", "e-mail"]
    assert model.with_words(["mail"]).segment("e-mail") == ["e", "-", "mail"]


@given(text=everyday_text)
def test_probabilities_and_alternatives_agree_with_the_words(text):
    pointwise, lm = toy_model("pointwise"), toy_model("lm")
    starts = {start for start, _ in pointwise.spans(text)}
    for at, probability in enumerate(pointwise.probabilities(text), 1):
        assert text[at].isspace() or (probability > 0.5) == (at in starts)
    assert lm.nbest(text, 1)[0][0] == lm.segment(text)


def test_the_sentencizer_finds_the_ends():
    nlp = spacy_ws.blank("zh")
    nlp.add_pipe("sentencizer")
    sentences = ["It is late.", "See you!!", "好的。", "再见"]
    assert [s.text for s in nlp(" ".join(sentences)).sents] == sentences


FRAGMENTS = [*"a1W.-_+@:/(['%,#?ａ．山", "www.", "://", "http", "com", ".jp", "000", "a.", "\u0301"]
STEPS_PER_CHARACTER = 25


def test_no_input_makes_the_rules_take_more_than_linear_time():
    """Repeats a short pattern, and mutates it towards more steps for each character."""
    rng = random.Random(0)

    def cost(pieces):
        text = pieces[0] + "".join(pieces[1:-1]) * 150 + pieces[-1]
        return count_steps(text) / len(text)

    worst = cost(["", "www.", "1", "-", ""])
    for _ in range(150):
        pieces = rng.choices(FRAGMENTS, k=rng.randint(3, 7))
        for _ in range(60):
            other = [rng.choice(FRAGMENTS) if rng.random() < 0.3 else piece for piece in pieces]
            pieces = max(pieces, other, key=cost)
        worst = max(worst, cost(pieces))
    assert 2 < worst < STEPS_PER_CHARACTER
