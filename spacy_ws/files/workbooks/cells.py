"""What a stored cell means."""

import datetime
import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

GENERAL = "General"
# Those of Japanese, Chinese, Korean and Thai Excel, from ECMA-376, part 1, 18.8.30.
_LOCAL_DATES = {*range(27, 37), *range(50, 59), *range(71, 82)}
_THAI_DURATION = 79
_DAYS_TO_1904, _FALSE_LEAP_DAY = 1462, 60
_ESCAPES = re.compile("(?:_x[0-9A-Fa-f]{4}_)+")


class Cell(NamedTuple):
    value: Any  # None if it is empty
    # A built-in format stays a number, as Excel shows it in the reader's own locale.
    number_format: str | int = GENERAL
    number: float | None = None  # as it is stored, with dates counted from 1900

    @property
    def text(self) -> str:
        if isinstance(self.value, bool):
            return str(self.value).upper()
        return "" if self.value is None else str(self.value)


class Style:
    def __init__(self, format_id: int, custom_formats: Mapping[int, str], is_1904: bool) -> None:
        from openpyxl.styles import numbers

        self.number_format = custom_formats.get(format_id, format_id or GENERAL)
        code = custom_formats.get(format_id) or numbers.builtin_format_code(format_id) or ""
        is_local = format_id in _LOCAL_DATES and not code
        self._is_time = is_local or numbers.is_date_format(code)
        self._is_duration = numbers.is_timedelta_format(code) or format_id == _THAI_DURATION
        self._has_hours = "h" in code.lower()
        self._has_days = is_local or bool(re.search("[yd]", code.lower()))
        self._digits = len(code) if re.fullmatch("00+", code) else 0
        self._first_day = _DAYS_TO_1904 * is_1904

    def cell(self, stored: str) -> Cell:
        number = int(stored) if stored.lstrip("-").isdecimal() else float(stored)
        if not math.isfinite(number):
            return Cell(stored)
        if self._is_time and (time := self._time(number)) is not None:
            shift = self._first_day * isinstance(time, datetime.date)
            return Cell(time, self.number_format, number + shift)
        is_code = self._digits and isinstance(number, int) and number >= 0  # such as 007
        return Cell(f"{number:0{self._digits}}" if is_code else number, self.number_format, number)

    def _time(self, days: float) -> Any:
        """None for a number that is no date, such as 20240401, whatever its format says."""
        from openpyxl.utils.datetime import from_excel

        try:
            if self._is_duration or (not self._has_days and 1 <= days <= _FALSE_LEAP_DAY):
                return from_excel(days, timedelta=True)
            if days < 0 or int(days + self._first_day) == _FALSE_LEAP_DAY:
                return None
            time = from_excel(days + self._first_day if days >= 1 else days)
        except OverflowError:
            return None
        is_day = isinstance(time, datetime.datetime) and time.time() == datetime.time()
        return time.date() if is_day and not self._has_hours else time


def unescaped(text: str) -> str:
    """_x000D_ is a carriage return, and _x005F_ the underscore of a text that looks like that."""

    def decoded(found: re.Match[str]) -> str:
        return bytes.fromhex(re.sub("[_x]", "", found[0])).decode("utf-16-be", "surrogatepass")

    return _ESCAPES.sub(decoded, text) if "_x" in text else text
