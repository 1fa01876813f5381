"""The one finder of strings that may be words, for `learn`, `discover` and `ground`."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spacy_ws.methods.nvbe.entropy import Variation, variations
from spacy_ws.text.characters import DIGIT, JOIN, LATIN
from spacy_ws.text.units import Units


class Candidates(NamedTuple):
    """The repeated strings of one size. For 山道 and 川下 in 山道川下山道川下, at two units:

    starts   0  2  4  6
    which    0  1  0  1
    first    0  2
    """

    size: int
    starts: np.ndarray  # of all their occurrences, in order
    which: np.ndarray
    # For each string:
    first: np.ndarray
    count: np.ndarray  # type: ignore[assignment]
    entropy: np.ndarray  # of its neighbours, on the side where they vary less
    cohesion: np.ndarray  # the least pointwise mutual information of two halves
    autonomy: np.ndarray | None  # the measure of nVBE

    def share(self, is_so: np.ndarray) -> np.ndarray:
        """Of each string's occurrences."""
        shares: np.ndarray = np.bincount(self.which, is_so, len(self.count)) / self.count
        return shares

    def only(self, is_kept: np.ndarray) -> "Candidates":
        occurs, number = is_kept[self.which], np.cumsum(is_kept, dtype=np.int32) - 1
        of_each = (None if column is None else column[is_kept] for column in self[3:])
        return Candidates(self.size, self.starts[occurs], number[self.which[occurs]], *of_each)  # type: ignore[arg-type]


def possible_cuts(units: Units) -> np.ndarray:
    """No word ends inside a cluster, a syllable, a number or a run of Latin letters."""
    in_run = np.zeros(len(units.gap), bool)
    in_run[1:-1] = (units.kind[1:] == units.kind[:-1]) & np.isin(units.kind[1:], (LATIN, DIGIT))
    can_cut: np.ndarray = (units.gap < JOIN) & ~in_run
    return can_cut


def find_candidates(
    units: Units, longest: int, least_count: int, with_autonomy: bool = False
) -> Iterator[Candidates]:
    """Each size from 1, of the strings without signs that could be cut out `least_count` times.

    Autonomy compares a string with all others, so rare ones must then be counted too.
    """
    can_cut, count_at = possible_cuts(units), {}
    for variation in variations(units, longest, 1 if with_autonomy else least_count):
        size, ids, counts, _ = variation.level
        count_at[size] = np.append(counts, np.int32(1))[ids]
        found = _occurrences(variation, can_cut, least_count, with_autonomy)
        halves = [
            count_at[k][found.first] * 1.0 * count_at[size - k][found.first + k]
            for k in range(1, size)
        ]
        expected = np.max(halves, axis=0) / len(units.code) if halves else found.count
        yield found._replace(cohesion=np.log(found.count / expected))


def _occurrences(
    variation: Variation, can_cut: np.ndarray, least_count: int, with_autonomy: bool
) -> Candidates:
    size, ids, counts, _ = variation.level
    starts = np.flatnonzero(can_cut[:-size] & can_cut[size:] & (ids[: len(can_cut) - size] >= 0))
    count = np.bincount(ids[starts], minlength=len(counts))
    first = np.zeros(len(counts), np.int32)
    first[ids[starts[::-1]]] = starts[::-1]
    autonomy = variation.autonomy() if with_autonomy else None
    of_each = first, count, variation.least_entropy, count, autonomy
    return Candidates(size, starts.astype(np.int32), ids[starts], *of_each).only(
        count >= least_count
    )
