"""Orders the raw text for a slow teacher, so that the clauses that would teach most come first."""

import re
from collections import Counter
from collections.abc import Container, Iterator
from itertools import accumulate, takewhile
from typing import NamedTuple

import numpy as np

import spacy_ws
from model_build.label import raw_files, raw_lines
from model_build.recipe import Folders, entries, rows
from spacy_ws.support.output import atomic_output
from spacy_ws.support.progress import progress
from spacy_ws.text.spelling import key_of

MOST_CHARACTERS = 6_500_000  # of 21 million, but with most of the doubts
LIKE_GSD = re.compile("wikipedia.*|voice-cn")  # Common Voice took its sentences from Wikipedia
WORTH_LIKE_GSD = 2
LEAST_DOUBT = 0.005
# The model is often sure and wrong where a common word lies across its cut, as 和尚 in 和|尚未.
DOUBT_OF_AN_OVERLAP, COMMON = 0.1, 1000  # in a billion words
# Whole clauses, enough of them to give the teacher some context.
_PASSAGE = re.compile(r".{1,13}?[。！？!?][”」』]*|.{1,14}[^，。；：！？!?]*[，。；：！？!?”」』]*")


class Passage(NamedTuple):
    file: str
    line: int
    start: int
    end: int


def passage_texts(folders: Folders) -> list[str]:
    lines = {name: list(raw_lines(path)) for name, path in raw_files(folders).items()}
    return [lines[name][line][start:end] for name, line, start, end in first_passages(folders)]


def first_passages(folders: Folders) -> list[Passage]:
    """The order comes from the bundled model. It is saved, since a new one would give another."""
    path = folders.work / "label/passages.tsv"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_output(path) as file:
            file.writelines(("\t".join(map(str, one)) + "\n").encode() for one in _ranked(folders))
    found = [Passage(name, *map(int, numbers)) for name, *numbers in rows(path)]
    totals = accumulate(one.end - one.start for one in found)
    return found[: sum(1 for _ in takewhile(MOST_CHARACTERS.__ge__, totals))]


def _ranked(folders: Folders) -> list[Passage]:
    """By doubt for each character. A doubt counts for less the more often it comes again."""
    found = list(_with_doubts(folders))
    sightings = Counter(pair for _, doubts in found for pair, _ in doubts)

    def worth(passage: Passage, doubts: list[tuple[str, float]]) -> float:
        total = sum(doubt / sightings[pair] ** 0.35 for pair, doubt in doubts)
        is_like_gsd = LIKE_GSD.fullmatch(passage.file)
        return total * (WORTH_LIKE_GSD if is_like_gsd else 1) / (passage.end - passage.start)

    return [passage for passage, _ in sorted(found, key=lambda one: -worth(*one))]


def _with_doubts(folders: Folders) -> Iterator[tuple[Passage, list[tuple[str, float]]]]:
    """Each distinct passage, with the two characters around each doubtful gap, and the doubt."""
    model, seen = spacy_ws.load("zh"), set[str]()
    counted = entries(folders.data / "zh/words/wordfreq.tsv.xz")
    common = {key_of(entry.word, "zh") for entry in counted if (entry.count or 0) >= COMMON}
    with progress("Ranking the raw text", len(raw_files(folders))) as advance:
        for name, path in raw_files(folders).items():
            for number, line in enumerate(raw_lines(path)):
                doubts = _doubts(line, np.array(model.probabilities(line)), common)
                for match in _PASSAGE.finditer(line):
                    if match[0] not in seen:
                        seen.add(match[0])
                        gaps = filter(doubts.__contains__, range(match.start(), match.end() - 1))
                        own = [(line[at : at + 2], doubts[at]) for at in gaps]
                        yield Passage(name, number, *match.span()), own
            advance(1)


def _doubts(line: str, of_cut: np.ndarray, common: Container[str]) -> dict[int, float]:
    """By the offset of the character before the gap."""
    doubts, key = np.minimum(of_cut, 1 - of_cut), key_of(line, "zh")
    if len(key) == len(line):
        cuts = np.flatnonzero(of_cut > 0.5).tolist()
        doubts[[at for at in cuts if key[at : at + 2] in common]] += DOUBT_OF_AN_OVERLAP
    return {at: float(doubts[at]) for at in np.flatnonzero(doubts > LEAST_DOUBT).tolist()}
