"""`segment` starts without typer, and shares big inputs out, with the same results."""

import json
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import typer
from hypothesis import given
from hypothesis import strategies as st
from pyarrow import parquet

from spacy_ws.cli import app, segment, segmenting
from spacy_ws.engine.utf8.lists import Rows
from spacy_ws.files import lines
from spacy_ws.files.tables import batch

OPTIONS = typer.main.get_command(app.app).commands["segment"].params
FLAGS = [flag for option in OPTIONS for flag in option.opts if flag.startswith("-")]
VALUES = ["jsonl", "index", "digits", "a.txt", "-", "--", "", "--files", "--output-format"]
LINES = [f"山田さんは{number}回、東京へ行った。猫だ。" for number in range(300)]


def job_from_typer(arguments):
    jobs = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(segment, "run", jobs.append)
        app.invoke(["segment", *arguments], "spacy-ws")
    return jobs[0]


@given(st.lists(st.sampled_from(FLAGS) | st.sampled_from(VALUES), max_size=5))
def test_plain_arguments_mean_what_typer_takes_them_for(arguments):
    if job := segmenting.plain_job(arguments):
        assert job == job_from_typer(arguments)


@pytest.mark.parametrize("flag", FLAGS)
def test_no_option_needs_typer(flag):
    assert any(segmenting.plain_job([flag, value]) for value in VALUES)


def test_other_ways_to_write_options_still_work(cli):
    plain = cli("segment", "-m", "ja", "--format", "jsonl", stdin="猫だ\n")
    assert cli("segment", "-mja", "--format=jsonl", stdin="猫だ\n") == plain
    assert '["猫", "だ"]' in plain.out


def test_one_line_needs_no_slow_import():
    command = [sys.executable, "-X", "importtime", "-m", "spacy_ws", "segment", "-m", "ja"]
    done = subprocess.run(command, input="猫だ\n".encode(), capture_output=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert "spacy_ws.cli" in imported
    assert not imported & {"typer", "numpy", "pyarrow", "ssl", "tarfile", "multiprocessing"}


@pytest.mark.parametrize(
    "options",
    [
        "--format conllu --fields pos,reading",
        "--format conllu --sentences --entities",
        "--format jsonl --mode index",
        "--format ruby",
        "--romanize",
        *(f"--column text --format {kind}" for kind in ("text", "csv", "json", "jsonl", "parquet")),
    ],
)
def test_workers_change_no_byte(cli, tmp_path, monkeypatch, options):
    source = tmp_path / ("in.csv" if "--column" in options else "in.txt")
    source.write_text("\n".join(["text", *LINES]), "utf-8")
    monkeypatch.setattr(segmenting, "BIG_INPUT_BYTES", 0)
    monkeypatch.setattr(lines, "CHUNK_BYTES", 1000)
    monkeypatch.setattr(batch, "ROWS_PER_BATCH", 20)
    for cores in (1, 3):
        monkeypatch.setattr(segmenting, "usable_cores", lambda cores=cores: cores)
        result = cli("segment", "-m", "ja", source, *options.split(), "-o", tmp_path / str(cores))
        assert result.code == 0
    assert (tmp_path / "1").read_bytes() == (tmp_path / "3").read_bytes() != b""


@pytest.mark.parametrize("last", ["oops", f"{'[' * 600}{']' * 600}}}"], ids=["broken", "deep"])
def test_workers_change_no_outcome_of_an_odd_row(cli, tmp_path, monkeypatch, last):
    source = tmp_path / "in.jsonl"
    rows = [*(f'{{"text": "{line}"}}' for line in LINES), f'{{"text": "猫", "a": {last}']
    source.write_text("\n".join(rows), "utf-8")
    monkeypatch.setattr(segmenting, "BIG_INPUT_BYTES", 0)
    monkeypatch.setattr(batch, "ROWS_PER_BATCH", 20)
    results = []
    for cores in (1, 2):
        monkeypatch.setattr(segmenting, "usable_cores", lambda cores=cores: cores)
        results.append(cli("segment", "-m", "ja", source, "--column", "text"))
    assert results[0] == results[1]
    assert results[0].out.count("\n") >= len(LINES)


@pytest.mark.parametrize("kind", ["conllu", "jsonl"])
@pytest.mark.parametrize("size", [0, 1, 3, 50])
def test_the_size_of_a_block_changes_no_byte(cli, monkeypatch, kind, size):
    arguments = "segment", "-m", "ja", "--format", kind, "--fields", "pos,reading"
    text = "\n\n猫\n\n" + "\n".join(LINES)
    expected = cli(*arguments, stdin=text).out
    monkeypatch.setattr(segmenting, "LABELLED_BLOCK", size)
    assert cli(*arguments, stdin=text).out == expected != ""


def test_a_deep_row_goes_through_workers_to_a_workbook(cli, tmp_path, monkeypatch):
    source = tmp_path / "in.jsonl"
    rows = (f'{{"text": "猫", "a": {"[" * depth}{"]" * depth}}}' for depth in range(1, 500, 2))
    source.write_text("\n".join(rows), "utf-8")
    monkeypatch.setattr(segmenting, "BIG_INPUT_BYTES", 0)
    monkeypatch.setattr(batch, "ROWS_PER_BATCH", 1)
    codes = []
    for cores in (1, 2):
        monkeypatch.setattr(segmenting, "usable_cores", lambda cores=cores: cores)
        options = "--column", "text", "--detect-language", "-o", tmp_path / "out.xlsx"
        codes.append(cli("segment", "-m", "ja", source, *options).code)
    assert codes == [0, 0]


@pytest.mark.parametrize("kind", ["text", "conllu", "csv", "jsonl", "parquet"])
def test_long_rows_are_worked_on_a_few_at_a_time(cli, tmp_path, monkeypatch, kind):
    source, sizes = tmp_path / "in.jsonl", []
    texts = [None if k % 7 == 3 else "猫が好き。" * (k % 5) for k in range(90)]
    source.write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
    monkeypatch.setattr(batch, "ROWS_PER_BATCH", 40)

    def written():
        options = "--column", "text", "--format", kind, "-o", tmp_path / "out"
        assert cli("segment", "-m", "ja", source, *options).code == 0
        read = parquet.read_table if kind == "parquet" else Path.read_bytes
        return read(tmp_path / "out")

    def rows_of(texts):
        sizes.append(sum(map(len, texts)))
        return Rows.of(texts)

    expected = written()
    monkeypatch.setattr(batch, "CHARACTERS_PER_BATCH", 100)
    monkeypatch.setattr("spacy_ws.cli.tables.Rows", SimpleNamespace(of=rows_of))
    assert written() == expected
    assert 0 < max(sizes) <= 100


FORKING = """
import os, signal, sys, threading, time
from spacy_ws.support.parallel import map_in_order

def work(task):
    if sys.argv[1] == "worker":  # while it sends its result
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGKILL)).start()
        return bytes(1 << 24)
    print("working", flush=True)
    time.sleep(0.1)

for _ in map_in_order(work, range(100_000), 2, holds_gil=True):
    pass
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has workers")
def test_workers_end_with_a_killed_parent():
    with subprocess.Popen([sys.executable, "-c", FORKING, "parent"], stdout=subprocess.PIPE) as run:
        run.stdout.readline()
        run.kill()
        run.communicate(timeout=30)  # which waits for all who hold its output


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has workers")
def test_a_killed_worker_is_reported():
    done = subprocess.run(
        [sys.executable, "-c", FORKING, "worker"], capture_output=True, timeout=30
    )
    assert b"SpacyWsError: a worker was stopped" in done.stderr
