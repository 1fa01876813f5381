"""Trains a pointwise model."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from spacy_ws.core.errors import InputError
from spacy_ws.core.labelled import Labelled, label_corpus
from spacy_ws.core.progress import stage
from spacy_ws.core.vocabulary import character_aliases
from spacy_ws.corpora.word_lists import WordList
from spacy_ws.methods.catalogue import ModelSpec, load
from spacy_ws.methods.linear import Problem, calibrate, check_classifier
from spacy_ws.methods.pointwise import adapt
from spacy_ws.methods.pointwise.features import Features
from spacy_ws.methods.pointwise.lexicon import FOLDS, build_lexicon
from spacy_ws.methods.pointwise.segmenter import require_pointwise
from spacy_ws.methods.pointwise.weights import Weights
from spacy_ws.methods.training import Learned, TrainingData

DEFAULT_C = {"svm": 0.05, "logistic": 1.0}


def train(
    data: TrainingData,
    *,
    base: Any = (),
    dictionaries: Any = (),
    variants: Any = (),
    classifier: str = "svm",
    c: float | None = None,
    prune: float = 0.03,
    seed: int = 0,
) -> Learned:
    check_classifier(classifier, DEFAULT_C["svm"] if c is None else c)
    if base:
        if variants:
            raise InputError("variants cannot be added to a base model; it keeps its own")
        return _adapt(data, base, dictionaries, c or adapt.DEFAULT_C, seed)
    corpus = label_corpus(data.labelled(partial=True), data.rules)
    word_lists = data.word_lists(dictionaries)
    aliases = character_aliases(data.variants(variants))
    weights, slope = fit_weights(
        corpus, word_lists, aliases, classifier, c or DEFAULT_C[classifier], prune, seed
    )
    with stage("Packing the model"):
        return Learned({"slope": slope}, weights.pack())


def _adapt(data: TrainingData, base: ModelSpec, dictionaries: Any, c: float, seed: int) -> Learned:
    segmenter = require_pointwise(load(base), "adapting")
    data.inherit(segmenter)
    fixes = data.labelled(partial=True) if data.has_corpus() or not dictionaries else []
    terms = [entry.word for words in data.word_lists(dictionaries) for entry in words.entries]
    with stage("Adapting the model"):
        weights = adapt.adapt(segmenter, fixes, terms, data.rules, c, seed)
        # The base's own tables supply its user words.
        return Learned(
            dict(segmenter._model.parameters), {**segmenter._model.tables, **weights.pack()}
        )


def fit_weights(
    corpus: Labelled,
    word_lists: Sequence[WordList],
    aliases: Mapping[int, int],
    classifier: str,
    c: float,
    prune: float,
    seed: int,
) -> tuple[Weights, float]:
    """The float model, and the slope that turns its scores into probabilities."""
    with stage("Extracting features"):
        features = Features(corpus, build_lexicon(corpus, word_lists, aliases), aliases)
    problem = Problem(features.matrix, corpus.is_cut, classifier, c, seed)
    gaps = corpus.open_gaps()

    with stage("Fitting a draft, and calibrating it on held-out text"):
        is_held_out = corpus.folds(FOLDS)[gaps] == FOLDS // 2
        rest, held_out = gaps[~is_held_out], gaps[is_held_out]
        if len(rest) == 0 or len(held_out) == 0:
            rest = held_out = gaps
        sample = np.random.default_rng(seed).permutation(rest)[: problem.capacity(gaps)]
        linear = problem.fit(np.sort(sample))
        slope = calibrate(problem.margins(linear, held_out))
    with stage(f"Fitting to {len(gaps):,} gaps"):
        linear = problem.fit(problem.hardest(linear, gaps))
    with stage("Dropping weak n-grams and fitting again"):
        columns = features.strong_columns(linear.coefficients, prune)
        linear = problem.fit(problem.hardest(linear, gaps), columns)
    return features.weights(*linear), slope
