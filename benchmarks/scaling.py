"""Time and memory on hostile input and over many calls."""

import random
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import spacy_ws
from benchmarks import measure, tools
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.lines import Decoding
from spacy_ws.files.word_lists.loading import read_word_list
from spacy_ws.methods.classes import METHODS

Loader = Callable[[], tools.Segment]
SIZE = 100_000
COLUMNS = [
    f"{text}: {measured}"
    for text in ("Real text", "Worst text")
    for measured in ("growth in time", "µs a character", "bytes a character")
]
RUNS = {
    "one character": "あ",
    "Katakana": "アイスクリームコーン",
    "digits": "1",
    "combining marks": "\u0301",
    "near-miss URLs": "http:/a.www.1://(",
    "near-miss addresses": "a.b+c@@1-",
    "near-miss domains": "www.1-",
}


class Growth(NamedTuple):
    time_multiple: float  # for ten times the text
    microseconds: float  # for each character
    size: float  # in bytes, likewise


def grow(load: Loader, pattern: str, size: int, rounds: int) -> Growth:
    call = load()
    small, large = ((pattern * (n // len(pattern) + 1))[:n] for n in (size, 10 * size))
    call(small[:100])
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = measure.peak_megabytes()
    seconds = measure.best_seconds(
        {"small": lambda: call(small), "large": lambda: call(large)}, rounds
    )
    gained = (measure.peak_megabytes() - before) * 2**20 / len(large)
    return Growth(seconds["large"] / seconds["small"], 1e6 * seconds["large"] / len(large), gained)


def many_calls(path: str, texts: list[str]) -> float:
    """Megabytes gained over a million calls, after a first pass."""
    segment = spacy_ws.load(path).segment
    for text in texts:
        segment(text)
    Path("/proc/self/clear_refs").write_text("5")
    before = measure.peak_megabytes()
    for call in range(1_000_000):
        segment(texts[call % len(texts)])
    return measure.peak_megabytes() - before


def huge_line(text: str) -> list[Any]:
    line = text * (100_000_000 // len(text.encode()))
    start = time.perf_counter()
    spacy_ws.load("ja").segment(line)
    return [round(time.perf_counter() - start, 1), round(measure.peak_megabytes())]


def patterns(data: Path, language: str = "ja") -> dict[str, str]:
    loanwords = [e.word for e in read_word_list(data / "katakana/pairs.tsv", Decoding()).entries]
    random.Random(0).shuffle(loanwords)
    real = "".join(measure.speed_text(data, language))
    return {"real text": real, **RUNS, "loanwords": "".join(loanwords)}


def real_and_worst(load: Loader, texts: dict[str, str], size: int, rounds: int) -> list[str]:
    found = {
        name: measure.in_fresh_process(grow, load, text, size, rounds)
        for name, text in texts.items()
    }
    real, worst = found["real text"], Growth(*map(max, zip(*found.values(), strict=True)))
    return [
        f"{one:.{n}f}" for text in (real, worst) for one, n in zip(text, (1, 2, 0), strict=True)
    ]


def run(data: Path) -> None:
    texts = measure.speed_text(data, "ja")
    row = measure.in_fresh_process(huge_line, "".join(texts))
    measure.print_table("ja on one line of 100 MB", ["Seconds", "Peak MB"], [row])

    hostile = patterns(data)
    corpus = list(Corpus(data / "ja/gsd-train.conllu"))[:2000]
    projection = {
        "transliterations": data / "katakana/pairs.tsv",
        "english_counts": measure.package_file("wordsegment", "unigrams.txt"),
    }
    models = {
        **{method: (method, {}) for method in METHODS},
        "lattice + LM-P": ("lattice", projection),
    }
    short = [text[:12] for text in texts]
    with tempfile.TemporaryDirectory() as folder:

        def measured(name: str) -> list[Any]:
            path = str(Path(folder, "model.sws"))
            spacy_ws.train(models[name][0], corpus, **models[name][1]).save(path)
            cells = real_and_worst(partial(tools.ours, path), hostile, SIZE, 3)
            return [name, *cells, measure.in_fresh_process(many_calls, path, short)]

        header = ["Method", *COLUMNS]
        title = f"One line of {10 * SIZE:,} characters against one of {SIZE:,}"
        measure.print_table(title, [*header, "MB gained in a million calls"], map(measured, models))
