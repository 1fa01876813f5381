"""A text with its labels."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from spacy_ws.core.errors import InputError

# UniDic and JUMAN, Universal Dependencies, Penn, and Peking University.
PROPER_NOUN_TAG = re.compile(".*(固有名詞|人名|地名|組織名).*|PROPN|NNPS?|NR|n[rstz].?")


class Sentence(NamedTuple):
    text: str
    words: tuple[str, ...]
    tags: tuple[str, ...] | None = None
    # Offsets in `text` where partial annotation leaves the boundary open.
    unknown: tuple[int, ...] = ()
    place: str = ""  # such as "train.txt, line 3", for messages

    @classmethod
    def from_words(
        cls, words: Iterable[str], tags: Iterable[str] | None = None, text: str | None = None
    ) -> "Sentence":
        """Whitespace tokens are kept in the text, but are not words."""
        words = tuple(words)
        text = "".join(words) if text is None else text
        kept = [word.strip() for word in words]
        if tags is not None:
            tags = tuple(tags)
            if len(tags) != len(words):
                raise InputError(f"{len(words)} words but {len(tags)} tags in {text[:30]!r}")
            tags = tuple(tag for tag, word in zip(tags, kept, strict=True) if word)
        return cls(text, tuple(filter(None, kept)), tags)

    def spans(self) -> list[tuple[int, int]]:
        text, spans, end = self.text, [], 0
        for word in self.words:
            start = text.find(word, end)
            if start != end and (start < 0 or not text[end:start].isspace()):
                raise InputError(f"the word {word!r} is not next in the text {text[:40]!r}")
            end = start + len(word)
            spans.append((start, end))
        if text[end:].strip():
            raise InputError(f"the words do not cover the end of the text {text[:40]!r}")
        return spans
