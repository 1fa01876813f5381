"""Step 1. Each teacher's words for each file of raw text, with a line for each of its lines."""

import lzma
import random
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

from model_build.recipe import Folders, Recipe
from spacy_ws.io.output import atomic_output
from spacy_ws.io.progress import stage

LABEL_MARK = "\x01"  # before each label of a word, from a teacher that gives any


def raw_files(folders: Folders) -> dict[str, Path]:
    paths = sorted((folders.data / folders.work.name / "raw").glob("*.txt.xz"))
    return {path.name.removesuffix(".txt.xz"): path for path in paths}


def label(folders: Folders, recipe: Recipe) -> None:
    """A file that an earlier run finished is kept."""
    (folders.work / "label").mkdir(parents=True, exist_ok=True)
    teachers = recipe.teachers(folders)
    for name, path in raw_files(folders).items():
        for teacher, segment in teachers.items():
            target = _path(folders, name, teacher)
            if name in recipe.files_of.get(teacher, [name]) and not target.exists():
                with stage(f"Labelling {name} with {teacher}"), atomic_output(target) as file:
                    for text in _raw_lines(path):
                        file.write(f"{' '.join(segment(text))}\n".encode())


def labelled_lines(
    folders: Folders, name: str, *teachers: str
) -> Iterator[tuple[str, list[list[str]]]]:
    """Each line of a raw file, with each teacher's words."""
    files = [_lines(_path(folders, name, teacher)) for teacher in teachers]
    for text, *labels in zip(_raw_lines(raw_files(folders)[name]), *files, strict=True):
        yield text, [line.split() for line in labels]


def sample(folders: Folders, size: int) -> str:
    """Up to `size` characters of each raw file, from lines all through it."""
    parts = []
    for path in raw_files(folders).values():
        lines = list(_raw_lines(path))
        random.Random(0).shuffle(lines)
        parts.append("  ".join(lines)[:size])
    return "  ".join(parts)


def at_offsets(labelled: list[str]) -> dict[tuple[int, str], list[str]]:
    """The labels of each word, by its offset in the text without whitespace, and the word."""
    rows = [one.split(LABEL_MARK) for one in labelled]
    starts = accumulate((len(row[0]) for row in rows), initial=0)
    return {(start, word): labels for start, (word, *labels) in zip(starts, rows, strict=False)}


def _path(folders: Folders, name: str, teacher: str) -> Path:
    return folders.work / "label" / f"{name}.{teacher}.txt"


def _lines(path: Path) -> Iterator[str]:
    with path.open(encoding="utf-8", newline="\n") as lines:
        yield from lines


def _raw_lines(path: Path) -> Iterator[str]:
    with lzma.open(path, "rt", encoding="utf-8", newline="\n") as lines:
        yield from (" ".join(line.split()) for line in lines)
