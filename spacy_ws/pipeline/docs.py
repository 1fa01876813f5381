"""Builds a Doc whose text is exactly the input."""

from typing import Any

from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_ws.core.errors import InputError


class DocMaker(dict[str, int]):
    """Also a cache of string ids, from which a Doc is built several times faster."""

    def __init__(self, vocab: Vocab) -> None:
        self.vocab = vocab

    def __missing__(self, word: str) -> int:
        try:
            orth = self.vocab[word].orth
        except UnicodeEncodeError:
            raise InputError(
                f"spaCy cannot store the lone surrogate in {word[:20]!r}; "
                "clean the text with text.encode(errors='replace').decode()"
            ) from None
        # What is added inside a memory zone is gone after it.
        if not self.vocab.in_memory_zone:  # type: ignore[attr-defined]
            self[word] = orth
        return orth

    def make(self, text: str, words: list[str], tags: list[str] | None = None) -> Doc:
        if len("".join(words)) == len(text):
            spaces = [False] * len(words)
        else:
            words, spaces = _with_whitespace(words, text)
        ids: list[Any] = list(map(self.__getitem__, words))
        doc = Doc(self.vocab, ids, spaces)
        if tags:
            for token, tag in zip((t for t in doc if not t.text.isspace()), tags, strict=True):
                token.tag_ = tag
        return doc


def _with_whitespace(words: list[str], text: str) -> tuple[list[str], list[bool]]:
    """As spaCy does: one space trails a word, and any other whitespace is a token."""
    tokens: list[str] = []
    spaces: list[bool] = []
    end = 0
    for word in [*words, ""]:
        start = text.index(word, end) if word else len(text)
        if tokens and text.startswith(" ", end):
            spaces[-1] = True
            end += 1
        if start > end:
            tokens.append(text[end:start])
            spaces.append(False)
        tokens.append(word)
        spaces.append(False)
        end = start + len(word)
    return tokens[:-1], spaces[:-1]
