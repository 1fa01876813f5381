"""Fits an entity finder to text in which names are marked."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from spacy_ws.engine.segmenter import Segmenter, labelling_engine
from spacy_ws.engine.token import KINDS
from spacy_ws.stages.entities._chain import (
    ANY_LABEL,
    BEGINS,
    ENDS,
    INSIDE,
    LABEL_COUNT,
    LANES,
    OUTSIDE,
    SINGLE,
)
from spacy_ws.stages.entities._finder import Recorder
from spacy_ws.stages.entities._learner import ChainLearner
from spacy_ws.stages.entities._reader import EntityReader
from spacy_ws.stages.entities.section import EntitiesSection
from spacy_ws.storage.prints import digest_of, print_slots
from spacy_ws.support.progress import progress

STEPS_IN_A_NAT = 32
_TEXTS_AT_ONCE = 10_000


class Named(NamedTuple):
    text: str
    names: Mapping[tuple[int, int], str]  # the kind at each span; any other string leaves it open
    weight: float = 1
    may_be_several: str = ""  # a kind whose spans may each be a few names in a row


class Settings(NamedTuple):
    rows: int = 1 << 18
    epochs: int = 8
    rate: float = 0.1
    first_square: float = 0.1  # more makes rare features learn less
    dropout: float = 0.2
    least_nats: float = 0.05  # of a weight that is kept
    boldness: float = 0  # nats against a word being outside every name


class Examples(NamedTuple):
    cells: np.ndarray  # by word and feature
    allowed: np.ndarray  # the set of right labels of each word
    is_first: np.ndarray  # of a sentence
    shares: np.ndarray


def listed_slots(lists: Sequence[Iterable[str]]) -> Sequence[int]:
    """For at most eight lists of keys. A key's value has a bit for each list that has it."""
    bits: dict[int, int] = {}
    for place, keys in enumerate(lists):
        for digest in map(digest_of, keys):
            bits[digest] = bits.get(digest, 0) | 1 << place
    return print_slots(bits)


def examples_of(model: Segmenter, texts: Sequence[Named], listed: Sequence[int]) -> Examples:
    engine = labelling_engine(model)
    recorder = Recorder(
        _section(np.zeros((1 + LABEL_COUNT, LANES)), listed), None, engine.tag_names
    )
    reader = EntityReader(engine, lambda _: recorder)

    def lots() -> Iterator[Examples]:
        for first in range(0, len(texts), _TEXTS_AT_ONCE):
            lot = texts[first : first + _TEXTS_AT_ONCE]
            offsets = list(accumulate((len(one.text) + 1 for one in lot), initial=0))
            reader.entities("\n".join(one.text for one in lot))
            words, cells = recorder.take_words()
            starts, ends, is_first = np.frombuffer(words, np.int32).reshape(-1, 3).T
            allowed = np.full(len(starts), 1 << OUTSIDE, np.uint16)
            for offset, one in zip(offsets, lot, strict=False):
                for (start, end), kind in one.names.items():
                    span = offset + start, offset + end
                    _allow(allowed, starts, ends, span, kind, kind == one.may_be_several)
            shares = np.array([one.weight for one in lot], np.float32)
            of_words = shares[np.searchsorted(offsets, starts, "right") - 1]
            yield Examples(np.frombuffer(cells, np.uint32), allowed, is_first, of_words)

    with progress("Finding the features of words"):
        return Examples(*map(np.concatenate, zip(*lots(), strict=True)))


def _allow(
    allowed: np.ndarray,
    starts: np.ndarray,
    ends: np.ndarray,
    span: tuple[int, int],
    kind: str,
    may_be_several: bool,
) -> None:
    """Give the words of a span their labels. Where its edge is inside a word, all are left open."""
    first = int(np.searchsorted(ends, np.int32(span[0]), "right"))
    end = int(np.searchsorted(starts, np.int32(span[1])))
    if first >= end:
        return
    if kind not in KINDS or (starts[first], ends[end - 1]) != span:
        allowed[first:end] = ANY_LABEL
        return
    begins, inside, closes, single = (
        1 << 1 + 4 * KINDS.index(kind) + place for place in (BEGINS, INSIDE, ENDS, SINGLE)
    )
    allowed[first:end] = inside | (begins | closes | single) * may_be_several
    allowed[first], allowed[end - 1] = (one | single * may_be_several for one in (begins, closes))
    if end - first == 1:
        allowed[first] = single


def fit(examples: Examples, listed: Sequence[int], settings: Settings) -> EntitiesSection:
    cells = examples.cells & np.uint32(settings.rows - 1)
    weights = np.zeros((settings.rows + LABEL_COUNT, LANES), np.float32)
    squares = np.full_like(weights, settings.first_square)
    learner = ChainLearner(weights.ravel(), squares.ravel(), cells, examples.allowed)
    firsts = np.flatnonzero(examples.is_first).astype(np.int32)
    counts = np.diff(firsts, append=len(examples.allowed)).astype(np.int32)
    mean, averaged = np.zeros_like(weights), (settings.epochs + 1) // 2  # of the last epochs
    rng = np.random.default_rng(0)
    with progress(f"Fitting to {len(firsts):,} sentences", settings.epochs) as advance:
        for epoch in range(settings.epochs):
            order = rng.permutation(len(firsts))
            shares = examples.shares[firsts[order]]
            learner.go_through(
                firsts[order], counts[order], shares, settings.rate, settings.dropout
            )
            if epoch >= settings.epochs - averaged:
                mean += weights / averaged
            advance(1)
    mean[abs(mean) < settings.least_nats] = 0
    mean[-LABEL_COUNT:, OUTSIDE] -= settings.boldness
    return _section(mean, listed)


def _section(nats: np.ndarray, listed: Sequence[int]) -> EntitiesSection:
    """From the rows of the features, and then those of the transitions."""
    steps = np.rint(nats * STEPS_IN_A_NAT).clip(-127, 127).astype(np.int8)
    return EntitiesSection(
        weights=steps[:-LABEL_COUNT], transitions=steps[-LABEL_COUNT:], listed=listed
    )
