"""Reads JSON Lines, and a JSON array of objects or of texts."""

import json
import math
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from spacy_ws.files.json_values import parse_json
from spacy_ws.files.tables.batch import Batch, in_batches
from spacy_ws.support.errors import InputError
from spacy_ws.support.json_text import to_json

Row = tuple[str, str, Any]  # its place for messages, its text on one line, and its value
_BLANK = re.compile(r"\s*")
_STRING_OR_NAN = re.compile(r'("(?:[^"\\]|\\.)*")|NaN')


def read_json(lines: Iterator[str], name: str, column: str) -> Iterator[Batch]:
    """There is no batch if the file is empty."""
    number, first = next((one for one in enumerate(lines, 1) if one[1].strip()), (0, ""))
    if not first:
        return
    kind, lines = "json" if first.lstrip().startswith("[") else "jsonl", chain([first], lines)
    rows = _Array(lines, name, number).rows() if kind == "json" else _lines(lines, name, number)
    for count, some in enumerate(in_batches(rows, lambda row: len(row[1]))):
        checked = [_checked(row, column) for row in some]
        values = [value for _, value in checked]
        names = list(dict.fromkeys(chain.from_iterable(values))) if some else [column]
        if count == 0 and column not in names:
            raise InputError(f"{name}: no column {column!r}; there are {str(names)[:300]}")
        texts = [value.get(column) for value in values]
        yield Batch(kind, name, names, texts, values, [text for text, _ in checked])


def _checked(row: Row, column: str) -> tuple[str, dict[str, Any]]:
    place, text, value = row
    if value is None or isinstance(value, str):
        return f"{{{to_json(column)}: {text}}}", {column: value}
    if not isinstance(value, dict):
        raise InputError(f"{place}: expected an object, found {text[:40]!r}")
    cell = value.get(column)
    if isinstance(cell, float) and math.isnan(cell):  # as a missing text comes out of pandas
        text = _STRING_OR_NAN.sub(lambda found: found[1] or "null", text)
        return text, json.loads(text)
    if not isinstance(cell, (str, type(None))):
        raise InputError(f"{place}: {column!r} is not text but {repr(cell)[:40]}")
    return text, value


def _lines(lines: Iterator[str], name: str, first_number: int) -> Iterator[Row]:
    for number, line in enumerate(lines, first_number):
        if text := line.strip():
            try:
                yield f"{name}, line {number}", text, parse_json(text)
            except InputError as error:
                raise InputError(f"{name}, line {number}: {error}") from None


class _Array:
    """Decodes one item at a time, so that it holds few lines and each keeps its own spelling."""

    def __init__(self, lines: Iterator[str], name: str, number: int) -> None:
        self._lines, self._name, self._number = lines, name, number
        self._text, self._at = "", 0
        self._decode = json.JSONDecoder().raw_decode

    def rows(self) -> Iterator[Row]:
        self._expect("[")
        if self._peek() == "]":
            self._expect("]")
        else:
            yield self._item()
            while self._expect(",]") == ",":
                yield self._item()
        if self._peek():
            raise self._error("more follows the array")

    def _error(self, problem: str) -> InputError:
        return InputError(f"{self._name}, line {self._number}: not valid JSON: {problem}")

    def _move_to(self, at: int) -> None:
        self._number += self._text.count("\n", self._at, at)
        self._at = at

    def _read_more(self) -> bool:
        """It doubles what is unread, so that a long item is decoded only a few times."""
        more, size = [], len(self._text) - self._at
        while size >= 0 and (line := next(self._lines, "")):
            more.append(line.rstrip("\r\n") + "\n")
            size -= len(line)
        self._text, self._at = "".join([self._text[self._at :], *more]), 0
        return bool(more)

    def _peek(self) -> str:
        """The next character but whitespace, or "" at the end."""
        while True:
            blank = _BLANK.match(self._text, self._at)
            assert blank
            self._move_to(blank.end())
            if self._at < len(self._text) or not self._read_more():
                return self._text[self._at : self._at + 1]

    def _expect(self, signs: str) -> str:
        sign = self._peek()
        if not sign or sign not in signs:
            raise self._error(f"expected {' or '.join(signs)}")
        self._at += 1
        return sign

    def _item(self) -> Row:
        self._peek()
        while True:
            try:
                value, end = self._decode(self._text, self._at)
                break
            except (ValueError, RecursionError) as error:
                # No token spans lines, so an item that is only cut short fails at the very end.
                at = getattr(error, "pos", self._at)
                if at < len(self._text) or not self._read_more():
                    self._move_to(min(at, len(self._text)))
                    raise self._error(getattr(error, "msg", str(error))) from None
        place, text = f"{self._name}, line {self._number}", self._text[self._at : end]
        self._move_to(end)
        return place, _on_one_line(text), value


def _on_one_line(text: str) -> str:
    lines = (line.strip(" \t") for line in text.split("\n"))
    return "".join(f"{line} " if line.endswith((",", ":")) else line for line in lines)
