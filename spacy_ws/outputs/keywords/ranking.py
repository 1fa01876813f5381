"""Ranks the keywords of some texts."""

from array import array
from collections.abc import Iterable
from functools import lru_cache, partial
from itertools import combinations
from operator import index
from typing import Any

from spacy_ws.engine.plan import Engine
from spacy_ws.outputs.keywords._content import Content
from spacy_ws.outputs.keywords._phrases import PhraseCounter
from spacy_ws.outputs.keywords._roles import STEPS_IN_A_NAT, general_digest
from spacy_ws.outputs.keywords.roles import open_roles, stop_digests
from spacy_ws.storage.prints import Prints
from spacy_ws.support.errors import InputError

__all__ = [
    "STEPS_IN_A_NAT",
    "Keywords",
    "apart",
    "best",
    "counter_without_rarity",
    "general_digest",
]

_CANDIDATES = 3  # for each keyword that is wanted, at first
_SPANS = [[slice(*ends) for ends in combinations(range(count + 1), 2)] for count in range(5)]


class Keywords:
    """For one engine with labels."""

    def __init__(self, engine: Engine) -> None:
        self.content = Content(engine, open_roles)
        # A caller mostly gives the same list with every text.
        self._stops = lru_cache(4)(partial(_digests, engine))

    def counter(
        self, stop_words: Iterable[str] | None, keeps_examples: bool = False
    ) -> PhraseCounter:
        if isinstance(stop_words, str):
            raise TypeError("expected a list of stop words, not one str")
        return PhraseCounter(
            self.content,
            self._stops(tuple(() if stop_words is None else stop_words)),
            keeps_examples,
        )

    def keywords(
        self, texts: str | Iterable[str], top: int, stop_words: Iterable[str]
    ) -> list[tuple[str, float]]:
        if (top := index(top)) < 0:
            raise InputError(f"top must be 0 or more, not {top!r}")
        counter = self.counter(stop_words)
        for text in [texts] if isinstance(texts, str) else texts:
            if text is not None:
                counter.add(text)
        return [row[:2] for row in best(counter, top)]


def _digests(engine: Engine, words: tuple[str, ...]) -> set[int]:
    """As each is written, and as its normal form, so that its variants are left out too."""
    norms = ["".join(one.norm or one.text for one in engine.tokens(word)) for word in words]
    return stop_digests([*words, *norms], None) | stop_digests(list(words), "zh")


def best(counter: PhraseCounter, top: int) -> list[Any]:
    """Rows as the counter gives them."""
    most = top * _CANDIDATES
    while True:
        found = apart(counter.best(min(most, len(counter))), top)
        if len(found) == top or most >= len(counter):
            return found
        most *= _CANDIDATES


def apart(rows: Iterable[Any], top: int) -> list[Any]:
    """The first of them, of which none is made of some of another's words."""
    found: dict[tuple[int, ...], Any] = {}
    inside: set[tuple[int, ...]] = set()
    for row in rows:
        if len(found) == top:
            break
        if (words := row[-1]) not in inside:
            runs = [words[span] for span in _SPANS[len(words)]]
            if found.keys().isdisjoint(runs):
                found[words] = row
                inside.update(runs)
    return list(found.values())


def counter_without_rarity(engine: Engine) -> PhraseCounter:
    """For making the table of how common words are."""
    return PhraseCounter(
        Content(engine, partial(open_roles, general=Prints(array("I", [0])))), set(), False
    )
