"""Text with the sound of each character: from corpora, from teachers, and from our own lines."""

import random
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from model_build.ja import teachers
from model_build.ja.dictionaries import KANJI, KATAKANA, aligner, listed
from model_build.ja.openjtalk import OPENJTALK
from model_build.label import LABEL_MARK, labelled_lines, raw_files
from model_build.recipe import Folders, rows
from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.stages.kana.fitting import Example
from spacy_ws.text.characters import fold
from spacy_ws.text.spelling import in_katakana, plain_reading

CORPUS_WEIGHTS = {"jsut": 1, "rohan": 1, "anthy": 1, "wac": 1}
TAUGHT_WEIGHT, OWN_WEIGHT, STAND_IN_WEIGHT = 0.1, 3, 0.1
MOST_STAND_INS = 1500  # for a reading
_NUMERAL = re.compile(r"[\d〇一二三四五六七八九十百千万億兆何数]")
_BEFORE_A_SUFFIX = re.compile(r"[^\Wぁ-ゖ]")
_RUBY = re.compile(r"\[(\S+?) (\S+?)\]")

Part = tuple[int, int, str]  # a start, an end, and the reading there, if it is known


class Spoken(NamedTuple):
    example: Example
    parts: list[Part]  # as its source has them


def _spoken(data: Path, text: str, parts: Iterable[Part], weight: float) -> Spoken:
    """Outside the parts, kana sound as they are written, and kanji are unknown."""
    sounds: list[str | None] = [one if KATAKANA.match(one) else None for one in in_katakana(text)]
    known = []
    for start, end, reading in parts:
        word = fold(text[start:end])
        is_sound = len(word) == end - start and KATAKANA.fullmatch(reading)
        if is_sound and (own := aligner(data)(word, reading)):
            sounds[start:end] = own
            known.append((start, end, reading))
    for sign in re.finditer(r"[\s、。・]", text):
        sounds[sign.start()] = sounds[sign.start()] or ""
    return Spoken(Example(text, sounds, weight), known)


def corpus_parts(path: Path) -> Iterator[tuple[str, list[Part]]]:
    for _, text, _, *cells in rows(path):
        marks = re.findall(r"(\d+)-(\d+):(\S+)", "".join(cells))
        yield text, [(int(start), int(end), reading) for start, end, reading in marks]


def _of_corpora(data: Path) -> Iterator[Spoken]:
    for name, weight in CORPUS_WEIGHTS.items():
        for text, parts in corpus_parts(data / f"ja/readings/{name}-train.tsv.xz"):
            # JSUT has 言う as it is spoken, and the Wikipedia corpus reads 日本 at random.
            doubtful = {"jsut": "言", "wac": "日本"}.get(name, "\0")
            sure = (part for part in parts if doubtful not in text[part[0] : part[1]])
            yield _spoken(data, text, sure, weight)


def _of_teachers(folders: Folders) -> Iterator[Spoken]:
    """OpenJTalk's readings, but Sudachi's for a compound whose parts it reads as no list does."""
    sudachi, known = teachers.sudachi_dictionary().tokenizer("C"), listed(folders.data)
    for name in raw_files(folders):
        for _, (labelled,) in labelled_lines(folders, name, OPENJTALK):
            if not labelled:
                continue
            words, readings = zip(*(word.split(LABEL_MARK) for word in labelled), strict=True)
            text, edges = "".join(words), list(accumulate(map(len, words), initial=0))
            parts = dict(zip(edges, zip(edges, edges[1:], readings, strict=False), strict=False))
            for word in sudachi.tokenize(text):
                start, end = word.begin(), word.end()
                is_longer = start in parts and parts[start][1] < end and end in edges
                if not is_longer or word.is_oov() or _NUMERAL.search(text, start, end):
                    continue
                own = "".join(reading for at, _, reading in parts.values() if start <= at < end)
                if all(own != one.reading for one in known.get(text[start:end], ())):
                    parts = {at: part for at, part in parts.items() if not start < at < end}
                    parts[start] = (start, end, word.reading_form())
            to_read = (part for part in parts.values() if not plain_reading(text[slice(*part[:2])]))
            yield _spoken(folders.data, text, to_read, TAUGHT_WEIGHT)


def our_own(data: Path) -> Iterator[Spoken]:
    for (line,) in rows(Path(__file__).with_name("homographs.txt")):
        for sentence in line.split("｜"):
            text, parts = "", []
            pieces = _RUBY.split(sentence)
            for before, word, reading in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=False):
                text += before + word
                parts.append((len(text) - len(word), len(text), in_katakana(reading)))
            yield _spoken(data, text + pieces[-1], parts, OWN_WEIGHT)


@cache
def taught(folders: Folders) -> list[Spoken]:
    return [one for one in _of_teachers(folders) if KANJI.search(one.example.text)]


@cache
def labelled_spoken(data: Path) -> list[Spoken]:
    return [*_of_corpora(data), *our_own(data)]


def all_spoken(folders: Folders) -> list[Spoken]:
    return [*labelled_spoken(folders.data), *taught(folders)]


def stand_ins(data: Path, model: Segmenter, examples: Sequence[Example]) -> Iterator[Example]:
    """Examples of a rare reading, made by putting its word in the place of others."""
    wanted = {
        other: (word, reading)
        for word, reading, others in rows(Path(__file__).with_name("stand-ins.tsv"))
        for other in others.split()
    }
    frames = defaultdict(list)
    for text, _, _ in examples:
        for word, start, end, pos, *_ in model.tokens(text):
            key = "-" * bool(start and _BEFORE_A_SUFFIX.match(text, start - 1)) + word
            if key in wanted and pos != "ADP":
                frames[wanted[key]].append(f"{text[:start]}{{}}{text[end:]}")
    for (word, reading), own in frames.items():
        for frame in random.Random(0).sample(own, min(len(own), MOST_STAND_INS)):
            yield in_a_sentence(data, word, reading, frame, STAND_IN_WEIGHT)


def in_a_sentence(data: Path, word: str, reading: str, frame: str, weight: float) -> Example:
    """`frame` has {} for the word."""
    start = frame.index("{}")
    text = frame.replace("{}", word, 1)
    return _spoken(data, text, [(start, start + len(word), reading)], weight).example
