"""Counts n-grams and pairs by sorting arrays."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spacy_ws.text.units import spell


class Level(NamedTuple):
    """The distinct n-grams of one size, in sorted order."""

    size: int
    ids: np.ndarray  # of the n-gram that starts at each position, or -1
    count: np.ndarray  # type: ignore[assignment]
    first: np.ndarray  # where each first occurs


def ngram_levels(
    symbols: np.ndarray,
    longest: int,
    usable: np.ndarray | None = None,
    joined: np.ndarray | None = None,
    least: int = 1,
) -> Iterator[Level]:
    """Count n-grams of `usable` symbols. `joined[i]` lets one run from symbol i - 1 into i.

    One is left out if both of its longest parts occur fewer than `least` times.
    """
    starts = np.arange(len(symbols), dtype=np.int32)
    starts = starts if usable is None else starts[usable]
    can_extend = np.ones(len(symbols) + 1, bool)
    can_extend[-1] = False
    for mask in (usable, joined):
        if mask is not None:
            can_extend[:-1] &= mask[: len(symbols)]
    ids = np.zeros(len(symbols), np.int32)
    for size in range(1, longest + 1):
        keys = ids[starts].astype(np.int64) << 21
        keys |= symbols[starts + (size - 1)]
        order = np.argsort(keys)
        keys, positions = keys[order], starts[order]
        is_new = np.ones(len(keys), bool)
        is_new[1:] = keys[1:] != keys[:-1]
        del keys, order
        ids = np.full(len(symbols), -1, np.int32)
        ids[positions] = np.cumsum(is_new, dtype=np.int32) - 1
        runs = np.flatnonzero(is_new)
        count = np.diff(runs, append=len(positions)).astype(np.int32)
        first = np.minimum.reduceat(positions, runs) if len(runs) else positions
        del runs, positions, is_new
        yield Level(size, ids, count, first)
        starts = starts[can_extend[starts + size]]
        if least > 1:
            is_common = np.append(count >= least, False)
            starts = starts[is_common[ids[starts]] | is_common[ids[starts + 1]]]


def spellings(symbols: np.ndarray, first: np.ndarray, size: int) -> list[str]:
    return spell_rows(symbols[first[:, None] + np.arange(size)])


def spell_rows(rows: np.ndarray) -> list[str]:
    text, size = spell(rows.ravel()), rows.shape[1]
    return [text[at : at + size] for at in range(0, len(text), size)]


def count_pairs(left: np.ndarray, right: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The left, right and count of each distinct pair."""
    keys, counts = np.unique(left.astype(np.int64) << 32 | right, return_counts=True)
    return keys >> 32, keys & 0xFFFFFFFF, counts
