"""Text in which names are marked, and the places where they stand."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from model_build.recipe import rows
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.stages.entities.fitting import Named
from spacy_ws.stages.names.fitting import Marked

PERSON = "PER"
CONTEXT = 8  # characters on each side of a name
_KINDS = {"PER": "PER", "LOC": "LOC", "FAC": "LOC", "ORG": "ORG"}


class Slot(NamedTuple):
    """The text around a name."""

    before: str
    after: str


def marked_names(path: Path) -> Iterator[tuple[str, dict[tuple[int, int], str]]]:
    """Each text, with the kind of name at some spans."""
    for _, text, names, *_ in rows(path):
        marks = re.findall(r"(\d+)-(\d+):(\w+)", names)
        yield text, {(int(start), int(end)): kind for start, end, kind in marks}


def marked_people(path: Path) -> Iterator[Marked]:
    for text, names in marked_names(path):
        yield Marked(text, [span for span, kind in names.items() if kind == PERSON])


def slots_of(texts: Iterable[Marked]) -> list[Slot]:
    """Each stops short of any other name, and of any blank."""
    slots = []
    for text, names, _ in texts:
        ends, starts = [0, *(end for _, end in names)], [*(s for s, _ in names[1:]), len(text)]
        for (start, end), first, last in zip(names, ends, starts, strict=False):
            before = text[max(start - CONTEXT, first) : start].split(" ")[-1]
            after = text[end : min(end + CONTEXT, last)].split(" ")[0]
            if end - start > 1:
                slots.append(Slot(before, after))
    return slots


def as_sentence(slot: Slot, name: Sequence[str]) -> Sentence:
    """Only the name's own gaps are labelled."""
    example = Sentence.from_words([*slot.before, *name, *slot.after])
    start, end = len(slot.before), len(example.text) - len(slot.after)
    return example._replace(unknown=(*range(1, start), *range(end + 1, len(example.text))))


def as_marked(slot: Slot, name: Sequence[str], weight: float) -> Marked:
    start, whole = len(slot.before), "".join(name)
    return Marked(slot.before + whole + slot.after, [(start, start + len(whole))], weight)


def named(path: Path, weight: float = 1) -> list[Named]:
    """A facility is a place. A product or an event is no entity."""
    return [
        Named(text, {span: _KINDS[kind] for span, kind in names.items() if kind in _KINDS}, weight)
        for text, names in marked_names(path)
    ]
