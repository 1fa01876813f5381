"""Puts words into the form that keys take in a model's trie."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from spacy_ws.storage.trie import MAX_KEY_LENGTH
from spacy_ws.text.characters import fold
from spacy_ws.text.units import SPACE_ALIASES, spell
from spacy_ws.training.labelled import Labelled

# Models that count words need 1998年 to stand for every year.
DIGIT_VARIANTS = dict.fromkeys("123456789", "0")


def character_aliases(variants: Mapping[str, str]) -> dict[int, int]:
    """Maps each character to the one that stands for its whole group of variants."""
    parent = dict(SPACE_ALIASES)

    def root(code: int) -> int:
        while code in parent:
            code = parent[code]
        return code

    for variant, standard in variants.items():
        one, other = root(ord(fold(variant))), root(ord(fold(standard)))
        if one != other:
            parent[one] = other
    return {code: root(code) for code in parent}


def apply_aliases(codes: np.ndarray, aliases: Mapping[int, int]) -> np.ndarray:
    table = np.arange(0x110000, dtype=np.uint32)
    table[list(aliases)] = list(aliases.values())
    return table[codes]


def _is_key(word: str) -> bool:
    return 0 < len(word) <= MAX_KEY_LENGTH and " " not in word


def fold_words(words: Sequence[str], aliases: Mapping[int, int]) -> list[str]:
    """The key of each word; "" for one that is too long, or holds whitespace."""
    return as_keys(fold(word).translate(aliases) for word in words)


def as_keys(folded: Iterable[str]) -> list[str]:
    return [key if _is_key(key) else "" for key in folded]


def corpus_words(
    corpus: Labelled, aliases: Mapping[int, int], index: dict[str, int]
) -> tuple[np.ndarray, np.ndarray]:
    """The number and first unit of each word that can be a key. New keys join `index`."""
    text = spell(apply_aliases(corpus.units.code, aliases))
    keys = map(text.__getitem__, map(slice, corpus.word_starts.tolist(), corpus.word_ends.tolist()))
    numbers = np.fromiter(
        (index.setdefault(key, len(index)) if _is_key(key) else -1 for key in keys), np.int64
    )
    return numbers[numbers >= 0], corpus.word_starts[numbers >= 0]
