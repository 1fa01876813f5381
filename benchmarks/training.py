"""Time and memory to train."""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import spacy_ws
from benchmarks import measure
from benchmarks.papers.grounding import shogi
from spacy_ws.files.corpora.corpus import Corpus


def train_once(method: str, corpus: Any, gold: Path, options: dict[str, Any]) -> list[Any]:
    train = spacy_ws.train
    start = time.perf_counter()
    segmenter = train(method, corpus, **options)
    seconds, megabytes = time.perf_counter() - start, measure.peak_megabytes()
    scores = spacy_ws.evaluate(segmenter, gold)
    return [round(seconds, 1), round(megabytes), 100 * scores["f1"]]


def write_shuffled_text(data: Path, path: Path, characters: int) -> None:
    """Real words in random order: more distinct n-grams than real text has, so a worst case."""
    words = [word for sentence in Corpus(data / measure.PEOPLES_DAILY) for word in sentence.words]
    rng = random.Random(0)
    with path.open("w", encoding="utf-8") as file:
        while characters > 0:
            characters -= file.write("".join(rng.choices(words, k=50)) + "\n")


def grounding_at_scale(data: Path) -> list[Any]:
    """The real pairs, repeated up to the paper's number, with Wikipedia text for vocabulary."""
    rows, filler = shogi(data), measure.speed_text(data, "ja")
    records = [dict(rows[k % len(rows)]) for k in range(33_151)]
    for k, record in enumerate(records):
        record["text"] += filler[k % len(filler)]
    start = time.perf_counter()
    spacy_ws.ground(records, "ja", dev=data / "shogi/segmented-dev.txt")
    return [len(records), round(time.perf_counter() - start), round(measure.peak_megabytes())]


def discoveries(data: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "commentary.txt")
        path.write_text("".join(f"{row['text']}\n" for row in shogi(data)), "utf-8")
        print("\n## Discovered in Shogi commentary\n", flush=True)
        command = ["discover", str(path), "-m", "ja", "--top", "10"]
        subprocess.run([sys.executable, "-m", "spacy_ws", *command], check=True)


def run(data: Path) -> None:
    daily, pku = data / measure.PEOPLES_DAILY, data / measure.PKU_TEST
    lists = [data / "zh/cedict.txt", measure.package_file("jieba", "dict.txt")]
    runs: list[tuple[str, str, Any, Path, dict[str, Any]]] = [
        ("pointwise", "pointwise", daily, pku, {}),
        ("pointwise, word lists", "pointwise", daily, pku, {"dictionaries": lists}),
    ]
    with tempfile.TemporaryDirectory() as folder:
        for millions in (2, 20):
            path = Path(folder, f"{millions}.txt")
            write_shuffled_text(data, path, millions * 1_000_000)
            for flag, refine in ((" --no-refine", False), ("", True)):
                label = f"nvbe{flag}, {millions} M shuffled characters"
                runs.append((label, "nvbe", path, pku, {"refine": refine}))
        measure.print_table(
            "Training on People's Daily and testing on PKU, unless marked",
            ["Run", "Seconds", "Peak MB", "F1"],
            ([label, *measure.in_fresh_process(train_once, *run)] for label, *run in runs),
        )
    discoveries(data)
    row = measure.in_fresh_process(grounding_at_scale, data)
    measure.print_table("Grounding with a dev set", ["Pairs", "Seconds", "Peak MB"], [row])
