"""Keeps labels alive through spaCy's memory zones, and lets readings end with theirs."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from spacy.morphology import Morphology
from spacy.tokens import MorphAnalysis

_MOST_COPIED = 2000  # analyses, at the start of each zone


class LastingStrings:
    """Adds strings for good. Asked to do that, spaCy still frees one that the zone already has."""

    def __init__(self, vocab: Any) -> None:
        self._vocab = vocab
        self.in_doubt: list[str] = []  # for `renew`, before each Doc

    def add(self, text: str) -> int:
        if text and self._vocab.in_memory_zone and text in self._vocab.strings:
            self.in_doubt.append(text)
        return int(self._vocab.strings.add(text, allow_transient=False))

    def renew(self) -> None:
        for text in self.in_doubt:
            self._vocab.strings.add(text, allow_transient=False)
        if not self._vocab.in_memory_zone:
            self.in_doubt.clear()


class Analyses:
    """spaCy never frees a morphological analysis, and every new reading is one.

    So a zone gets a copy of the vocab's table, which ends with it.
    """

    def __init__(self, vocab: Any) -> None:
        self._vocab = vocab
        self._of_zone: dict[tuple[str, ...], MorphAnalysis] | None = None
        self._string_count, self._possible_keys = 0, list[int]()

    def of(self, features: dict[str, str]) -> tuple[MorphAnalysis, bool]:
        """And whether it lasts. The names of `features` are in alphabetical order."""
        if self._of_zone is None:
            return MorphAnalysis(self._vocab, features), True
        pairs = tuple(f"{name}={value}" for name, value in features.items())
        if pairs not in self._of_zone:
            for text in (*pairs, "|".join(pairs)):  # before spaCy would add them for good
                self._vocab.strings.add(text)
            self._of_zone[pairs] = MorphAnalysis(self._vocab, features)
        return self._of_zone[pairs], False

    @contextmanager
    def zone(self) -> Iterator[None]:
        lasting, outer = self._vocab.morphology, self._of_zone
        if (known := self._known(lasting)) is not None:
            self._vocab.morphology, self._of_zone = Morphology(self._vocab.strings), {}
            for features in known:
                self._vocab.morphology.add(features)
        try:
            yield
        finally:
            self._vocab.morphology, self._of_zone = lasting, outer

    def _known(self, table: Morphology) -> list[str] | None:
        """None if they are too many to copy. The table has no list of them, but the strings do."""
        strings = self._vocab.strings
        if len(strings) != self._string_count:
            self._string_count = len(strings)
            self._possible_keys = [strings[text] for text in strings if "=" in text]
        if len(self._possible_keys) > _MOST_COPIED:
            return None
        return ["", *filter(None, map(table.get, self._possible_keys))]
