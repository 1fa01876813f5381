import io
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

import spacy_ws
from spacy_ws.cli import main
from spacy_ws.methods.classes import METHODS
from spacy_ws.text.languages import MODEL_NAMES
from tests import toy, toy_chinese, toy_japanese

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("SPACY_WS_EXAMPLES", 150)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


LOANWORDS = toy.loanwords(40)
# Every kernel, and every optional table.
VARIANTS = {
    **{method: (method, {}) for method in METHODS},
    "lm-unigram": ("lm", {"order": 1}),
    "nvbe-baseline": ("nvbe", {"baseline": True}),
    "aic-2x2": ("aic", {"table": "2x2"}),
    "lattice-projected": (
        "lattice",
        {
            "source_counts": {"テレビ": 5, "カメラ": 3, "テレビ カメラ": 2},
            "transliterations": LOANWORDS,
            "english_counts": {**dict.fromkeys(LOANWORDS.values(), 2), "a": 1, "a a": 1},
        },
    ),
}


@cache
def toy_model(name):
    if name in MODEL_NAMES:
        return spacy_ws.load(name)
    if name == "chinese":
        return toy_chinese.model()
    if name == "japanese":
        return toy_japanese.model()
    if name == "combined":
        others = (toy.in_words(words, 100) for words in (toy.THAI, toy.WORDS_OF["yue"]))
        return spacy_ws.combine([toy_model("tagger"), *(spacy_ws.train("lm", c) for c in others)])
    if name == "tagger":
        return spacy_ws.train("tagger", list(map(toy.labelled, toy.sentences(400))))
    method, options = VARIANTS[name]
    corpus = toy.sentences(400)
    if name == "lattice-projected":
        corpus = [{"words": words, "tags": list(map(toy.tag, words))} for words in corpus]
    return spacy_ws.train(method, corpus, **options)


@pytest.fixture(params=["ja", "ja-coarse", *METHODS, "lattice-projected", "combined"])
def any_model(request):
    return toy_model(request.param)


@pytest.fixture
def ja():
    return toy_model("ja")


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("SPACY_WS_DATA"):
        pytest.skip("set SPACY_WS_DATA to the data folder to run tests on real corpora")
    return Path(os.environ["SPACY_WS_DATA"])


@pytest.fixture
def write(tmp_path):
    def write(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def link():
    def link(path, target):
        with suppress(OSError if sys.platform == "win32" else ()):
            path.symlink_to(target, target_is_directory=os.path.isdir(target))
        if not path.is_symlink():
            pytest.skip("Windows needs a privilege to make links, and Wine makes none")

    return link


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def error(self):
        """The one line that a failed run ends with."""
        assert self.code != 0
        assert self.err.count("spacy-ws: error: ") == 1
        line = self.err.splitlines()[-1]
        assert line.startswith("spacy-ws: error: ")
        return line


@pytest.fixture
def cli(capsys, monkeypatch):
    def run(*arguments, stdin=""):
        data = stdin if isinstance(stdin, bytes) else stdin.encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return Result(stop.value.code, *capsys.readouterr())

    return run
