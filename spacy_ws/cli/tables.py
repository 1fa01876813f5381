"""spacy-ws segment --column"""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

from spacy_ws.cli.rendering import Format, Request, open_writer, written
from spacy_ws.engine.utf8.lists import Rows
from spacy_ws.files.tables.batch import Added, Batch, in_parts
from spacy_ws.files.tables.hint import KIND_OF_SUFFIX
from spacy_ws.files.tables.writing import BINARY_KINDS, write_table
from spacy_ws.outputs.formats.cells import cells_of
from spacy_ws.outputs.formats.columns import ColumnReader
from spacy_ws.support.errors import InputError
from spacy_ws.support.parallel import map_in_order
from spacy_ws.support.progress import logger


def table_format(own_kind: str, given: Format | None, output: str | None) -> Format:
    """What to write for a table of `own_kind`."""
    suffix = os.path.splitext(output or "")[1].lower()
    named = KIND_OF_SUFFIX.get(suffix)
    if given:
        kind = given.value
    elif own_kind == "json" and suffix != ".json":
        kind = named or "jsonl"
    elif "xlsx" in (own_kind, named):
        kind = named or ("json" if suffix == ".json" else "xlsx")
    else:
        kind = own_kind
    if kind in BINARY_KINDS and output in (None, "-") and sys.stdout.isatty():
        title = BINARY_KINDS[kind]
        raise InputError(f"{title} is not for a terminal; give -o FILE, or --format jsonl")
    if named == "xlsx" != kind:
        raise InputError(f"{output}: Excel could not open {kind} by that name; leave out --format")
    if named and named != kind:
        logger.warning("%s: is written as %s; --format %s would change that", output, kind, named)
    return Format(kind)


def segment_table(
    request: Request,
    batches: Iterator[Batch],
    column: str,
    given: Format | None,
    output: str | None,
    write: Callable[[bytes], Any],
    n_threads: int,
) -> None:
    first = list(islice(batches, 1))
    chosen = table_format(first[0].kind if first else "jsonl", given, output)
    batches = chain(first, batches)
    if chosen in (Format.text, Format.conllu):
        for data in written(open_writer(request, chosen), _numbered(batches), n_threads):
            write(data)
        return
    columns = ColumnReader(*request)
    keys = [*columns.first(Rows.of([])), *columns.rest("")] if first else []
    names = {key: _free_name(key, column, first[0]) for key in keys}

    def added_to(batch: Batch) -> Added:
        if taken := [name for name in names.values() if name in batch.names]:
            raise InputError(f"{batch.source}: already has a column {taken[0]!r}; rename it")
        parts = ((texts, columns.first(rows)) for texts, rows in _parts(batch))
        added = cells_of(parts, chosen.value)
        if not columns.is_compiled:
            rest = [None if text is None else columns.rest(text) for text in batch.texts]
            added |= {key: [row and row[key] for row in rest] for key in keys if key not in added}
        return {name: added[key] for key, name in names.items()}

    each = partial(map_in_order, n_threads=n_threads, holds_gil=not columns.is_compiled)
    write_table(chosen.value, batches, added_to, write, each)


def _parts(batch: Batch) -> Iterator[tuple[list[str | None], Rows]]:
    """At least one. The labels of all its texts at once could take too much memory."""
    for texts in in_parts(batch.texts, lambda text: len(text or "")) if batch.texts else [[]]:
        yield texts, Rows.of([text or "" for text in texts])


def _numbered(batches: Iterable[Batch]) -> Iterator[tuple[int, Rows]]:
    number = 1
    for texts, rows in chain.from_iterable(map(_parts, batches)):
        yield number, rows
        number += len(texts)


def _free_name(key: str, column: str, batch: Batch) -> str:
    if key not in batch.names:
        return key
    logger.warning("%s: has a column %r, so ours is %r", batch.source, key, f"{column}_{key}")
    return f"{column}_{key}"
