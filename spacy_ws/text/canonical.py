"""Gives canonically equivalent texts the same terms, by reading each in its composed form."""

from collections.abc import Callable, Iterator
from typing import Any
from unicodedata import combining, normalize

from spacy_ws.text._composed import is_composed as is_composed


def composed_terms(terms: Callable[[str], list[Any]], text: str, offsets: bool) -> list[Any]:
    """Any offsets are those of `text`. One inside a part that changes moves to that part's edge."""
    found = terms(normalize("NFC", text))
    if not offsets:
        return found
    starts, ends = list[int](), [0]
    for start, end in _parts(text):
        composed = normalize("NFC", text[start:end])
        is_same = composed == text[start:end]
        starts += range(start, end) if is_same else [start] * len(composed)
        ends += range(start + 1, end + 1) if is_same else [end] * len(composed)
    starts.append(len(text))
    return [(term, starts[start], max(ends[end], starts[start])) for term, start, end in found]


def _parts(text: str) -> Iterator[tuple[int, int]]:
    """The shortest that compose apart as they do together."""
    start = 0
    for at, character in enumerate(text[1:], 1):
        if not combining(normalize("NFD", character)[0]):
            part = normalize("NFC", text[start:at])
            if normalize("NFC", part + character) == part + normalize("NFC", character):
                yield start, at
                start = at
    yield start, len(text)
