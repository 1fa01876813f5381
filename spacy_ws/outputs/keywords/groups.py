"""The keywords that set each group of texts apart from the others."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from spacy_ws.engine.plan import Engine
from spacy_ws.outputs.keywords._phrases import PhraseCounter
from spacy_ws.outputs.keywords.ranking import Keywords, apart, best
from spacy_ws.support.errors import InputError

MOST_GROUPS = 1000
_CANDIDATES = 5000  # of each group's own best
_SMOOTHING = 0.5  # added to a count in the other groups


class Keyword(NamedTuple):
    phrase: str
    score: float
    uses: int
    digest: int
    example: str
    words: tuple[int, ...]


class Group(NamedTuple):
    name: str | None
    text_count: int
    keywords: list[Keyword]


def grouped_keywords(
    engine: Engine, rows: Iterable[tuple[str | None, str]], top: int, stop_words: list[str]
) -> list[Group]:
    """Each row is the name of a group, and a text. Without groups, all names are None."""
    finder, sizes = Keywords(engine), Counter[str | None]()
    everything = finder.counter(stop_words)
    counters: dict[str | None, PhraseCounter] = {}
    for name, text in rows:
        if name not in counters:
            if len(counters) == MOST_GROUPS:
                raise InputError(
                    f"--by takes a column with at most {MOST_GROUPS:,} different values"
                )
            counters[name] = finder.counter(stop_words, keeps_examples=True)
        counters[name].add(text)
        sizes[name] += 1
        if name is not None:
            everything.add(text)

    def keywords(counter: PhraseCounter) -> Iterator[Keyword]:
        has_others = 0 < counter.word_count < everything.word_count
        found = (
            apart(_distinctive(counter, everything, top), top) if has_others else best(counter, top)
        )
        for one in map(Keyword._make, found):
            yield one._replace(example=" ".join(one.example.split()))

    return [
        Group(name, sizes[name], list(keywords(counters[name])))
        for name in sorted(counters, key=_order)
    ]


def _order(name: str | None) -> tuple[float, str]:
    """Numbers come first, by their value."""
    is_number = re.fullmatch(r"-?\d+(\.\d+)?", name or "")
    return float(name or "") if is_number else math.inf, name or ""


def _distinctive(group: PhraseCounter, everything: PhraseCounter, top: int) -> list[Keyword]:
    """Those that the group has more often than the others do, by the log-likelihood ratio."""
    own_words, other_words = group.word_count, everything.word_count - group.word_count
    found = []
    for one in map(Keyword._make, group.best(min(max(_CANDIDATES, top), len(group)))):
        others = everything.count_of(one.digest) - one.uses + _SMOOTHING
        usual = (one.uses + others) / everything.word_count
        if one.uses > usual * own_words:
            pairs = (one.uses, own_words), (others, other_words)
            ratio = 2 * sum(uses * math.log(uses / (usual * words)) for uses, words in pairs)
            found.append(one._replace(score=ratio))
    return sorted(found, key=lambda one: -one.score)
