"""Timing, memory and table helpers."""

import multiprocessing
import random
import re
import subprocess
import sys
import time
from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import distribution
from itertools import accumulate
from pathlib import Path
from typing import Any

from spacy_ws.evaluation.alignment import align
from spacy_ws.evaluation.scores import score
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.lines import Decoding, read_blocks
from spacy_ws.files.sources import find_sources

PEOPLES_DAILY = "bakeoff/peoples-daily-199801.txt"
PKU_TEST = "bakeoff/icwb2-data/gold/pku_test_gold.utf8"
OWN_TESTS = {
    "ja": "ja/gsd-test.conllu",
    "zh": "zh/gsdsimp-test.conllu",
    "th": "th/tud-test.conllu.xz",
}
BAKEOFF = {
    name.split("_")[0].upper(): f"bakeoff/icwb2-data/gold/{name}_gold.utf8"
    for name in ("pku_test", "msr_test", "cityu_test", "as_testing")
}


def package_file(package: str, name: str) -> Path:
    return Path(str(distribution(package).locate_file(f"{package}/{name}")))


def speed_text(data: Path, language: str) -> list[str]:
    """About 400,000 characters of real sentences, far more than fits in a cache."""
    if language == "ja":
        return [sentence.text for sentence in Corpus(data / "ja/wac-train.conllu")]
    if language == "th":
        return [sentence.text for sentence in Corpus(data / "th/tud-train.conllu.xz")]
    paragraphs = (sentence.text for sentence in Corpus(data / PEOPLES_DAILY))
    return [s for text in paragraphs for s in re.findall("[^。！？]+[。！？]?", text)][:10_000]


def raw_lines(files: Path) -> list[str]:
    """In a fixed random order."""
    blocks = (block for source in find_sources(files) for block in read_blocks(source, Decoding()))
    lines = [line for line in "".join(blocks).split("\n") if line.strip()]
    random.Random(0).shuffle(lines)
    return lines


def first_characters(texts: list[str], count: int) -> list[str]:
    return texts[: bisect_right(list(accumulate(map(len, texts))), count)]


def best_seconds(jobs: Mapping[str, Callable[[], Any]], rounds: int = 7) -> dict[str, float]:
    """The best time of each job. They take turns, so that a noisy spell hits them all."""
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(rounds):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def characters_per_second(
    tools: Mapping[str, Callable[[str], Any]], texts: Sequence[str], rounds: int = 7
) -> dict[str, float]:
    def job(segment: Callable[[str], Any]) -> Callable[[], None]:
        def run() -> None:
            for text in texts:
                segment(text)

        return run

    seconds = best_seconds({name: job(tool) for name, tool in tools.items()}, rounds)
    return {name: sum(map(len, texts)) / taken for name, taken in seconds.items()}


def scores(segment: Callable[[str], Any], gold: Sequence[Sentence]) -> dict[str, Any]:
    predicted = [Sentence.from_words(map(str, segment(sentence.text))) for sentence in gold]
    return score(align(gold, predicted))


def word_f1(segment: Callable[[str], Any], gold_path: Path) -> float:
    return 100 * scores(segment, list(Corpus(gold_path)))["f1"]


def in_fresh_process(function: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def peak_megabytes(process: int | str = "self") -> float:
    """Linux only. Unlike getrusage, this does not inherit the parent's peak."""
    status = Path(f"/proc/{process}/status").read_text()
    peak = re.search(r"VmHWM:\s*(\d+)", status)  # absent once a process has ended
    return int(peak[1]) / 1024 if peak else 0.0


def seconds_and_peak(*arguments: str) -> list[Any]:
    """Of the command, with these arguments."""
    command = [sys.executable, "-m", "spacy_ws", *arguments]
    start, peak = time.perf_counter(), 0.0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, peak_megabytes(process.pid))
            time.sleep(0.02)
    if process.returncode:
        raise SystemExit(f"spacy-ws {arguments[0]} failed")
    return [round(time.perf_counter() - start, 1), round(peak)]


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        cells = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)
