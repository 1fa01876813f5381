"""Corrections and symbol grounding on Shogi commentary, and the calibration of probabilities."""

import json
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

import spacy_ws
from benchmarks import measure
from benchmarks.peers import TESTS
from spacy_ws.corpora.corpus import Corpus
from spacy_ws.corpora.lines import Decoding
from spacy_ws.corpora.sentence import Sentence
from spacy_ws.evaluation.evaluate import predict
from spacy_ws.evaluation.significance import paired_bootstrap
from spacy_ws.grounding.candidates import Candidates, sample_candidates
from spacy_ws.grounding.pairs import read_pairs
from spacy_ws.grounding.selection import PERCENTS, DevSet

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


def grounded(
    base: Any, candidates: Candidates, scores: Mapping[str, np.ndarray], sentences: list[Sentence]
) -> tuple[list[Any], list[Any]]:
    """Each fold's predictions with terms chosen on the other folds; and those chosen on all."""

    def choose(dev: list[Sentence]) -> list[Any]:
        function, percent = DevSet(base, dev).choose(candidates, scores, PERCENTS)
        return candidates.top(scores[function], percent)

    pairs = [p for rest, part in folds(sentences) for p in DevSet(base, part).predict(choose(rest))]
    return pairs, choose(sentences)


def ground_at_scale(data: Path) -> list[Any]:
    """The real pairs, repeated up to the paper's number, with Wikipedia text for vocabulary."""
    rows = list(map(json.loads, (data / "shogi/pairs.jsonl").read_text("utf-8").splitlines()))
    filler = measure.speed_text(data, "ja")
    records = [dict(rows[k % len(rows)]) for k in range(33_151)]
    for k, record in enumerate(records):
        record["text"] += filler[k % len(filler)]
    start = time.perf_counter()
    spacy_ws.ground(records, "ja")
    return [len(records), round(time.perf_counter() - start), round(measure.peak_megabytes())]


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
        "Stated confidence / share right, on the GSD tests",
        ["Model", "0.5-0.8", "0.8-0.95", "0.95-0.99", "0.99-1"],
        (calibration(model, data / tests[0]) for model, tests in TESTS.items()),
    )
    base: Any = spacy_ws.load("ja")
    sentences = list(Corpus(data / "shogi/segmented-dev.txt"))

    def on_gsd(segmenter: Any) -> float:
        return 100 * spacy_ws.evaluate(segmenter, data / TESTS["ja"][0])["f1"]

    rows = [["Bundled ja", 100 * spacy_ws.evaluate(base, sentences)["f1"], "", on_gsd(base)]]
    pairs = []
    for rest, part in folds(sentences):
        pairs += predict(spacy_ws.train("pointwise", rest, base=base), part)
    start = time.perf_counter()
    adapted = spacy_ws.train("pointwise", sentences, base=base)
    label = f"Corrections ({time.perf_counter() - start:.0f} s)"
    rows.append([*against_base(label, pairs, base, sentences), on_gsd(adapted)])

    candidates = sample_candidates(read_pairs(data / "shogi/pairs.jsonl", Decoding()), base, 0)
    order = np.random.default_rng(0).permutation(candidates.states.shape[0])
    for name, scores in {
        "Grounding": candidates.scores(0),
        "Control: frequency alone": {"count": candidates.counts},
        "Control: positions shuffled": candidates._replace(states=candidates.states[order]).scores(
            0
        ),
    }.items():
        pairs, terms = grounded(base, candidates, scores, sentences)
        updated = spacy_ws.train("pointwise", base=base, dictionaries=[[t.word for t in terms]])
        label = f"{name} ({len(terms)} terms)"
        rows.append([*against_base(label, pairs, base, sentences), on_gsd(updated)])
    header = ["Model", "Shogi F1", "Gain (95% interval)", "GSD test F1"]
    measure.print_table(f"Shogi commentary, {FOLDS}-fold cross-validation", header, rows)
    header = ["Pairs", "Seconds", "Peak MB"]
    measure.print_table(
        "Grounding at scale", header, [measure.in_fresh_process(ground_at_scale, data)]
    )
