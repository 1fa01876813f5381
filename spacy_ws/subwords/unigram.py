"""Learns a Unigram vocabulary (Kudo 2018) from counts of words.

The trainer of `tokenizers` takes no counts. It also offers only substrings that two different words
share, so that it misses even such words as 我们 and いる.
"""

import math
from collections import Counter

import numpy as np

from spacy_ws.subwords._expectation import expected_counts
from spacy_ws.subwords.counting import Words, in_parts
from spacy_ws.subwords.substrings import Substrings, find_substrings
from spacy_ws.support.progress import progress
from spacy_ws.text.units import code_points

# A piece is left out unless it is used this many times as often as it would reach across words.
_CROSSING_COST = 16
_WORDS_OFFERED = 4  # for each place in the vocabulary, with all that is as common as they are
_MOST_RARE_PARTS, _JUNK_PART = 500_000, 3  # substrings, and characters
_KEPT_SHARE = 0.75  # in each round
_RESERVE = 0.1  # the share of its unused occurrences that counts for a piece in the early rounds
_TOKEN_COST = 10.0  # in log probability, for choosing pieces: a shorter encoding is worth this
_DISCOUNT = 0.9  # from each count, as a piece that was seen once may never come again
_STEPS_A_ROUND = 2
_LEAST_COUNT = 0.1  # so that every piece that is kept stays usable
# Each character of a piece multiplies its weight by this. That is the same for all ways to cut a
# word, and keeps the product of a long word's probabilities from underflowing.
_SCALE = 1e5


def learn_pieces(words: Words, room: int) -> tuple[dict[str, float], float]:
    """Pieces with their log probabilities, from the likeliest, and a score that is below them all.

    There are at most `room`, beside those that are one ASCII character, which is a byte.
    """
    ranked = words.counts.most_common()
    least_count = ranked[min(_WORDS_OFFERED * room, len(ranked) - 1)][1]
    with progress("Listing substrings"):
        substrings = find_substrings(_without_junk(ranked, least_count), least_count)
        across = substrings.count_across(*words.sample.spelled(lambda word: map(ord, word)))
    is_character = substrings.lengths == 1
    is_byte = is_character & (code_points(substrings.text)[substrings.homes] < 0x80)
    least_uses = _CROSSING_COST * words.sample.scale * across
    is_kept, counts = substrings.counts >= least_uses, substrings.counts
    sizes = _shrinking(int((is_kept & ~is_byte).sum()), room)
    with progress("Choosing pieces", len(sizes) + 1) as advance:
        for size in sizes:
            counts = _estimate(substrings, counts, is_kept | is_character)
            # A common part of words is not used while they are whole, but is needed once they go.
            reserve = _RESERVE * min(size / max(room, 1) - 1, 1) * (substrings.counts - least_uses)
            losses = (counts - _DISCOUNT - least_uses + reserve) * _gains(
                substrings, counts, is_kept
            )
            candidates = np.flatnonzero(is_kept & ~is_byte)
            is_kept[candidates[np.argsort(-losses[candidates], kind="stable")[size:]]] = False
            advance(1)
        counts = _estimate(substrings, counts, is_kept | is_character)
    scores = np.log(counts / counts.sum())
    kept = np.flatnonzero(is_kept)
    by_score = kept[np.argsort(-scores[kept], kind="stable")].tolist()
    # Rounded, as the last bits of a logarithm differ between machines.
    pieces = {substrings.spelled(number): round(float(scores[number]), 5) for number in by_score}
    return pieces, math.floor(math.log(_LEAST_COUNT / counts.sum())) - 1.0


def _without_junk(ranked: list[tuple[str, int]], least_count: int) -> list[tuple[str, int]]:
    """Base64 and the like have millions of substrings, each as rare as any that is offered.

    Where there are that many, the rarest ASCII words are counted in short parts.
    """

    def is_suspect(word: str, count: int) -> bool:
        return count == least_count and word.isascii()

    if sum(len(word) ** 2 // 2 for word, n in ranked if is_suspect(word, n)) < _MOST_RARE_PARTS:
        return ranked
    counts: Counter[str] = Counter()
    for word, count in ranked:
        for part in in_parts(word, _JUNK_PART) if is_suspect(word, count) else [word]:
            counts[part] += count
    return counts.most_common()


def _shrinking(size: int, room: int) -> list[int]:
    sizes = []
    while size > room:
        size = max(room, int(size * _KEPT_SHARE))
        sizes.append(size)
    return sizes


def _estimate(substrings: Substrings, counts: np.ndarray, is_usable: np.ndarray) -> np.ndarray:
    """Expectation maximisation. A dropped character is still usable, as its bytes."""
    for _ in range(_STEPS_A_ROUND):
        weights = counts * is_usable / counts[is_usable].sum() * _SCALE**substrings.lengths
        counts = np.frombuffer(expected_counts(substrings, weights))
        counts = np.maximum(counts, np.where(is_usable, _LEAST_COUNT, 1e-30))
    return counts


def _gains(substrings: Substrings, counts: np.ndarray, is_kept: np.ndarray) -> np.ndarray:
    """The log probability that each use of a piece gains over the next best way to cut it."""
    own = np.log(counts / counts.sum()) - _TOKEN_COST
    best, without = np.empty(len(own)), np.empty(len(own))
    for length in range(1, substrings.lengths[-1] + 1):
        these = slice(*np.searchsorted(substrings.lengths, [length, length + 1]))
        homes = substrings.homes[these]
        as_bytes = 3 * (np.log(_LEAST_COUNT / counts.sum()) - _TOKEN_COST)
        without[these] = as_bytes if length == 1 else -np.inf
        for cut in range(1, length):
            left, right = substrings.at(homes, cut), substrings.at(homes + cut, length - cut)
            without[these] = np.maximum(without[these], best[left] + best[right])
        best[these] = np.maximum(without[these], np.where(is_kept[these], own[these], -np.inf))
    gains: np.ndarray = np.maximum(own - without, 1e-9)
    return gains
