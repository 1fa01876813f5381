"""Large model files are mapped, and stay safe to replace."""

import gc
import gzip
import json
import mmap
import os
import re
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from safetensors.numpy import load_file

import spacy_ws
from spacy_ws.engine.segmenter import model_of, read_segmenter
from spacy_ws.methods.pointwise.section import PointwiseSection
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter
from spacy_ws.storage.model_file import decode_model, read_model
from tests.conftest import toy_model

reads_proc = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
HAS_SNAPSHOTS = os.name == "posix"
needs_snapshots = pytest.mark.skipif(not HAS_SNAPSHOTS, reason="Windows has no snapshots")
TEXT = "พรุ่งนี้ฉันจะไปตลาด"
WORKER = f"""
import sys, spacy_ws
model = spacy_ws.load(sys.argv[1])
for _ in sys.stdin:
    print(ascii(model.segment({TEXT!a})), flush=True)
"""


@pytest.fixture
def snapshots(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", None)
    return tmp_path / f"spacy-ws-{os.geteuid()}" if HAS_SNAPSHOTS else None


@pytest.fixture
def path(write, snapshots):
    return write("model.sws", toy_model("th").to_bytes())


def is_mapped(segmenter):
    table = model_of(segmenter).get(PointwiseSection).trie.nodes
    return isinstance(table.obj, mmap.mmap) and table.readonly


def start_worker(model):
    command = [sys.executable, "-c", WORKER, str(model)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def answers_rightly(worker):
    print(file=worker.stdin, flush=True)
    return worker.stdout.readline().strip() == ascii(toy_model("th").segment(TEXT))


def mapped_files(worker, folder):
    maps = Path(f"/proc/{worker.pid}/maps").read_text()
    return set(re.findall(rf"r--s \w+ \S+ (\d+) +{re.escape(str(folder))}", maps))


@reads_proc
@pytest.mark.parametrize("is_bundled", [True, False])
def test_workers_map_one_file(path, snapshots, is_bundled):
    model = "th" if is_bundled else path
    folder = Path(spacy_ws.__file__).resolve().parent / "models" if is_bundled else snapshots
    with start_worker(model) as first, start_worker(model) as second:
        assert answers_rightly(first) and answers_rightly(second)
        assert len(mapped_files(first, folder)) == 1
        assert mapped_files(first, folder) == mapped_files(second, folder)


@needs_snapshots
def test_loads_that_start_together_share_one_snapshot(path, snapshots):
    barrier = threading.Barrier(8)

    def load(_):
        barrier.wait()
        return spacy_ws.load(path)

    for _ in range(5):
        with ThreadPoolExecutor(barrier.parties) as pool:
            loaded = list(pool.map(load, range(barrier.parties)))
        assert all(map(is_mapped, loaded)) and len(list(snapshots.iterdir())) == 1
        del loaded
        gc.collect()


@reads_proc
def test_loading_again_takes_no_more_descriptors(path):
    loaded = [spacy_ws.load(path)]
    gc.collect()
    before = len(os.listdir("/proc/self/fd"))
    loaded += [spacy_ws.load(path) for _ in range(5)]
    assert len(os.listdir("/proc/self/fd")) == before


@needs_snapshots
def test_a_full_disk_leaves_no_part_of_a_snapshot(path, snapshots, monkeypatch):
    def fail(source, target, size):
        target.write(source.read(100))
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("shutil.copyfileobj", fail)
    assert spacy_ws.load(path).segment(TEXT) == toy_model("th").segment(TEXT)
    assert not list(snapshots.iterdir())


@pytest.mark.parametrize("how", ["save", "overwrite", "truncate", "remove"])
def test_replacing_the_file_under_a_process(path, how):
    other = toy_model("pointwise")
    with start_worker(path) as worker:
        assert answers_rightly(worker)
        if how == "save":
            other.save(path)
        elif how == "overwrite":
            with path.open("r+b") as file:
                file.write(b"\xff" * path.stat().st_size)
        else:
            path.write_bytes(b"") if how == "truncate" else path.unlink()
        assert answers_rightly(worker)


def test_a_new_load_gets_the_new_contents(path):
    old = spacy_ws.load(path)
    path.write_bytes(old.with_words([TEXT]).to_bytes())
    new = spacy_ws.load(path)
    assert is_mapped(old) == is_mapped(new) == HAS_SNAPSHOTS
    assert new.segment(TEXT) == [TEXT] != old.segment(TEXT)
    assert old.tokens(TEXT) == toy_model("th").tokens(TEXT)


@needs_snapshots
def test_snapshots_last_only_while_they_are_used(path, snapshots):
    with start_worker(path) as killed:
        assert answers_rightly(killed)
        killed.kill()
    (left_over,) = snapshots.iterdir()
    left_over.write_bytes(b"as after a power cut")
    first, second = spacy_ws.load(path), spacy_ws.load(path)
    del first
    gc.collect()
    assert is_mapped(second) and len(list(snapshots.iterdir())) == 1
    del second
    gc.collect()
    assert not list(snapshots.iterdir())


@needs_snapshots
@pytest.mark.parametrize("obstacle", ["open folder", "file", "compressed"])
def test_where_there_can_be_no_snapshot_the_file_is_read(path, snapshots, obstacle):
    if obstacle == "open folder":
        snapshots.mkdir()
        snapshots.chmod(0o777)
    elif obstacle == "file":
        snapshots.touch()
    else:
        path.write_bytes(gzip.compress(path.read_bytes(), 1))
    loaded = spacy_ws.load(path)
    assert not is_mapped(loaded)
    assert loaded.segment(TEXT) == toy_model("th").segment(TEXT)


def table_places(data):
    body = 8 + int.from_bytes(data[:8], "little")
    entries = json.loads(data[8:body])
    return {name: body + e["data_offsets"][0] for name, e in entries.items() if "dtype" in e}


@pytest.mark.parametrize(
    "table", ["grouping.rows", "names.weights", "tagger.weights", "lexicon.nodes", "pinyin.runs"]
)
def test_an_installed_model_checks_a_late_section_at_its_first_use(write, snapshots, table):
    data = bytearray(toy_model("zh").to_bytes())
    data[table_places(data)[table]] ^= 1
    path = write("damaged.sws", bytes(data))
    with pytest.raises(spacy_ws.ModelError, match="checksum"):
        spacy_ws.load(path)
    with path.open("rb") as file:
        lazy = read_segmenter(PointwiseSegmenter, read_model(file, is_installed=True))
    assert lazy.segment("北京大") == toy_model("zh").segment("北京大")
    is_coarse = table.startswith(("grouping", "names"))
    for use in (lazy.to_bytes, lazy.coarse if is_coarse else lambda: lazy.tokens("山")):
        with pytest.raises(spacy_ws.ModelError, match="checksum"):
            use()


def test_files_are_safetensors_with_aligned_rows(path):
    data = path.read_bytes()
    ours = {name: table.tobytes() for name, table in decode_model(data).tables.items()}
    assert {name: table.tobytes() for name, table in load_file(path).items()} == ours
    assert table_places(data)["pointwise.rows"] % 16 == 0
