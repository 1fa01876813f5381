"""Lists as the cells of a table, made without an object for each word."""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

from spacy_ws.engine.utf8.lists import Lists
from spacy_ws.files.tables.batch import Added, AsJson
from spacy_ws.files.tables.cells import separator_of
from spacy_ws.outputs.formats._json_lines import json_arrays
from spacy_ws.outputs.formats._spaced import spaced_cells

Texts = list[str | None]


def cells_of(parts: Iterable[tuple[Texts, Mapping[str, Lists]]], kind: str) -> Added:
    """The columns of some texts and then of more, as that kind of file holds them."""
    pieces: dict[str, list[Any]] = {}
    for texts, columns in parts:
        for name, lists in columns.items():
            pieces.setdefault(name, []).append(_piece(name, lists, texts, kind))
    if kind == "parquet":
        import pyarrow as pa

        return {name: pa.chunked_array(own) for name, own in pieces.items()}
    column = AsJson if kind in ("json", "jsonl") else list
    return {name: column(chain.from_iterable(own)) for name, own in pieces.items()}


def _piece(name: str, lists: Lists, texts: Texts, kind: str) -> Any:
    if kind == "parquet":
        import pyarrow as pa

        from spacy_ws.engine.utf8.arrow import arrow_lists

        return arrow_lists(pa.array([text and "" for text in texts], pa.string()), *lists)
    if kind in ("json", "jsonl"):
        arrays = zip(texts, json_arrays(lists), strict=True)
        return ["null" if text is None else array for text, array in arrays]
    return spaced_cells(lists, separator_of(name).encode())
