"""Weighted corpora as pieces of arrays, so that no step needs all their sentences at once."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.support.progress import progress
from spacy_ws.training.data import TrainingData, in_batches
from spacy_ws.training.labelled import Labelled, label_corpus

PIECE_SIZE = 300_000  # characters


class Piece(NamedTuple):
    corpus: Labelled
    weight: float  # as if each sentence stood this many times
    folds: np.ndarray  # of each gap

    @classmethod
    def whole(cls, corpus: Labelled) -> "Piece":
        return cls(corpus, 1.0, corpus.folds())


def read_pieces(data: TrainingData, weighted: Any) -> list[Piece]:
    """The corpus and each of `weighted`."""
    with progress("Reading the corpus"):
        streams = data.weighted(weighted)
        pieces = [p for stream, weight in streams for p in _to_pieces(stream, weight, data.rules)]
    if not any(piece.corpus.is_open.any() for piece in pieces):
        pieces[0].corpus.open_gaps()  # which says what is wrong
    return pieces


def _to_pieces(sentences: Iterable[Sentence], weight: float, rules: bool) -> list[Piece]:
    """Folds run across the pieces, as they would in one."""
    parts = [label_corpus(batch, rules) for batch in in_batches(sentences, PIECE_SIZE)]
    counts = np.cumsum([0, *(len(part.sentence_starts) for part in parts)]).tolist()
    return [
        Piece(part, weight, part.folds(before, counts[-1]))
        for part, before in zip(parts, counts, strict=False)
    ]
