"""Weighted corpora as pieces of arrays, so that no step needs all their sentences at once."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.corpora.sentence import Sentence
from spacy_ws.training.labelled import Labelled, label_corpus

PIECE_SIZE = 300_000  # characters


class Piece(NamedTuple):
    corpus: Labelled
    weight: float  # as if each sentence stood this many times
    folds: np.ndarray  # of each gap

    @classmethod
    def whole(cls, corpus: Labelled) -> "Piece":
        return cls(corpus, 1.0, corpus.folds())


def in_batches(sentences: Iterable[Sentence], size: float) -> Iterator[list[Sentence]]:
    """Lists of about `size` characters."""
    batch, length = [], 0
    for sentence in sentences:
        batch.append(sentence)
        length += len(sentence.text)
        if length >= size:
            yield batch
            batch, length = [], 0
    if batch:
        yield batch


def to_pieces(sentences: Iterable[Sentence], weight: float, rules: bool) -> list[Piece]:
    """Folds run across the pieces, as they would in one."""
    parts = [label_corpus(batch, rules) for batch in in_batches(sentences, PIECE_SIZE)]
    counts = np.cumsum([0, *(len(part.sentence_starts) for part in parts)]).tolist()
    return [
        Piece(part, weight, part.folds(before, counts[-1]))
        for part, before in zip(parts, counts, strict=False)
    ]


def require_open_gaps(pieces: Sequence[Piece]) -> None:
    best = next((piece for piece in pieces if piece.corpus.is_open.any()), pieces[0])
    best.corpus.open_gaps()
