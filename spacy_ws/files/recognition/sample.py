"""The start of a file, by which its format is recognised."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

WIDE = "[^\x00-\x7f]"
SAMPLE_LINES = 2000
_MOST_FILLED = 500
_MOST_TOKENS = 5000
LONGEST_LINE = 5000  # a longer one is judged by this much of it

Test = str | re.Pattern[str] | Callable[[str], Any]


def share(items: Sequence[str], test: Test) -> float:
    """Of the items that pass a test, or match a whole pattern."""
    passes = test if callable(test) else re.compile(test).fullmatch
    return sum(bool(passes(item)) for item in items) / (len(items) or 1)


class Sample:
    def __init__(self, lines: Iterable[str], suffix: str = "") -> None:
        self.suffix = suffix
        self.lines = [line[:LONGEST_LINE] for line in lines]

    @cached_property
    def filled(self) -> list[str]:
        """The lines that are not blank, stripped."""
        return [line.strip() for line in self.lines if line.strip()][:_MOST_FILLED]

    @cached_property
    def entries(self) -> list[str]:
        """Those that are not comments either."""
        lines = (line.strip() for line in self.lines if not is_comment(line))
        return list(filter(None, lines))[:_MOST_FILLED]

    @cached_property
    def tokens(self) -> list[str]:
        return " ".join(self.filled).split(maxsplit=_MOST_TOKENS)[:_MOST_TOKENS]

    @cached_property
    def has_blocks(self) -> bool:
        """Whether blank lines part runs of other lines, as they would sentences."""
        blocks = re.findall("x+", "".join("x" if line.strip() else " " for line in self.lines))
        return len(blocks) > 1 and sum(map(len, blocks)) >= 2 * len(blocks)

    @property
    def first(self) -> str:
        return self.filled[0] if self.filled else ""

    def most(self, test: Test, least: float = 0.5) -> bool:
        """Whether more than this share of the entries pass."""
        return share(self.entries, test) > least

    def has(self, test: Test) -> bool:
        return share(self.filled, test) > 0


def is_comment(line: str) -> bool:
    """But "#" with a count is an entry for the character itself."""
    is_entry = re.match(r"#(\t\d[\d.e-]*(\t|\s*$)|\s\d+$)", line)
    return bool(re.fullmatch(r"#([\s!].*)?", line.strip())) and not is_entry
