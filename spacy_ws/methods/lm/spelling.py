"""The model of unknown words: character bigrams that back off to kinds of character."""

from typing import NamedTuple

import numpy as np

from spacy_ws.storage.section import TrieTables
from spacy_ws.storage.weight_table import pair_table
from spacy_ws.text.characters import KIND_COUNT, PUNCTUATION, SPACE, SYMBOL
from spacy_ws.text.units import code_points, spell, to_units
from spacy_ws.training.smoothing import cost, discount_pairs

# Roughly how many characters of each kind an unseen one is drawn from.
_UNSEEN_CHARACTERS = 50


class Spelling(NamedTuple):
    """As in `BigramSection`."""

    letters: np.ndarray
    letter_pairs: memoryview
    kind_pairs: np.ndarray


def learn_spelling(words: list[str], trie: TrieTables) -> Spelling:
    """Learn from `words`, over the alphabet of the word trie."""
    id_of = np.zeros(0x110000, np.int64)
    id_of[trie.codes] = trie.ids
    size = int(id_of.max()) + 1
    # Id 0 stands for the edge of a word here, and for an unknown character in the tables.
    kind_of = np.full(size, SPACE)
    alphabet = to_units(" ".join(spell(trie.codes)), rules=False)
    kind_of[trie.ids] = alphabet.kind[::2]

    ids = id_of[code_points(" ".join(["", *words, ""]))]
    pairs = discount_pairs(ids[:-1], ids[1:], size)

    # One pseudo-count for each pair of kinds, and more for staying in a kind or ending.
    kind_pairs = 0.1 + 2 * np.eye(KIND_COUNT)
    kind_pairs[:, SPACE] += 1
    # Punctuation stands alone unless the words show otherwise. Count lists often lack it.
    kind_pairs[[PUNCTUATION, SYMBOL], 1:] = kind_pairs[1:, [PUNCTUATION, SYMBOL]] = 1e-12
    np.add.at(kind_pairs, (kind_of[ids[:-1]], kind_of[ids[1:]]), 1)
    kind_pairs[SPACE, SPACE] = 1e-9
    kind_pairs /= kind_pairs.sum(axis=1, keepdims=True)
    counts = np.bincount(pairs.right, minlength=size) + 0.5
    unseen_share = 0.05
    given_kind = (1 - unseen_share) * counts / np.bincount(kind_of, counts)[kind_of]
    given_kind[0] = 1

    def lower(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        return pairs.backoff[left] * kind_pairs[kind_of[left], kind_of[right]] * given_kind[right]

    letters, edge = np.arange(size), np.zeros(size, np.int64)
    first, last = lower(edge, letters), lower(letters, edge)
    opens, closes = pairs.left == 0, pairs.right == 0
    first[pairs.right[opens]] += pairs.kept[opens]
    last[pairs.left[closes]] += pairs.kept[closes]
    table = np.column_stack([pairs.backoff, given_kind, first, last])
    table[0] = 1, unseen_share / _UNSEEN_CHARACTERS, pairs.backoff[0], 1

    left, right, kept = (column[~opens & ~closes] for column in pairs[:3])
    letter_pairs = pair_table(left, right, cost(kept + lower(left, right)))
    return Spelling(cost(table), letter_pairs, cost(kind_pairs))
