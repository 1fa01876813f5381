"""Spellings that stand for each other: upper and lower case, and simplified and traditional Han."""

import json
from collections.abc import Iterable
from functools import cache
from pathlib import Path


@cache
def simplified_characters() -> dict[str, str]:
    table = json.loads(Path(__file__).with_name("simplified.json").read_bytes())
    return dict(zip(table["traditional"], table["simplified"], strict=True))


def plainest(character: str) -> str:
    """The one spelling of a character that stands for all of its variants."""
    # Upper case first, so that ς and σ meet.
    lower = next(
        (c for c in (character.upper().lower(), character.lower()) if len(c) == 1), character
    )
    return simplified_characters().get(lower, lower)


def variants_of(alphabet: Iterable[str]) -> dict[int, int]:
    """Maps each variant of these characters, which must be the plainest, to its character."""
    alphabet = set(alphabet)
    cased = {form for c in alphabet for form in (c.upper(), c.title()) if len(form) == 1}
    others = (cased | simplified_characters().keys() | {"ς"}) - alphabet
    return {ord(c): ord(plainest(c)) for c in others if plainest(c) in alphabet}
