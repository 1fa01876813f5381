"""Sorts the words of lists and of the corpus into classes that share weights.

A word's class is its `Traits`. Where it is found in the corpus, those come from the other folds
alone. Otherwise every word of the corpus would look known, and the model would trust its words
too much on new text. So a word that is in no list, and stands twice in fold 3 only, has:

    where                    count  class
    found in fold 3          0      no word
    found in another fold    2      corpus count 2, ...
    in the finished model    2      the same
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.corpora.word_lists import WordList
from spacy_ws.io.errors import InputError
from spacy_ws.methods.pointwise._kernel import COSTS_PER_NAT, NO_WORD_COST, UNKNOWN_COST
from spacy_ws.methods.pointwise.listed_words import (
    Labels,
    ListedWords,
    merge_listings,
    read_listings,
)
from spacy_ws.tables.trie import find_all, make_trie
from spacy_ws.training.labelled import FOLDS, Labelled
from spacy_ws.training.vocabulary import corpus_words

LONGEST_CLASS = 6  # longer words share the weights of this length
MAX_CLASSES = 0xFFFF
COUNT_BANDS = (1, 2, 4, 16, 128)
SHARE_BANDS = (0.001, 0.2, 0.5, 0.8, 0.999)
NO_FOLD = FOLDS  # as the fold to leave out: nothing is, as in the finished model


class WordClass(NamedTuple):
    """Each label has weights of its own, and a class has their sum."""

    labels: Labels
    length: int
    cost: int


NO_WORD = WordClass(("no word",), 1, NO_WORD_COST)


class WordClasses(NamedTuple):
    classes: list[WordClass]
    class_of: dict[str, int]
    matches: np.ndarray  # rows of (start, length, class) in the corpus


class Traits(NamedTuple):
    """Each is an array of small numbers, with one for each case."""

    label_set: np.ndarray  # from the lists
    count_band: np.ndarray  # how often the corpus has it as a word
    share_band: np.ndarray  # how often its string is a word there; 0 if the string is not there
    length: np.ndarray
    cost: np.ndarray


class FoldCounts:
    """How often each word occurs in each fold."""

    def __init__(self, words: np.ndarray, folds: np.ndarray, word_count: int) -> None:
        counts = np.bincount(_case(words, folds), minlength=word_count * (NO_FOLD + 1))
        self._counts = counts.astype(np.int32).reshape(word_count, NO_FOLD + 1)
        self.total = len(words)

    def outside(self, words: np.ndarray, folds: np.ndarray) -> np.ndarray:
        return self._counts.sum(axis=1)[words] - self._counts[words, folds]


def classify_words(
    corpus: Labelled, word_lists: Sequence[WordList], aliases: Mapping[int, int]
) -> WordClasses:
    index: dict[str, int] = {}
    listings = [
        read_listings(f"list {number}", word_list, aliases, index)
        for number, word_list in enumerate(word_lists, 1)
    ]
    tokens, token_starts = corpus_words(corpus, aliases, index)
    listed = merge_listings(listings, len(index))

    trie = make_trie({word: number + 1 for word, number in index.items()}, aliases)
    start, length, value = find_all(trie, corpus.text)
    word, folds = value - 1, corpus.folds()
    is_labelled = corpus.is_labelled(start, start + length)
    as_word = FoldCounts(tokens, folds[token_starts], len(index))
    as_string = FoldCounts(word[is_labelled], folds[start[is_labelled]], len(index))

    # A case is a word and the fold that is left out. Those of the finished model come last.
    match_cases, case_of_match = np.unique(_case(word, folds[start]), return_inverse=True)
    cases = np.concatenate([match_cases, _case(np.arange(len(index)), NO_FOLD)])
    lengths = np.fromiter(map(len, index), np.int64, len(index))
    traits = _traits(*np.divmod(cases, NO_FOLD + 1), listed, as_word, as_string, lengths)
    classes, class_of_case = _number_classes(traits, listed.label_sets)

    class_of_match = class_of_case[case_of_match]
    matches = np.stack([start, length, class_of_match], axis=1)[class_of_match > 0]
    class_of = dict(zip(index, class_of_case[len(match_cases) :].tolist(), strict=True))
    return WordClasses(classes, class_of, matches.astype(np.int32))


def _case(words: np.ndarray, folds: np.ndarray | int) -> np.ndarray:
    return words * np.int64(NO_FOLD + 1) + folds


def _traits(
    words: np.ndarray,
    left_out: np.ndarray,
    listed: ListedWords,
    as_word: FoldCounts,
    as_string: FoldCounts,
    lengths: np.ndarray,
) -> Traits:
    count, sightings = as_word.outside(words, left_out), as_string.outside(words, left_out)
    share = count / np.maximum(sightings, 1)
    probability = count / max(as_word.total, 1) + listed.probability[words]
    cost = np.rint(-COSTS_PER_NAT * np.log(probability + 1e-30))
    return Traits(
        label_set=listed.label_set_of[words],
        count_band=np.digitize(count, COUNT_BANDS),
        share_band=np.where(sightings > 0, np.digitize(share, SHARE_BANDS) + 1, 0),
        length=np.minimum(lengths[words], LONGEST_CLASS),
        cost=np.clip(cost, 1, UNKNOWN_COST - 1).astype(np.int64),
    )


def _number_classes(traits: Traits, label_sets: list[Labels]) -> tuple[list[WordClass], np.ndarray]:
    """The distinct classes, and the class of each case."""
    sizes = [int(trait.max(initial=0)) + 1 for trait in traits]
    is_word = (traits.label_set > 0) | (traits.count_band > 0)
    keys = np.where(is_word, np.ravel_multi_index(traits, sizes), 0)
    distinct = np.union1d(keys, [0])
    check_class_count(len(distinct))
    classes = [NO_WORD]
    rows = np.transpose(np.unravel_index(distinct[1:], sizes)).tolist()
    for label_set, count, share, length, cost in rows:
        labels = ("word", *label_sets[label_set], f"corpus count {count}", f"corpus share {share}")
        classes.append(WordClass(labels, length, cost))
    return classes, np.searchsorted(distinct, keys)


def check_class_count(count: int) -> None:
    if count > MAX_CLASSES:
        raise InputError(
            f"the word lists combine into over {MAX_CLASSES:,} kinds of word; "
            "merge some lists or give them fewer tags"
        )
