"""Raw text in any form that users hand us, as a stream of strings."""

import glob
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.files.frames import Table
from spacy_ws.files.lines import Decoding, read_blocks
from spacy_ws.files.sources import Paths, Source, find_sources, is_path, total_size
from spacy_ws.files.tables.hint import KIND_OF_SUFFIX, with_table_hint
from spacy_ws.files.tables.reading import read_table
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import progress

_ITEMS_JUDGED = 100
_ROWS_AT_ONCE = 1000


class TextFiles:
    """Files, whatever their names look like. A subclass keeps only some of their text."""

    def __init__(self, paths: Paths) -> None:
        self.paths = paths

    def rest_of(self, blocks: Iterable[str]) -> Iterator[str]:
        return iter(blocks)


# An item may be a text, a batch of texts, or a row that has one.
Texts = Paths | Iterable[str | Sequence[str] | Mapping[str, Any] | None] | Table | TextFiles


@contextmanager
def reading_texts(
    texts: Any,
    segmenter: Segmenter,
    column: str | None,
    encoding: str | None,
    title: str = "Counting words",
) -> Iterator[Iterator[str]]:
    """Shows progress while the stream is read. A file comes in blocks of whole lines."""
    if isinstance(texts, TextFiles):
        with _reading_files(texts.paths, segmenter, column, encoding, title) as blocks:
            yield texts.rest_of(blocks)
        return
    if isinstance(texts, str) and not _may_be_source(texts):
        raise InputError(f"{texts[:40]!r} is no file; to learn from a text, put it in a list")
    if isinstance(texts, (str, os.PathLike)):
        is_paths, items = True, iter([texts])
    else:
        items = _items(texts, column)
        first = list(islice(items, _ITEMS_JUDGED))
        # Half is enough, so that a missing file among others is an error too.
        is_paths = not _column_names(texts) and 0 < len(first) <= 2 * sum(map(is_path, first))
        items = chain(first, items)
    if is_paths:
        with _reading_files(list(items), segmenter, column, encoding, title) as blocks:
            yield blocks
    else:
        with progress(title, len(texts) if hasattr(texts, "__len__") else None) as advance:
            yield _strings(items, column, advance)


def _may_be_source(name: str) -> bool:
    return name == "-" or is_path(name) or ("\0" not in name and any(glob.iglob(name)))


@contextmanager
def _reading_files(
    paths: Paths, segmenter: Segmenter, column: str | None, encoding: str | None, title: str
) -> Iterator[Iterator[str]]:
    sources, decoding = find_sources(paths), Decoding(encoding, model_of(segmenter).language)
    with progress(title, total_size(sources)) as advance:
        yield chain.from_iterable(_read(one, column, decoding, advance) for one in sources)


def _read(
    source: Source, column: str | None, decoding: Decoding, advance: Callable[[int], None]
) -> Iterator[str]:
    if column is None and source.suffix not in KIND_OF_SUFFIX:
        return with_table_hint(source, read_blocks(source, decoding, advance), "learn from")
    batches = read_table(source, column or "text", decoding, advance)
    return (text for batch in batches for text in batch.texts if text)


def _column_names(texts: Any) -> list[str]:
    """Those of a dataset or a data frame."""
    names = getattr(texts, "column_names", None)
    return list(getattr(texts, "columns", ()) if names is None else names)


def _items(texts: Any, column: str | None) -> Iterator[Any]:
    if isinstance(texts, Mapping):
        raise InputError(f"expected one split, such as data['train'], not {str(list(texts))[:300]}")
    if isinstance(texts, bytes) or not (
        isinstance(texts, Iterable) or hasattr(texts, "__getitem__")
    ):
        raise TypeError(f"expected paths, a Dataset or strings, got {type(texts).__name__}")
    if not (names := _column_names(texts)):
        return iter(texts)
    name = _chosen(names, column)
    if not hasattr(texts, "with_format"):
        return iter(texts[name])
    batches = texts.with_format(None).select_columns([name]).iter(_ROWS_AT_ONCE)
    return chain.from_iterable(batch[name] for batch in batches)


def _chosen(names: list[str], column: str | None) -> str:
    name = column or (names[0] if len(names) == 1 else "text")
    if name not in names:
        raise InputError(f"no column {name!r}; give one of {str(names)[:300]} as `column`")
    return name


def _strings(
    items: Iterable[Any], column: str | None, advance: Callable[[int], None]
) -> Iterator[str]:
    """An item may also be a row, or a batch of texts."""
    for number, item in enumerate(items, 1):
        if number % _ROWS_AT_ONCE == 0:
            advance(_ROWS_AT_ONCE)
        if not isinstance(item, str):
            item = item.as_py() if hasattr(item, "as_py") else item
            item = item[_chosen(list(item), column)] if isinstance(item, Mapping) else item
        for text in item if isinstance(item, (list, tuple)) else [item]:
            if isinstance(text, str):
                yield text
            elif not _is_missing(text):
                raise TypeError(f"text {number} is no str but {type(text).__name__}")


def _is_missing(cell: Any) -> bool:
    """As None, NaN and pandas's NA are."""
    return cell is None or str(cell) in ("nan", "<NA>")
