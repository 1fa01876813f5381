"""What every writer of tables shares: values as text, and the way out."""

import base64
import io
import math
from collections.abc import Callable
from typing import Any

from spacy_ws.engine.columns import ENTITIES, SENTENCES
from spacy_ws.files.tables.batch import Added
from spacy_ws.support.json_text import to_json

Write = Callable[[bytes], Any]


class Sink(io.RawIOBase):
    def __init__(self, write: Write) -> None:
        self._write = write

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._write(bytes(data))
        return len(data)


def plain(value: Any) -> Any:
    """What JSON can hold of a value from Parquet or Excel."""
    if isinstance(value, dict):
        return {key: plain(one) for key, one in value.items()}
    if isinstance(value, (list, tuple)):
        return list(map(plain, value))
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    if value is None or isinstance(value, (str, int, float)):
        return value
    return value.isoformat() if hasattr(value, "isoformat") else str(value)


def cell_text(value: Any) -> str:
    value = value if isinstance(value, str) else plain(value)
    return value if isinstance(value, str) else "" if value is None else to_json(value)


def spaced_columns(added: Added) -> list[list[str | float]]:
    """Our cells, for a file that has no lists."""
    return [
        [one if isinstance(one, str) else _as_cell(name, one) for one in column]
        for name, column in added.items()
    ]


def _as_cell(name: str, value: Any) -> str | float:
    if not isinstance(value, list):
        return "" if value is None else value
    if name.endswith(ENTITIES):
        return "\n".join(f"{one['kind']} {one['text']}" for one in value)
    return separator_of(name).join([one or "_" for one in value])


def separator_of(name: str) -> str:
    """A sentence may hold spaces, but no line break."""
    return "\n" if name.endswith(SENTENCES) else " "
