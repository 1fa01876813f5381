"""Respells labelled sentences with drawn-out sounds, as in chat: ながーい, มากกก."""

import random
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from spacy_ws.files.corpora.sentence import Sentence


def lengthen(
    sentences: Iterable[Sentence], share: float, respell: Callable[[str, bool, random.Random], str]
) -> Iterator[Sentence]:
    """`respell` gets a word, and whether it ends a phrase."""
    rng = random.Random(0)
    for sentence in sentences:
        if sentence.unknown or " " in sentence.text or rng.random() > share:
            continue
        with_next = pairwise([*sentence.words, "."])
        words = tuple(respell(word, not after[0].isalnum(), rng) for word, after in with_next)
        if words != sentence.words:
            yield Sentence.from_words(words)
