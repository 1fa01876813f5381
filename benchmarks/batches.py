"""Arrow, worker processes, Hugging Face, and a 1 GB file."""

import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow as pa
from tokenizers import Tokenizer, models, normalizers, processors, trainers
from transformers import BertJapaneseTokenizer

import spacy_ws
import tokenizer_ext
from benchmarks import measure

SPECIAL = ["[UNK]", "[CLS]", "[SEP]", "[PAD]", "[MASK]"]
_WORKER = """
import sys, spacy_ws
tokens = spacy_ws.load(sys.argv[1]).tokens
for line in open(sys.argv[2], encoding="utf-8"):
    tokens(line)
print(flush=True)
sys.stdin.read()
"""


def print_ratios(title: str, jobs: dict[str, Any], rounds: int) -> None:
    seconds = measure.best_seconds(jobs, rounds)
    first = next(iter(seconds))
    rows = ([name, seconds[first] / taken] for name, taken in seconds.items())
    measure.print_table(title, ["Call", f"× {first}"], rows)


def arrow(texts: list[str]) -> None:
    segmenter, array = spacy_ws.load("ja"), pa.array(texts)

    def one_by_one() -> None:
        for text in texts:
            segmenter.segment(text)

    jobs: dict[str, Any] = {"`segment`": one_by_one}
    for threads in (1, 2):
        jobs[f"`segment_arrow`, n_threads={threads}"] = partial(
            segmenter.segment_arrow, array, threads
        )
    halves = [array[: len(array) // 2], array[len(array) // 2 :]]
    with ThreadPoolExecutor(2) as pool:
        jobs["The machine's limit: two calls side by side, on half each"] = lambda: list(
            pool.map(segmenter.segment_arrow, halves)
        )
        print_ratios("Arrow", jobs, 25)


def workers(model: str, texts_path: Path, count: int = 4) -> list[Any]:
    """Megabytes for each of several processes, with shared pages split between them."""
    command = [sys.executable, "-c", _WORKER, model, str(texts_path)]
    with ExitStack() as stack:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        started = [stack.enter_context(subprocess.Popen(command, **pipes)) for _ in range(count)]
        for process in started:
            process.stdout.readline()
        usage = [Path(f"/proc/{process.pid}/smaps_rollup").read_text() for process in started]
    sums = (
        sum(map(int, re.findall(rf"\n{key}: +(\d+)", "".join(usage)))) for key in ("Rss", "Pss")
    )
    return [round(kilobytes / 1024 / count) for kilobytes in sums]


def hugging_face(texts: list[str], folder: str) -> None:
    backend = Tokenizer(models.WordPiece(unk_token="[UNK]"))
    backend.normalizer = normalizers.NFKC()
    backend.pre_tokenizer = tokenizer_ext.pre_tokenizer("ja")
    trainer = trainers.WordPieceTrainer(
        vocab_size=16_000, special_tokens=SPECIAL, show_progress=False
    )
    backend.train_from_iterator(texts, trainer)
    backend.post_processor = processors.BertProcessing(("[SEP]", 2), ("[CLS]", 1))
    (vocabulary,) = backend.model.save(folder)
    ours = tokenizer_ext.SegmenterTokenizerFast(tokenizer_object=backend)
    peer = BertJapaneseTokenizer(
        vocabulary, word_tokenizer_type="mecab", mecab_kwargs={"mecab_dic": "unidic_lite"}
    )
    batch = texts[:5000]
    jobs = {
        "BertJapaneseTokenizer": lambda: peer(batch),
        "SegmenterTokenizerFast": lambda: ours(batch),
        "The same with offsets, which the peer lacks": lambda: ours(
            batch, return_offsets_mapping=True
        ),
    }
    print_ratios("Encoding a batch", jobs, 9)

    whole, jobs = "".join(texts)[:160_000], {}
    for size in (40, 400, 4000, 40_000):
        inputs = [whole[at : at + size] for at in range(0, len(whole), size)]
        jobs[f"ids {size}"] = partial(ours, inputs)
        jobs[f"offsets {size}"] = partial(backend.encode_batch, inputs)
    seconds = measure.best_seconds(jobs, 3)
    measure.print_table(
        "Time per character, relative to inputs of 40",
        ["Characters an input", "SegmenterTokenizerFast", "pre_tokenizer"],
        (
            [
                size,
                *(seconds[f"{kind} {size}"] / seconds[f"{kind} 40"] for kind in ("ids", "offsets")),
            ]
            for size in (400, 4000, 40_000)
        ),
    )


def big_file(texts: list[str], folder: str, megabytes: int) -> list[Any]:
    block, path = "\n".join([*texts, ""]).encode(), Path(folder, "big.txt")
    with path.open("wb") as file:
        while file.tell() < megabytes * 1e6:
            file.write(block)
    return [megabytes, *measure.seconds_and_peak("segment", "-m", "ja", str(path))]


def long_line(data: Path, language: str, folder: str) -> list[Any]:
    text, path = "".join(measure.speed_text(data, language)).encode(), Path(folder, "line.txt")
    path.write_text((text * 20)[:10_000_000].decode(errors="ignore"), "utf-8")
    return [language, *measure.seconds_and_peak("segment", "-m", language, "--terms", str(path))]


def run(data: Path) -> None:
    texts = measure.speed_text(data, "ja")
    arrow(texts * 5)
    with tempfile.TemporaryDirectory() as folder:
        saved, texts_path = Path(folder, "model.sws"), Path(folder, "texts.txt")
        spacy_ws.load("ja").save(saved)
        texts_path.write_text("\n".join(texts), "utf-8")
        models_by_name = {"`ja`": "ja", "A saved copy": str(saved)}
        shares = ([name, *workers(model, texts_path)] for name, model in models_by_name.items())
        measure.print_table("Four workers that call `tokens`", ["Model", "MB", "Own share"], shares)
        hugging_face(texts, folder)
        rows = (big_file(texts, folder, megabytes) for megabytes in (100, 1000))
        measure.print_table("spacy-ws segment", ["File MB", "Seconds", "Peak MB"], rows)
        rows = (long_line(data, language, folder) for language in ("ja", "zh"))
        measure.print_table("--terms on a line of 10 MB", ["Model", "Seconds", "Peak MB"], rows)
