"""Corpora as Hugging Face datasets."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import datasets
from datasets.exceptions import DatasetGenerationError

from spacy_ws.files.corpora.bakeoff import Bakeoff
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.lines import CHUNK_BYTES, Decoding
from spacy_ws.files.pipes import replayable
from spacy_ws.files.sources import Paths, Source, find_sources
from spacy_ws.support.errors import InputError, SpacyWsError
from spacy_ws.support.output import PathLike

# Raise this whenever a reader would give other rows for the same bytes.
PARSER_VERSION = 4

STRING = datasets.Value("string")
COLUMNS = {
    "text": STRING,
    **dict.fromkeys(("words", "tags"), datasets.List(STRING)),
    "unknown": datasets.List(datasets.Value("int32")),
}


def load_corpus(
    path: Paths,
    *,
    corpus_format: str | None = None,
    encoding: str | None = None,
    language: str | None = None,
    streaming: bool = False,
) -> datasets.Dataset | datasets.IterableDataset:
    """A `Dataset`, or with `streaming` an `IterableDataset`, with "text" and "words".

    Formats that can hold them add "tags", and "unknown" for the open gaps of partial labels.
    """
    sources = list(map(replayable, find_sources(path)))
    return _load(Corpus(sources, corpus_format, Decoding(encoding, language)), streaming)


def load_bakeoff(
    path: PathLike, name: str, split: str | None = None, *, streaming: bool = False
) -> (
    datasets.Dataset
    | datasets.IterableDataset
    | datasets.DatasetDict
    | datasets.IterableDatasetDict
):
    """One split of pku, msr, cityu or as, or a `DatasetDict` of the splits that are present.

    `path` is a folder, the archive, or its URL, which is downloaded once into `datasets`' cache.
    """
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
    rows, kinds = partial(_corpus_rows, corpus, columns), {name: COLUMNS[name] for name in columns}
    return build_dataset(rows, kinds, corpus.sources, settings, streaming)


def _corpus_rows(corpus: Corpus, columns: list[str]) -> Iterator[dict[str, Any]]:
    for sentence in corpus:
        row = {name: getattr(sentence, name) for name in columns}
        yield {name: list(v) if isinstance(v, tuple) else v for name, v in row.items()}


def _generate(rows: Callable[[], Iterator[dict[str, Any]]]) -> Iterator[dict[str, Any]]:
    yield from rows()


def build_dataset(
    rows: Callable[[], Iterator[dict[str, Any]]],
    columns: dict[str, Any],
    sources: Sequence[Source],
    settings: object,
    streaming: bool,
) -> Any:
    """`columns` has the type of each. `settings` is whatever else the rows depend on."""
    features = datasets.Features(columns)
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
