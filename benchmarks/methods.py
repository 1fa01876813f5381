"""The five methods on the same data: accuracy, speed, size and training time."""

import time
from pathlib import Path
from typing import Any

import spacy_ws
from benchmarks import measure, tools


def compare(
    title: str,
    runs: dict[str, tuple[str, Any, dict[str, Any]]],
    gold: Path,
    texts: list[str],
    peer: str,
) -> None:
    segmenters, seconds = {}, {}
    for name, (method, corpus, options) in runs.items():
        start = time.perf_counter()
        segmenters[name] = spacy_ws.train(method, corpus, **options)
        seconds[name] = round(time.perf_counter() - start)
    calls = {name: segmenter.segment for name, segmenter in segmenters.items()}
    speeds = measure.characters_per_second({peer: getattr(tools, peer)(), **calls}, texts, 5)
    rows = []
    for name, segmenter in segmenters.items():
        scores = spacy_ws.evaluate(segmenter, gold)
        size = round(len(segmenter.to_bytes()) / 1e6, 1)
        accuracy = [100 * scores["f1"], 100 * scores["boundary_f1"]]
        rows.append([name, *accuracy, speeds[name] / speeds[peer], str(size), seconds[name]])
    header = ["Method", "F1", "Boundary F1", f"Speed × {peer}", "File MB", "Training s"]
    measure.print_table(title, header, rows)


def run(data: Path) -> None:
    daily, raw_test = (
        data / measure.PEOPLES_DAILY,
        data / "bakeoff/icwb2-data/testing/pku_test.utf8",
    )
    runs: dict[str, tuple[str, Any, dict[str, Any]]] = {
        "pointwise": ("pointwise", daily, {}),
        "lattice": ("lattice", daily, {}),
        "lm": ("lm", daily, {}),
        "lm --order 1": ("lm", daily, {"order": 1}),
        "aic": ("aic", daily, {}),
        "nvbe": ("nvbe", [daily, raw_test], {}),
    }
    # Timed on text that no model was trained on.
    texts = raw_test.read_text("utf-8").replace("。", "。\n").split()
    compare("People's Daily, tested on PKU", runs, data / measure.PKU_TEST, texts, "rjieba")

    texts = measure.speed_text(data, "ja")
    gsd, unidic = data / "ja/gsd-train.conllu", {"dictionaries": data / "ja/unidic.tsv"}
    runs = {method: (method, gsd, unidic) for method in ("pointwise", "lattice")}
    compare("ja GSD with UniDic", runs, data / "ja/gsd-test.conllu", texts, "fugashi")
