"""What an encoder learns from. This module needs no PyTorch."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from model_build.recipe import Folders
from spacy_ws.files.corpora.sentence import Sentence

PLACE = "place"  # the task of cutting: where each character stands in its word
BEGIN, MIDDLE, END, SINGLE = PLACES = "BMES"
LONGEST_PIECE = 200  # characters; attention is quadratic, and an encoder has 512 positions
_UP_TO_A_PAUSE = [re.compile(rf"(?s).+[{signs}]") for signs in ("。！？!?\n", r"，、；：,;\s")]


class Example(NamedTuple):
    """Each task has a label for each character, or "" to leave it open. A task may be missing."""

    text: str
    labels: Mapping[str, Sequence[str]]


class Encoder(NamedTuple):
    name: str  # on the Hugging Face Hub, or a folder
    layers: int  # how many of its first ones are kept
    examples: Callable[[Folders, int], Iterable[Example]]  # for the epoch of that number
    dev: Callable[[Folders], Sequence[Sentence]]
    epochs: int
    # Gives the spelling that the encoder knows best, with a character for each character.
    respell: Callable[[str], str] = str
    passages: Callable[[Folders], list[str]] | None = None  # to label, if not all the raw text
    most_characters: Mapping[str, int] = {}  # of the raw files that it does not label whole
    batch_size: int = 16
    learning_rate: float = 1e-4
    seed: int = 0


def example_of(sentence: Sentence, **columns: Sequence[str] | None) -> Example:
    """Each of `columns` is a task, with a label for each word."""
    spans = sentence.spans()
    places = [""] * len(sentence.text)
    for start, end in spans:
        size = end - start
        places[start:end] = SINGLE if size == 1 else BEGIN + MIDDLE * (size - 2) + END
    for at in sentence.unknown:
        places[at - 1] = places[at] = ""
    labels = {PLACE: places}
    for task, column in columns.items():
        if column:
            labels[task] = over_spans(len(places), zip(spans, column, strict=True), "")
    return Example(sentence.text, labels)


def over_spans(size: int, spans: Iterable[tuple[tuple[int, int], str]], outside: str) -> list[str]:
    """A label for each character, from those of spans."""
    labels = [outside] * size
    for (start, end), label in spans:
        labels[start:end] = [label] * (end - start)
    return labels


def pieces_of(text: str) -> Iterator[slice]:
    """Each ends after a sentence if it can, or else after a pause."""
    start = 0
    while start < len(text):
        end = start + LONGEST_PIECE
        if end < len(text):
            ends = (pause.match(text, start + LONGEST_PIECE // 4, end) for pause in _UP_TO_A_PAUSE)
            end = next((found.end() for found in ends if found), end)
        yield slice(start, end)
        start = end
