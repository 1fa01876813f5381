"""Turns a user's words and fixed splits into their section."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import Any, TypeVar

import numpy as np

from spacy_ws.stages.user_words.section import Cuts, HintsSection, WordsSection
from spacy_ws.storage.trie import MAX_KEY_LENGTH, trie_tables
from spacy_ws.support.errors import InputError
from spacy_ws.text.characters import CLUSTER, fold
from spacy_ws.text.units import to_units
from spacy_ws.text.variants import plainest, variants_of

Kind = TypeVar("Kind", bound=WordsSection)


def add_words(
    kind: type[Kind], old: Kind | None, words: Iterable[str | Sequence[str]], respells: bool
) -> Kind | None:
    entries = [
        *(old.cuts_of_words().items() if old else ()),
        *(key_and_cuts(w, respells) for w in words),
    ]
    aliases = None
    if kind is HintsSection:
        table = {ord(c): plainest(c) for c in set("".join(key for key, _ in entries))}
        entries = [(key.translate(table), cuts) for key, cuts in entries]
        aliases = variants_of(table.values())
    return packed(kind, dict(entries), aliases) if entries else None


def packed(
    kind: type[Kind], cuts_of: Mapping[str, Cuts], aliases: Mapping[int, int] | None = None
) -> Kind:
    patterns = {cuts: value for value, cuts in enumerate(sorted(set(cuts_of.values())), 1)}
    return kind(
        trie=trie_tables({key: patterns[cuts] for key, cuts in cuts_of.items()}, aliases),
        splits=np.array([cut for cuts in patterns for cut in cuts], np.uint8),
        split_ends=np.array([0, *accumulate(map(len, patterns))], np.uint32),
    )


def key_and_cuts(word: str | Sequence[str], respells: bool) -> tuple[str, Cuts]:
    pieces: Sequence[Any] = word if isinstance(word, (tuple, list)) else [word]
    if not all(isinstance(piece, str) for piece in pieces):
        raise TypeError(f"a user word is a str or a tuple of str, not {word!r}")
    pieces = [piece.strip() for piece in pieces]
    if not pieces or not all(pieces):
        raise InputError(f"the user word {word!r} is empty or has an empty piece")
    text = "".join(pieces)
    key = fold(text, respells)
    if len(key) > MAX_KEY_LENGTH:
        raise InputError(f"the user word {text[:20]!r}... is over {MAX_KEY_LENGTH} characters")
    if len(pieces) == 1:
        return key, ()
    units = to_units(text, rules=False, respells=respells)
    offsets = list(accumulate(map(len, pieces[:-1])))
    cuts = np.searchsorted(units.start, offsets)
    if (units.start[cuts] != offsets).any() or (units.gap[cuts] == CLUSTER).any():
        raise InputError(f"the split {word!r} cuts inside a grapheme cluster")
    return key, tuple(cuts.tolist())
