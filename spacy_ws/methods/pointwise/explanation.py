"""Takes each gap's score apart into the features behind it."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.methods.pointwise._kernel import REACH, ROW_SIZE, WEIGHT_LANES, cheapest_path
from spacy_ws.methods.pointwise.ngrams import SIZES
from spacy_ws.methods.pointwise.section import PointwiseSection
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.methods.pointwise.weights import Weights, padded
from spacy_ws.storage.trie import find_all
from spacy_ws.text.characters import (
    CLUSTER,
    CUT,
    FREE,
    JOIN,
    KIND_COUNT,
    PAD,
    SCORE_SCALE,
    SPACE,
    fold,
)
from spacy_ws.text.units import Units
from spacy_ws.training.word_features import ON_PATH

_ROLES = ("starts", "covers", "ends")
_FIXED_BY = {**dict.fromkeys((CUT, JOIN), "a rule or user word"), CLUSTER: "a grapheme cluster"}


class Gap(NamedTuple):
    offset: int
    score: float
    probability: float
    fixed_by: str | None
    features: list[tuple[str, float]]  # strongest first; they sum to the score


def explain(segmenter: PointwiseSegmenter, text: str) -> list[Gap]:
    engine, section = engine_of(segmenter), model_of(segmenter).get(PointwiseSection)
    units = Units.of(engine.units(text))
    size = len(units.code)
    weights = Weights.of(segmenter, within=text)
    keys = fold(padded(text), engine.respells).translate(weights.aliases)
    kinds = np.pad(units.kind.astype(int), (REACH, PAD))
    spelled = [text[a:b].strip() or "␣" for a, b in pairwise(units.start)]
    shown = ["␣"] * REACH + spelled + ["␣"] * PAD
    features: list[dict[str, float]] = [{} for _ in range(size)]

    def add(gap: int, name: str, weight: float) -> None:
        if 0 < gap < size and weight:
            features[gap][name] = features[gap].get(name, 0.0) + float(weight)

    for place in range(size + 2 * REACH):  # in the padded text
        at = place - REACH
        row = np.ravel_multi_index(kinds[place : place + 3], (KIND_COUNT,) * 3)
        for gap, weight in enumerate(weights.kinds[row], at - REACH):
            add(gap, "character kinds", weight)
        for length in SIZES:
            lanes = weights.grams.get(keys[place : place + length], ())
            for gap, weight in enumerate(lanes, at - REACH):
                add(gap, _in_window(shown[place : place + length], gap - at), weight)

    class_of_row = np.asarray(section.rows)[WEIGHT_LANES::ROW_SIZE].astype(np.uint16)
    start, length_of, row_of = find_all(engine.kernel.trie, text, engine.respells)
    found = np.column_stack([start, length_of, class_of_row[row_of]]).astype(np.int32)
    found = found[found[:, 2] > 0]
    path = np.frombuffer(cheapest_path(size, found, weights.costs), np.int32).reshape(-1, 3)
    for first_role, words in ((0, found), (ON_PATH, path)):
        for at, length, word_class in words.tolist():
            word = "".join(spelled[at : at + length])
            for gap in range(at, at + length + 1):
                role = (gap > at) + (gap == at + length)
                name = f"{'word' if word_class else 'unknown'} {word} {_ROLES[role]}"
                add(gap, name, weights.roles[word_class, first_role + role])

    first, final = (
        np.frombuffer(scores, np.int16) / SCORE_SCALE
        for scores in (engine.kernel.scores(text, engine.respells), engine.scores(text))
    )
    for gap, change in enumerate(final - first):
        add(gap, "second opinion", change)

    probabilities = segmenter.probabilities(text)
    return [
        Gap(
            offset=int(units.start[gap]),
            score=sum(features[gap].values()),
            probability=probabilities[units.start[gap] - 1],
            fixed_by=_fixed_by(units, gap),
            features=sorted(features[gap].items(), key=lambda feature: -abs(feature[1])),
        )
        for gap in range(1, size)
    ]


def _fixed_by(units: Units, gap: int) -> str | None:
    if units.gap[gap] == CUT and SPACE in units.kind[gap - 1 : gap + 1]:
        return "whitespace"
    return None if units.gap[gap] == FREE else _FIXED_BY[units.gap[gap]]


def _in_window(characters: list[str], gap: int) -> str:
    """An n-gram with a bar at the gap, and a dot for each character between the two."""
    before, after = "".join(characters[: max(gap, 0)]), "".join(characters[max(gap, 0) :])
    return before + "·" * (gap - len(characters)) + "|" + "·" * -gap + after
