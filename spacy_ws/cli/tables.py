"""spacy-ws segment --column"""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from spacy_ws.cli.rendering import Format, Request, added_columns, line_renderer
from spacy_ws.files.tables.batch import Added, Batch
from spacy_ws.files.tables.reading import KIND_OF_SUFFIX
from spacy_ws.files.tables.writing import BINARY_KINDS, write_table
from spacy_ws.support.errors import InputError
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
    batches: Iterable[Batch],
    column: str,
    output_format: Format,
    write: Callable[[bytes], Any],
) -> None:
    if output_format in (Format.text, Format.conllu):
        render, number = line_renderer(request, output_format), 1
        for batch in batches:
            lines = (render(n, text or "") for n, text in enumerate(batch.texts, number))
            write("".join(lines).encode(errors="backslashreplace"))
            number += len(batch.texts)
        return
    with_columns = _with_columns(batches, column, partial(added_columns, request))
    write_table(output_format.value, with_columns, write)


def _with_columns(
    batches: Iterable[Batch], column: str, columns: Callable[[str], dict[str, Any]]
) -> Iterator[tuple[Batch, Added]]:
    names: dict[str, str] = {}
    for batch in batches:
        names = names or {key: _free_name(key, column, batch) for key in columns("")}
        if taken := [name for name in names.values() if name in batch.names]:
            raise InputError(f"{batch.source}: already has a column {taken[0]!r}; rename it")
        rows = [None if text is None else columns(text) for text in batch.texts]
        yield batch, {name: [row and row[key] for row in rows] for key, name in names.items()}


def _free_name(key: str, column: str, batch: Batch) -> str:
    if key not in batch.names:
        return key
    logger.warning("%s: has a column %r, so ours is %r", batch.source, key, f"{column}_{key}")
    return f"{column}_{key}"
