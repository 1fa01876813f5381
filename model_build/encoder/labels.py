"""Reads the labels that an encoder left, beside another teacher's cuts."""

from collections.abc import Iterator
from typing import NamedTuple

from model_build.label import LABEL_MARK, labelled_lines
from model_build.privacy import Screen
from model_build.votes import Cuts
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.support.errors import InputError

ENCODER = "encoder"  # its name among a recipe's teachers


class Word(NamedTuple):
    start: int
    end: int
    sureness: int  # in percent
    labels: list[str]  # for each task but cutting, in alphabetical order
    may_stay: bool  # it is no private name, and none of it is blanked out


class Line(NamedTuple):
    text: str  # screened
    words: list[Word]  # the encoder's, even where the text is blank
    other: Cuts  # those of the screen's teacher

    @property
    def cuts(self) -> Cuts:
        return {edge for word in self.words for edge in (word.start, word.end)}

    def sureness(self, start: int, end: int) -> int:
        """That of the least sure word in a span, or 0 if any may not stay."""
        inside = (word for word in self.words if word.start < end and word.end > start)
        return min((word.sureness * word.may_stay for word in inside), default=0)

    def tagged(self) -> Sentence:
        """The words that may stay, with their parts of speech, which are their last labels."""
        shown = [word for word in self.words if word.may_stay]
        pos = [word.labels[-1] for word in shown]
        words = [self.text[word.start : word.end] for word in shown]
        return Sentence.from_words(words, tags=pos, pos=pos)


def encoder_lines(screen: Screen, name: str) -> Iterator[Line]:
    """Those of a raw file that both teachers labelled, without rewriting them."""
    for text, (other, labelled) in labelled_lines(screen.folders, name, screen.teacher, ENCODER):
        if line := line_of(screen, name, text, other, labelled):
            yield line


def line_of(
    screen: Screen, name: str, text: str, other: list[str], labelled: list[str]
) -> Line | None:
    """From the words of the screen's teacher and of the encoder, for some text of a raw file."""
    rows = [word.split(LABEL_MARK) for word in labelled]
    try:
        other_spans = Sentence(text, tuple(other)).spans()
        spans = Sentence(text, tuple(row[0] for row in rows)).spans()
    except InputError:
        return None
    blanked = screen.blanked(name, text, other_spans)
    words = []
    for (start, end), (word, sureness, *labels) in zip(spans, rows, strict=True):
        # The other teacher may have cut a name into pieces that are all public.
        is_private = labels[-1] == "PROPN" and not screen.keeps(name, word)
        may_stay = word == blanked[start:end] and not is_private
        words.append(Word(start, end, int(sureness), labels, may_stay))
    edges = {edge for span in other_spans for edge in span}
    return Line(blanked, words, edges) if blanked.strip() else None
