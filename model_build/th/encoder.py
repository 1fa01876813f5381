"""XLM-RoBERTa, fine-tuned to give TUD's words and parts of speech, and the ends of sentences."""

import lzma
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path

import spacy_ws
from model_build.encoder.settings import Encoder, Example, example_of, over_spans
from model_build.generated import with_spaced_latin
from model_build.recipe import Folders, paragraphs, sentences
from spacy_ws.files.corpora.sentence import Sentence

BREAK = "break"  # the task of telling whether the word after a space starts a sentence
STARTS, GOES_ON = "starts", "goes-on"
SENTENCES_TOGETHER = 5


def tud_in_order(data: Path) -> list[Sentence]:
    """Those of one document stand together, though most that were between them are missing."""
    path = data / "th/tud-train.conllu.xz"
    content = lzma.decompress(path.read_bytes()).decode()
    heads = re.findall(r"# filename = (.*)\n# sent_id = (\d+)", content)
    places = [(name, int(number)) for name, number in heads]
    found = sorted(zip(places, sentences(path), strict=True), key=lambda one: one[0])
    return [with_spaced_latin(sentence) for _, sentence in found]


def _breaks(some: Sequence[Sentence]) -> list[str]:
    """A label for each character, once they are joined by spaces."""
    text = " ".join(sentence.text for sentence in some)
    offsets = accumulate((len(sentence.text) + 1 for sentence in some), initial=0)
    spans = (
        ((offset + start, offset + end), GOES_ON if start else STARTS)
        for offset, sentence in zip(offsets, some, strict=False)
        for start, end in sentence.spans()
        if offset + start and text[offset + start - 1] == " "
    )
    return over_spans(len(text), spans, "")


def _examples(folders: Folders, epoch: int) -> Iterator[Example]:
    tud = tud_in_order(folders.data)
    for first in range(-(epoch % SENTENCES_TOGETHER), len(tud), SENTENCES_TOGETHER):
        some = tud[max(first, 0) : first + SENTENCES_TOGETHER]
        words = tuple(word for sentence in some for word in sentence.words)
        joined = Sentence(" ".join(sentence.text for sentence in some), words)
        text, labels = example_of(joined, pos=[pos for one in some for pos in one.pos or ()])
        yield Example(text, {**labels, BREAK: _breaks(some)})
    cut = spacy_ws.load("th").segment  # only to tell how long a first word is
    for lines in paragraphs(folders.data / "th/sentences/ntrex-train.txt.xz") if epoch % 2 else ():
        some = [Sentence(line, tuple(cut(line))) for line in lines]
        yield Example(" ".join(lines), {BREAK: _breaks(some)})


def _dev(folders: Folders) -> list[Sentence]:
    return sentences(folders.data / "th/tud-dev.conllu.xz")


ENCODER = Encoder(
    "FacebookAI/xlm-roberta-base",
    layers=12,
    examples=_examples,
    dev=_dev,
    epochs=6,
    # The government's news says much the same from day to day.
    most_characters={"government-1": 750_000, "government-2": 750_000},
    batch_size=12,
)
