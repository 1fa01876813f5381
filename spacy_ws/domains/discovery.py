"""Finds the most word-like strings in raw text."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from spacy_ws.domains.candidates import find_candidates
from spacy_ws.engine.segmenter import Segmenter, engine_of
from spacy_ws.methods.nvbe.entropy import preprocessed_units
from spacy_ws.text.characters import fold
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
    for found in islice(find_candidates(units, longest, min_count, with_autonomy=True), 1, None):
        assert found.autonomy is not None
        is_free = (found.entropy > LEAST_ENTROPY) & (found.autonomy > 0)
        loss = -(AUTONOMY_WEIGHT * found.autonomy + found.cohesion + np.log(found.count))
        for k in np.flatnonzero(is_free & (found.cohesion > LEAST_COHESION)):
            yield float(loss[k]), int(found.first[k]), found.size, int(found.count[k])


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
