"""Trains the SVM on contingency features."""

import numpy as np
from scipy import sparse

from spacy_ws.io.errors import InputError
from spacy_ws.io.progress import stage
from spacy_ws.methods.aic._kernel import table_features
from spacy_ws.methods.aic.contingency import Contingency
from spacy_ws.methods.aic.options import AICOptions
from spacy_ws.tables.section import Section
from spacy_ws.training.data import TrainingData
from spacy_ws.training.labelled import FOLDS, label_corpus
from spacy_ws.training.linear import Problem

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

    with stage("Counting contingency tables", FOLDS) as advance:
        contingency, parts = Contingency(corpus), []
        for fold in np.unique(folds[chosen]):
            # Counted with its own fold, each gap's label would show in its table.
            contingency.count(gaps[folds[gaps] != fold])
            parts.append(
                vectors(contingency, chosen[folds[chosen] == fold], options.table == "2x4")
            )
            advance(1)
    with stage("Fitting the SVM"):
        matrix = np.concatenate(parts)
        mean, spread = matrix.mean(axis=0), matrix.std(axis=0) + 1e-3
        problem = Problem(
            lambda rows: sparse.csr_matrix((matrix[rows] - mean) / spread),
            corpus.is_cut[chosen],
            "svm",
            options.c,
            options.seed,
            dual=False,
        )
        coefficients, bias = problem.fit(np.arange(len(chosen)))
        weights = np.append(coefficients / spread, bias - coefficients @ (mean / spread))
    contingency.count(gaps)
    return [contingency.pack(weights)]


def vectors(contingency: Contingency, gaps: np.ndarray, wide: bool) -> np.ndarray:
    parts = (table_features(cells, wide) for cells in contingency.cells(gaps))
    return np.hstack([np.frombuffer(part, np.float32).reshape(len(gaps), -1) for part in parts])
