"""A word list in any form that Python callers hand us."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from spacy_ws.files.frames import frame_rows, is_frame
from spacy_ws.files.lines import Decoding
from spacy_ws.files.word_lists.entries import WordEntry, WordList
from spacy_ws.files.word_lists.loading import read_word_list
from spacy_ws.support.errors import InputError
from spacy_ws.support.output import PathLike

# A path, a collection of words, or a mapping of words to counts.
Words = PathLike | Iterable[str] | Mapping[str, float] | WordList
WordLists = Words | Iterable[Words]


def as_word_list(one: Any, decoding: Decoding, needs_counts: bool) -> WordList:
    if isinstance(one, WordList):
        return one
    if isinstance(one, (str, os.PathLike)):
        return read_word_list(one, decoding, needs_counts)
    if is_frame(one):
        is_counts = hasattr(one, "iloc") and one.ndim == 1 and one.dtype.kind in "iuf"
        one = one.to_dict() if is_counts else frame_rows(one)
        if not is_counts and not all(isinstance(word, str) for word in one):
            raise InputError("expected a column of words, or a pandas series of their counts")
    one = one if isinstance(one, Mapping) else list(one)
    if not isinstance(one, Mapping) and any(isinstance(word, (dict, tuple)) for word in one):
        raise InputError("expected plain words; for a list with labels or splits, give its path")
    counts = one if isinstance(one, Mapping) else dict.fromkeys(sorted(one))
    for word, count in counts.items():
        if not isinstance(word, str) or not (count is None or 0 <= count < float("inf")):
            raise InputError(f"expected a word and a count >= 0, found {word!r}: {count!r}")
    return WordList("in memory", [WordEntry(word, count) for word, count in counts.items()])
