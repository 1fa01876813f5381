"""Runs the examples in the README and the docs. See CONTRIBUTING.md for the conventions."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests import ROOT, toy
from tests.pipeline.test_spacy_training import tagged

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def sample_files(write, tmp_path, monkeypatch):
    corpus = toy.sentences(300)
    write("corpus.txt", toy.lines(corpus))
    write("tagged.pos", tagged(corpus))
    write("dev.txt", toy.lines(toy.sentences(20, seed=1)))
    write("raw.txt", toy.lines(corpus).replace(" ", ""))
    write("terms.txt", "天気予報\n")
    rows = ({"text": "".join(words), "category": words[0]} for words in corpus)
    write("products.jsonl", "\n".join(map(json.dumps, rows)))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setattr("datasets.config.HF_DATASETS_CACHE", tmp_path / "cache")


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if re.search("```(sh|python)", p.read_text("utf-8"))],
    ids=lambda p: p.name,
)
def test_examples(page, sample_files):
    text, namespace, output = page.read_text("utf-8"), {}, None
    if "```sh" in text and sys.platform == "win32":
        pytest.skip("its examples are for a POSIX shell")
    if "from transformers" in text:
        pytest.importorskip("transformers", reason="needs the transformers extra")
    if "from datatrove" in text:
        pytest.importorskip("datatrove", reason="needs the datatrove extra")
    for kind, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if kind == "sh":
            output = subprocess.check_output(["bash", "-e", "-o", "pipefail", "-c", code]).decode()
        elif kind == "text":
            assert output == code
        elif kind == "python":
            checked = re.sub(r"(?m)^(.+?)  # -> (.+)$", r"_ = \1; assert _ == \2, _", code)
            exec(checked, namespace)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        text = (page.parent / target).read_text("utf-8", errors="replace")  # it may be a picture
        headings = re.findall(r"(?m)^#+ (.+)$", text)
        slugs = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
        assert not anchor or anchor in slugs
