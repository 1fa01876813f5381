"""The command in wall time, beside MeCab's: its formats, its start, and two cores against one."""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow as pa

import spacy_ws
from benchmarks import measure
from spacy_ws.engine.fields import MODES

FICTION = "ja/raw/fiction.txt.xz"
FIELDS = "--fields pos,tag,lemma,reading"
BESIDE_MECAB = ["", "--mode index", f"--format jsonl {FIELDS}", f"--format conllu {FIELDS}"]
OTHERS = [
    "--terms",
    "--sentences",
    "--detect-language",
    "--entities",
    "--romanize",
    "--format ruby",
    f"--format conllu {FIELDS} --sentences --entities",
    *(f"--column text --format {kind}" for kind in ("csv", "jsonl", "parquet", "xlsx")),
    f"--column text {FIELDS}",
]


def call(command: list[Any], cores: int = 2) -> Callable[[], Any]:
    own = sorted(os.sched_getaffinity(0))[:cores]
    pinned = ["taskset", "-c", ",".join(map(str, own))] if cores == 1 else []
    return partial(subprocess.run, [*pinned, *command], stdout=subprocess.DEVNULL, check=True)


def segment(path: Path, options: str = "", model: str = "ja") -> list[Any]:
    source = path.with_suffix(".csv") if "--column" in options else path
    return [
        Path(sys.executable).with_name("spacy-ws"),
        "segment",
        "-m",
        model,
        source,
        *options.split(),
    ]


def saved(path: Path, lines: list[str]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    with path.with_suffix(".csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "text"), *enumerate(lines)])
    return path


def beside_mecab(path: Path) -> None:
    dictionary = measure.package_file("unidic_lite", "dicdir")
    jobs = {"mecab": call(["mecab", "-r", os.devnull, "-d", dictionary, "-b", "1000000", path])}
    for options in BESIDE_MECAB:
        jobs |= {f"{options}{cores}": call(segment(path, options), cores) for cores in (1, 2)}
    seconds = measure.best_seconds(jobs, 5)
    rows = (
        [one, seconds[f"{one}2"], *(seconds["mecab"] / seconds[f"{one}{n}"] for n in (2, 1))]
        for one in BESIDE_MECAB
    )
    header = ["Options", "Seconds", "× mecab", "The same on one core"]
    measure.print_table(f"3 million characters; mecab takes {seconds['mecab']:.2f} s", header, rows)


def starts(path: Path) -> None:
    jobs = {model: call(segment(path, model=model)) for model in ("ja", "zh", "auto")}
    seconds = measure.best_seconds(jobs | {"python": call([sys.executable, "-c", "pass"])}, 30)
    rows = ([name, 1000 * taken, taken / seconds["python"]] for name, taken in seconds.items())
    measure.print_table("One line", ["Model", "Milliseconds", "× python -c pass"], rows)


def two_against_one(name: str, job: Callable[[int], Callable[[], Any]]) -> list[Any]:
    seconds = measure.best_seconds({"one": job(1), "two": job(2)}, 2)
    return [name, seconds["one"], seconds["one"] / seconds["two"]]


def scaling(path: Path, lines: list[str]) -> None:
    header = ["Options", "Seconds on one core", "Two against one"]
    rows = (
        two_against_one(one, partial(call, segment(path, one))) for one in BESIDE_MECAB + OTHERS
    )
    measure.print_table("12 million characters", header, rows)
    strings = pa.array(lines)
    calls = {
        f"{model}, {mode}": partial(spacy_ws.load(model).segment_arrow, strings, mode=mode)
        for model in ("ja", "auto")
        for mode in MODES
    }
    rows = (two_against_one(name, partial(partial, one)) for name, one in calls.items())
    measure.print_table("`mode` in Arrow, on 3 million characters", header, rows)


def run(data: Path) -> None:
    if not shutil.which("mecab"):
        raise FileNotFoundError("there is no `mecab`; on Debian, install the package of that name")
    lines = measure.first_characters(measure.raw_lines(data / FICTION), 3_000_000)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        beside_mecab(saved(folder / "fiction.txt", lines))
        starts(saved(folder / "line.txt", ["図書館で本を読んだ。"]))
        scaling(saved(folder / "long.txt", lines * 4), lines)
