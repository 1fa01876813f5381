"""What goes into one bundled model."""

from collections.abc import Callable, Collection, Iterable, Mapping
from importlib.metadata import distribution
from pathlib import Path
from typing import Any, NamedTuple

from spacy_ws.corpora.corpus import Corpus
from spacy_ws.corpora.sentence import Sentence
from spacy_ws.reading.lines import Decoding
from spacy_ws.word_lists.entries import WordEntry
from spacy_ws.word_lists.loading import read_word_list

EVERYDAY = Path(__file__).parent / "everyday"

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
    teachers: Callable[[Folders], Mapping[str, Teacher]]
    fine: Callable[[Folders], Material]
    coarse: Callable[[Folders], Material] | None = None
    tags: Callable[[Folders], Material] | None = None
    files_of: Mapping[str, Collection[str]] = {}  # for a slow teacher, the only ones that it reads
    cut_bias: float = 0  # added to the fine model's score for each gap


def jieba_dictionary() -> str:
    return str(distribution("jieba").locate_file("jieba/dict.txt"))


def entries(path: Path | str) -> list[WordEntry]:
    return read_word_list(path, Decoding("utf-8")).entries


def sentences(path: Path) -> list[Sentence]:
    return list(Corpus(path, decoding=Decoding("utf-8")))
