"""What docs/architecture.md says of the source's shape, beyond what the linters check."""

import ast
import subprocess
import sys
from pathlib import Path

import pyarrow as pa
import pytest

from spacy_ws.engine.arrow import segment_arrow
from spacy_ws.engine.lines import segment_lines
from spacy_ws.engine.plan import Engine, Kernel, Plan
from spacy_ws.stages.user_words.parsing import add_words
from spacy_ws.stages.user_words.section import UserWordsSection

ROOT = Path(__file__).parent.parent
FOLDERS = [
    p.parent for name in ("spacy_ws", "tokenizer_ext") for p in (ROOT / name).rglob("__init__.py")
]


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_folders_are_small_and_keep_their_compiled_modules_private(folder):
    assert len([*folder.glob("*.py"), *folder.glob("*.pyx")]) <= 16
    own = ".".join(folder.relative_to(ROOT).parts[:2])
    for path in folder.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and "._" in node.module:
                assert node.module.startswith(own), path


def test_a_stage_reaches_every_output():
    plan = Plan(Kernel())
    plan.before.append(add_words(UserWordsSection, None, ["と"]).open())
    engine, text, words = Engine(plan), "山と川", ["山", "と", "川"]
    assert engine.segment(text) == [token.text for token in engine.tokens(text)] == words
    assert engine.spans(text) == [(0, 1), (1, 2), (2, 3)]
    assert engine.segment_all((text,)) == [words]
    assert segment_arrow(engine, pa.array([text]), 1).to_pylist() == [words]
    assert segment_lines(engine, f"{text}\n".encode()).decode() == "山 と 川\n"


def test_the_command_starts_without_numpy():
    program = "import sys, spacy_ws.cli; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)
