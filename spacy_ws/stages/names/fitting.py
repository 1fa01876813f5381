"""Fits a name finder to text in which people's names are marked."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.stages.names._names import (
    BARRED,
    COMMON,
    FOREIGN,
    KNOWN,
    LONGEST_SHORT,
    STARTS,
    Recorder,
)
from spacy_ws.stages.names.section import NamesSection
from spacy_ws.storage.trie import trie_tables
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import progress
from spacy_ws.text.languages import HAN, pattern_of
from spacy_ws.text.spelling import key_of, standard_characters
from spacy_ws.training.descent import Examples, Learner

WEIGHT_COUNT = 1 << 19
WEIGHT_SCALE = 100  # steps in the margin
C = 0.03
LEAST_COMMON, LEAST_BARRED = 3, 10  # uses of a word outside names
# A rarer use in names than this share of all uses is given up, for speed.
LEAST_SHARE = 0.005
LEAST_FOREIGN_SHARE = 0.02
_TEXTS_AT_ONCE = 10_000
_HAN = pattern_of(HAN)


class Marked(NamedTuple):
    text: str
    names: Sequence[tuple[int, int]]
    weight: float = 1


class _Recording(NamesSection):
    @cached_property
    def recorder(self) -> Recorder:
        return Recorder(self)

    def open(self) -> Recorder:
        return self.recorder


def fit(
    fine: Segmenter, coarse: Segmenter, texts: Sequence[Marked], weight_count: int = WEIGHT_COUNT
) -> NamesSection:
    """The two are one model, with its grouping off and on."""
    with progress("Counting the words of names"):
        trie = trie_tables(_bits(fine, texts), standard_characters("zh"))
    recording = _Recording(trie=trie, weights=np.zeros(weight_count, np.int8))
    with progress("Finding the runs that could be names"):
        parts = zip(*_runs(coarse, recording, texts), strict=True)
        targets, sizes, cells = map(np.concatenate, parts)
    if not (targets > 0).any():
        raise InputError("the model cuts none of the names, so there is nothing to learn")
    # Each run is a place with one bundle of its own, which holds its cells.
    examples = Examples(
        sites=np.zeros((len(targets), 1), np.int32),
        taps=np.zeros((0, 3), np.int32),
        tap_values=np.zeros(0, np.float32),
        bundle_starts=np.arange(len(targets) + 1),
        bundles=np.arange(len(targets), dtype=np.int32),
        member_starts=np.append(0, np.cumsum(sizes)).astype(np.int32),
        members=cells,
        member_value=1,
        targets=targets.astype(np.float32),
        width=weight_count,
    )
    learner = Learner(examples, "svm", C, seed=0)
    with progress(f"Fitting to {len(targets):,} runs", 1) as advance:
        learner.fit(advance=advance)
    weights, bias = learner.linear
    weights[np.unique(cells[np.cumsum(sizes) - 1])] += bias  # each run has one last cell
    rounded = np.rint(weights * WEIGHT_SCALE).clip(-127, 127).astype(np.int8)
    return NamesSection(trie=trie, weights=rounded)


def _bits(fine: Segmenter, texts: Sequence[Marked]) -> dict[str, int]:
    """The trie's strings. A character that is seen only once stands in for those never seen."""
    starts, foreign, inside, outside = (Counter[str]() for _ in range(4))
    for text, names, _ in texts:
        for start, end in fine.spans(text):
            is_inside = any(first <= start and end <= last for first, last in names)
            (inside if is_inside else outside)[text[start:end]] += 1
        for start, end in names:
            starts[text[start]] += 1
            foreign.update(text[start:end] if end - start > LONGEST_SHORT else "")
    starts, foreign, inside, outside = map(_by_key, (starts, foreign, inside, outside))
    uses, initials = Counter[str](), Counter[str]()
    for word, count in (inside + outside).items():
        initials[word[0]] += count
        for character in word:
            uses[character] += count

    bits = Counter({character: KNOWN for character, count in uses.items() if count > 1})
    for character in bits:
        bits[character] |= STARTS * (starts[character] > LEAST_SHARE * initials[character])
        bits[character] |= FOREIGN * (foreign[character] > LEAST_FOREIGN_SHARE * uses[character])
    for word, count in outside.items():
        if count >= LEAST_COMMON:
            is_barred = count >= LEAST_BARRED and inside[word] < LEAST_SHARE * count
            bits[word] |= COMMON | BARRED * is_barred
    return bits


def _by_key(counts: Counter[str]) -> Counter[str]:
    """Those of the strings that are all Han, with the two scripts as one."""
    merged: Counter[str] = Counter()
    for word, count in counts.items():
        if len(_HAN.findall(word)) == len(word):
            merged[key_of(word, "zh")] += count
    return merged


def _runs(
    coarse: Segmenter, recording: _Recording, texts: Sequence[Marked]
) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """For each lot of texts: each run's weight, negative if it is no name; its size; its cells."""
    finder = type(coarse)(model_of(coarse).without(NamesSection).with_sections(recording))
    for first in range(0, len(texts), _TEXTS_AT_ONCE):
        lot = texts[first : first + _TEXTS_AT_ONCE]
        offsets = list(accumulate((len(one.text) + 1 for one in lot), initial=0))
        finder.spans("\n".join(one.text for one in lot))
        runs, cells = (np.frombuffer(one, np.int32) for one in recording.recorder.take_runs())
        starts, ends, sizes = runs.reshape(-1, 3).T
        names = {
            (offset + start, offset + end)
            for offset, one in zip(offsets, lot, strict=False)
            for start, end in one.names
        }
        is_name = [run in names for run in zip(starts.tolist(), ends.tolist(), strict=True)]
        weights = np.array([one.weight for one in lot])
        of_runs = weights[np.searchsorted(offsets, starts, "right") - 1]
        yield np.where(is_name, of_runs, -of_runs), sizes, cells
