"""Further corpora, each with the weight that its sentences have in training."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.support.errors import InputError

LEAST_WEIGHT, MOST_WEIGHT = 1e-6, 1e6


def weighted_corpora(weighted: Any, like: Corpus) -> list[tuple[Corpus, float]]:
    """From a mapping of paths to weights, pairs of a corpus and a weight, or `PATH=WEIGHT` strings.

    They are read with the format and encoding of `like`.
    """
    if isinstance(weighted, str):
        weighted = [weighted]
    items = weighted.items() if isinstance(weighted, Mapping) else weighted or ()
    return [
        (Corpus(sentences, like.corpus_format, like.decoding, like.column), weight)
        for sentences, weight in map(split_weight, items)
    ]


def split_weight(item: Any) -> tuple[Any, float]:
    try:
        if isinstance(item, str):
            sentences, written = item.rsplit("=", 1)
            weight = float(written)
        else:
            sentences, weight = item
    except (TypeError, ValueError):
        raise InputError(
            f"expected a corpus and its weight, such as more.txt=0.1, not {str(item)[:60]!r}"
        ) from None
    if not (isinstance(weight, Real) and LEAST_WEIGHT <= float(weight) <= MOST_WEIGHT):
        raise InputError(
            f"a weight must be a number from {LEAST_WEIGHT:f} to {MOST_WEIGHT:,.0f}, "
            f"not {str(weight)[:60]}"
        )
    return sentences, float(weight)
