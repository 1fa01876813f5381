"""BERT, fine-tuned to give words and parts of speech in GSD's standard, and to find names."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from model_build.encoder.settings import Encoder, Example, example_of, over_spans
from model_build.generated import with_spaced_latin
from model_build.marked import marked_names
from model_build.recipe import Folders, rows, sentences
from model_build.zh.passages import passage_texts
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.text.spelling import key_of

EPOCHS = 3
NO_NAME = "O"
_HERE = Path(__file__).parent
_CONVENTIONS = rows(_HERE / "conventions.tsv")


def in_our_conventions(sentence: Sentence) -> Sentence:
    keys = (key_of(word, "zh") for word in sentence.words)
    pos = tuple(map(_our_tag, keys, sentence.pos or ()))
    return sentence._replace(pos=pos, tags=pos)


@cache
def _our_tag(word: str, tag: str) -> str:
    fitting = (new for *old, new in _CONVENTIONS if all(map(re.fullmatch, old, (word, tag))))
    return next(fitting, tag)


def gsd_train(folders: Folders) -> list[Sentence]:
    found = sentences(folders.data / "zh/gsdsimp-train-retagged.conllu.xz")
    return [in_our_conventions(with_spaced_latin(sentence)) for sentence in found]


def spoken() -> list[Sentence]:
    """Our own sentences, for what Wikipedia lacks: interjections, questions and everyday verbs."""
    return sentences(_HERE / "spoken.pos")


def _names(path: Path) -> dict[str, list[str]]:
    """For each text, the kind of name that each character is in."""
    return {
        text: over_spans(len(text), names.items(), NO_NAME) for text, names in marked_names(path)
    }


def _examples(folders: Folders, epoch: int) -> Iterator[Example]:
    data = folders.data / "zh"
    names = _names(data / "names/gsdsimp-train.tsv.xz")
    for sentence in gsd_train(folders):
        text, labels = example_of(sentence, pos=sentence.pos)
        yield Example(text, {**labels, "name": names[text]} if text in names else labels)
    for sentence in 2 * spoken():
        yield example_of(sentence, pos=sentence.tags)
    # Speech about the news has no words marked, and most of it names nobody.
    for number, (text, kinds) in enumerate(_names(data / "names/aishell-train.tsv.xz").items()):
        if "PER" in kinds or number % (3 * EPOCHS) == epoch:
            yield Example(text, {"name": kinds})


def _dev(folders: Folders) -> list[Sentence]:
    return list(map(in_our_conventions, sentences(folders.data / "zh/gsdsimp-dev.conllu")))


@cache
def _converter() -> Any:
    from opencc import OpenCC

    return OpenCC("t2s")


def _respell(text: str) -> str:
    """This BERT has no capital letters."""
    return str(_converter().convert(text)).lower()


ENCODER = Encoder(
    "google-bert/bert-base-chinese",
    layers=12,
    examples=_examples,
    dev=_dev,
    epochs=EPOCHS,
    respell=_respell,
    passages=passage_texts,
)
