"""Learning a domain from raw text and from answers, in Python and from the command."""

import csv
import math
import random
from collections import Counter
from functools import cache

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from benchmarks.learning import Owner, with_answers
from model_build.learning import DOMAINS
from spacy_ws.domains.candidates import find_candidates
from spacy_ws.domains.learning import learner
from spacy_ws.domains.learning._paths import expected_uses
from spacy_ws.domains.learning.sampling import sampled
from spacy_ws.domains.learning.tables import AnswerTable
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.text.languages import BUNDLED
from spacy_ws.text.units import to_units
from tests import toy
from tests.conftest import toy_model
from tests.domains import novel


@given(st.integers(0, 10_000))
def test_expected_uses_sum_over_all_paths(seed):
    rng = random.Random(seed)
    size = rng.randint(1, 8)
    spans = [(at, n) for at in range(size) for n in (1, 2, 3) if at + n <= size]
    edges = [(at, n, rng.randrange(4)) for at, n in spans if n == 1 or rng.random() < 0.4]
    of_word = np.array([rng.uniform(-6, 0) for _ in range(4)])
    of_cut = np.array([rng.uniform(-3, 3) for _ in range(size + 1)], np.float32)

    def paths(start):
        onward = ([e, *rest] for e in edges if e[0] == start for rest in paths(start + e[1]))
        return [[]] if start == size else list(onward)

    weights = [math.exp(sum(of_word[w] + of_cut[at] for at, _, w in path)) for path in paths(0)]
    expected = np.zeros(4)
    for weight, path in zip(weights, paths(0), strict=True):
        np.add.at(expected, [word for _, _, word in path], weight / sum(weights))
    columns = map(np.array, zip(*edges, strict=True), (np.int32, np.uint8, np.int32))
    assert np.frombuffer(expected_uses(*columns, of_word, of_cut)) == pytest.approx(
        expected, abs=1e-4
    )


@given(st.text("山川海。", min_size=1, max_size=60), st.integers(2, 3))
def test_the_finder_gives_each_repeated_string_with_its_entropy(text, least):
    def entropy(neighbours):
        """Each edge counts as a neighbour of its own."""
        counts = Counter(one if one.strip("。") else at for at, one in enumerate(neighbours))
        return -sum(n / len(neighbours) * math.log(n / len(neighbours)) for n in counts.values())

    for found in find_candidates(to_units(text, rules=False), 4, least):
        size, places = found.size, {}
        for at in range(len(text) - size + 1):
            places.setdefault(text[at : at + size], []).append(at)
        places = {one: at for one, at in places.items() if len(at) >= least and "。" not in one}
        assert sorted(text[at : at + size] for at in found.first) == sorted(places)
        for k, first in enumerate(found.first):
            starts = places[text[first : first + size]]
            assert found.starts[found.which == k].tolist() == starts
            sides = ([text[at - 1 : at] for at in starts], [text[at + size :][:1] for at in starts])
            assert found.entropy[k] == pytest.approx(min(map(entropy, sides)), abs=1e-4)


@cache
def learned(name):
    languages = ["zh", "ja"] if name == "auto" else [name[:2]]
    return spacy_ws.learn([line for code in languages for line in novel.lines(code)], name)


@pytest.mark.parametrize(
    ("name", "word", "sentence"),
    [
        ("zh", "魂锁", "他们找到了魂锁。"),
        ("ja", "聖紋", "彼は聖紋を見た。"),
        ("ja-coarse", "聖紋", "彼は聖紋を見た。"),
        ("auto", "魂锁", "他们找到了魂锁。"),
        ("auto", "聖紋", "彼は聖紋を見た。"),
    ],
)
def test_a_term_is_found_and_keeps_its_place(name, word, sentence):
    result, text = learned(name), "".join(novel.lines("zh") + novel.lines("ja"))
    model = spacy_ws.from_bytes(result.segmenter.to_bytes())
    count, sureness = next(rest for one, *rest in result.terms if one == word)
    # `auto` counts in one member's lines, and takes a few made-up lines for another language.
    assert count == pytest.approx(text.count(word), abs=3 if name == "auto" else 0)
    assert 0.5 <= sureness <= 1
    assert word not in toy_model(name).segment(word)
    assert word in model.segment(sentence)
    assert [token.pos for token in model.tokens(sentence) if token.text == word] in (
        ["NOUN"],
        ["PROPN"],
    )
    assert word in [token.text for token in spacy_ws.blank("xx", model)(sentence)]
    assert set(model.terms(word, mode="query")) <= set(model.terms(sentence, mode="index"))
    assert model.info().get("coarse") == toy_model(name).info().get("coarse")


@pytest.mark.parametrize(
    "name", [*(code for code in BUNDLED if code not in ("ja", "zh")), "pointwise"]
)
def test_answers_to_its_questions_hold_in_every_language(name):
    words = {**toy.WORDS_OF, "th": toy.THAI}.get(name)
    texts = ["".join(row) for row in (toy.in_words(words, 200) if words else toy.sentences(200))]
    base = toy_model(name)
    first = spacy_ws.learn(texts, base)
    asked = next(one for one in first.questions if len(first.segmenter.segment(one)) > 1)
    again = spacy_ws.learn(texts, base, answers={asked: True, first.questions[-1]: None})
    assert again.segmenter.segment(asked) == [asked]
    assert not {asked, first.questions[-1]} & set(again.questions)


def test_questions_find_what_the_model_is_sure_of_and_wrong_about():
    rng = random.Random(0)
    moves = [
        f"▲{rng.randint(1, 9)}{rng.choice('四六')}{rng.choice('歩銀金角')}と指す。"
        for _ in range(200)
    ]
    asked = spacy_ws.learn(moves, "ja").questions[:2]
    assert sorted(word[1:] for word in asked) == ["六", "四"]
    model = spacy_ws.learn(moves, "ja", answers=dict.fromkeys(asked, True)).segmenter
    assert all(model.segment(move)[1] == move[1:3] for move in moves)


def test_a_refused_term_is_dropped_and_earlier_answers_stay():
    lines = novel.lines("ja")
    first = spacy_ws.learn(lines, "ja", answers={"聖紋": False})
    assert set(learned("ja").terms) - set(first.terms) == {learned("ja").terms[0]}
    assert first.segmenter.segment("聖紋") == ["聖", "紋"]
    second = spacy_ws.learn([], first.segmenter, answers={"山と": True}).segmenter
    assert second.segment("山と聖紋") == ["山と", "聖", "紋"]


def test_finding_nothing_is_said_plainly(caplog):
    result = spacy_ws.learn(["猫が好きです。", "犬も好きです。"], "ja")
    assert (result.terms, "Found no new terms" in caplog.text) == ([], True)
    assert result.segmenter.to_bytes() == toy_model("ja").to_bytes()


def test_what_it_cannot_learn_from():
    with pytest.raises(spacy_ws.InputError, match="no text"):
        spacy_ws.learn([" ", ""], "ja")
    with pytest.raises(spacy_ws.InputError, match="needs a pointwise model"):
        spacy_ws.learn(["山"], toy_model("lm"))


def test_a_large_input_is_sampled_evenly(monkeypatch, caplog):
    lines = [f"{number:04}" for number in range(5000)]
    kept, total = sampled(["\n".join(lines)], 2000)
    assert (len(kept), total, kept == sorted(kept)) == (500, 20_000, True)
    assert 200 < sum(line < "2500" for line in kept) < 300
    monkeypatch.setattr(learner, "MOST_CHARACTERS", 100)
    spacy_ws.learn(["猫が好き"] * 100, "ja")
    assert "has 400 characters. Learning from a random 100" in caplog.text


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def test_the_command_and_its_tables(cli, write, tmp_path):
    lines = [f"={line}" for line in novel.lines("ja")]
    raw, model = (
        write("raw.csv", "id,body\n" + "".join(f"1,{one}\n" for one in lines)),
        tmp_path / "m.sws",
    )
    command = ["learn", raw, "--column", "body", "-m", "ja", "-o", model]
    assert "new terms" in cli(*command).err
    term = next(row for row in table(tmp_path / "m.terms.tsv") if row["word"] == "聖紋")
    assert (term["count"], "聖紋" in term["example"]) == (str("".join(lines).count("聖紋")), True)
    assert "聖紋" in spacy_ws.load_words(tmp_path / "m.terms.tsv")

    first, second, *_ = (row["word"] for row in table(tmp_path / "m.answers.tsv"))
    edited = (
        f"Word\tAnswer\tnote\r\n{first}\tNo\tsure\r\n{second}\t\tlater\r\n山と川\t山と 川\t\r\n"
    )
    write("m.answers.tsv", edited, "cp932")
    assert "read 2 answers" in cli(*command).err
    assert spacy_ws.load(model).segment("山と川") == ["山と", "川"]
    assert spacy_ws.load(model).segment(first) != [first]
    rows = table(tmp_path / "m.answers.tsv")
    assert [(row["answer"], row["note"]) for row in rows[:3]] == [
        ("No", "sure"),
        ("", "later"),
        ("山と 川", ""),
    ]
    assert len({row["word"] for row in rows}) == len(rows) > 3


@pytest.mark.parametrize("name", ["a.tsv", "a.csv", "a.xlsx"])
def test_answers_come_back_as_they_were_saved(tmp_path, name):
    answers = {
        "=山": True,
        "-1号": False,
        '山,"川"': ("山,", '"川"'),
        "007": None,
        "A B猫": ("A B", "猫"),
    }
    saved = AnswerTable(tmp_path / name)
    for word, answer in answers.items():
        saved.set(word, answer)
    saved.save()
    assert AnswerTable(tmp_path / name).answers == answers
    if name == "a.xlsx":
        assert openpyxl.load_workbook(tmp_path / name).active["A2"].data_type == "s"
    else:
        assert "\n'=山" in (tmp_path / name).read_text("utf-8")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("word,answer\n山川,maybe\n", "expected yes, no, skip"),
        ("word,answer\n山川,山 海\n", "do not spell"),
        ("word,answer\n山川,yes\n山川,no\n", "two different answers"),
        ("word,answer\n,yes\n", "no word beside it"),
        ("word,count\n山川,3\n", "no column 'answer'"),
    ],
)
def test_a_bad_table_is_refused_and_left_alone(cli, write, tmp_path, content, cause):
    path = write("a.csv", content)
    error = cli("learn", write("raw.txt", "山"), "-o", tmp_path / "m.sws", "--answers", path).error
    assert (cause in error, "a.csv" in error, path.read_text("utf-8")) == (True, True, content)


def test_evaluate_takes_words_and_hints(cli, write):
    gold, words = write("gold.txt", "聖紋 を 見る\n"), write("words.txt", "聖紋\n")
    is_right = [
        '"f1": 1.0' in cli("evaluate", gold, "-m", "ja", "--json", *more).out
        for more in ([], ["--words", words], ["--hints", words])
    ]
    assert is_right == [False, True, True]
    assert "give -m" in cli("evaluate", gold, "--predicted", gold, "--hints", words).error


@pytest.mark.parametrize(
    ("name", "by_text", "by_answers"), [("fiction", 0.6, 2.5), ("shogi", 0, 9)]
)
def test_gains_on_real_text(data, name, by_text, by_answers):
    domain = DOMAINS[name]
    gold, base = domain.sentences(data), toy_model(domain.model)
    own = learner.Learner(domain.lines(data) + [sentence.text for sentence in gold], base)
    models = base, own.finished({}), with_answers(own, Owner(gold))
    before, alone, answered = (100 * spacy_ws.evaluate(one, gold)["f1"] for one in models)
    assert alone - before > by_text
    assert answered - before > by_answers


@pytest.mark.parametrize(
    ("name", "general"),
    [
        ("medical", "bakeoff/peoples-daily-199801.txt"),
        ("Thai social media", "th/tud-dev.conllu.xz"),
    ],
)
def test_answers_cost_little_on_general_text(data, name, general):
    domain = DOMAINS[name]
    gold, base = domain.sentences(data), toy_model(domain.model)
    lines, scored = domain.lines(data) + [one.text for one in gold], list(Corpus(data / general))
    answered = with_answers(learner.Learner(lines, base), Owner(gold))
    before, after = (spacy_ws.evaluate(one, scored[:2000])["f1"] for one in (base, answered))
    assert before - after < 0.003
