"""Branching entropy, its variation, and autonomy, for every n-gram of a text."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_ws.engine.plan import bare_engine
from spacy_ws.methods.nvbe._kernel import Preprocessor
from spacy_ws.support.errors import InputError
from spacy_ws.text.characters import CUT, PUNCTUATION, SPACE, SYMBOL
from spacy_ws.text.units import Units
from spacy_ws.training.counting import Level, ngram_levels

LEAST_CHARACTERS = 1000


class Variation(NamedTuple):
    """NaN where an n-gram and its parent both have no entropy, which says nothing."""

    level: Level
    right: np.ndarray
    left: np.ndarray
    least_entropy: np.ndarray  # of the two sides

    def autonomy(self) -> np.ndarray:
        return z_scores(self.right) + z_scores(self.left)

    def published_autonomy(self) -> np.ndarray:
        """The paper only subtracts the mean, which is over every n-gram."""
        both = np.nan_to_num(self.right) + np.nan_to_num(self.left)
        return both - float(both.mean(dtype=float)) if len(both) else both


def is_word_character(units: Units) -> np.ndarray:
    return ~np.isin(units.kind, (SPACE, PUNCTUATION, SYMBOL))


def word_characters(units: Units) -> np.ndarray:
    """Which units can be part of a word. Fails if there are too few to learn from."""
    usable = is_word_character(units)
    if usable.sum() < LEAST_CHARACTERS:
        raise InputError(
            f"too little text to learn from: {usable.sum():,} characters, where it takes at "
            f"least {LEAST_CHARACTERS:,}, and 100,000 or more to do well"
        )
    return usable


def preprocessed_units(text: str, setting: int, numerals: bool, rules: bool) -> Units:
    return Units.of(bare_engine(Preprocessor(setting, numerals), rules).units(text))


def variations(units: Units, longest: int, least: int = 1) -> Iterator[Variation]:
    """With `least`, only the counts and entropies of n-grams that are that common are right."""
    usable = word_characters(units) if least == 1 else is_word_character(units)
    levels = ngram_levels(units.code, longest + 1, usable, units.gap != CUT, least)
    parent_ids = parent_right = parent_left = np.zeros(0)
    for level, longer in pairwise(levels):
        # Each edge of a chunk is a neighbour seen once, which adds nothing to this sum.
        c_log_c = longer.count * np.log(longer.count, dtype=np.float32)
        right, left = (
            _entropy(
                level.count, np.bincount(level.ids[starts] + 1, c_log_c, len(level.count) + 1)[1:]
            )
            for starts in (longer.first, longer.first + 1)
        )
        if level.size == 1:
            share = level.count / level.count.sum()
            from_right = from_left = np.full(len(right), -(share * np.log(share)).sum(), np.float32)
        else:
            from_right = parent_right[parent_ids[level.first]]
            from_left = parent_left[parent_ids[level.first + 1]]
        changes = _change(from_right, right), _change(from_left, left)
        yield Variation(level, *changes, np.minimum(right, left))
        parent_ids, parent_right, parent_left = level.ids, right, left


def _entropy(count: np.ndarray, c_log_c: np.ndarray) -> np.ndarray:
    entropy = (np.log(count) - c_log_c / count).astype(np.float32)
    entropy[entropy < 2e-6] = 0
    return entropy


def _change(parent: np.ndarray, own: np.ndarray) -> np.ndarray:
    return np.where((parent == 0) & (own == 0), np.float32("nan"), own - parent)


def z_scores(values: np.ndarray) -> np.ndarray:
    known = values[~np.isnan(values)]
    if len(known) == 0:
        return values
    return (values - float(known.mean(dtype=float))) / max(float(known.std(dtype=float)), 1e-6)
