"""Time and memory to train, and nVBE's accuracy on the Bakeoff corpora."""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import spacy_ws
from benchmarks import measure
from benchmarks.grounding import shogi
from spacy_ws.files.corpora.corpus import Corpus


def train_once(method: str, corpus: Any, gold: Path, options: dict[str, Any]) -> list[Any]:
    train = spacy_ws.train
    start = time.perf_counter()
    segmenter = train(method, corpus, **options)
    seconds, megabytes = time.perf_counter() - start, measure.peak_megabytes()
    scores = spacy_ws.evaluate(segmenter, gold)
    by_length = [100 * scores["f1_by_length"][length] for length in "123"]
    return [round(seconds, 1), round(megabytes), 100 * scores["f1"], *by_length]


def write_shuffled_text(data: Path, path: Path, characters: int) -> None:
    """Real words in random order: more distinct n-grams than real text has, so a worst case."""
    words = [word for sentence in Corpus(data / measure.PEOPLES_DAILY) for word in sentence.words]
    rng = random.Random(0)
    with path.open("w", encoding="utf-8") as file:
        while characters > 0:
            characters -= file.write("".join(rng.choices(words, k=50)) + "\n")


def discoveries(data: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "commentary.txt")
        path.write_text("".join(f"{row['text']}\n" for row in shogi(data)), "utf-8")
        print("\n## Discovered in Shogi commentary\n", flush=True)
        command = ["discover", str(path), "-m", "ja", "--top", "10"]
        subprocess.run([sys.executable, "-m", "spacy_ws", *command], check=True)


def run(data: Path) -> None:
    daily, pku = data / measure.PEOPLES_DAILY, data / measure.PKU_TEST
    bakeoff = data / "bakeoff/icwb2-data"
    lists = [data / "zh/cedict.txt", measure.package_file("jieba", "dict.txt")]
    raw = [daily, bakeoff / "testing/pku_test.utf8"]
    runs: list[tuple[str, str, Any, Path, dict[str, Any]]] = [
        ("pointwise", "pointwise", daily, pku, {}),
        ("pointwise, word lists", "pointwise", daily, pku, {"dictionaries": lists}),
        ("lm --order 1", "lm", daily, pku, {"order": 1}),
        ("lm", "lm", daily, pku, {}),
        ("lm, jieba's counts alone", "lm", [], pku, {"counts": lists[1]}),
        ("nvbe", "nvbe", raw, pku, {}),
        ("nvbe --no-refine", "nvbe", raw, pku, {"refine": False}),
        ("nvbe --no-refine --no-numerals", "nvbe", raw, pku, {"refine": False, "numerals": False}),
        ("nvbe --paper", "nvbe", raw, pku, {"paper": True}),
        ("nvbe --paper --setting 3", "nvbe", raw, pku, {"paper": True, "setting": 3}),
        ("nvbe --paper --baseline", "nvbe", raw, pku, {"paper": True, "baseline": True}),
    ]
    for name in ("msr", "cityu", "as"):
        gold = next(bakeoff.glob(f"gold/{name}_test*_gold.utf8"))
        text = bakeoff / f"testing/{name}_test.utf8"
        runs.append((f"nvbe, {name.upper()} from its test text alone", "nvbe", text, gold, {}))
    with tempfile.TemporaryDirectory() as folder:
        for millions in (2, 20):
            path = Path(folder, f"{millions}.txt")
            write_shuffled_text(data, path, millions * 1_000_000)
            for flag, refine in ((" --no-refine", False), ("", True)):
                label = f"nvbe{flag}, {millions} M shuffled characters"
                runs.append((label, "nvbe", path, pku, {"refine": refine}))
        measure.print_table(
            "Training on People's Daily and testing on PKU, unless marked",
            ["Run", "Seconds", "Peak MB", "F1", "Length 1", "Length 2", "Length 3"],
            ([label, *measure.in_fresh_process(train_once, *run)] for label, *run in runs),
        )
    discoveries(data)
