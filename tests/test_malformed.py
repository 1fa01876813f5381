"""Damaged files are read or refused, and never raise anything else."""

import random

import pytest

from tests.readers import TARGETS, read_or_refuse

SCRAPS = [*'\n\t "\\/|-?,;:[]{}*#▲９0', "\u3000", "\x1c", "null", "1e999", "9" * 5000, "[" * 2000]


@pytest.mark.parametrize("number", range(len(TARGETS)))
def test_mutated_files(number):
    (reader, sample), rng = TARGETS[number], random.Random(number)
    for _ in range(250):
        text = sample
        for _ in range(rng.randint(1, 3)):
            at, other = rng.randint(0, len(text)), rng.randint(0, len(text))
            scrap = rng.choice([rng.choice(SCRAPS), text[other : other + 9], ""])
            text = text[:at] + scrap + text[at + rng.choice([0, 1, 5]) :]
        read_or_refuse(reader, text.encode(rng.choice(["utf-8"] * 20 + ["utf-16-be", "gb18030"])))
