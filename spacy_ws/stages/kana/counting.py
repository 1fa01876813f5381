"""Turns the rules for numbers and counters into the `styles` and `counters` of section.py."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from os.path import commonprefix
from typing import NamedTuple

from spacy_ws.stages.kana._styles import AT_START, COLUMN_COUNT, FIRST_VALUE, HAS_ANOTHER
from spacy_ws.stages.kana.runs import RunWriter
from spacy_ws.support.errors import InputError
from spacy_ws.text.characters import fold

ELEMENTS = "〇一二三四五六七八九十百千万億兆京何数幾点"  # as _numerals.pxd numbers them
ONLY = "only"
_VALUES = [*map(str, range(1, 11)), "20"]
_CHANGE = re.compile(rf"([{ELEMENTS}]|{'|'.join(_VALUES)})=(.*)\+(.*)")
_MARKS = {"゛": "\u3099", "゜": "\u309a"}


class Style(NamedTuple):
    """One way to read an element or a counter. Dots part the sounds of a counter's characters.

    A change has the element before it, and then the sounds of that and of the counter's first
    character. An empty part stays as it is:

        六=ロッ+゜    六本 and 十六本 end in ロッポン; ゛ voices the counter likewise
        1=ヒト+リ     1人 and 一人, but not 11人
        only         the style is for no number that the other changes leave out

    The text "~カ" stands for any word whose reading starts with カ.
    """

    text: str
    reading: str
    changes: Sequence[str] = ()


def style_tables(styles: Sequence[Style], runs: RunWriter) -> tuple[list[int], dict[str, int]]:
    """The first styles are those of `ELEMENTS`. Of a counter's, the first is the default."""
    of_elements = styles[: len(ELEMENTS)]
    if "".join(style.text for style in of_elements) != ELEMENTS:
        raise InputError(f"the rules for numbers must start with those of {ELEMENTS}")
    plain = {style.text: style.reading for style in of_elements}
    cells = [cell for style in of_elements for cell in _row(style, plain, runs)]
    by_text, firsts = defaultdict(list), {}
    for style in styles[len(ELEMENTS) :]:
        by_text[fold(style.text).replace("~", " ")].append(style)
    for text, own in by_text.items():
        firsts[text] = len(cells) // COLUMN_COUNT
        for number, style in enumerate(own, 1):
            cells += _row(style, plain, runs)
            cells[HAS_ANOTHER - COLUMN_COUNT] = number < len(own)
    return cells, firsts


def _row(style: Style, plain: dict[str, str], runs: RunWriter) -> list[int]:
    def cell(before: str, changed: str, own: str) -> int:
        kept = len(commonprefix([before, changed]))
        ending = (len(before) - kept) << 1, [changed[kept:]]
        return runs.add([ending, (0, _changed(style.reading, own).split("."))])

    row = [0] * COLUMN_COUNT
    if ONLY not in style.changes:
        row[: AT_START + 1] = [cell("", "", "")] * (AT_START + 1)
    for change in (change for change in style.changes if change != ONLY):
        if not (found := _CHANGE.fullmatch(change)):
            raise InputError(f"{style.text}: {change!r} is no sound change")
        number, changed, own = found.groups()
        if number in plain:
            row[ELEMENTS.index(number)] = cell(plain[number], changed or plain[number], own)
        else:
            row[FIRST_VALUE + _VALUES.index(number)] = cell("", changed, own)
    return row


def _changed(reading: str, change: str) -> str:
    if change in _MARKS:
        return unicodedata.normalize("NFC", reading[0] + _MARKS[change]) + reading[1:]
    return re.sub("^[^.]*", change, reading) if change else reading
