"""The regression table, and the reported cases that it stands beside."""

import json
import re
from pathlib import Path

import pytest

from spacy_ws.methods.classes import METHODS
from spacy_ws.text.languages import BUNDLED
from tests.conftest import toy_model

LINES = Path(__file__).with_name("sentences.tsv").read_text("utf-8").splitlines()
ROWS = [line.split("\t") for line in LINES if not line.startswith("#")]


def read_marks(marked):
    """The text, and for each marked span its start, its end and whether it must be a whole word."""
    text, spans = "", []
    unescaped = re.sub(r"\\u(\w{4})", lambda match: chr(int(match[1], 16)), marked)
    for word, piece, rest in re.findall("⟦(.+?)⟧|⟪(.+?)⟫|([^⟦⟪]+)", unescaped):
        if not rest:
            spans.append((len(text), len(text + word + piece), bool(word)))
        text += word + piece + rest
    return text, spans


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0])
def test_table(row):
    kind, models, marked, *hints = row
    text, marks = read_marks(marked)
    assert marks
    for name in (*BUNDLED, *METHODS) if models == "*" else [models]:
        if kind == "invisible" and name in ("km", "my", "lo", "bo") and "200b" in marked:
            continue  # there it stays with a word
        segmenter = toy_model(name).with_words(hints[0].split("|") if hints else [], force=False)
        spans, shown = segmenter.spans(text), (name, segmenter.segment(text))
        for start, end, is_word in marks:
            assert any(a <= start and end <= b for a, b in spans), shown
            assert (start, end) in spans or not is_word, shown


def test_reported_cases(data):
    path = data.parent / "cases/everyday-text.jsonl"
    if not path.exists():
        pytest.skip("no cases folder beside the data folder")
    for case in map(json.loads, path.read_text("utf-8").splitlines()):
        segmenter = toy_model(case["model"]).with_words(case.get("user_words", []))
        words = segmenter.with_words(case.get("hints", []), force=False).segment(case["text"])
        assert set(case.get("words", [])) <= set(words), words
        assert all(any(p in word for word in words) for p in case.get("unbroken", [])), words
