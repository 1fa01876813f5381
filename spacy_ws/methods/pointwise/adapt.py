"""Adapts a trained model to new labels and words, without the corpus that it came from."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.methods.pointwise.features import gram_lanes, kind_lanes
from spacy_ws.methods.pointwise.ngrams import Ngrams
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.methods.pointwise.weights import Weights
from spacy_ws.storage.trie import find_all, make_trie
from spacy_ws.support.errors import InputError
from spacy_ws.text.characters import SCORE_SCALE
from spacy_ws.training.labelled import Labelled, label_corpus
from spacy_ws.training.vocabulary import apply_aliases, corpus_words, fold_words
from spacy_ws.training.word_classes import LONGEST_CLASS, check_class_count

DEFAULT_C = 1.0
REHEARSAL_WEIGHT = 0.3
REHEARSAL_WORDS = 60_000
TERM_COST = 18  # that of a word which makes up about 1 in 10,000
TERM_BOOST = 0.25


def with_terms(weights: Weights, terms: Iterable[str]) -> Weights:
    """Give each term a class like those of the model's own fairly common words."""
    sizes = np.arange(1, LONGEST_CLASS + 1)
    first_new = len(weights.costs)
    class_of = {
        key: first_new + min(len(key), LONGEST_CLASS) - 1
        for key in fold_words(list(terms), weights.aliases)
        if key and weights.costs[weights.class_of.get(key, 0)] > TERM_COST
    }
    if not class_of:
        return weights
    check_class_count(first_new + len(sizes))
    return replace(
        weights,
        class_of={**weights.class_of, **class_of},
        roles=np.vstack([weights.roles, *(_term_roles(weights, size) for size in sizes.tolist())]),
        lengths=np.append(weights.lengths, sizes).astype(np.uint8),
        costs=np.append(weights.costs, [TERM_COST] * len(sizes)).astype(np.uint8),
    )


def _term_roles(weights: Weights, size: int) -> np.ndarray:
    """The mean weights of the fifth of classes that hold a word together most firmly."""
    roles = weights.roles[1:][weights.lengths[1:] == size]
    firmness = roles @ np.array([1, -2, 1, 1, -2, 1])
    typical = roles[firmness >= np.quantile(firmness, 0.8)].mean(axis=0) if len(roles) else 0
    return typical + TERM_BOOST * np.array([0, 0, 0, 1, -2, 1])


def adapt(
    base: PointwiseSegmenter,
    fixes: Sequence[tuple[Sentence, float]],
    terms: Sequence[str],
    rules: bool,
    c: float = DEFAULT_C,
    seed: int = 0,
) -> Weights:
    """Add `terms` and the words of the weighted `fixes`, and correct the n-gram weights."""
    original = Weights.of(base)
    weights = with_terms(original, terms)
    if not fixes:
        return weights
    rehearsal = _rehearsal(original, seed)
    corpus = label_corpus([*(sentence for sentence, _ in fixes), *rehearsal], rules)
    first_rehearsed = corpus.sentence_starts[len(fixes)] if rehearsal else len(corpus.is_cut)
    gaps = corpus.open_gaps()
    is_fix = gaps < first_rehearsed
    if not is_fix.any():
        raise InputError("the corrections label no gap; replace each ? with | or -")

    scores = with_terms(Weights.of(base, within=corpus.text), terms).scores(corpus.text)[gaps]
    signs = np.where(np.where(is_fix, corpus.is_cut[gaps], scores > 0), 1.0, -1.0)
    # A fix asks for a full margin. Rehearsed text asks only to keep the margin that it has.
    wanted = np.where(is_fix, 1, np.minimum(np.abs(scores), 1)) - signs * scores
    codes = apply_aliases(corpus.units.code, weights.aliases)
    characters, kinds = Ngrams([codes]), Ngrams([corpus.units.kind])
    blocks = [characters.matrix(codes, gaps), kinds.matrix(corpus.units.kind, gaps)]
    importance = np.array([weight for _, weight in fixes] + [REHEARSAL_WEIGHT] * len(rehearsal))
    sentence_of = np.searchsorted(corpus.sentence_starts, np.arange(len(corpus.is_cut)), "right")
    importance = importance[sentence_of - 1]  # for each gap
    change = _fit_change(
        sparse.hstack(blocks, format="csr"), is_fix, signs, wanted, c * importance[gaps]
    )

    grams = dict(weights.grams)
    for key, lanes in gram_lanes(characters, change[: characters.width]).items():
        grams[key] = grams.get(key, 0) + lanes
    new_kinds = weights.kinds + kind_lanes(kinds, change[characters.width :])
    adapted = replace(weights, grams=grams, kinds=new_kinds)
    return with_terms(adapted, _new_words(corpus, first_rehearsed, importance, weights))


def _rehearsal(weights: Weights, seed: int) -> list[Sentence]:
    """Stands in for the lost corpus: the model's own words, drawn by their frequency."""
    words = list(weights.class_of)
    if not words:
        return []
    chances = np.exp(-0.5 * weights.costs[list(weights.class_of.values())])
    drawn = np.random.default_rng(seed).choice(
        len(words), REHEARSAL_WORDS, p=chances / chances.sum()
    )
    return [Sentence.from_words(words[k] for k in row) for row in drawn.reshape(-1, 25).tolist()]


def _fit_change(
    matrix: sparse.csr_matrix,
    is_fix: np.ndarray,
    signs: np.ndarray,
    wanted: np.ndarray,
    importance: np.ndarray,
) -> np.ndarray:
    """A squared-hinge SVM with a margin for each row, which scikit-learn cannot express.

    Only features that occur in a fix may change.
    """
    columns = np.unique(matrix[is_fix].indices)
    signed = (sparse.diags(signs) @ matrix[:, columns]).tocsr()

    def loss(change: np.ndarray) -> tuple[float, np.ndarray]:
        short = np.maximum(wanted - signed @ change, 0)
        weighted = importance * short
        return change @ change / 2 + weighted @ short, change - 2 * (signed.T @ weighted)

    result = minimize(
        loss, np.zeros(len(columns)), jac=True, method="L-BFGS-B", options={"maxiter": 200}
    )
    change = np.zeros(matrix.shape[1])
    change[columns] = np.where(np.abs(result.x) > 0.5 / SCORE_SCALE, result.x, 0)
    return change


def _new_words(corpus: Labelled, end: int, importance: np.ndarray, weights: Weights) -> list[str]:
    """The words of the fixes, but for any that weightier fixes cut into pieces."""
    index: dict[str, int] = {}
    numbers, starts = corpus_words(corpus, weights.aliases, index)
    words, heaviest = list(index), np.zeros(len(index))
    np.maximum.at(heaviest, numbers[starts < end], importance[starts[starts < end]])
    trie = make_trie({word: number + 1 for word, number in index.items()}, weights.aliases)
    start, length, value = find_all(trie, corpus.text)
    is_run = (start < end) & corpus.is_cut[start] & corpus.is_cut[start + length]
    heaviest[value[is_run & (importance[start] > heaviest[value - 1])] - 1] = 0
    fixed = (words[number] for number in np.flatnonzero(heaviest))
    return [word for word in fixed if len(word) > 1 and word not in weights.class_of]
