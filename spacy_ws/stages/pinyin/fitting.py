"""Fits the weights of the pinyin stage, by logistic regression over each character's options."""

from array import array
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.io.errors import InputError
from spacy_ws.io.progress import stage
from spacy_ws.stages.pinyin._pinyin import Recorder
from spacy_ws.stages.pinyin.building import spellings_of
from spacy_ws.stages.pinyin.section import PinyinSection
from spacy_ws.stages.pinyin.syllables import with_tone_mark

# How large the weights of each feature may be expected to be, in the order of _pinyin.pyx. A rare
# polyphone has few examples, so the character itself and the votes count for more than its context.
SPREADS = np.array([6, 1, 2, 3, 2.5, 2.5, 0.5, 0.5, 1, 0.7, 0.7, 1, 1, 0.7, 0.7, 6, 3, 3, 3])
WEIGHT_SCALE = 24  # steps in a nat
_MOST_ROUNDS = 300


class Example(NamedTuple):
    text: str
    syllables: Mapping[int, str]  # of the characters at some offsets, with tone digits
    weight: float = 1


class Choices(NamedTuple):
    """The options of all choices are in one row. With 行 as xíng, and then 的 as dì:

    options   xíng háng   de  dí  dì
    firsts    0           2
    right     0                   4
    """

    cells: np.ndarray  # of each option's weights
    firsts: np.ndarray
    right: np.ndarray
    weights: np.ndarray


class _Recording(PinyinSection):
    @cached_property
    def recorder(self) -> Recorder:
        return Recorder(self)

    def open(self) -> Recorder:
        return self.recorder


def fit(base: Segmenter, section: PinyinSection, examples: Iterable[Example]) -> PinyinSection:
    """`base` cuts and tags the examples, as it will cut and tag the text to read."""
    with stage("Finding the options of polyphones"):
        choices = _choices(base, section, examples)
    with stage(f"Fitting to {len(choices.right):,} polyphones"):
        used, fitted = _fitted(choices)
    weights = np.zeros(len(section.weights), np.int8)
    weights[used] = np.rint(fitted * WEIGHT_SCALE).clip(-127, 127)
    return section.replace(weights=weights)


def _choices(base: Segmenter, section: PinyinSection, examples: Iterable[Example]) -> Choices:
    """Those that have the right syllable among several."""
    recording = _Recording(
        trie=section.trie, runs=section.runs, spellings=section.spellings, weights=section.weights
    )
    reader = type(base)(model_of(base).without(PinyinSection).with_sections(recording))
    spellings, cells = spellings_of(section), array("I")
    rows, option_count = [], 0
    for text, syllables, weight in examples:
        recording.recorder.choices = {offset: [] for offset in syllables}
        reader.tokens(text)
        for offset, options in recording.recorder.choices.items():
            offered = [spellings[number] for number, _ in options]
            if (right := with_tone_mark(syllables[offset])) in offered:
                rows.append((option_count, option_count + offered.index(right), weight))
                option_count += len(options)
                for _, own in options:
                    cells.extend(own)
    if not rows:
        raise InputError("no example has a character with several readings")
    return Choices(np.reshape(cells, (option_count, -1)), *map(np.array, zip(*rows, strict=True)))


def _fitted(choices: Choices) -> tuple[np.ndarray, np.ndarray]:
    """The cells that some option has, and their weights in nats."""
    used, columns = np.unique(choices.cells.ravel(), return_inverse=True)
    row_starts = np.arange(0, len(columns) + 1, choices.cells.shape[1])
    spreads = np.zeros(len(used))
    spreads[columns] = np.tile(SPREADS, len(choices.cells))
    features = sparse.csr_matrix((spreads[columns], columns, row_starts))
    sizes = np.diff(choices.firsts, append=len(choices.cells))

    def loss_and_slopes(weights: np.ndarray) -> tuple[float, np.ndarray]:
        scores = features @ weights
        log_totals = np.logaddexp.reduceat(scores, choices.firsts)
        chances = np.exp(scores - np.repeat(log_totals, sizes))
        chances[choices.right] -= 1
        loss = choices.weights @ (log_totals - scores[choices.right])
        slopes = features.T @ (chances * np.repeat(choices.weights, sizes))
        return loss + weights @ weights / 2, slopes + weights

    options = {"maxiter": _MOST_ROUNDS}
    found = minimize(
        loss_and_slopes, np.zeros(len(used)), jac=True, method="L-BFGS-B", options=options
    )
    return used, found.x * spreads
