"""Rounds a trained second opinion to whole numbers. This module needs no PyTorch."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from model_build.opinion.examples import Examples
from spacy_ws.stages.opinion._context import CHARACTERS, NAMED_STRINGS, SCORES, STRINGS
from spacy_ws.stages.opinion._opinion import FOLD_SHIFT, OUTPUT_SHIFT, SECOND_SHIFT, SLOTS, TRAITS
from spacy_ws.stages.opinion.section import OpinionSection
from spacy_ws.storage.trie import trie_tables
from spacy_ws.text.characters import SCORE_SCALE

SLOTS_OF_TABLE = {
    "characters": CHARACTERS,
    "words": NAMED_STRINGS,
    "bands": SCORES,
    "kinds": TRAITS * STRINGS,
}
_UNCLIPPED = 0.9999  # of the folded weights


class Floats(NamedTuple):
    """Each layer is a matrix and a bias."""

    tables: Mapping[str, np.ndarray]
    first: tuple[np.ndarray, ...]
    second: tuple[np.ndarray, ...]
    output: tuple[np.ndarray, ...]
    trust: float


def packed(floats: Floats, examples: Examples, widest_logit: float) -> OpinionSection:
    """A step is what 1 stands for in a table or a layer. The section is turned off."""
    steps = {name: np.abs(table).max() / 127 for name, table in floats.tables.items()}
    names = [name for name, count in SLOTS_OF_TABLE.items() for _ in range(count)]
    of_slots = list(zip(names, np.split(floats.first[0], SLOTS, axis=1), strict=True))
    folded = np.concatenate([floats.tables[name] @ matrix.T for name, matrix in of_slots])
    first_step = max(np.quantile(np.abs(folded), _UNCLIPPED), np.abs(floats.first[1]).max()) / 127
    projections = [m * steps[name] / first_step * (1 << FOLD_SHIFT) for name, m in of_slots]

    weight_step = np.abs(floats.second[0]).max() / 127
    second_step = first_step * weight_step * (1 << SECOND_SHIFT)
    score_step = examples.slope / SCORE_SCALE
    factors = np.append(floats.output[0] * second_step / score_step, floats.trust)
    output = np.append(factors * (1 << OUTPUT_SHIFT), floats.output[1] / score_step)
    return OpinionSection(
        trie=examples.trie,
        **{name: _rounded(one / steps[name], np.int8) for name, one in floats.tables.items()},
        traits=examples.traits,
        projections=_rounded(np.array(projections), np.int16),
        first_bias=_rounded(floats.first[1] / first_step, np.int8),
        second=_rounded(floats.second[0] / weight_step, np.int8),
        second_bias=_rounded(floats.second[1] / second_step, np.int16),
        output=_rounded(output, np.int16),
        taught=trie_tables({}),
        doubt=round(widest_logit / score_step),
        is_on=False,
    )


def _rounded(values: np.ndarray, kind: type[np.signedinteger]) -> np.ndarray:
    whole: np.ndarray = np.rint(values)
    if np.abs(whole).max() > np.iinfo(kind).max:
        raise OverflowError(f"a weight of the second opinion does not fit in {kind.__name__}")
    return np.ascontiguousarray(whole, kind)
