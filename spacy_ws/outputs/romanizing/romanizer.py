"""Puts the words that a speller gives among the rest of a text, with spaces between them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Protocol
from unicodedata import category

from spacy_ws.engine.token import Token

Spelled = tuple[int, int, str]  # the start and end of a stretch of the text, and its Latin letters


class Speller(Protocol):
    def words(
        self, tokens: Sequence[Token], text: str, style: str | None, sandhi: bool
    ) -> Iterable[Spelled]: ...


class Romanizer:
    def __init__(self, tokens: Callable[[str], Sequence[Token]], speller: Speller) -> None:
        self._tokens, self._speller = tokens, speller

    def romanize(self, text: str, style: str | None, sandhi: bool) -> str:
        words = self._speller.words(self._tokens(text), text, style, sandhi)
        return spaced(_with_the_rest(text, words))


def _with_the_rest(text: str, words: Iterable[Spelled]) -> Iterator[str]:
    done = 0
    for start, end, letters in words:
        yield text[done:start]
        yield letters
        done = end
    yield text[done:]


def spaced(parts: Iterable[str]) -> str:
    """With a space wherever two parts would run together. None is put beside a sign."""
    joined: list[str] = []
    for part in filter(None, parts):
        if joined and _ends_word(joined[-1][-1]) and part[0].isalnum():
            joined.append(" ")
        joined.append(part)
    return "".join(joined)


def _ends_word(character: str) -> bool:
    return character.isalnum() or character in "%％°℃" or category(character)[0] == "M"
