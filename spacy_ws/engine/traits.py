"""The numbers that compiled code gives to the traits of a word, for the tagger's trainer."""

from spacy_ws.engine._words import (
    EVIDENCE,
    FIRST,
    FIRST_TWO,
    IDENTITY,
    LAST,
    LAST_TWO,
    NOTHING,
    POS,
    PROFILE,
    SHAPE,
    TAG,
)

__all__ = [
    "EVIDENCE",
    "FIRST",
    "FIRST_TWO",
    "IDENTITY",
    "LAST",
    "LAST_TWO",
    "NOTHING",
    "POS",
    "PROFILE",
    "SHAPE",
    "TAG",
]
