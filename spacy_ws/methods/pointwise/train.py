"""Trains a pointwise model."""

from typing import Any

from spacy_ws.core.errors import InputError
from spacy_ws.core.labelled import label_corpus
from spacy_ws.core.progress import stage
from spacy_ws.core.vocabulary import character_aliases
from spacy_ws.methods.catalogue import ModelSpec, load
from spacy_ws.methods.linear import check_classifier
from spacy_ws.methods.pointwise import adapt
from spacy_ws.methods.pointwise.fitting import DEFAULT_PRUNE, PointwiseFit
from spacy_ws.methods.pointwise.segmenter import require_pointwise
from spacy_ws.methods.training_data import Learned, TrainingData


def train(
    data: TrainingData,
    *,
    base: Any = (),
    dictionaries: Any = (),
    variants: Any = (),
    classifier: str = "svm",
    c: float | None = None,
    prune: float = DEFAULT_PRUNE,
    seed: int = 0,
) -> Learned:
    check_classifier(classifier, c)
    if base:
        if variants:
            raise InputError("variants cannot be added to a base model; it keeps its own")
        return _adapt(data, base, dictionaries, c or adapt.DEFAULT_C, seed)
    corpus = label_corpus(data.labelled(partial=True), data.rules)
    word_lists = data.word_lists(dictionaries)
    aliases = character_aliases(data.variants(variants))
    fit = PointwiseFit(corpus, word_lists, aliases, classifier, c, seed)
    weights = fit.weights(prune)
    with stage("Packing the model"):
        return Learned({"slope": fit.slope}, weights.pack())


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
