"""Fits a tagger's weights to sentences, and then to compounds."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.engine.fields import pos_number
from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.stages.tagger._learner import Learner
from spacy_ws.stages.tagger.options import TaggerOptions
from spacy_ws.stages.tagger.section import TaggerSection
from spacy_ws.stages.tagger.tagged import Label, Tagged
from spacy_ws.support.progress import progress

# As in _learner.pyx.
TRUTH = np.dtype(
    [("word", "i4"), ("right_entries", "u4"), ("tag", "u2"), ("pos", "u2"), ("forgetting", "f4")]
)
# A word with this count is made to look new half of the time, so that the model learns to guess.
HALF_FORGOTTEN = 1.5
COMPOUND_EPOCHS = 4
_SENTENCES_PER_CALL = 5000  # Ctrl-C is noticed between calls


class Compounds(NamedTuple):
    pieces: Tagged  # a sentence for each compound, which says nothing of its words
    wholes: list[int]  # into `pieces.labels`


def fit(
    tagger: TaggerSection,
    lexicon: LexiconSection,
    corpus: Tagged,
    right_entries: Mapping[Label, int],
    compounds: Compounds,
    options: TaggerOptions,
) -> TaggerSection:
    rng = np.random.default_rng(options.seed)
    parts = [(corpus, None, options.epochs, "words"), (*compounds, COMPOUND_EPOCHS, "compounds")]
    for tagged, wholes, epochs, name in parts:
        if not tagged.tokens:
            continue
        keys, truths = _truths(tagged, lexicon.tag_names, right_entries, wholes)
        learner = Learner(tagger, lexicon, keys, truths.view(np.uint8), options.seed)
        numbers = None if wholes is None else np.array(wholes, np.int32)
        with progress(f"Fitting to {len(wholes or tagged.tokens):,} {name}", epochs) as advance:
            for order in _orders(np.array(tagged.weights), epochs, rng):
                for part in np.array_split(order, len(order) // _SENTENCES_PER_CALL + 1):
                    learner.learn(tagged.tokens, tagged.starts, part, numbers)
                advance(1)
        tagger = tagger.replace(weights=learner.rounded_weights())
    return tagger


def _orders(weights: np.ndarray, epochs: int, rng: np.random.Generator) -> Iterator[np.ndarray]:
    """The sentences of each epoch. One of weight 0.25 is in every fourth, and one of 2 is twice."""
    phases = rng.random(len(weights))
    for epoch in range(epochs):
        visits = np.floor(weights * (epoch + 1) + phases) - np.floor(weights * epoch + phases)
        yield rng.permutation(np.repeat(np.arange(len(weights)), visits.astype(np.int64)))


def _truths(
    tagged: Tagged,
    names: Sequence[str],
    right_entries: Mapping[Label, int],
    wholes: Sequence[int] | None,
) -> tuple[list[str], np.ndarray]:
    tags, keys = {name: number for number, name in enumerate(names)}, dict[str, int]()
    rows = [
        (
            keys.setdefault(label.key, len(keys)),
            right_entries.get(label, 0) if wholes is None else 0,
            tags[label.tag],
            pos_number(label.pos),
            0,
        )
        for label in tagged.labels
    ]
    truths = np.array(rows, TRUTH)
    if wholes is None:
        counts = np.bincount(truths["word"], tagged.counts())[truths["word"]]
        truths["forgetting"] = HALF_FORGOTTEN / (HALF_FORGOTTEN + counts)
    else:
        truths["forgetting"][wholes] = 0.5
    return list(keys), truths
