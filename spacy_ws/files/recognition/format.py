"""A format of files, and what is said when a file turns out to have one."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from spacy_ws.files.recognition.sample import Sample
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger


@dataclass(frozen=True)
class Format:
    """Corpora and word lists each have a subclass with a reader, and refuse any other format."""

    title: str  # for messages
    recognise: Callable[[Sample], object]
    advice: str = ""  # in a refusal

    def refusal(self, name: str, sample: Sample, wanted: str, way_out: str = "") -> InputError:
        start = re.sub(r"\s+", " ", sample.first)[:30]
        return InputError(
            f"{name}: looks like {self.title}, as in {start!r}, and not like a {wanted}; "
            f"{self.advice}{way_out}"
        )


def never(sample: Sample) -> bool:
    """For a format that must be named."""
    return False


def recognise(sample: Sample, formats: Iterable[Format], otherwise: Format) -> Format:
    return next((one for one in formats if one.recognise(sample)), otherwise)


def announce(read: Sequence[tuple[str, Format, int]], unit: str, units: str) -> None:
    """From the name, format and size of each file. Many files of one format take one line."""
    files, sizes = Counter(found.title for _, found, _ in read), Counter[str]()
    for _, found, size in read:
        sizes[found.title] += size
    for name, found, _ in read:
        if count := files.pop(found.title, 0):
            more, size = f" and {count - 1:,} more" * (count > 1), sizes[found.title]
            counted = f"{size:,} {unit if size == 1 else units}"
            logger.info("%s%s: read %s as %s", name, more, counted, found.title)
