"""Re-estimates a word model from its own output. docs/nvbe.md gives the maths."""

from collections.abc import Callable

import numpy as np

from spacy_ws.methods.nvbe.pool import NgramPool
from spacy_ws.text.characters import CUT

# Chosen on the last 2,000 lines of People's Daily.
ROUNDS = 5
FIRST_SINGLE_PENALTY = 5.0
FIRST_LENGTH_PENALTY = 3.0
LENGTH_PENALTY = 6.0
TYPICAL_PENALTY = 2.0
UNKNOWN_COST = 15.0

ALONE, FIRST, MIDDLE, LAST = PLACES = range(4)


def refine_costs(
    pool: NgramPool,
    typical: int,
    decode: Callable[[np.ndarray], np.ndarray],
    advance: Callable[[int], None],
) -> np.ndarray:
    """`typical` is the usual size of a word. `decode` gives the text's gaps under some costs."""
    size = pool.size
    excess = (np.maximum(size - typical, 0) * 2 / typical).astype(np.float32)
    # nVBE leaves rare words in pieces, and re-estimation splits more readily than it joins.
    costs = FIRST_SINGLE_PENALTY * (size == 1) + FIRST_LENGTH_PENALTY * excess
    costs = costs - pool.autonomy * size
    prior = LENGTH_PENALTY * excess + TYPICAL_PENALTY * (size == typical)
    for _ in range(ROUNDS):
        counts = _count_words(pool, decode(costs))
        costs = _word_costs(pool, counts) + _place_costs(pool, counts, 1) + prior
        # A long string that is unused once hardly ever returns, and they are the bulk.
        costs[(counts == 0) & (size > typical)] = np.inf
        costs[0] = UNKNOWN_COST
        advance(1)
    return costs


def _count_words(pool: NgramPool, gaps: np.ndarray) -> np.ndarray:
    cuts = np.flatnonzero(gaps == CUT)
    starts, sizes = cuts[:-1], np.diff(cuts)
    counts = np.zeros(len(pool.size))
    for size, at in pool.at.items():
        counts += np.bincount(at[starts[sizes == size]], minlength=len(counts))
    counts[0] = 0
    return counts


def _word_costs(pool: NgramPool, counts: np.ndarray) -> np.ndarray:
    """A unigram model that gives up one count of each word to a model of spelling."""
    is_used = counts > 0
    by_size = np.bincount(pool.size, is_used) + 0.01
    spelled = np.exp(-_place_costs(pool, is_used, 0)) * by_size[pool.size]
    return -np.log((counts - is_used + spelled) / max(counts.sum(), 1))


def _place_costs(pool: NgramPool, weights: np.ndarray, axis: int) -> np.ndarray:
    """Sums over each candidate's characters of -log P(character | place in a word), for axis 0,
    or of -log P(place | character), for axis 1."""
    slots = [
        (numbered, offset, place)
        for size, numbered in pool.ranges.items()
        for offset, place in enumerate(
            [FIRST, *[MIDDLE] * (size - 2), LAST] if size > 1 else [ALONE]
        )
    ]
    table = np.zeros((pool.ranges[1].stop, len(PLACES)))
    for numbered, offset, place in slots:
        used = np.flatnonzero(weights[numbered]) + numbered.start
        characters = pool.at[1][pool.first[used] + offset]
        table[:, place] += np.bincount(characters, weights[used], len(table))
    totals = table.sum(axis=0) + 1
    table += 2 * totals / totals.sum()
    table = -np.log(table / table.sum(axis=axis, keepdims=True))

    costs = np.zeros(len(weights))
    for numbered, offset, place in slots:
        costs[numbered] += table[pool.at[1][pool.first[numbered] + offset], place]
    return costs
