"""Where bytes come from, and where they go."""

import bz2
import gzip
import io
import lzma
import os
import pickle
import shutil
import subprocess
import sys
import tarfile
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib import import_module

import datasets
import pytest

import spacy_ws
from spacy_ws import InputError
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.sources import find_sources
from tests.conftest import toy_model

TEXTS = ["山と", "川だ"]


@pytest.fixture(autouse=True)
def own_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setattr(datasets.config, "HF_DATASETS_CACHE", tmp_path_factory.mktemp("cache"))


@pytest.fixture
def files(write, tmp_path):
    write("d/a.txt.gz", gzip.compress("山 と\n".encode()))
    write("d/sub/b.POS.xz", lzma.compress("川/n だ/v\n".encode()))
    write("d/.hidden", "no")
    for kind in ("zip", "tar", "gztar"):
        shutil.make_archive(tmp_path / "all", kind, tmp_path / "d")
    shutil.copy(tmp_path / "all.tar.gz", tmp_path / "all.tgz")
    return tmp_path


def texts(paths):
    return [sentence.text for sentence in Corpus(paths)]


@pytest.mark.parametrize("name", ["d", "d/**/*z", "all.zip", "all.tar", "all.tar.gz", "all.tgz"])
def test_folders_globs_and_archives(files, name):
    assert list(spacy_ws.load_corpus(files / name)["text"]) == TEXTS
    assert texts(pickle.loads(pickle.dumps(find_sources(files / name)))) == TEXTS


def test_a_tar_under_another_name_is_refused(files):
    with pytest.raises(InputError, match="a tar archive"):
        texts(shutil.copy(files / "all.tar.gz", files / "all.txt.gz"))


def test_links_to_folders_are_followed_once(files, write, link, caplog):
    write("elsewhere/c.txt", "海 へ\n")
    for name, target in [("to", "elsewhere"), ("too", "elsewhere"), ("up", "."), ("a", "d/sub")]:
        link(files / "d" / name, files / target)
    assert texts(files / "d") == [*TEXTS, "海へ"]
    assert caplog.text.count("skipped") == 3


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_two_members_of_one_name_and_an_archive_that_changes(tmp_path):
    for lines in (["山 と", "川 だ"], ["海 へ 行く", "川 だ"]):
        with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
            for line in lines:
                archive.writestr("a.txt", line)
        if lines[0] == "山 と":
            sources = find_sources(tmp_path / "a.zip")
        assert texts(sources) == [line.replace(" ", "") for line in lines]


def test_an_archive_is_not_opened_for_each_member(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for number in range(50):
            archive.writestr(f"{number}.txt", "山 と")
    opened, real = [], zipfile.ZipFile
    monkeypatch.setattr(zipfile, "ZipFile", lambda file: opened.append(file) or real(file))
    assert len(texts(tmp_path / "a.zip")) == 50
    assert [file.closed for file in opened] == [True, True]  # to list them, and to read them


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        self.server.paths.append(self.path)
        if self.path != "/short.txt":
            return super().do_GET()
        self.send_response(200)
        self.send_header("Content-Length", "100")
        self.end_headers()
        return self.wfile.write(b"a b\n")


def test_urls(files, write, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=files)) as server:
        server.paths = []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        root = f"http://127.0.0.1:{server.server_port}"
        try:
            for name in ("all.zip", "all.tgz"):
                assert list(spacy_ws.load_corpus(f"{root}/{name}")["text"]) == TEXTS
            assert server.paths == ["/all.zip", "/all.tgz"]
            streamed = spacy_ws.load_corpus(f"{root}/d/a.txt.gz?v=1", streaming=True)
            assert [row["text"] for row in streamed] == ["山と"]
            for text in ("猫", "犬"):
                write("語.txt", text)
                assert spacy_ws.load_corpus(f"{root}/語.txt")[0]["text"] == text
            for name, message in (("none.txt", "404"), ("short.txt", "ended early")):
                with pytest.raises(InputError, match=message):
                    spacy_ws.load_corpus(f"{root}/{name}")
        finally:
            server.shutdown()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no FIFOs")
@pytest.mark.parametrize("streaming", [False, True])
def test_a_pipe_gives_its_rows_on_every_pass(tmp_path, streaming):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=["山 と\n".encode() * 3000], daemon=True).start()
    rows = spacy_ws.load_corpus(pipe, streaming=streaming)
    assert [[row["text"] for row in rows] for _ in range(2)] == [["山と"] * 3000] * 2


@pytest.mark.parametrize("streaming", [False, True])
def test_standard_input_gives_its_rows_on_every_pass(monkeypatch, streaming):
    reader, writer = os.pipe()
    with open(writer, "wb") as pipe:
        pipe.write("山 と\n".encode() * 30)
    with open(reader, encoding="utf-8") as pipe:
        monkeypatch.setattr(sys, "stdin", pipe)
        rows = spacy_ws.load_corpus("-", streaming=streaming)
        assert [[row["text"] for row in rows] for _ in range(2)] == [["山と"] * 30] * 2


def test_a_stream_keeps_its_file_after_a_change_of_folder(write, monkeypatch):
    monkeypatch.chdir(write("one/a.txt", "山 と").parent)
    stream = spacy_ws.load_corpus("a.txt", streaming=True)
    monkeypatch.chdir(write("two/a.txt", "川 だ").parent)
    assert [row["text"] for row in stream] == ["山と"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no /dev")
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_standard_output_by_name_adds_to_a_log(write, tmp_path, name):
    log = write("log", "before\n")
    (tmp_path / "link").symlink_to("/dev/stdout")
    command = [sys.executable, "-m", "spacy_ws", "segment", "-m", "ja", "-o", name]
    with log.open("ab") as file:
        subprocess.run(command, input="山と川".encode(), stdout=file, cwd=tmp_path, check=True)
    assert log.read_text("utf-8") == "before\n山 と 川\n"


def test_a_read_only_file_stays(cli, write):
    path = write("kept.txt", "old")
    path.chmod(0o444)
    assert "read-only" in cli("segment", "-m", "ja", "-o", path, stdin="山").error
    with pytest.raises(InputError, match="read-only"):
        toy_model("lm").save(path)
    assert path.read_text("utf-8") == "old"


@pytest.mark.parametrize(("suffix", "module"), [(".gz", gzip), (".XZ", lzma), (".bz2", bz2)])
def test_output_is_compressed_by_its_name(cli, tmp_path, suffix, module):
    path, model = tmp_path / f"out{suffix}", toy_model("lm")
    cli("segment", "-m", "ja", "-o", path, stdin="山と川")
    assert module.decompress(path.read_bytes()).decode() == "山 と 川\n"
    model.save(path)
    assert (
        module.decompress(path.read_bytes()) == spacy_ws.load(path).to_bytes() == model.to_bytes()
    )
    assert "cannot write .zip" in cli("segment", "-m", "ja", "-o", tmp_path / "a.zip").error


def test_a_zip_member_without_a_name(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("x.txt", "猫 が\n")
    (tmp_path / "a.zip").write_bytes((tmp_path / "a.zip").read_bytes().replace(b"x.txt", b"\0.txt"))
    with pytest.raises(InputError, match="a member has no name"):
        find_sources(tmp_path / "a.zip")


def test_zstd(cli, write):
    zstd = import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")
    compressor = zstd.ZstdCompressor(options={zstd.CompressionParameter.window_log: 30})
    data = compressor.compress("山と川\n".encode()) + compressor.flush() + zstd.compress(b"a b\n")
    assert cli("segment", "-m", "ja", write("a.txt.zst", data)).out == "山 と 川\na b\n"
    for damaged in (data[:-3], b"nonsense"):
        assert "a.zst: cannot be read" in cli("segment", "-m", "ja", write("a.zst", damaged)).error
    rows = write("a.jsonl.zst", zstd.compress('{"t": "山と"}\n'.encode()))
    assert '"words": ["山", "と"]' in cli("segment", "-m", "ja", "--column", "t", rows).out
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w") as archive:
        archive.add(write("a.txt", "山と\n"), "a.txt")
    archive = write("a.tar.zst", zstd.compress(packed.getvalue()))
    assert cli("segment", "-m", "ja", archive).out == "山 と\n"
