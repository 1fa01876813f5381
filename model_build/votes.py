"""Turns teachers' words into cuts, and cuts back into partly labelled sentences."""

import re
from collections.abc import Callable, Container, Iterator
from itertools import accumulate, pairwise

from model_build.label import labelled_lines
from model_build.privacy import Screen
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.support.errors import InputError

MOST_PIECES = 5  # of a listed string that is joined
Cuts = set[int]  # offsets in a text, with its two ends
# From two teachers' words, and the offset at which they start, to the words that are right.
Judge = Callable[[list[str], list[str], int], list[str] | None]


def inside(pattern: re.Pattern[str], text: str) -> Cuts:
    """The gaps within each match."""
    return {at for found in pattern.finditer(text) for at in range(found.start() + 1, found.end())}


def inside_listed(key: str, cuts: Cuts, listed: Container[str]) -> Cuts:
    """Those of each run of words that spells a listed string, the longest first from the left.

    `key` is the text as the list spells it, with a character for each character.
    """
    edges, found, first = sorted(cuts), set[int](), 0
    while first < len(edges) - 2:
        lasts = range(min(first + MOST_PIECES, len(edges) - 1), first + 1, -1)
        last = next((k for k in lasts if key[edges[first] : edges[k]] in listed), first + 1)
        found.update(edges[first + 1 : last])
        first = last
    return found


def votes(screen: Screen, name: str, *others: str) -> Iterator[tuple[str, list[Cuts]]]:
    """Each screened line, with the cuts of the screen's teacher and of each of the others.

    The few lines that a teacher rewrote are left out.
    """
    for text, labels in labelled_lines(screen.folders, name, screen.teacher, *others):
        try:
            spans = [Sentence(text, tuple(words)).spans() for words in labels]
        except InputError:
            continue
        text = screen.blanked(name, text, spans[0])
        spaces = _around_spaces(text)
        if text.strip():
            yield text, [spaces.union(*own) for own in spans]


def _around_spaces(text: str) -> Cuts:
    return {edge for space in re.finditer(r"\s", text) for edge in space.span()}


def partly_labelled(text: str, cuts: Cuts, unknown: Cuts) -> Sentence:
    spaces = _around_spaces(text)
    edges = sorted({0, len(text)} | cuts | unknown | spaces)
    sentence = Sentence.from_words(_words(text, edges))
    return sentence._replace(unknown=tuple(sorted(unknown - spaces - {0, len(text)})))


def agreed(text: str, cuts: list[Cuts]) -> Sentence:
    """A gap is unknown where any two teachers disagree."""
    everyone = set.intersection(*cuts)
    return partly_labelled(text, everyone, set.union(*cuts) - everyone)


def reconciled(text: str, teacher: Cuts, seed: Cuts, judge: Judge) -> Sentence:
    """Labels from a teacher that errs less than the seed model, but has another standard.

    Wherever the two differ, `judge` gets the words of each, and returns those that are right.
    If it cannot tell, the gaps are unknown, except that the teacher's short words stand where the
    two cross.
    """
    cuts, unknown = set(teacher), set[int]()
    for start, end in pairwise(sorted(teacher & seed) if teacher != seed else ()):
        inner = set(range(start + 1, end))
        taught, seeded = ([start, *sorted(inner & each), end] for each in (teacher, seed))
        if taught == seeded:
            continue
        right = judge(_words(text, taught), _words(text, seeded), start)
        if right:
            cuts = cuts - inner | set(accumulate(map(len, right), initial=start))
        elif len(taught) > 2 and len(seeded) > 2:
            unknown |= {at for a, b in pairwise(taught) if b - a > 2 for at in range(a + 1, b)}
        else:
            unknown |= inner & (teacher | seed)
    return partly_labelled(text, cuts, unknown)


def _words(text: str, edges: list[int]) -> list[str]:
    return [text[start:end] for start, end in pairwise(edges)]
