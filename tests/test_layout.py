"""What docs/architecture.md says of the source's shape, beyond what the linters check."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from tests import ROOT

FOLDERS = [
    p.parent for name in ("spacy_ws", "tokenizer_ext") for p in (ROOT / name).rglob("__init__.py")
]


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_packages_keep_their_compiled_modules_private(folder):
    own = ".".join(folder.relative_to(ROOT).parts[:2])
    for path in folder.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and "._" in node.module:
                assert node.module.startswith(own), path


def imports_of_modules():
    """The linter cannot read Cython, so this covers `cimport` too."""
    found = {}
    patterns = "*.py", "*.pyx", "*.pxd"
    for path in (path for folder in FOLDERS for one in patterns for path in folder.glob(one)):
        name = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        imported = re.findall(r"(?m)^ *from (\S+) c?import", path.read_text("utf-8"))
        found.setdefault(name, set()).update(imported)
    return {name: imported & found.keys() for name, imported in found.items()}


def test_no_modules_import_each_other():
    imports = imports_of_modules()
    assert "spacy_ws.engine._words" in imports["spacy_ws.engine._engine"]
    TopologicalSorter(imports).prepare()  # which raises at a cycle


def test_compiled_modules_import_downwards_too():
    settings = (ROOT / "pyproject.toml").read_text("utf-8")
    layers = re.findall('"(.+)"', re.search(r"(?s)\nlayers = \[(.*?)\]", settings)[1])

    def depth(module):
        is_in = (
            any(f"{module}.".startswith(f"{one}.") for one in row.split(" | ")) for row in layers
        )
        return next((at for at, is_there in enumerate(is_in) if is_there), None)

    imports = imports_of_modules()
    assert {name for name in imports if depth(name) is None} == {
        f"spacy_ws.{name}" for name in ("__init__", "__main__", "moved")
    }
    for name, imported in imports.items():
        if depth(name) is not None:
            assert all(depth(other) >= depth(name) for other in imported), name


def test_no_new_import_hides_from_the_linter():
    """Each of these imports a public name late, a method or stage by its name, or a library."""
    sources = (path for folder in FOLDERS for path in folder.glob("*.py"))
    by_name = [path for path in sources if "import_module(" in path.read_text("utf-8")]
    assert {path.relative_to(ROOT).as_posix() for path in by_name} == {
        "spacy_ws/__init__.py",
        "spacy_ws/files/sources.py",
        "spacy_ws/methods/classes.py",
        "spacy_ws/moved.py",
        "spacy_ws/support/output.py",
        "spacy_ws/trainer.py",
        "tokenizer_ext/__init__.py",
    }


def test_the_folders_of_tests_mirror_the_packages():
    packages = {folder.name for folder in FOLDERS if folder.parent.name == "spacy_ws"}
    of_tests = {path.parent.name for path in (ROOT / "tests").glob("*/test_*.py")}
    assert of_tests == packages | {"tokenizer_ext", "model_build"}


def test_the_command_starts_without_numpy():
    program = "import sys, spacy_ws.cli; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)


def test_the_files_that_the_docs_name_exist():
    sources = [*FOLDERS, *(path for folder in FOLDERS for path in folder.iterdir())]
    paths = [f"{path.as_posix()}{'/' * path.is_dir()}" for path in sources]
    text = (ROOT / "docs/architecture.md").read_text("utf-8")
    named = re.findall(r"`(?!model_build|tests/)([a-z_0-9/]+(?:/|\.pyx?|\.pxd))`", text)
    assert len(named) > 40
    assert [name for name in named if not any(path.endswith(f"/{name}") for path in paths)] == []
