"""A word of a text, with all that the stages found out about it."""

from typing import NamedTuple


class Token(NamedTuple):
    """A field that the model lacks is None."""

    text: str
    start: int  # in code points
    end: int
    pos: str | None = None  # the universal part of speech
    tag: str | None = None  # the model's finest
    lemma: str | None = None  # the dictionary form, as written
    norm: str | None = None  # one spelling for all of the word's forms
    reading: str | None = None


KINDS = ("PER", "LOC", "ORG")  # their order is part of the file format


class Entity(NamedTuple):
    """A person, a place or an organisation. Offsets count code points."""

    text: str
    kind: str
    start: int
    end: int
