"""Trains the SVM on contingency features."""

import warnings

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.svm import LinearSVC

from spacy_ws.methods.aic._kernel import table_features
from spacy_ws.methods.aic.contingency import Contingency
from spacy_ws.methods.aic.options import AICOptions
from spacy_ws.storage.section import Section
from spacy_ws.support.errors import InputError
from spacy_ws.support.parallel import interruptible
from spacy_ws.support.progress import progress
from spacy_ws.training.data import TrainingData
from spacy_ws.training.descent import Linear
from spacy_ws.training.labelled import FOLDS, label_corpus

# A hundred weights are settled long before this, though every gap is still counted.
MOST_VECTORS = 250_000


def train(data: TrainingData, options: AICOptions) -> list[Section]:
    corpus = label_corpus(data.labelled(), data.rules)
    gaps = corpus.open_gaps()
    folds = corpus.folds()
    if len(np.unique(folds[gaps])) < 2:
        raise InputError("aic needs two sentences or more, as it counts out of fold")
    chosen = np.sort(np.random.default_rng(options.seed).permutation(gaps)[:MOST_VECTORS])
    chosen = chosen[np.argsort(folds[chosen], kind="stable")]

    with progress("Counting contingency tables", FOLDS) as advance:
        contingency, parts = Contingency(corpus), []
        for fold in np.unique(folds[chosen]):
            # Counted with its own fold, each gap's label would show in its table.
            contingency.count(gaps[folds[gaps] != fold])
            parts.append(
                vectors(contingency, chosen[folds[chosen] == fold], options.table == "2x4")
            )
            advance(1)
    with progress("Fitting the SVM"):
        matrix = np.concatenate(parts)
        mean, spread = matrix.mean(axis=0), matrix.std(axis=0) + 1e-3
        coefficients, bias = _fit_svm((matrix - mean) / spread, corpus.is_cut[chosen], options)
        weights = np.append(coefficients / spread, bias - coefficients @ (mean / spread))
    contingency.count(gaps)
    return [contingency.pack(weights)]


def _fit_svm(matrix: np.ndarray, is_cut: np.ndarray, options: AICOptions) -> Linear:
    """Its few dense features need a primal solver."""
    if is_cut.all() or not is_cut.any():
        return Linear(np.zeros(matrix.shape[1]), 1.0 if is_cut.all() else -1.0)
    svm = LinearSVC(C=options.c, dual=False, tol=1e-2, max_iter=100, random_state=options.seed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        interruptible(lambda: svm.fit(matrix, is_cut))
    return Linear(svm.coef_[0], float(svm.intercept_[0]))


def vectors(contingency: Contingency, gaps: np.ndarray, wide: bool) -> np.ndarray:
    parts = (table_features(cells, wide) for cells in contingency.cells(gaps))
    return np.hstack([np.frombuffer(part, np.float32).reshape(len(gaps), -1) for part in parts])
