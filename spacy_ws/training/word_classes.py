"""Sorts the words of lists and of the corpus into classes that share weights.

A word's class is its `Traits`. Where it is found in the corpus, those come from the other folds
alone. Otherwise every word of the corpus would look known, and the model would trust its words
too much on new text. So a word that is in no list, and stands twice in fold 3 only, has:

    where                    count  class
    found in fold 3          0      no word
    found in another fold    2      corpus count 2, ...
    in the finished model    2      the same
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.files.word_lists.entries import WordList
from spacy_ws.storage.roles import COSTS_PER_NAT, NO_WORD_COST, UNKNOWN_COST
from spacy_ws.storage.trie import find_all, make_trie
from spacy_ws.support.errors import InputError
from spacy_ws.training.labelled import FOLDS
from spacy_ws.training.listed_words import (
    Labels,
    ListedWords,
    merge_listings,
    read_listings,
)
from spacy_ws.training.pieces import Piece
from spacy_ws.training.vocabulary import corpus_words

LONGEST_CLASS = 6  # longer words share the weights of this length
MAX_CLASSES = 0xFFFF
COUNT_BANDS = (1, 2, 4, 16, 128)
SHARE_BANDS = (0.001, 0.2, 0.5, 0.8, 0.999)
NO_FOLD = FOLDS  # as the fold to leave out: nothing is, as in the finished model
_TRAIT_SIZES = (len(COUNT_BANDS) + 1, len(SHARE_BANDS) + 2, LONGEST_CLASS + 1, UNKNOWN_COST)


class WordClass(NamedTuple):
    """Each label has weights of its own, and a class has their sum."""

    labels: Labels
    length: int
    cost: int


NO_WORD = WordClass(("no word",), 1, NO_WORD_COST)


class Traits(NamedTuple):
    """Each is an array of small numbers, with one for each case."""

    label_set: np.ndarray  # from the lists
    count_band: np.ndarray  # how often the corpus has it as a word
    share_band: np.ndarray  # how often its string is a word there; 0 if the string is not there
    length: np.ndarray
    cost: np.ndarray


class FoldCounts:
    """How often each word occurs in each fold, by the weight of its corpus."""

    def __init__(self, word_count: int) -> None:
        self._counts = np.zeros((FOLDS, word_count), np.float32)
        self.total = 0.0

    def add(self, words: np.ndarray, folds: np.ndarray, weight: float) -> None:
        cases, counts = np.unique(
            folds * np.int64(self._counts.shape[1]) + words, return_counts=True
        )
        self._counts.ravel()[cases] += weight * counts
        self.total += weight * len(words)

    def outside(self, words: np.ndarray, left_out: int) -> np.ndarray:
        others = (counts[words] for fold, counts in enumerate(self._counts) if fold != left_out)
        return sum(others, np.zeros(len(words)))


class WordClasses:
    def __init__(
        self,
        pieces: Sequence[Piece],
        word_lists: Sequence[WordList],
        aliases: Mapping[int, int],
        advance: Callable[[float], None],
    ) -> None:
        index: dict[str, int] = {}
        listings = [
            read_listings(f"list {number}", word_list, aliases, index)
            for number, word_list in enumerate(word_lists, 1)
        ]
        as_word = _count_words(pieces, aliases, index, advance)
        listed = merge_listings(listings, len(index))
        del listings
        self._trie = make_trie({word: number + 1 for word, number in index.items()}, aliases)
        as_string, is_case = self._count_strings(pieces, len(index), advance)

        # A case is a word and the fold that is left out. The finished model has every word.
        is_case[NO_FOLD] = True
        lengths = np.fromiter(map(len, index), np.int64, len(index))
        sizes = (len(listed.label_sets), *_TRAIT_SIZES)
        keys = [
            _key(_traits(np.flatnonzero(cases), fold, listed, as_word, as_string, lengths), sizes)
            for fold, cases in enumerate(is_case)
        ]
        distinct, class_of_case = np.unique(np.concatenate([[0], *keys]), return_inverse=True)
        check_class_count(len(distinct))
        self.classes = _classes(distinct, sizes, listed.label_sets)
        self._class_in_fold = np.zeros(is_case.shape, np.uint16)
        self._class_in_fold[is_case] = class_of_case[1:]
        self.class_of = dict(zip(index, self._class_in_fold[NO_FOLD].tolist(), strict=True))

    def _count_strings(
        self, pieces: Sequence[Piece], word_count: int, advance: Callable[[float], None]
    ) -> tuple[FoldCounts, np.ndarray]:
        """Counts of the words' strings where they have labels, and the folds that hold each."""
        counts, is_found = FoldCounts(word_count), np.zeros((NO_FOLD + 1, word_count), bool)
        for piece in pieces:
            start, length, value = find_all(self._trie, piece.corpus.text)
            word, fold = value - 1, piece.folds[start]
            is_labelled = piece.corpus.is_labelled(start, start + length)
            counts.add(word[is_labelled], fold[is_labelled], piece.weight)
            is_found[fold, word] = True
            advance(1)
        return counts, is_found

    def matches(self, piece: Piece) -> np.ndarray:
        """Rows of (start, length, class) for the words that are found in a piece."""
        start, length, value = find_all(self._trie, piece.corpus.text)
        classes = self._class_in_fold[piece.folds[start], value - 1]
        return np.stack([start, length, classes], axis=1)[classes > 0].astype(np.int32)


def _count_words(
    pieces: Sequence[Piece],
    aliases: Mapping[int, int],
    index: dict[str, int],
    advance: Callable[[float], None],
) -> FoldCounts:
    found = []
    for piece in pieces:
        words, starts = corpus_words(piece.corpus, aliases, index)
        found.append((words.astype(np.int32), piece.folds[starts], piece.weight))
        advance(1)
    counts = FoldCounts(len(index))
    for words, folds, weight in found:
        counts.add(words, folds, weight)
    return counts


def _traits(
    words: np.ndarray,
    left_out: int,
    listed: ListedWords,
    as_word: FoldCounts,
    as_string: FoldCounts,
    lengths: np.ndarray,
) -> Traits:
    count, sightings = as_word.outside(words, left_out), as_string.outside(words, left_out)
    share = count / np.maximum(sightings, 1e-30)
    probability = count / (as_word.total or 1) + listed.probability[words]
    cost = np.rint(-COSTS_PER_NAT * np.log(probability + 1e-30))
    return Traits(
        label_set=listed.label_set_of[words],
        count_band=np.digitize(np.ceil(count), COUNT_BANDS),
        share_band=np.where(sightings > 0, np.digitize(share, SHARE_BANDS) + 1, 0),
        length=np.minimum(lengths[words], LONGEST_CLASS),
        cost=np.clip(cost, 1, UNKNOWN_COST - 1).astype(np.int64),
    )


def _key(traits: Traits, sizes: tuple[int, ...]) -> np.ndarray:
    """One number for all of a case's traits; 0 if it is no word."""
    is_word = (traits.label_set > 0) | (traits.count_band > 0)
    return np.where(is_word, np.ravel_multi_index(traits, sizes), 0)


def _classes(keys: np.ndarray, sizes: tuple[int, ...], label_sets: list[Labels]) -> list[WordClass]:
    classes = [NO_WORD]
    rows = np.transpose(np.unravel_index(keys[1:], sizes)).tolist()
    for label_set, count, share, length, cost in rows:
        labels = ("word", *label_sets[label_set], f"corpus count {count}", f"corpus share {share}")
        classes.append(WordClass(labels, length, cost))
    return classes


def check_class_count(count: int) -> None:
    if count > MAX_CLASSES:
        raise InputError(
            f"the word lists combine into over {MAX_CLASSES:,} kinds of word; "
            "merge some lists or give them fewer tags"
        )
