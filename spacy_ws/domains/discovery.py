"""Finds the most word-like strings in raw text."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.engine.segmenter import Segmenter, engine_of
from spacy_ws.methods.nvbe.entropy import preprocessed_units, variations
from spacy_ws.text.characters import DIGIT, JOIN, LATIN, fold
from spacy_ws.text.languages import HIRAGANA
from spacy_ws.text.units import Units

EXAMPLE_MARGIN = 10
LEAST_COHESION = 1.0
LEAST_ENTROPY = 0.6  # about two equally likely neighbours
AUTONOMY_WEIGHT = 0.25
_HIRAGANA = re.compile(f"[{HIRAGANA.characters}]+")


class Discovery(NamedTuple):
    word: str
    count: int  # type: ignore[assignment]
    score: float
    example: str


def discover(
    texts: Sequence[str], model: Segmenter | None, min_count: int, max_length: int
) -> Iterator[Discovery]:
    """Strings that `model` does not know, best first.

    The score adds autonomy, cohesion (the least pointwise mutual information of two halves)
    and log count. Autonomy alone favours set phrases.
    """
    text = "\n".join(texts)
    units = preprocessed_units(text, setting=3, numerals=False, rules=True)
    for loss, first, size, count in sorted(_candidates(units, min_count, max_length)):
        start, end = int(units.start[first]), int(units.start[first + size])
        before = text[max(0, start - EXAMPLE_MARGIN) : start].rpartition("\n")[2]
        word, after = text[start:end], text[end : end + EXAMPLE_MARGIN].partition("\n")[0]
        if not word.isdigit() and not (model and _is_covered(model, before, word, after)):
            yield Discovery(word, count, -loss, before + word + after)


def _candidates(
    units: Units, min_count: int, longest: int
) -> Iterator[tuple[float, int, int, int]]:
    """Minus the score, the first unit, the size and the count of each."""
    in_run = np.zeros(len(units.gap), bool)
    in_run[1:-1] = (units.kind[1:] == units.kind[:-1]) & np.isin(units.kind[1:], (LATIN, DIGIT))
    can_cut = (units.gap < JOIN) & ~in_run

    count_at: dict[int, np.ndarray] = {}
    for variation in variations(units, longest):
        size, ids, counts, _ = variation.level
        count_at[size] = np.append(counts, np.int32(1))[ids]
        if size == 1:
            continue
        autonomy = variation.autonomy()
        is_free = (counts >= min_count) & (variation.least_entropy > LEAST_ENTROPY) & (autonomy > 0)
        starts = np.flatnonzero(can_cut[:-size] & can_cut[size:])
        starts = starts[np.append(is_free, False)[ids[starts]]]
        which, index, count = np.unique(ids[starts], return_index=True, return_counts=True)
        first = starts[index]
        halves = [count_at[k][first] * 1.0 * count_at[size - k][first + k] for k in range(1, size)]
        cohesion = np.log(count * float(len(units.code)) / np.max(halves, axis=0))
        loss = -(AUTONOMY_WEIGHT * autonomy[which] + cohesion + np.log(count))
        for k in np.flatnonzero((count >= min_count) & (cohesion > LEAST_COHESION)):
            yield float(loss[k]), int(first[k]), size, int(count[k])


def _is_covered(model: Segmenter, before: str, word: str, after: str) -> bool:
    """Whether the model knows `word`, or sees it as a fragment or as a phrase with particles."""
    text = before + word + after
    start, end = len(before), len(before) + len(word)
    telling = [
        text[a:b]
        for a, b in model.spans(text)
        if a < end and b > start and (a < start or b > end or _HIRAGANA.fullmatch(text[a:b]))
    ]
    return any(engine_of(model).knows(fold(one)) for one in [word, *telling])
