"""A word list as its readers see it, with the one way to read a count."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from spacy_ws.files.recognition.sample import SAMPLE_LINES, Sample, is_comment
from spacy_ws.files.word_lists.columns import MISSING, heading_role, parse_number
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger

# Zero-width spaces come along when words are pasted from the web.
_STRAY_ZERO_WIDTH = re.compile("(?<![^\t,;])\u200b+|\u200b+(?![^\t,;])")
NO_WORD = "the word's column is empty"
MOST_NAMED = 5  # of the rows that are left out
_SOUGHT = 200  # characters of a word, to find its line


class ListFile:
    def __init__(self, name: str, suffix: str, lines: Iterable[str], needs_counts: bool) -> None:
        self.name, self.suffix = name, suffix
        self.raw_lines = [
            _STRAY_ZERO_WIDTH.sub("", line) if "\u200b" in line else line for line in lines
        ]
        self._needs_counts = needs_counts
        self._problems: list[str] = []
        self._left_out: list[str] = []

    @cached_property
    def lines(self) -> list[str]:
        """With comments blanked, so that the numbers stay."""
        return [
            "" if "#" in line and is_comment(line) and not self._heads_numbered_rows(at) else line
            for at, line in enumerate(self.raw_lines)
        ]

    def _heads_numbered_rows(self, place: int) -> bool:
        header, below = self.raw_lines[place], "".join(self.raw_lines[place + 1 : place + 2])
        return "word" in map(heading_role, header.split("\t")) and bool(re.match(r"\d+\t", below))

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

    def leave_out(self, place: int | str, problem: str) -> None:
        """`place` is a line's number, or another way to find the row."""
        self._left_out.append(
            f"line {place}: {problem}" if isinstance(place, int) else f"{place}: {problem}"
        )

    def line_of(self, word: str) -> int | str:
        start = word[:_SOUGHT]
        found = (number for number, line in enumerate(self.raw_lines, 1) if start in line)
        return next(found, "one entry")

    def report(self, kept: int) -> None:
        """Where most rows are bad, it is the file that was misread."""
        if len(self._left_out) > kept:
            raise InputError(f"{self.name}, {self._left_out[0]}")
        for problem in self._left_out[:MOST_NAMED]:
            logger.warning("%s, %s; leaving it out", self.name, problem)
        if rest := self._left_out[MOST_NAMED:]:
            logger.warning("%s: leaving out %s more such rows", self.name, f"{len(rest):,}")
        if self._problems:
            more = f", and {len(self._problems) - 1:,} more" * (len(self._problems) > 1)
            logger.warning(
                "%s, %s%s; keeping the word without it", self.name, self._problems[0], more
            )
