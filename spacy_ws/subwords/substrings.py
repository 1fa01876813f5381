"""The common substrings of some words, and where each occurs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.text.units import code_points


class Substrings(NamedTuple):
    """They are numbered from the shortest to the longest, and every part of one is among them.

    Each character of `text` has a row of cells, with the substrings that start there. For the words
    山道 and 山, whose substrings are 山 (0), 道 (1) and 山道 (2):

        text          山      道   山
        word_starts   0            2   3
        rows          0       2    3   4
        cells         0  2    1    0
    """

    text: str  # the words, end to end
    word_starts: np.ndarray
    word_counts: np.ndarray
    rows: np.ndarray
    cells: np.ndarray
    # For each substring:
    homes: np.ndarray  # a place in `text` where it starts
    lengths: np.ndarray
    counts: np.ndarray

    def at(self, places: np.ndarray, length: int) -> np.ndarray:
        found: np.ndarray = self.cells[self.rows[places] + length - 1]
        return found

    def count_across(self, codes: np.ndarray, ends_word: np.ndarray) -> np.ndarray:
        """How often each occurs in another text with the end of a word inside it."""
        own_codes, found = code_points(self.text), np.zeros(len(self.homes), np.int64)
        places, numbers = np.arange(len(codes)), np.zeros(len(codes), np.int64)
        codes, words_before = np.append(codes, -1), np.cumsum(ends_word) - ends_word
        for length in range(1, self.lengths[-1] + 1):
            first, end = np.searchsorted(self.lengths, [length, length + 1])
            homes = self.homes[first:end]
            prefixes = self.at(homes, length - 1) if length > 1 else np.zeros_like(homes)
            known = _keys(prefixes, own_codes[homes + length - 1])
            keys = _keys(numbers, codes[places + length - 1])
            ranks = np.searchsorted(known, keys).clip(max=len(known) - 1)
            is_known = known[ranks] == keys
            places, numbers = places[is_known], first + ranks[is_known]
            is_across = words_before[places + length - 1] > words_before[places]
            found += np.bincount(numbers[is_across], minlength=len(found))
        return found

    def spelled(self, number: int) -> str:
        return self.text[self.homes[number] : self.homes[number] + self.lengths[number]]


def _keys(prefixes: np.ndarray, last_codes: np.ndarray) -> np.ndarray:
    """Substrings of one length are numbered in the order of these."""
    keys: np.ndarray = prefixes.astype(np.int64) << 21 | last_codes
    return keys


def find_substrings(words: Sequence[tuple[str, int]], least_count: int) -> Substrings:
    """Every character, and each longer substring that occurs at least so often."""
    text = "".join(word for word, _ in words)
    sizes = np.array([len(word) for word, _ in words])
    word_starts = np.concatenate([[0], np.cumsum(sizes)])
    word_counts = np.array([count for _, count in words], np.float64)
    codes, word_at = code_points(text), np.repeat(np.arange(len(words), dtype=np.int32), sizes)

    # Each round lengthens by one character the substrings that were common in the last.
    places, numbers = np.arange(len(text), dtype=np.int32), np.zeros(len(text), np.int32)
    occurrences, homes, counts = [], [], []
    total, row_sizes = 0, np.zeros(len(text), np.int64)
    for length in range(1, sizes.max() + 1):
        fits = places + length <= word_starts[word_at[places] + 1]
        places = places[fits]
        keys = _keys(numbers[fits], codes[places + length - 1])
        _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
        group_counts = np.bincount(groups, word_counts[word_at[places]])
        is_common = group_counts >= (least_count if length > 1 else 0)
        homes.append(places[firsts[is_common]])
        counts.append(group_counts[is_common])
        number_of_group = (total + np.cumsum(is_common) - 1).astype(np.int32)
        places, numbers = places[is_common[groups]], number_of_group[groups[is_common[groups]]]
        occurrences.append((places, numbers))
        row_sizes[places] += 1
        total += len(homes[-1])

    rows = np.concatenate([[0], np.cumsum(row_sizes)])
    cells = np.empty(rows[-1], np.int32)
    for column, (places, numbers) in enumerate(occurrences):
        cells[rows[places] + column] = numbers
    lengths = np.repeat(np.arange(1, len(homes) + 1), list(map(len, homes)))
    of_each = np.concatenate(homes), lengths, np.concatenate(counts)
    return Substrings(text, word_starts, word_counts, rows, cells, *of_each)
