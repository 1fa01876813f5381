"""What the teachers say of the raw Chinese text."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from pathlib import Path

from model_build.encoder.labels import ENCODER, Line, line_of
from model_build.encoder.teacher import EncoderTeacher
from model_build.label import PASSAGES, labelled, labelled_lines, raw_files
from model_build.marked import Slot, marked_people, slots_of
from model_build.privacy import Screen
from model_build.recipe import Folders, entries, sentences
from model_build.zh import encoder
from model_build.zh.encoder import spoken
from model_build.zh.names import Names
from model_build.zh.passages import first_passages, passage_texts
from model_build.zh.people import People, people_in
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
    """Of each raw file, the passages that the encoder labelled, in the order of the file."""
    teacher = EncoderTeacher(encoder.ENCODER, folders)
    labels = labelled(folders, f"{PASSAGES}.{ENCODER}", passage_texts(folders), teacher)
    in_line = defaultdict(list)
    for passage, words in sorted(zip(first_passages(folders), labels, strict=True)):
        in_line[passage.file, passage.line].append((passage, words))
    found: dict[str, list[Line]] = {name: [] for name in raw_files(folders)}
    for name, lines in found.items():
        for number, (text, (wapic,)) in enumerate(labelled_lines(folders, name, "wapic")):
            for (*_, start, end), words in in_line[name, number]:
                other = _words_between(text, wapic, start, end)
                if line := line_of(screen_of(folders), name, text[start:end], other, words):
                    lines.append(line)
    return found


def _words_between(text: str, words: list[str], start: int, end: int) -> list[str]:
    """Their parts that are in `text[start:end]`."""
    first, last = (at - text.count(" ", 0, at) for at in (start, end))
    offsets = accumulate(map(len, words), initial=0)
    return [
        word[max(first - at, 0) : last - at]
        for at, word in zip(offsets, words, strict=False)
        if first - len(word) < at < last
    ]


def all_lines(folders: Folders) -> Iterator[Line]:
    return (line for lines in lines_of(folders).values() for line in lines)


def own_tagged() -> list[Sentence]:
    """Our own sentences: of speech, and with words that have several parts of speech."""
    return [*spoken(), *sentences(Path(__file__).with_name("ambiguous.pos"))]


def labelled_names(folders: Folders) -> Iterator[Marked]:
    """Text in which its makers marked people's names."""
    for source in ("gsdsimp", "aishell"):
        yield from marked_people(folders.data / f"zh/names/{source}-train.tsv.xz")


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
