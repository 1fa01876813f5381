"""Lists as the cells of a table, made without an object for each word."""

from collections.abc import Mapping

from spacy_ws.engine.utf8.lists import Lists
from spacy_ws.files.tables.batch import Added, AsJson
from spacy_ws.files.tables.cells import separator_of
from spacy_ws.outputs.formats._json_lines import json_arrays
from spacy_ws.outputs.formats._spaced import spaced_cells


def cells_of(columns: Mapping[str, Lists], texts: list[str | None], kind: str) -> Added:
    """As that kind of file holds them."""
    if kind == "parquet":
        import pyarrow as pa

        from spacy_ws.engine.utf8.arrow import arrow_lists

        nulls = pa.array([text and "" for text in texts], pa.string())
        return {name: arrow_lists(nulls, *lists) for name, lists in columns.items()}
    if kind in ("json", "jsonl"):
        return {name: _as_json(lists, texts) for name, lists in columns.items()}
    return {name: spaced_cells(one, separator_of(name).encode()) for name, one in columns.items()}


def _as_json(lists: Lists, texts: list[str | None]) -> AsJson:
    arrays = zip(texts, json_arrays(lists), strict=True)
    return AsJson("null" if text is None else array for text, array in arrays)
