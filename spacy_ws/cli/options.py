"""Options and output handling that several commands share."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from spacy_ws.corpora.corpus import Corpus
from spacy_ws.corpora.formats.catalogue import CORPUS_FORMATS
from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.io.errors import InputError
from spacy_ws.io.output import atomic_output, check_writable
from spacy_ws.reading.lines import Decoding
from spacy_ws.text.languages import MODEL_CHOICES
from spacy_ws.training.data import TrainingData
from spacy_ws.training.options import DICTIONARY_HELP
from spacy_ws.word_lists.loading import read_user_words

Model = Annotated[str, typer.Option("--model", "-m", help=f"{MODEL_CHOICES}.")]
RawTexts = Annotated[list[str], typer.Argument(help="Raw text: files, folders, globs or URLs.")]
Output = Annotated[
    str | None, typer.Option("--output", "-o", help="Write here, not to standard output.")
]
ModelOutput = Annotated[str, typer.Option("--output", "-o", help="The model file to write.")]
Encoding = Annotated[str | None, typer.Option(help="Encoding of input files. [default: detected]")]
CorpusFormat = Annotated[
    str | None,
    typer.Option(help=f"{', '.join(CORPUS_FORMATS)}. [default: by extension, or else by content]"),
]
UserWords = Annotated[
    list[str] | None,
    typer.Option("--words", help="Words to keep whole, one a line; a|b fixes a split. Repeatable."),
]
Hints = Annotated[
    list[str] | None,
    typer.Option(help="As --words, but taken only where the context allows. Repeatable."),
]
Dictionaries = Annotated[
    list[str] | None,
    typer.Option("--dict", help=DICTIONARY_HELP),
]
Seed = Annotated[int, typer.Option(min=0, max=2**32 - 1, help="Seed for random choices.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]

_ARCHIVE = re.compile(r"\.(zip|tar(\.\w+)?|tgz|7z|rar|zstd?|tzst|xlsm?)$", re.IGNORECASE)
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def with_user_words(
    model: Segmenter, words: list[str] | None, hints: list[str] | None, encoding: str | None
) -> Segmenter:
    decoding = Decoding(encoding, model_of(model).language)
    for paths, force in ((words, True), (hints, False)):
        model = model.with_words(read_user_words(paths, decoding), force) if paths else model
    return model


def read_raw(
    paths: list[str], model: Segmenter | None, corpus_format: str | None, encoding: str | None
) -> list[str]:
    corpus = Corpus(
        paths, corpus_format, Decoding(encoding, model_of(model).language if model else None)
    )
    return TrainingData(corpus, rules=True).raw()


def check_output(path: str, inputs: Iterable[str | None]) -> None:
    """Fail before long work, not after it."""
    check_writable(path)
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError(f"{path}: its folder does not exist")
    for other in inputs:
        if (
            other
            and os.path.isfile(path)
            and os.path.exists(other)
            and os.path.samefile(path, other)
        ):
            raise InputError(f"{path}: is also an input; write to another file")


@contextmanager
def open_output(
    path: str | None, inputs: Iterable[str | None], is_table: bool = False
) -> Iterator[Callable[[bytes], Any]]:
    """Yield a function that writes UTF-8 to `path`, whole or not at all, or to standard output."""
    if path is None or path == "-":
        yield _write_standard_output
        return
    check_output(path, inputs)
    is_workbook = path.lower().endswith(".xlsx")
    if is_workbook and not is_table:
        raise InputError(f"{path}: cannot write .xlsx, except from `segment --column NAME`")
    if archive := _ARCHIVE.search(path):
        raise InputError(
            f"{path}: cannot write {archive[0]}; write a plain file, or .gz, .xz or .bz2"
        )
    with atomic_output(path) as file:
        yield file.write


def _write_standard_output(data: bytes) -> None:
    if sys.stdout.isatty():
        data = _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], data.decode()).encode()
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()
