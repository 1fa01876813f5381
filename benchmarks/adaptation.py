"""Corrections on Shogi commentary, and the calibration of probabilities."""

import time
from pathlib import Path
from typing import Any

import numpy as np

import spacy_ws
from benchmarks import measure
from spacy_ws.evaluation.evaluate import predict
from spacy_ws.evaluation.significance import paired_bootstrap
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.sentence import Sentence

FOLDS = 5


def folds(sentences: list[Sentence]) -> list[tuple[list[Sentence], list[Sentence]]]:
    return [
        ([s for i, s in enumerate(sentences) if i % FOLDS != k], sentences[k::FOLDS])
        for k in range(FOLDS)
    ]


def against_base(name: str, pairs: list[Any], base: Any, sentences: list[Sentence]) -> list[Any]:
    held_out = [sentence for _, part in folds(sentences) for sentence in part]
    test = paired_bootstrap(pairs, predict(base, held_out))
    low, high = test["interval"]
    gain = 100 * test["difference"]
    return [name, 100 * test["f1"] + gain, f"{gain:+.2f} ({100 * low:+.2f} to {100 * high:+.2f})"]


def calibration(model: str, gold: Path) -> list[Any]:
    segmenter: Any = spacy_ws.load(model)
    gaps = []
    for sentence in Corpus(gold):
        cuts = {edge for span in sentence.spans() for edge in span}
        chances = enumerate(segmenter.probabilities(sentence.text), 1)
        gaps += [(max(p, 1 - p), (p > 0.5) == (at in cuts)) for at, p in chances if 0 < p < 1]
    sure, right = np.array(gaps).T
    bands = np.digitize(sure, [0.8, 0.95, 0.99])
    means = ((sure[bands == k].mean(), right[bands == k].mean()) for k in range(4))
    return [model, *(f"{said:.3f} / {found:.3f}" for said, found in means)]


def run(data: Path) -> None:
    measure.print_table(
        "Stated confidence / share right, on each model's test set",
        ["Model", "0.5-0.8", "0.8-0.95", "0.95-0.99", "0.99-1"],
        (calibration(model, data / test) for model, test in measure.OWN_TESTS.items()),
    )
    base: Any = spacy_ws.load("ja")
    sentences = list(Corpus(data / "shogi/segmented-dev.txt"))

    def on_gsd(segmenter: Any) -> float:
        return 100 * spacy_ws.evaluate(segmenter, data / measure.OWN_TESTS["ja"])["f1"]

    rows = [["Bundled ja", 100 * spacy_ws.evaluate(base, sentences)["f1"], "", on_gsd(base)]]
    pairs = []
    for rest, part in folds(sentences):
        pairs += predict(spacy_ws.train("pointwise", rest, base=base), part)
    start = time.perf_counter()
    adapted = spacy_ws.train("pointwise", sentences, base=base)
    label = f"Corrections ({time.perf_counter() - start:.0f} s)"
    rows.append([*against_base(label, pairs, base, sentences), on_gsd(adapted)])

    header = ["Model", "Shogi F1", "Gain (95% interval)", "GSD test F1"]
    measure.print_table(f"Shogi commentary, {FOLDS}-fold cross-validation", header, rows)
