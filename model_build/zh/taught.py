"""What the teachers say of the raw Chinese text."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from model_build.encoder.labels import Line, encoder_lines
from model_build.label import raw_files
from model_build.privacy import Screen
from model_build.recipe import Folders, entries, sentences
from model_build.zh.encoder import marked_names, spoken
from model_build.zh.names import Names
from model_build.zh.people import PERSON, People, Slot, people_in, slots_of
from model_build.zh.teachers import jieba_dictionary
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.stages.names.fitting import Marked

names_of = cache(Names)
people_of = cache(People)


@cache
def screen_of(folders: Folders) -> Screen:
    lists = ["cedict.txt", "words/wordfreq.tsv.xz", "words/thuocl.tsv.xz"]
    paths = [jieba_dictionary(), *(str(folders.data / "zh" / name) for name in lists)]
    listed = (entry.word for path in paths for entry in entries(path))
    # Blanking every unlisted compound would teach the grouping that suffixes never join.
    return Screen(folders, "wapic", listed, names_of(folders.data).stem)


@cache
def lines_of(folders: Folders) -> dict[str, list[Line]]:
    """Of each raw file, those that the encoder labelled."""
    return {name: list(encoder_lines(screen_of(folders), name)) for name in raw_files(folders)}


def all_lines(folders: Folders) -> Iterator[Line]:
    return (line for lines in lines_of(folders).values() for line in lines)


def own_tagged() -> list[Sentence]:
    """Our own sentences: of speech, and with words that have several parts of speech."""
    return [*spoken(), *sentences(Path(__file__).with_name("ambiguous.pos"))]


def labelled_names(folders: Folders) -> Iterator[Marked]:
    """Text in which its makers marked people's names."""
    for source in ("gsdsimp", "aishell"):
        for text, names in marked_names(folders.data / f"zh/names/{source}-train.tsv.xz"):
            yield Marked(text, [span for span, kind in names.items() if kind == PERSON])


def taught_names(folders: Folders, weight: float = 1) -> Iterator[Marked]:
    return (Marked(line.text, people_in(line), weight) for line in all_lines(folders))


@cache
def slots(folders: Folders) -> list[Slot]:
    """Most are Wikipedia's, so the few of news and talk count several times."""
    found = slots_of(labelled_names(folders)) * 3
    for name, lines in lines_of(folders).items():
        own = slots_of(Marked(line.text, people_in(line)) for line in lines)
        found += own * (4 if name.startswith(("everyday", "news")) else 1)
    return found
