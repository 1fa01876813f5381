"""Finds a workbook's sheets, strings and styles in its zip archive."""

import datetime
import posixpath
from collections.abc import Iterator
from typing import IO, NamedTuple
from xml.etree import ElementTree
from zipfile import ZipFile

from spacy_ws.files.workbooks.cells import Cell, Style, unescaped
from spacy_ws.files.workbooks.limits import MOST_BYTES_OF_SETTINGS, MOST_UNPACKED_BYTES, LimitError
from spacy_ws.files.workbooks.stored import Stored, read_stored

_YES = ("1", "true")


class SheetPart(NamedTuple):
    title: str
    path: str
    is_hidden: bool


class _Link(NamedTuple):
    kind: str
    path: str


class Book:
    def __init__(self, stream: IO[bytes]) -> None:
        self._archive = ZipFile(stream)
        self._parts = {part.filename.lower(): part for part in self._archive.infolist()}
        size = sum(part.file_size for name, part in self._parts.items() if name.endswith(".xml"))
        if size > MOST_UNPACKED_BYTES:
            raise LimitError(
                f"unpacks to {size:,} bytes, and at most {MOST_UNPACKED_BYTES:,} are read"
            )
        path = dict(self._links("").values())["officeDocument"]
        settings, links = self._parsed(path), self._links(path)
        path_of = dict(links.values())
        self.sheets = [
            SheetPart(
                unescaped(sheet.attrib["name"]),
                link.path,
                sheet.get("state", "visible") != "visible",
            )
            for sheet in settings.iterfind("{*}sheets/{*}sheet")
            for name, value in sheet.items()
            if name.endswith("}id") and (link := links[value]).kind == "worksheet"
        ]

        def is_set(element: str, flag: str) -> bool:
            return any(one.get(flag) in _YES for one in settings.iterfind(f"{{*}}{element}"))

        self._awaits_calculation = is_set("calcPr", "fullCalcOnLoad")
        self._styles = self._read_styles(path_of.get("styles"), is_set("workbookPr", "date1904"))
        strings = path_of.get("sharedStrings", "")
        has_strings = strings.lower() in self._parts
        self._strings = [one.text for one in self.stored(strings)] if has_strings else []

    def stored(self, path: str) -> Iterator[Stored]:
        with self._archive.open(self._parts[path.lower()]) as stream:
            yield from read_stored(stream)

    def is_uncalculated(self, stored: Stored) -> bool:
        """As when pandas took a text that starts with = for a formula. XlsxWriter then stores 0."""
        has_no_result = not stored.text and stored.kind != "str"
        is_zero = self._awaits_calculation and stored.kind == "n" and stored.text == "0"
        return bool(stored.formula.lstrip("{")[1:]) and (has_no_result or is_zero)

    def text(self, stored: Stored) -> str:
        if stored.formula and self.is_uncalculated(stored):
            return unescaped(stored.formula) + "}" * stored.formula.startswith("{")
        return self._strings[int(stored.text)] if stored.kind == "s" else stored.text

    def cell(self, stored: Stored) -> Cell:
        style = self._styles[stored.style if stored.style < len(self._styles) else 0]
        if stored.text.strip() and not self.is_uncalculated(stored):
            if stored.kind == "n":
                return style.cell(stored.text.strip())
            if stored.kind == "b":
                return Cell(stored.text in _YES)
            if stored.kind == "d":
                return Cell(_iso_time(stored.text), style.number_format)
        return Cell(self.text(stored), style.number_format)

    def _parsed(self, path: str) -> ElementTree.Element:
        part = self._parts[path.lower()]
        if part.file_size > MOST_BYTES_OF_SETTINGS:
            raise LimitError(f"its {path} unpacks to over {MOST_BYTES_OF_SETTINGS:,} bytes")
        return ElementTree.fromstring(self._archive.read(part))

    def _links(self, path: str) -> dict[str, _Link]:
        """The parts that this one names, by their ids."""
        folder, name = posixpath.split(path)
        return {
            one.attrib["Id"]: _Link(
                posixpath.basename(one.attrib["Type"]),
                posixpath.normpath(posixpath.join("/", folder, one.attrib["Target"])).lstrip("/"),
            )
            for one in self._parsed(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    def _read_styles(self, path: str | None, is_1904: bool) -> list[Style]:
        has_styles = path and path.lower() in self._parts
        root = self._parsed(path) if path and has_styles else ElementTree.Element("none")
        custom = {
            int(one.attrib["numFmtId"]): one.attrib["formatCode"]
            for one in root.iterfind("{*}numFmts/{*}numFmt")
        }
        ids = [int(one.get("numFmtId", 0)) for one in root.iterfind("{*}cellXfs/{*}xf")] or [0]
        of_id = {format_id: Style(format_id, custom, is_1904) for format_id in set(ids)}
        return [of_id[format_id] for format_id in ids]


def _iso_time(text: str) -> datetime.date | datetime.time | datetime.timedelta:
    from openpyxl.utils.datetime import from_ISO8601

    time: datetime.date | datetime.time | datetime.timedelta = from_ISO8601(text)
    return time
