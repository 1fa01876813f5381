"""Fits a grouping to a corpus of coarse words: one example for each gap between fine words."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.files.word_lists.entries import WordList
from spacy_ws.stages.grouping.options import GroupingOptions
from spacy_ws.stages.grouping.section import (
    AFTER,
    APART,
    BANDS,
    BEFORE,
    CLASS,
    IS_COMMON,
    LONG,
    RARE,
    ROW_SIZE,
    SHAPE_COUNT,
)
from spacy_ws.stages.grouping.weights import Weights, grouping_aliases
from spacy_ws.storage.roles import ROLE_COUNT
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import progress
from spacy_ws.text.characters import CUT, KIND_COUNT, SPACE
from spacy_ws.text.units import spell
from spacy_ws.training.descent import Examples, Learner, Linear, quantise
from spacy_ws.training.labelled import Labelled
from spacy_ws.training.pieces import Piece
from spacy_ws.training.vocabulary import apply_aliases, as_keys, fold_words
from spacy_ws.training.word_classes import WordClasses
from spacy_ws.training.word_features import WORD_SCALE, label_matrix, roles_at_gaps

# Columns are the pairs of shapes, then these for each fine word, then the labels of runs.
_OWN_LANES = 2 * BANDS
_FIRST_OWN = SHAPE_COUNT**2
_LEAST_COUNT = 20  # of a common word; one that is in a word list needs only to occur


class FineWords(NamedTuple):
    """Those of one piece. A space counts as one."""

    edges: np.ndarray  # the unit at which each starts, and the end
    numbers: np.ndarray


class Gaps(NamedTuple):
    """One for each edge of the fine words."""

    sites: np.ndarray  # the columns of the two shapes, the left word and the right word
    targets: np.ndarray
    role_counts: np.ndarray
    roles: np.ndarray
    runs: set[str]  # the words of the corpus and lists that were found as runs


def fit(
    base: Segmenter, pieces: Sequence[Piece], lists: Sequence[WordList], options: GroupingOptions
) -> Weights:
    aliases, index = grouping_aliases(), {"": 0}
    with progress("Counting words", 2 * len(pieces)) as advance:
        words = WordClasses(pieces, lists, aliases, advance)
    with progress("Finding the base model's words"):
        fine = [_fine_words(base, piece.corpus, aliases, index) for piece in pieces]
        is_common = _are_common(index, fine, lists, aliases)
        parts = [
            _gaps(piece, own, is_common, words.matches(piece), aliases)
            for piece, own in zip(pieces, fine, strict=True)
        ]
    labels, first_label = label_matrix(words.classes), _FIRST_OWN + _OWN_LANES * len(index)
    examples = Examples(
        sites=np.concatenate([part.sites for part in parts]),
        taps=np.array([(0, site, 0) for site in range(3)], np.int32),
        tap_values=np.ones(3, np.float32),
        bundle_starts=np.cumsum(np.concatenate([[0], *(part.role_counts for part in parts)])),
        bundles=np.concatenate([part.roles for part in parts]),
        member_starts=labels.indptr.astype(np.int32),
        members=labels.indices.astype(np.int32) + first_label,
        member_value=WORD_SCALE,
        targets=np.concatenate([part.targets for part in parts]),
        width=first_label + labels.shape[1],
    )
    coefficients, bias = _learn(examples, first_label, options)

    with progress("Packing the grouping"):
        shapes, own, of_labels = np.split(coefficients, [_FIRST_OWN, first_label])
        rows = np.zeros((len(index), ROW_SIZE), np.int64)
        rows[:, :_OWN_LANES], rows[:, IS_COMMON] = quantise(own).reshape(-1, _OWN_LANES), is_common
        is_used = np.count_nonzero(rows, axis=1) > 0
        roles = quantise(labels @ of_labels * WORD_SCALE).reshape(-1, ROLE_COUNT)
        keys = list(compress(index, is_used))
        without_runs = Weights(keys, rows[is_used], roles, quantise(shapes + bias), aliases)
        seen = set().union(*(part.runs for part in parts))
        return _with_useful_runs(base, without_runs, words.class_of, seen)


def _learn(examples: Examples, first_label: int, options: GroupingOptions) -> Linear:
    if not (examples.targets < 0).any():
        raise InputError("the corpus joins none of the base model's words: it teaches no grouping")
    learner = Learner(examples, "svm", options.c, options.seed)
    with progress(f"Fitting to {np.count_nonzero(examples.targets):,} gaps", 2) as advance:
        learner.fit(advance=advance)
        own = learner.linear.coefficients[_FIRST_OWN:first_label].reshape(-1, _OWN_LANES)
        is_strong = np.abs(own).max(axis=1) > options.prune
        is_strong[0] = False  # it stands for the words that cannot be keys
        is_kept = np.ones(examples.width, bool)
        is_kept[_FIRST_OWN:first_label] = np.repeat(is_strong, _OWN_LANES)
        learner.keep_columns(is_kept)
        learner.fit(advance=advance)
    return learner.linear


def _with_useful_runs(
    base: Segmenter, weights: Weights, class_of: Mapping[str, int], seen: set[str]
) -> Weights:
    """A listed word that the corpus lacks is kept if it comes out whole only with its class."""

    def is_whole(words: list[str], trial: Weights) -> np.ndarray:
        segmenter = type(base)(model_of(base).with_sections(trial.pack()))
        return np.array([len(segmenter.spans(word)) == 1 for word in words], bool)

    runs = {word: class_of[word] for word in sorted(seen) if class_of.get(word)}
    unseen = [word for word, word_class in class_of.items() if word_class and word not in runs]
    weights = weights.with_lane(CLASS, runs)
    unseen = list(compress(unseen, ~is_whole(unseen, weights)))
    with_all = weights.with_lane(CLASS, {word: class_of[word] for word in unseen})
    useful = compress(unseen, is_whole(unseen, with_all))
    return weights.with_lane(CLASS, {word: class_of[word] for word in useful})


def _fine_words(
    base: Segmenter, corpus: Labelled, aliases: Mapping[int, int], index: dict[str, int]
) -> FineWords:
    is_edge = corpus.units.gap == CUT
    is_edge[np.searchsorted(corpus.units.start, np.ravel(base.spans(corpus.text)))] = True
    edges = np.flatnonzero(is_edge).astype(np.int32)
    keys = as_keys(_spelled(corpus, aliases, edges[:-1], edges[1:]))
    return FineWords(edges, np.array([index.setdefault(key, len(index)) for key in keys], np.int32))


def _spelled(
    corpus: Labelled, aliases: Mapping[int, int], starts: np.ndarray, ends: np.ndarray
) -> Iterator[str]:
    text = spell(apply_aliases(corpus.units.code, aliases))
    return map(text.__getitem__, map(slice, starts.tolist(), ends.tolist()))


def _are_common(
    index: Mapping[str, int],
    fine: Sequence[FineWords],
    lists: Sequence[WordList],
    aliases: Mapping[int, int],
) -> np.ndarray:
    listed = set(fold_words([entry.word for one in lists for entry in one.entries], aliases))
    counts = np.bincount(np.concatenate([words.numbers for words in fine]), minlength=len(index))
    is_common = (counts >= _LEAST_COUNT) | np.array([word in listed for word in index])
    is_common[0] = False
    return is_common


def _gaps(
    piece: Piece,
    fine: FineWords,
    is_common: np.ndarray,
    matches: np.ndarray,
    aliases: Mapping[int, int],
) -> Gaps:
    corpus, edges = piece.corpus, fine.edges
    kind = np.append(corpus.units.kind, SPACE).astype(np.int32)
    left_kind, right_kind = kind[edges - 1], kind[edges]
    is_apart = (APART >> left_kind | APART >> right_kind) & 1 == 1
    may_join = (corpus.units.gap[edges] != CUT) & ~is_apart
    is_example = may_join & ~corpus.is_unknown[edges]

    band = np.minimum(np.diff(edges) - 1, LONG)
    band[(band > 0) & ~is_common[fine.numbers]] = RARE
    left_band, right_band = np.pad(band, (1, 0)), np.pad(band, (0, 1))
    own = _FIRST_OWN + _OWN_LANES * fine.numbers
    sites = [
        (left_band * KIND_COUNT + left_kind) * SHAPE_COUNT + right_band * KIND_COUNT + right_kind,
        np.pad(own, (1, 0)) + BEFORE + right_band,
        np.pad(own, (0, 1)) + AFTER + left_band,
    ]

    runs = _as_runs(matches, edges, may_join)
    first, count, _ = runs.T
    return Gaps(
        np.stack(sites, axis=1).astype(np.int32),
        (is_example * np.where(corpus.is_cut[edges], 1, -1) * piece.weight).astype(np.float32),
        *roles_at_gaps(is_example, runs, _longest_first(runs)),
        set(_spelled(corpus, aliases, edges[first], edges[first + count])),
    )


def _as_runs(matches: np.ndarray, edges: np.ndarray, may_join: np.ndarray) -> np.ndarray:
    """The matches that are two or more words which may join, as rows of (word, count, class)."""
    word_at = np.full(edges[-1] + 1, -1)
    word_at[edges] = np.arange(len(edges))
    start, length, word_class = matches.T
    first, end = word_at[start], word_at[start + length]
    barriers_so_far = np.cumsum(~may_join)
    is_run = (first >= 0) & (end > first + 1) & (barriers_so_far[end - 1] == barriers_so_far[first])
    return np.stack([first, end - first, word_class], axis=1)[is_run]


def _longest_first(runs: np.ndarray) -> np.ndarray:
    """The runs on the path that takes the longest at each step, from left to right."""
    in_order = runs[np.lexsort((-runs[:, 1], runs[:, 0]))]
    taken, reached = [], 0
    for number, (first, count, _) in enumerate(in_order.tolist()):
        if first >= reached:
            taken.append(number)
            reached = first + count
    return in_order[taken]
