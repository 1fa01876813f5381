"""The compiled and the array code, against plain statements of their maths."""

import math
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_ws.subwords._expectation import expected_counts
from spacy_ws.subwords._merger import BREAK, Merger
from spacy_ws.subwords.substrings import find_substrings

counted_words = st.dictionaries(
    st.text("ab𠮷", min_size=1, max_size=6), st.integers(1, 9), min_size=1
)


def parts_of(word):
    return [word[a:b] for a in range(len(word)) for b in range(a + 1, len(word) + 1)]


def spellings(substrings):
    return [substrings.spelled(number) for number in range(len(substrings.counts))]


@given(counted_words, st.integers(1, 12))
def test_substrings_are_the_common_ones(words, least):
    counts = Counter(part for word, count in words.items() for part in parts_of(word) * count)
    found = find_substrings(list(words.items()), least)
    expected = {part: count for part, count in counts.items() if count >= least or len(part) == 1}
    assert dict(zip(spellings(found), found.counts, strict=True)) == expected


@given(counted_words, st.lists(st.text("ab𠮷c", min_size=1, max_size=3), max_size=12))
def test_occurrences_across_words(words, running):
    found, text = find_substrings(list(words.items()), 4), "".join(running)
    ends_word = np.array([at == len(word) - 1 for word in running for at in range(len(word))], bool)
    expected = Counter(parts_of(text)) - Counter(p for word in running for p in parts_of(word))
    counts = found.count_across(np.array(list(map(ord, text)), np.int32), ends_word)
    assert counts.tolist() == [expected[part] for part in spellings(found)]


def ways_to_cut(word, pieces):
    if not word:
        yield []
    for piece in filter(word.startswith, pieces):
        yield from ([piece, *rest] for rest in ways_to_cut(word[len(piece) :], pieces))


@given(counted_words, st.integers(1, 12), st.randoms(use_true_random=False))
def test_expected_counts_sum_over_all_ways_to_cut(words, least, chance):
    found = find_substrings(list(words.items()), least)
    weights = {piece: chance.uniform(0.01, 3) for piece in spellings(found)}
    expected = dict.fromkeys(weights, 0.0)
    for word, count in words.items():
        ways = [(way, math.prod(map(weights.get, way))) for way in ways_to_cut(word, weights)]
        for way, weight in ways:
            for piece in way:
                expected[piece] += count * weight / sum(weight for _, weight in ways)
    counts = np.frombuffer(expected_counts(found, np.array(list(weights.values()))))
    assert counts.tolist() == pytest.approx(list(expected.values()))


def heaviest_pair(row):
    sums = Counter()
    for (left, weight), (right, _) in pairwise(row):
        if BREAK not in (left, right):
            sums[left, right] += weight
    pair = min(sums, key=lambda pair: (-sums[pair], pair), default=None)
    return (sums[pair], *pair) if sums[pair] > 0 else None


def merged(row, left, right, new):
    result = []
    for symbol, weight in row:
        if symbol == right and result[-1][0] == left:
            result[-1] = (new, weight)
        else:
            result.append((symbol, weight))
    return result


@given(
    st.lists(st.tuples(st.sampled_from([BREAK, 0, 0, 1, 1, 2]), st.integers(-3, 6)), max_size=60)
)
def test_merges_take_the_heaviest_pair(inner):
    row = [(BREAK, 0), *inner, (BREAK, 0)]
    symbols, weights = zip(*row, strict=True)
    merger = Merger(np.array(symbols, np.int32), np.array(weights, np.int64))
    for new in range(3, 70):
        best = merger.take_best()
        assert best == heaviest_pair(row)
        if best is None:
            return
        merger.merge(*best[1:], new)
        row = merged(row, *best[1:], new)
    raise AssertionError("each merge shortens the row, so they must end")


def test_a_merger_needs_breaks_at_its_ends():
    with pytest.raises(ValueError, match="a break at each end"):
        Merger(np.array([BREAK, 1], np.int32), np.zeros(2, np.int64))
