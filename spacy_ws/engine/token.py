"""A word of a text, with all that the stages found out about it."""

from typing import NamedTuple


class Token(NamedTuple):
    """`Tokens` of _engine.pxd, one at a time. A field that the model lacks is None."""

    text: str
    start: int
    end: int
    tag: str | None
