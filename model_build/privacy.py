"""Keeps private people's names out of a model's vocabulary.

No teacher finds every name. So in chat, reviews, meetings and news, a word is blanked out unless
a public word list has it, or the same teacher found it in published writing.
"""

import re
from collections.abc import Callable, Iterable
from functools import cache

from model_build.label import labelled_lines, raw_files
from model_build.recipe import Folders
from spacy_ws.text.characters import fold
from spacy_ws.text.variants import plainest

# Raw files of any other name are screened.
PUBLISHED = re.compile("wikipedia.*|fiction|law|government.*|technical|recipes|flores|tico19")


class Screen:
    """`stem` may take off an ending that no name has. The word then stays if the rest is public."""

    def __init__(
        self,
        folders: Folders,
        teacher: str,
        listed: Iterable[str],
        stem: Callable[[str], str] = str,
    ) -> None:
        self.folders, self.teacher, self._stem = folders, teacher, stem
        public = set(listed)
        for name in filter(PUBLISHED.fullmatch, raw_files(folders)):
            for _, (words,) in labelled_lines(folders, name, teacher):
                public.update(words)
        self._public = set(map(_spelling, public))
        self.is_public = cache(self._is_public)

    def _is_public(self, word: str) -> bool:
        # Numbers, signs and one letter, drawn out or not, name nobody.
        if len(set(filter(str.isalpha, word))) < 2:
            return True
        return not self._public.isdisjoint([_spelling(word), self._stem(_spelling(word))])

    def keeps(self, name: str, word: str) -> bool:
        """Whether a word of a raw file may stay."""
        return self.is_public(word) or bool(PUBLISHED.fullmatch(name))

    def blanked(self, name: str, text: str, spans: Iterable[tuple[int, int]]) -> str:
        """A line of a raw file, with spaces in place of the words that may not stay."""
        for start, end in spans:
            if not self.keeps(name, text[start:end]):
                text = text[:start] + " " * (end - start) + text[end:]
        return text


def _spelling(word: str) -> str:
    return "".join(map(_plainest, fold(word)))


_plainest = cache(plainest)
