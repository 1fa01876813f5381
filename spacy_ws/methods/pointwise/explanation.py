"""Takes each gap's score apart into the features behind it."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_ws.core._characters import fold
from spacy_ws.core.trie import find_all
from spacy_ws.core.units import CLUSTER, CUT, FREE, JOIN, SPACE, Units
from spacy_ws.methods.pointwise._kernel import cheapest_path
from spacy_ws.methods.pointwise.ngrams import KIND_COUNT
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.methods.pointwise.weights import REACH, Weights

_ROLES = ("starts", "covers", "ends")
_FIXED_BY = {CUT: "a rule or user word", JOIN: "a rule or user word", CLUSTER: "a grapheme cluster"}


class Gap(NamedTuple):
    offset: int
    score: float
    probability: float
    fixed_by: str | None
    features: list[tuple[str, float]]  # strongest first; they sum to the score


def explain(segmenter: PointwiseSegmenter, text: str) -> list[Gap]:
    units = Units.seen_by(segmenter._engine, text)
    size = len(units.code)
    weights = Weights.of(segmenter, within=text)
    keys = fold(f"  {text}    ").translate(weights.aliases)
    kinds = np.pad(units.kind.astype(int), (2, 4))
    shown = ["␣", "␣", *(text[a:b].strip() or "␣" for a, b in pairwise(units.start))]
    shown += ["␣"] * 4
    features: list[dict[str, float]] = [{} for _ in range(size)]

    def add(gap: int, name: str, weight: float) -> None:
        if 0 < gap < size and weight:
            features[gap][name] = features[gap].get(name, 0.0) + float(weight)

    for at in range(-2, size + 2):
        row = np.ravel_multi_index(kinds[at + 2 : at + 5], (KIND_COUNT,) * 3)
        for gap, weight in enumerate(weights.kinds[row], at - REACH):
            add(gap, "character kinds", weight)
        for length in (1, 2, 3):
            for gap, weight in enumerate(
                weights.grams.get(keys[at + 2 : at + 2 + length], ()), at - REACH
            ):
                add(gap, _in_window(shown[at + 2 : at + 2 + length], gap - at), weight)

    entry_of_row = np.asarray(segmenter._model.tables["pointwise.rows"])[7::8].astype(np.uint16)
    start, length_of, row_of = find_all(segmenter._kernel.trie, text)
    found = np.column_stack([start, length_of, entry_of_row[row_of]]).astype(np.int32)
    found = found[found[:, 2] > 0]
    path = np.frombuffer(cheapest_path(size, found, weights.costs), np.int32).reshape(-1, 3)
    for first_role, words in ((0, found), (3, path)):
        for at, length, entry in words.tolist():
            word = "".join(shown[at + 2 : at + 2 + length])
            for gap in range(at, at + length + 1):
                role = (gap > at) + (gap == at + length)
                name = f"{'word' if entry else 'unknown'} {word} {_ROLES[role]}"
                add(gap, name, weights.roles[entry, first_role + role])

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
