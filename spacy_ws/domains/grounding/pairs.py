"""Reads pairs of a text and the features of what it describes."""

import math
import os
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from spacy_ws.domains.grounding.shogi_features import position_features
from spacy_ws.files.frames import frame_rows, is_frame
from spacy_ws.files.json_values import parse_json
from spacy_ws.files.lines import Decoding, read_lines
from spacy_ws.files.shogi.commentary import RECORD_SUFFIXES, shogi_rows
from spacy_ws.files.shogi.position import Position
from spacy_ws.files.sources import find_sources
from spacy_ws.support.errors import InputError

DOCUMENT_KEYS = ("document", "file")


class GroundedText(NamedTuple):
    text: str
    features: dict[str, float]
    document: str | None = None


def read_pairs(records: Any, decoding: Decoding) -> Iterator[GroundedText]:
    """`records` is paths of game records or JSON Lines, or rows in memory."""
    for place, row in _rows(records, decoding):
        try:
            yield _pair(parse_json(row) if isinstance(row, str) else row)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None


def _rows(records: Any, decoding: Decoding) -> Iterator[tuple[str, Any]]:
    records = frame_rows(records) if is_frame(records) else records
    items = [records] if isinstance(records, (str, os.PathLike)) else list(records)
    if not all(isinstance(item, (str, os.PathLike)) for item in items):
        yield from ((f"row {number}", row) for number, row in enumerate(items, 1))
        return
    sources = find_sources(items)
    others = [source for source in sources if source.suffix != ".jsonl"]
    if any(source.suffix in RECORD_SUFFIXES for source in others):
        yield from ((row["file"], row) for row in shogi_rows(others, decoding.encoding))
    elif others:
        raise InputError(f"{others[0].name}: expected a .kif, .ki2, .jkf, .csa or .jsonl file")
    for source in (source for source in sources if source.suffix == ".jsonl"):
        lines = enumerate(read_lines(source, decoding), 1)
        yield from ((f"{source.name}, line {n}", line) for n, line in lines if line.strip())


def _pair(row: Any) -> GroundedText:
    if not isinstance(row, Mapping) or not isinstance(row.get("text"), str):
        raise InputError('expected an object with "text"')
    document = next((str(row[key]) for key in DOCUMENT_KEYS if row.get(key) is not None), None)
    if row.get("sfen"):
        position = Position(str(row["sfen"]), str(row.get("last_move") or "") or None)
        return GroundedText(row["text"], dict.fromkeys(position_features(position), 1.0), document)
    context = {key: value for key, value in row.items() if key not in ("text", "words")}
    return GroundedText(row["text"], dict(_flatten("", context)), document)


def _flatten(name: str, value: Any) -> Iterator[tuple[str, float]]:
    """A number is a feature's value. A string, or anything in a list, is a feature's presence."""
    if isinstance(value, Mapping):
        for key, inner in value.items():
            yield from _flatten(f"{name}.{key}", inner)
    elif isinstance(value, (list, tuple)):
        for inner in value:
            yield from _flatten(name, inner if isinstance(inner, Mapping) else str(inner))
    elif isinstance(value, (int, float)) and not isinstance(value, bool):
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"{name[1:]!r} is not a finite number")
        yield name, math.log1p(min(abs(value), 1e30)) * (1 if value > 0 else -1)
    elif value is not None:
        yield f"{name}={value}", 1.0
