"""Ranks the keywords of some texts."""

import re
from array import array
from collections.abc import Iterable
from functools import lru_cache, partial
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
_LATIN_WORD = re.compile("[a-z]+")


class Keywords:
    """For one engine with labels."""

    def __init__(self, engine: Engine) -> None:
        self._content = Content(engine, open_roles)
        self.terms = self._content.terms
        # A caller mostly gives the same list with every text.
        self._stops = lru_cache(4)(partial(_digests, engine))

    def counter(self, stop_words: Iterable[str], keeps_examples: bool = False) -> PhraseCounter:
        if isinstance(stop_words, str):
            raise TypeError("expected a list of stop words, not one str")
        return PhraseCounter(self._content, self._stops(tuple(stop_words)), keeps_examples)

    def keywords(
        self, texts: str | Iterable[str], top: int, stop_words: Iterable[str]
    ) -> list[tuple[str, float]]:
        if not isinstance(top, int) or top < 0:
            raise InputError(f"top must be a whole number that is not negative, not {top!r}")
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
    while len(found := apart(counter.best(min(most, len(counter))), top)) < top and most < len(
        counter
    ):
        most *= _CANDIDATES
    return found


def apart(rows: Iterable[Any], top: int) -> list[Any]:
    """The first of them of which none is inside another."""
    found: dict[str, Any] = {}
    for row in rows:
        if len(found) == top:
            break
        key = _LATIN_WORD.sub(
            r" \g<0> ", row[0].lower()
        )  # so that none is found inside a longer one
        for other in found:
            if key in other or other in key:
                break
        else:
            found[key] = row
    return list(found.values())


def counter_without_rarity(engine: Engine) -> PhraseCounter:
    """For making the table of how common words are."""
    return PhraseCounter(
        Content(engine, partial(open_roles, general=Prints(array("I", [0])))), set(), False
    )
