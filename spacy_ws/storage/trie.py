"""Builds the tables of a trie."""

from collections.abc import Mapping

import numpy as np

from spacy_ws.storage._trie import Trie
from spacy_ws.storage._trie_builder import MAX_KEY_LENGTH, MAX_VALUE, pack_nodes
from spacy_ws.storage.pages import on_huge_pages
from spacy_ws.storage.section import TrieTables
from spacy_ws.support.errors import InputError
from spacy_ws.text.units import code_points

__all__ = ["MAX_KEY_LENGTH", "Trie", "find_all", "make_trie", "trie_tables"]

MAX_ALPHABET = 0xFFFF
_WARMTH_STEPS = (1, 8, 64)  # uses; more steps would pack the nodes less tightly
_UNSEEN_USES = 0.1


def trie_tables(
    values: Mapping[str, int],
    aliases: Mapping[int, int] | None = None,
    uses: Mapping[str, int] | None = None,
) -> TrieTables:
    """From folded keys and their positive values.

    `aliases` maps a code point to the one that stands for it in the keys. `uses` is how often a
    text has each key, and only decides where its nodes lie.
    """
    keys = sorted(values)
    codes = code_points("".join(keys))
    lengths = np.fromiter(map(len, keys), np.int64, len(keys))
    warmths, weights = np.zeros(len(keys), np.uint8), None
    if uses:
        key_uses = np.array([uses[key] for key in keys])
        warmths = np.digitize(key_uses, _WARMTH_STEPS).astype(np.uint8)
        weights = np.repeat(key_uses + _UNSEEN_USES, lengths)
    counts = np.bincount(codes, weights, 0x110000)
    alphabet = np.flatnonzero(counts)
    if len(alphabet) > MAX_ALPHABET:
        raise InputError(f"a model can hold at most {MAX_ALPHABET:,} different characters")
    if max(values.values(), default=0) > MAX_VALUE:
        raise InputError(f"a model can hold at most {MAX_VALUE:,} different words")

    # Small ids for common characters keep a node's likely children in one cache line.
    id_of = np.zeros(0x110000, np.uint16)
    id_of[alphabet[np.argsort(-counts[alphabet], kind="stable")]] = np.arange(1, len(alphabet) + 1)
    for alias, target in (aliases or {}).items():
        id_of[alias] = id_of[target]
    nodes = pack_nodes(
        id_of[codes],
        np.cumsum(lengths),
        np.fromiter(map(values.__getitem__, keys), np.uint32, len(keys)),
        warmths,
        len(alphabet) + 1,
    )
    known = np.flatnonzero(id_of)
    packed = np.frombuffer(on_huge_pages(nodes), np.uint64)
    return TrieTables(packed, known.astype(np.uint32), id_of[known])


def make_trie(values: Mapping[str, int], aliases: Mapping[int, int] | None = None) -> Trie:
    return Trie(trie_tables(values, aliases), MAX_VALUE + 1)


def find_all(trie: Trie, text: str, respells: bool = True) -> np.ndarray:
    """Three rows: the first unit, length and value of every key in `text`."""
    return np.frombuffer(trie.find_all(text, respells), np.int32).reshape(-1, 3).T
