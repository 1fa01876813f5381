"""Corpora as Hugging Face datasets."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import datasets
from datasets.exceptions import DatasetGenerationError

from spacy_ws.corpora.bakeoff import Bakeoff
from spacy_ws.corpora.corpus import Corpus
from spacy_ws.corpora.lines import CHUNK_BYTES, Decoding
from spacy_ws.corpora.shogi.commentary import shogi_rows
from spacy_ws.io.errors import InputError, SpacyWsError
from spacy_ws.io.output import PathLike
from spacy_ws.io.replay import replayable
from spacy_ws.io.sources import Paths, Source, find_sources

# Raise this whenever a reader would give other rows for the same bytes.
PARSER_VERSION = 3

_STRING = datasets.Value("string")
_COLUMNS = {
    **dict.fromkeys(("file", "sfen", "last_move"), _STRING),
    "main_line": datasets.Value("bool"),
    "text": _STRING,
    **dict.fromkeys(("words", "tags"), datasets.List(_STRING)),
    "unknown": datasets.List(datasets.Value("int32")),
}


def load_corpus(
    path: Paths,
    *,
    corpus_format: str | None = None,
    encoding: str | None = None,
    language: str | None = None,
    streaming: bool = False,
) -> Any:
    """A `Dataset`, or with `streaming` an `IterableDataset`, with "text" and "words".

    Formats that can hold them add "tags", and "unknown" for the open gaps of partial labels.
    """
    sources = list(map(replayable, find_sources(path)))
    return _load(Corpus(sources, corpus_format, Decoding(encoding, language)), streaming)


def load_bakeoff(
    path: PathLike, name: str, split: str | None = None, *, streaming: bool = False
) -> Any:
    """One split of pku, msr, cityu or as, or a `DatasetDict` of the splits that are present."""
    bakeoff = Bakeoff(path, name)
    if split is not None:
        return _load(bakeoff.corpus(split), streaming)
    splits = (_StreamedSplits if streaming else _Splits)(
        {split: _load(bakeoff.corpus(split), streaming) for split in bakeoff.splits()}
    )
    splits.bakeoff = bakeoff
    return splits


def load_bakeoff_words(path: PathLike, name: str) -> list[str]:
    """The training vocabulary, for `evaluate(..., known=...)`."""
    return Bakeoff(path, name).word_list()


def load_shogi(
    path: Paths, *, segmented: bool = False, encoding: str | None = None, streaming: bool = False
) -> Any:
    """Rows of "sfen", "last_move" and "text", with "words" where the commentary is labelled."""
    sources = list(map(replayable, find_sources(path)))
    rows = partial(shogi_rows, sources, encoding, segmented)
    columns = [name for name in _COLUMNS if name != "unknown"]
    return _build(rows, columns, sources, ("shogi", encoding, segmented), streaming)


class _ExplainsMissing(dict[str, Any]):
    bakeoff: Bakeoff

    def __missing__(self, split: str) -> Any:
        raise self.bakeoff.missing(split)


class _Splits(datasets.DatasetDict, _ExplainsMissing):
    pass


class _StreamedSplits(datasets.IterableDatasetDict, _ExplainsMissing):
    pass


def _load(corpus: Corpus, streaming: bool) -> Any:
    held = {name for source in corpus.sources for name in corpus.format_of(source).columns}
    columns = ["text", "words", *sorted(held)]
    settings = corpus.corpus_format, corpus.decoding
    return _build(
        partial(_corpus_rows, corpus, columns), columns, corpus.sources, settings, streaming
    )


def _corpus_rows(corpus: Corpus, columns: list[str]) -> Iterator[dict[str, Any]]:
    for sentence in corpus:
        row = {name: getattr(sentence, name) for name in columns}
        yield {name: list(v) if isinstance(v, tuple) else v for name, v in row.items()}


def _generate(rows: Callable[[], Iterator[dict[str, Any]]]) -> Iterator[dict[str, Any]]:
    yield from rows()


def _build(
    rows: Callable[[], Iterator[dict[str, Any]]],
    columns: list[str],
    sources: Sequence[Source],
    settings: object,
    streaming: bool,
) -> Any:
    features = datasets.Features({name: _COLUMNS[name] for name in columns})
    if streaming:
        return datasets.IterableDataset.from_generator(_generate, features, {"rows": rows})
    # `datasets` cannot cache a dataset without rows.
    if next(rows(), None) is None:
        table = list(rows())
        return datasets.Dataset.from_dict({c: [row[c] for row in table] for c in columns}, features)
    try:
        return datasets.Dataset.from_generator(
            _generate, features, gen_kwargs={"rows": rows}, fingerprint=_digest(sources, settings)
        )
    except DatasetGenerationError as error:
        if isinstance(error.__cause__, SpacyWsError):
            raise error.__cause__ from None
        raise InputError(f"{sources[0].name}: cannot be stored: {error.__cause__}") from error


def _digest(sources: Sequence[Source], settings: object) -> str:
    """`datasets` would serve stale rows after an edit unless the content is in the fingerprint."""
    digest = hashlib.sha256(repr((PARSER_VERSION, settings)).encode())
    for source in sources:
        content = hashlib.sha256(ascii(source.path.name).encode())
        with source.open() as stream:
            while chunk := stream.read(CHUNK_BYTES):
                content.update(chunk)
        digest.update(content.digest())
    return digest.hexdigest()[:32]
