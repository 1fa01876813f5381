"""The features of a new tagger. A model keeps its own, so these are free to change."""

import numpy as np

from spacy_ws.engine.traits import (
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
from spacy_ws.stages.tagger._tagger import COMPOUND_STEP, ENTRY_STEP, GUESS_STEP, POS_STEP

Part = tuple[int, int]  # a trait, and the offset of its word
WORD = (IDENTITY, 0)

# These weigh each of a word's entries apart, so they can tell two readings of one tag.
_OF_ENTRIES: list[list[Part]] = [
    [WORD],
    *([WORD, (IDENTITY, offset)] for offset in (-2, -1, 1, 2)),
    [WORD, (TAG, -1)],
    [WORD, (TAG, -1), (LAST, -1)],
    [WORD, (PROFILE, 1)],
    [WORD, (TAG, -1), (PROFILE, 1)],
    [WORD, (IDENTITY, 1), (IDENTITY, 2)],
]
_OF_TAGS: list[list[Part]] = [
    *([(IDENTITY, offset)] for offset in (-1, 1)),
    [(TAG, -1), (TAG, -2)],
    [(TAG, -1), (LAST, -1)],
    [(TAG, -1), (PROFILE, 0)],
    [(TAG, -1), (PROFILE, 1)],
    [(PROFILE, 0), (PROFILE, 1)],
    [(PROFILE, 1), (PROFILE, 2)],
    [(PROFILE, 0), (IDENTITY, 1)],
]
# Most words are closed, and would only lose time to these.
_OF_GUESSES: list[list[Part]] = [
    *([(IDENTITY, offset)] for offset in (-2, 2)),
    *([(trait, 0)] for trait in (PROFILE, EVIDENCE, SHAPE, FIRST, LAST, FIRST_TWO, LAST_TWO)),
    [(TAG, -1)],
    [(PROFILE, 1)],
    [(SHAPE, 0), (SHAPE, 1)],
    [(SHAPE, 0), (SHAPE, -1), (TAG, -1)],
    [(FIRST, 1)],
    [(LAST, -1)],
    [(FIRST, 0), (SHAPE, 0)],
    [(LAST, 0), (SHAPE, 0)],
    [(EVIDENCE, 1)],
    *([(EVIDENCE, 0), other] for other in ((TAG, -1), (IDENTITY, -1), (PROFILE, 1))),
]
# Each of these also sees the word's own tag.
_OF_POS: list[list[Part]] = [
    [WORD],
    [(TAG, -1), (POS, -1)],
    [(TAG, -1), (TAG, 1)],
    [(TAG, 1), (TAG, 2)],
    [(IDENTITY, 1), (TAG, 1)],
    [(IDENTITY, -1)],
    [WORD, (TAG, -1)],
    [WORD, (IDENTITY, 1)],
]
# The first piece is at -1, and the last at 1.
_OF_COMPOUNDS: list[list[Part]] = [
    [WORD],
    [(EVIDENCE, 0)],
    *([(trait, offset)] for trait in (IDENTITY, TAG) for offset in (-1, 1)),
    [(TAG, -1), (TAG, 1)],
    [(TAG, -1), (IDENTITY, 1)],
    [(IDENTITY, -1), (TAG, 1)],
    [(TAG, 2), (TAG, 1), (SHAPE, 1)],
    [(SHAPE, -1), (TAG, -1), (SHAPE, 1)],
]


def template_table() -> np.ndarray:
    groups = [
        (ENTRY_STEP, True, _OF_ENTRIES),
        (ENTRY_STEP, False, _OF_TAGS),
        (GUESS_STEP, False, _OF_GUESSES),
        (POS_STEP, False, [[(TAG, 0), *parts] for parts in _OF_POS]),
        (COMPOUND_STEP, False, _OF_COMPOUNDS),
    ]
    rows = [
        [step, is_by_slot, *np.fliplr([*parts, *[(NOTHING, 0)] * (3 - len(parts))]).ravel()]
        for step, is_by_slot, templates in groups
        for parts in templates
    ]
    return np.array(rows, np.int8)
