"""Streams the strings and cells out of a workbook's XML, and stops at once at a limit."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any
from xml.parsers import expat

from spacy_ws.files.workbooks.cells import unescaped
from spacy_ws.files.workbooks.limits import LONGEST_CELL, MOST_COLUMNS, MOST_ROWS, LimitError

_CHUNK_BYTES = 1 << 16
_LONGEST_ESCAPED = LONGEST_CELL * len("_x000D_")


@dataclass(slots=True)
class Stored:
    """A cell, or a shared string."""

    row: int = 0  # from 1
    column: int = 0  # from 0
    kind: str = "n"
    style: int = 0
    text: str = ""
    formula: str = ""  # as it was typed


def read_stored(stream: IO[bytes]) -> Iterator[Stored]:
    """The items of a table of shared strings, or those cells of a sheet that hold anything."""
    handler, parser = _Handler(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = handler.start, handler.end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = handler.add, _refuse_doctype
    while True:
        chunk = stream.read(_CHUNK_BYTES)
        parser.Parse(chunk, not chunk)
        yield from handler.done
        handler.done.clear()
        if not chunk:
            return


def _refuse_doctype(*declared: Any) -> None:
    raise ValueError("it has a document type, whose entities could unpack to any size")


class _Handler:
    def __init__(self) -> None:
        from openpyxl.utils import column_index_from_string

        self.done: list[Stored] = []
        self._column_number = column_index_from_string
        self._item: Stored | None = None
        self._row, self._column = 0, -1
        self._reading = ""  # the element whose text is wanted
        self._is_furigana = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        if self._item is not None:
            self._is_furigana |= name == "rPh"
            if name in ("v", "t", "f") and not self._is_furigana:
                self._reading = name
            if name == "f":
                self._item.formula = "{=" if attributes.get("t") == "array" else "="
        elif name == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = self._column_number(letters) - 1 if letters else self._column + 1
            if self._column >= MOST_COLUMNS:
                raise LimitError(f"has a cell beyond Excel's {MOST_COLUMNS:,} columns")
            kind, style = attributes.get("t", "n"), int(attributes.get("s") or 0)
            self._item = Stored(self._row, self._column, kind, style)
        elif name == "si":
            self._item = Stored()
        elif name == "row":
            self._start_row(int(attributes.get("r") or self._row + 1))

    def _start_row(self, number: int) -> None:
        if number > MOST_ROWS:
            raise LimitError(f"has a row {number:,}, beyond Excel's {MOST_ROWS:,} rows")
        if number <= self._row:
            raise ValueError(f"row {number} comes after row {self._row}")
        self._row, self._column = number, -1

    def add(self, text: str) -> None:
        if not self._reading or self._item is None:
            return
        if self._reading == "f":
            self._item.formula += text
        else:
            self._item.text += text
        if len(self._item.text) + len(self._item.formula) > _LONGEST_ESCAPED:
            raise _too_long(self._item.text or self._item.formula)

    def end(self, name: str) -> None:
        name, self._reading = name.rpartition(":")[2], ""
        if name == "rPh":
            self._is_furigana = False
        elif name in ("c", "si") and (item := self._item):
            item.text, self._item = unescaped(item.text), None
            if len(item.text) > LONGEST_CELL:
                raise _too_long(item.text)
            if item.text or item.formula or name == "si":
                self.done.append(item)


def _too_long(text: str) -> LimitError:
    return LimitError(f"has a cell of over Excel's {LONGEST_CELL:,} characters: {text[:20]!r}...")
