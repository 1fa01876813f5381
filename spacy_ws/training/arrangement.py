"""Puts what real text touches most side by side, so that it stays in the caches.

No key, weight or result changes.
"""

from typing import NamedTuple

import numpy as np

from spacy_ws.storage.section import TrieTables
from spacy_ws.storage.trie import Trie, find_all, make_trie, trie_tables


class Arrangement(NamedTuple):
    trie: TrieTables
    rows: np.ndarray
    class_order: np.ndarray  # index each table of classes with it


def arrange(trie: Trie, rows: np.ndarray, class_count: int, text: str) -> Arrangement:
    """For a trie whose values are rows, each with a class in its last lane.

    If `text` has the keys of row 2 nine times and those of row 1 twice:

        old row   0  1  2      new row   0  1  2
        class     0  1  2      was row   0  2  1
        uses      -  2  9      class     0  1  2, and class_order is 0 2 1
    """
    row_of, aliases = trie.items(), trie.aliases()
    numbered = make_trie({key: number for number, key in enumerate(row_of, 1)}, aliases)
    key_uses = np.bincount(find_all(numbered, text)[2] - 1, minlength=len(row_of))
    key_rows, row_classes = np.fromiter(row_of.values(), np.int64), rows[:, -1].astype(np.uint16)
    row_order = _most_used_first(key_rows, key_uses, len(rows))
    class_order = _most_used_first(row_classes[key_rows], key_uses, class_count)

    new_row, new_class = np.argsort(row_order), np.argsort(class_order)
    new_rows = np.column_stack([rows[:, :-1], new_class[row_classes]]).astype(np.int16)[row_order]
    values = dict(zip(row_of, new_row[key_rows].tolist(), strict=True))
    uses = dict(zip(row_of, key_uses.tolist(), strict=True))
    return Arrangement(trie_tables(values, aliases, uses), new_rows, class_order)


def _most_used_first(numbers: np.ndarray, uses: np.ndarray, count: int) -> np.ndarray:
    """Number 0, which stands for none, keeps its place."""
    totals = np.bincount(numbers, uses, count)
    return np.append(0, 1 + np.argsort(-totals[1:], kind="stable"))
