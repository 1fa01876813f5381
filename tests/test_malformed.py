"""Damaged files are read or refused, and never raise anything else."""

import random

import pytest

from spacy_ws.files.corpora.formats.by_line import parse_pos
from tests.readers import BINARY_TARGETS, TARGETS, read_or_refuse, read_record

SCRAPS = [*'\n\t "\\/|-?,;:[]{}*#▲９0', "\u3000", "\x1c", "null", "1e999", "9" * 5000, "[" * 2000]


@pytest.mark.parametrize("number", range(len(TARGETS)))
def test_mutated_files(number):
    (reader, sample), rng = TARGETS[number], random.Random(number)
    if getattr(reader, "func", None) is read_record:
        pytest.importorskip("rsshogi", reason="needs the shogi extra")
    reader(sample.encode())
    outcomes = set()
    for _ in range(250):
        text = sample
        for _ in range(rng.randint(1, 3)):
            at, other = rng.randint(0, len(text)), rng.randint(0, len(text))
            scrap = rng.choice([rng.choice(SCRAPS), text[other : other + 9], ""])
            text = text[:at] + scrap + text[at + rng.choice([0, 1, 5]) :]
        encoding = rng.choice(["utf-8"] * 20 + ["utf-16-be", "gb18030"])
        outcomes.add(read_or_refuse(reader, text.encode(encoding)))
    assert outcomes == {True, False}


@pytest.mark.parametrize("number", range(len(BINARY_TARGETS)))
def test_mutated_binary_files(number):
    (reader, sample), rng = BINARY_TARGETS[number], random.Random(number)
    reader(sample)
    outcomes = set()
    for _ in range(250):
        data = bytearray(sample[: rng.choice([None] * 9 + [rng.randrange(len(sample))])])
        for _ in range(rng.randint(1, 3) * bool(data)):
            data[rng.randrange(len(data))] = rng.choice([0, 1, 255, rng.randrange(256)])
        outcomes.add(read_or_refuse(reader, bytes(data)))
    assert outcomes == {True, False}


def test_a_brace_that_opens_no_pinyin_stays_in_its_word():
    """A pattern that can split the letters in many ways would never finish."""
    word = "猫{" + "y" * 200
    sentence = parse_pos(f"{word}/n 学校{{xue2xiao4}}/n")
    assert (sentence.words, sentence.readings) == ((word, "学校"), ("", "xue2xiao4"))
