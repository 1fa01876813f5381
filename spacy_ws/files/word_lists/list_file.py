"""A word list as its readers see it, with the one way to read a count."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from spacy_ws.files.recognition.sample import SAMPLE_LINES, Sample, is_comment
from spacy_ws.files.word_lists.columns import MISSING, parse_number
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger

# Zero-width spaces come along when words are pasted from the web.
_STRAY_ZERO_WIDTH = re.compile("(?<![^\t,;])\u200b+|\u200b+(?![^\t,;])")


class ListFile:
    def __init__(self, name: str, suffix: str, lines: Iterable[str], needs_counts: bool) -> None:
        self.name, self.suffix = name, suffix
        self.raw_lines = [
            _STRAY_ZERO_WIDTH.sub("", line) if "\u200b" in line else line for line in lines
        ]
        self._needs_counts = needs_counts
        self._problems: list[str] = []

    @cached_property
    def lines(self) -> list[str]:
        """With comments blanked, so that the numbers stay."""
        return ["" if "#" in line and is_comment(line) else line for line in self.raw_lines]

    @cached_property
    def sample(self) -> Sample:
        return Sample(self.raw_lines[:SAMPLE_LINES], self.suffix)

    def numbered(self) -> Iterator[tuple[int, str]]:
        """The stripped lines that hold anything."""
        return ((number, line.strip()) for number, line in enumerate(self.lines, 1) if line.strip())

    def error(self, number: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {number}: {problem}")

    def count(self, cell: str, number: int) -> float | None:
        value = parse_number(cell) if cell else None
        if value is not None and value != float("inf"):
            return value
        if cell and MISSING.fullmatch(cell):
            self._problems.append(f"line {number}: the count is missing")
        elif cell:
            self.bad_count(number, f"the count {cell[:20]!r} is not a number >= 0")
        return None

    def bad_count(self, number: int, problem: str) -> None:
        if self._needs_counts:
            raise self.error(number, problem)
        self._problems.append(f"line {number}: {problem}")

    def report_counts(self) -> None:
        if self._problems:
            more = f", and {len(self._problems) - 1:,} more" * (len(self._problems) > 1)
            logger.warning(
                "%s, %s%s; keeping the word without it", self.name, self._problems[0], more
            )
