"""The entries of word lists."""

from typing import NamedTuple


class WordEntry(NamedTuple):
    word: str
    count: float | None = None  # type: ignore[assignment]
    tag: str | None = None
    lemma: str | None = None
    reading: str | None = None
    norm: str | None = None
    pos: str | None = None  # only where a list has it beside the tag


class WordList(NamedTuple):
    name: str
    entries: list[WordEntry]


class Split(NamedTuple):
    """An entry that is to be cut into these pieces."""

    pieces: tuple[WordEntry, ...]


class NoWord(NamedTuple):
    """An entry that says that a string is not a word, as jieba's count of 0 does."""

    word: str


Item = WordEntry | Split | NoWord
