"""Step 1. Each teacher's words for each file of raw text, with a line for each of its lines."""

import lzma
import os
import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import accumulate
from pathlib import Path
from typing import BinaryIO

from model_build.recipe import Folders, Recipe, Teacher
from spacy_ws.support.progress import progress

LABEL_MARK = "\x01"  # before each label of a word, from a teacher that gives any
PASSAGES = "passages"  # in place of the name of a raw file
CHARACTERS_AT_ONCE = 50_000  # which are labelled, and then saved


def raw_files(folders: Folders) -> dict[str, Path]:
    paths = sorted((folders.data / folders.work.name / "raw").glob("*.txt.xz"))
    return {path.name.removesuffix(".txt.xz"): path for path in paths}


class SlowTeacher:
    """One that takes many lines at once, and may have time for only some of the raw text."""

    most_characters: Mapping[str, int] = {}  # of the raw files that it does not label whole
    passages: Callable[[Folders], list[str]] | None = None  # that it labels, in place of the files

    def label_all(self, texts: Sequence[str]) -> list[list[str]]:
        raise NotImplementedError

    def __call__(self, text: str) -> list[str]:
        return self.label_all([text])[0]


def label(folders: Folders, recipe: Recipe) -> None:
    if recipe.teachers:
        label_with(folders, recipe.teachers(folders))


def label_with(folders: Folders, teachers: Mapping[str, Teacher]) -> None:
    """What an earlier run labelled is kept, down to the line."""
    (folders.work / "label").mkdir(parents=True, exist_ok=True)
    for teacher_name, teacher in teachers.items():
        if isinstance(teacher, SlowTeacher) and teacher.passages:
            labelled(folders, f"{PASSAGES}.{teacher_name}", teacher.passages(folders), teacher)
            continue
        for name, path in raw_files(folders).items():
            if not (target := _path(folders, name, teacher_name)).exists():
                lines = list(raw_lines(path))
                if isinstance(teacher, SlowTeacher) and name in teacher.most_characters:
                    lines = _thinned(lines, teacher.most_characters[name])
                _label_file(lines, teacher, target)


def labelled(folders: Folders, name: str, lines: list[str], teacher: Teacher) -> list[list[str]]:
    """A teacher's words for lines that are in no raw file. They are kept like the others."""
    target = folders.work / "label" / f"{name}.txt"
    if not target.exists():
        _label_file(lines, teacher, target)
    return [line.split() for line in _lines(target)]


def _label_file(lines: list[str], teacher: Teacher, target: Path) -> None:
    label_all: Callable[[list[str]], Iterable[list[str]]] = partial(map, teacher)
    if isinstance(teacher, SlowTeacher):
        label_all = teacher.label_all
    unfinished = target.with_suffix(".unfinished")
    with (
        progress(f"Labelling {target.stem}", len(lines)) as advance,
        unfinished.open("a+b") as file,
    ):
        done = _whole_lines(file)
        advance(done)
        for some in _in_lots(lines[done:]):
            rows = label_all(some)
            file.write("".join(f"{' '.join(words)}\n" for words in rows).encode())
            file.flush()
            os.fsync(file.fileno())
            advance(len(some))
    unfinished.replace(target)


def _thinned(lines: list[str], most_characters: int) -> list[str]:
    """With lines all through the file made empty, so that about so many characters are left."""
    share, rng = most_characters / max(sum(map(len, lines)), 1), random.Random(0)
    return [line if rng.random() < share else "" for line in lines]


def _whole_lines(file: BinaryIO) -> int:
    """Drop any line that an interruption cut short, and count the others."""
    file.seek(0)
    kept = file.read()
    file.truncate(kept.rfind(b"\n") + 1)
    return kept.count(b"\n")


def _in_lots(lines: list[str]) -> Iterator[list[str]]:
    start = size = 0
    for end, line in enumerate(lines, 1):
        size += len(line)
        if size >= CHARACTERS_AT_ONCE or end == len(lines):
            yield lines[start:end]
            start, size = end, 0


def labelled_lines(
    folders: Folders, name: str, *teachers: str
) -> Iterator[tuple[str, list[list[str]]]]:
    """Each line of a raw file, with each teacher's words."""
    files = [_lines(_path(folders, name, teacher)) for teacher in teachers]
    for text, *labels in zip(raw_lines(raw_files(folders)[name]), *files, strict=True):
        yield text, [line.split() for line in labels]


def sample(folders: Folders, size: int) -> str:
    """Up to `size` characters of each raw file, from lines all through it."""
    parts = []
    for path in raw_files(folders).values():
        lines = list(raw_lines(path))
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


def raw_lines(path: Path) -> Iterator[str]:
    with lzma.open(path, "rt", encoding="utf-8", newline="\n") as lines:
        yield from (" ".join(line.split()) for line in lines)
