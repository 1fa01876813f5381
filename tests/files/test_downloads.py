"""The Bakeoff's archive by its URL, from a server of our own."""

import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import datasets
import pytest

import spacy_ws
from spacy_ws.pipeline.readers import bakeoff_reader


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setattr(datasets.config, "DOWNLOADED_DATASETS_PATH", tmp_path / "cache")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with zipfile.ZipFile(tmp_path / "icwb2-data.zip", "w") as archive:
        archive.writestr("icwb2-data/training/pku_training.utf8", "我们  喜欢  猫\n")
        archive.writestr("icwb2-data/gold/pku_training_words.utf8", "我们\n")
    fetched = []

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *arguments):
            fetched.extend([self.path] * (self.command == "GET"))

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path)) as running:
        threading.Thread(target=running.serve_forever, daemon=True).start()
        running.url, running.fetched = f"http://127.0.0.1:{running.server_port}/", fetched
        yield running
        running.shutdown()


def test_it_is_downloaded_once(server):
    url = server.url + "icwb2-data.zip"
    assert spacy_ws.load_bakeoff(url, "pku")["train"]["words"] == [["我们", "喜欢", "猫"]]
    so_far = len(server.fetched)
    assert spacy_ws.load_bakeoff_words(url, "pku") == ["我们"]
    (example,) = bakeoff_reader(url, "pku")(spacy_ws.blank("zh"))
    assert len(example.reference) == 3
    assert 0 < so_far == len(server.fetched)


def test_a_failure_is_named_and_not_kept(server, tmp_path):
    with pytest.raises(spacy_ws.InputError, match=r"none\.zip: cannot be downloaded"):
        spacy_ws.load_bakeoff(server.url + "none.zip", "pku")
    (tmp_path / "page.zip").write_text("<html>Please log in</html>")
    with pytest.raises(spacy_ws.InputError, match=r"page\.zip: cannot be read"):
        spacy_ws.load_bakeoff(server.url + "page.zip", "pku")
    (tmp_path / "icwb2-data.zip").replace(tmp_path / "page.zip")
    assert len(spacy_ws.load_bakeoff(server.url + "page.zip", "pku", "train")) == 1
