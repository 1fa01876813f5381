"""What goes into one bundled model."""

import json
import lzma
from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.lines import Decoding
from spacy_ws.files.word_lists.entries import WordEntry
from spacy_ws.files.word_lists.loading import read_word_list

Teacher = Callable[[str], list[str]]


class Folders(NamedTuple):
    data: Path
    work: Path  # of one language


class Material(NamedTuple):
    """Names become those of files, and `spacy-ws info` shows them."""

    corpora: Mapping[str, tuple[float, Iterable[Sentence]]]  # each with its weight
    word_lists: Mapping[str, Iterable[WordEntry]]
    options: Mapping[str, Any]  # for `spacy_ws.train`
    compounds: Mapping[str, Iterable[WordEntry]] = {}  # for a tagger


class Recipe(NamedTuple):
    teachers: Callable[[Folders], Mapping[str, Teacher]] | None  # of the raw text, if there is any
    fine: Callable[[Folders], Material]
    coarse: Callable[[Folders], Material] | None = None
    tags: Callable[[Folders], Material] | None = None
    # Adds the stages that users do not train, to a model that has all the others.
    finish: Callable[[Folders, Segmenter], Segmenter] | None = None
    packages: Collection[str] = ()  # that the build imports
    system_files: Mapping[Path, str] = {}  # that it reads, each with the way to get it


def plan_of(folders: Folders, part: str) -> dict[str, Any]:
    """The options for training that part, as the step `combine` left them."""
    plan: dict[str, Any] = json.loads((folders.work / f"combine/{part}/plan.json").read_bytes())
    return plan


def rows(path: Path) -> list[list[str]]:
    """Those of a list whose cells are parted by tabs. # starts a comment."""
    content = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    lines = content.decode().splitlines()
    return [line.split("\t") for line in lines if line and not line.startswith("#")]


def entries(path: Path | str) -> list[WordEntry]:
    return read_word_list(path, Decoding("utf-8")).entries


def sentences(path: Path) -> list[Sentence]:
    return list(Corpus(path, decoding=Decoding("utf-8")))


def paragraphs(path: Path) -> list[list[str]]:
    """Those of a file with a sentence on each line, and a blank line after each paragraph."""
    text = lzma.decompress(path.read_bytes()).decode()
    return [part.strip("\n").split("\n") for part in text.split("\n\n") if part.strip()]
