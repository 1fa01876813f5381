"""Sorts the words of dictionaries and of the corpus into classes that share weights."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.core.errors import InputError
from spacy_ws.core.labelled import FOLDS, Labelled
from spacy_ws.core.trie import find_all, make_trie
from spacy_ws.core.vocabulary import corpus_words, fold_words
from spacy_ws.corpora.word_lists import WordList
from spacy_ws.methods.pointwise._kernel import UNKNOWN_COST

LONGEST_CLASS = 6  # longer words share the weights of this length
MAX_TAGS = 64
MAX_ENTRIES = 0xFFFF
COUNT_BANDS = (1, 2, 4, 16, 128)
SHARE_BANDS = (0.001, 0.2, 0.5, 0.8, 0.999)
# A word of a list without counts is taken to be as rare as one of this many.
NOMINAL_LIST_SIZE = 1_000_000


class Entry(NamedTuple):
    """What the model knows of a word. Each label has weights of its own."""

    labels: tuple[str, ...]
    length: int
    cost: int


NO_WORD = Entry(("no word",), 1, 255)


class Lexicon(NamedTuple):
    entries: list[Entry]
    entry_of: dict[str, int]
    matches: np.ndarray  # rows of (start, length, entry) in the corpus


def build_lexicon(
    corpus: Labelled, word_lists: Sequence[WordList], aliases: Mapping[int, int]
) -> Lexicon:
    """Classify every word, for the model and for each place where it is found in the corpus.

    A match is classified by counts from the other folds. Otherwise every word of the corpus
    would look known, and the model would trust the lexicon too much on new text.
    """
    index: dict[str, int] = {}
    listed = [_describe(k, word_list, aliases, index) for k, word_list in enumerate(word_lists)]
    tokens, token_starts = corpus_words(corpus, aliases, index)
    list_labels, list_class, list_probability = _merge_lists(listed, len(index))

    trie = make_trie({word: number + 1 for word, number in index.items()}, aliases)
    start, length, word = find_all(trie, corpus.text)
    word = word - 1
    folds = corpus.folds()
    as_word = _count_by_fold(tokens, folds[token_starts], len(index))
    labelled = corpus.is_labelled(start, start + length)
    as_string = _count_by_fold(word[labelled], folds[start[labelled]], len(index))

    # Column FOLDS leaves nothing out: it is what the finished model holds.
    cases, case_of_match = np.unique(word * np.int64(FOLDS + 1) + folds[start], return_inverse=True)
    cases = np.concatenate([cases, np.arange(len(index)) * (FOLDS + 1) + FOLDS])
    which, left_out = np.divmod(cases, FOLDS + 1)
    count = as_word.sum(axis=1)[which] - as_word[which, left_out]
    seen = as_string.sum(axis=1)[which] - as_string[which, left_out]
    probability = count / max(len(tokens), 1) + list_probability[which]
    lengths = np.fromiter(map(len, index), np.int64, len(index))
    traits = (
        list_class[which],
        np.digitize(count, COUNT_BANDS),
        np.where(seen > 0, np.digitize(count / np.maximum(seen, 1), SHARE_BANDS) + 1, 0),
        np.minimum(lengths[which], LONGEST_CLASS),
        np.clip(np.rint(-2 * np.log(probability + 1e-30)), 1, UNKNOWN_COST - 1).astype(np.int64),
    )
    entries, entry_of_case = _number_entries(traits, list_labels)

    entry = entry_of_case[case_of_match]
    matches = np.stack([start, length, entry], axis=1)[entry > 0].astype(np.int32)
    final = entry_of_case[len(cases) - len(index) :].tolist()
    return Lexicon(entries, dict(zip(index, final, strict=True)), matches)


Described = dict[int, tuple[tuple[str, ...], float]]


def _describe(
    number: int, word_list: WordList, aliases: Mapping[int, int], index: dict[str, int]
) -> Described:
    """The labels and probability that one list gives each of its words."""
    name = f"list {number + 1}"
    entries = word_list.entries
    tag_counts = Counter(entry.tag for entry in entries if entry.tag)
    tag_labels = {tag: f"{name} {tag}" for tag, _ in tag_counts.most_common(MAX_TAGS)}
    total = sum(entry.count or 0 for entry in entries)
    flat = 1 / max(len(entries), NOMINAL_LIST_SIZE)

    labels: dict[int, tuple[str, ...]] = {}
    shares: dict[int, float] = {}
    for key, entry in zip(fold_words([e.word for e in entries], aliases), entries, strict=True):
        if not key:
            continue
        word = index.setdefault(key, len(index))
        known = labels.setdefault(word, (name,))
        label = tag_labels.get(entry.tag or "")
        if label and label not in known:
            labels[word] = tuple(sorted((*known, label)))
        shares[word] = shares.get(word, 0.0) + (entry.count / total if entry.count else 0.0)

    rarities = np.rint(-np.log(np.array(list(shares.values())) + 1e-30) / 1.5).astype(int)
    return {
        word: ((*labels[word], f"{name} rarity {rarity}"), share) if share else (labels[word], flat)
        for (word, share), rarity in zip(shares.items(), rarities.tolist(), strict=True)
    }


def _merge_lists(
    listed: list[Described], size: int
) -> tuple[list[tuple[str, ...]], np.ndarray, np.ndarray]:
    labels: list[tuple[str, ...]] = [()] * size
    probability = np.zeros(size)
    for described in listed:
        for word, (own, _) in described.items():
            labels[word] = (labels[word] or ("listed",)) + own
        probability[list(described)] += [share / 2 for _, share in described.values()]
    classes: dict[tuple[str, ...], int] = {(): 0}
    numbers = np.array([classes.setdefault(own, len(classes)) for own in labels], np.int64)
    return list(classes), numbers, probability


def _count_by_fold(words: np.ndarray, folds: np.ndarray, size: int) -> np.ndarray:
    counts = np.bincount(words * np.int64(FOLDS + 1) + folds, minlength=size * (FOLDS + 1))
    return counts.astype(np.int32).reshape(size, FOLDS + 1)


def _number_entries(
    traits: tuple[np.ndarray, ...], list_labels: list[tuple[str, ...]]
) -> tuple[list[Entry], np.ndarray]:
    shape = (len(list_labels), 8, 8, 8, 256)
    is_word = (traits[0] > 0) | (traits[1] > 0)
    keys = np.where(is_word, np.ravel_multi_index(traits, shape), 0)
    distinct = np.union1d(keys, [0])
    check_entry_count(len(distinct))
    entries = [NO_WORD]
    columns = np.transpose(np.unravel_index(distinct[1:], shape)).tolist()
    for listed, count, share, length, cost in columns:
        labels = ("word", *list_labels[listed], f"corpus count {count}", f"corpus share {share}")
        entries.append(Entry(labels, length, cost))
    return entries, np.searchsorted(distinct, keys)


def check_entry_count(count: int) -> None:
    if count > MAX_ENTRIES:
        raise InputError(
            f"the word lists combine into over {MAX_ENTRIES:,} kinds of word; "
            "merge some lists or give them fewer tags"
        )
