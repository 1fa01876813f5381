"""XLM-RoBERTa, fine-tuned to give words and parts of speech in TUD's standard."""

from collections.abc import Iterator

from model_build.encoder.settings import Encoder, Example, example_of
from model_build.generated import with_spaced_latin
from model_build.recipe import Folders, sentences
from spacy_ws.files.corpora.sentence import Sentence


def _examples(folders: Folders, epoch: int) -> Iterator[Example]:
    for sentence in sentences(folders.data / "th/tud-train.conllu.xz"):
        yield example_of(with_spaced_latin(sentence), pos=sentence.pos)


def _dev(folders: Folders) -> list[Sentence]:
    return sentences(folders.data / "th/tud-dev.conllu.xz")


ENCODER = Encoder("FacebookAI/xlm-roberta-base", layers=12, examples=_examples, dev=_dev, epochs=8)
