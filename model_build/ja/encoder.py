"""XLM-RoBERTa, fine-tuned to mark the names of people, places and organisations."""

import random
from collections.abc import Iterator

import spacy_ws
from model_build.encoder.settings import Encoder, Example, example_of, over_spans
from model_build.label import raw_files, raw_lines
from model_build.marked import named
from model_build.recipe import Folders, sentences
from spacy_ws.files.corpora.sentence import Sentence

NO_NAME, BEGINS, GOES_ON = "O", "B-", "I-"
# The last word is with GSD, whose standard the finder follows.
SOURCES_OF_EPOCHS = (("stockmark", "wac"), ("gsd",))
NAMELESS = 5  # one in so many sentences without a name is kept
# Wikipedia's sentences with names are left out, since some are in a test set.
RAW_SHARES = {
    "news": 4,
    "wikipedia-jaquad": 3,
    "chat-films": 1,
    "chat-personas": 1,
    "chat-hotels": 0.5,
    "chat-three-party": 0.5,
}
MOST_CHARACTERS = 2_000_000
_SHORTEST, _LONGEST = 10, 150


def _examples(folders: Folders, epoch: int) -> Iterator[Example]:
    """The bundled model gives the words."""
    ja = spacy_ws.load("ja")
    for source in SOURCES_OF_EPOCHS[epoch]:
        texts = named(folders.data / f"ja/names/{source}-train.tsv.xz")
        for number, (text, names, *_) in enumerate(texts):
            if names or number % NAMELESS == 0:
                ends = dict(ja.spans(text))
                spans = [(span, GOES_ON + kind) for span, kind in names.items()]
                spans += [
                    ((a, min(ends.get(a, b), b)), BEGINS + kind) for (a, b), kind in names.items()
                ]
                _, labels = example_of(Sentence(text, tuple(ja.segment(text))))
                yield Example(text, {**labels, "name": over_spans(len(text), spans, NO_NAME)})


def passages(folders: Folders) -> list[str]:
    """Sentences that may hold a name, in a random order."""
    ja, rng, drawn = spacy_ws.load("ja"), random.Random(0), []
    for name, share in RAW_SHARES.items():
        lines = raw_lines(raw_files(folders)[name])
        found = sorted({one for line in lines for one in ja.sentences(line)})
        rng.shuffle(found)
        place = 0.0
        for text in found:
            if _SHORTEST <= len(text) <= _LONGEST and any(
                t.pos == "PROPN" for t in ja.tokens(text)
            ):
                place += len(text) / share
                drawn.append((place, text))
    return [
        text for place, text in sorted(drawn) if place * sum(RAW_SHARES.values()) < MOST_CHARACTERS
    ]


def _dev(folders: Folders) -> list[Sentence]:
    return sentences(folders.data / "ja/gsd-dev.conllu")


ENCODER = Encoder(
    "FacebookAI/xlm-roberta-base",
    layers=12,
    examples=_examples,
    dev=_dev,
    epochs=len(SOURCES_OF_EPOCHS),
    passages=passages,
    batch_size=16,
)
