"""pyopenjtalk-plus, as a teacher of readings."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from pathlib import Path

from model_build.ja.fairness import as_heard
from model_build.label import LABEL_MARK, SlowTeacher
from model_build.recipe import rows
from spacy_ws.text.spelling import plain_reading

OPENJTALK = "openjtalk"  # its name among the teachers
_CLAUSE = re.compile(r"[^\s。]{1,300}。?|。")  # it refuses a long text
# It respells numbers, and has signs of its own.
_DIGITS = r"\d〇一二三四五六七八九十百千万億兆"
_RESPELLED = re.compile(rf"([{_DIGITS}]+(?:[,.，．][{_DIGITS}]+)*|\W+)")


class OpenJTalk(SlowTeacher):
    """Each word has its reading, which is empty if that is unknown."""

    def __init__(self) -> None:
        sizes = rows(Path(__file__).with_name("raw-text.tsv"))
        self.most_characters = {name: 1000 * int(size) for name, size in sizes}

    def label_all(self, texts: Sequence[str]) -> list[list[str]]:
        return [
            [LABEL_MARK.join(word) for clause in _CLAUSE.findall(text) for word in _read(clause)]
            for text in texts
        ]


def words_of(text: str) -> list[tuple[str, str]]:
    """As it spells them, each with its reading. Only `pron` has the sound changes of numbers."""
    import pyopenjtalk

    words, follows_number = [], False
    for word in pyopenjtalk.run_frontend(text):
        spelled, spoken = word["read"], word["pron"].replace("’", "")
        is_number = word["pos_group1"] == "数"
        is_counting = (is_number or follows_number) and not plain_reading(word["string"])
        is_changed = is_counting and as_heard(spelled) != as_heard(spoken)
        words.append((word["string"], spoken if is_changed else spelled))
        follows_number = is_number
    return words


def _read(text: str) -> Iterator[tuple[str, str]]:
    """Its words, joined where their edges cannot be found in the text."""
    words = words_of(text)
    spellings = [unicodedata.normalize("NFKC", spelling) for spelling, _ in words]
    offsets = _offsets(text, "".join(spellings))
    edges = enumerate(accumulate(map(len, spellings), initial=0))
    found = [(number, offsets[edge]) for number, edge in edges if edge in offsets]
    if not found:
        yield text, ""
    for (first, start), (last, end) in pairwise(found):
        reading = "".join(reading for _, reading in words[first:last])
        if start < end:
            yield text[start:end], reading if re.fullmatch("[ァ-ヺー]+", reading) else ""


def _offsets(text: str, respelled: str) -> dict[int, int]:
    """From offsets in the respelled text to those in the text."""
    offsets, at, start = dict[int, int](), 0, 0
    parts = _RESPELLED.split(text)
    theirs = _RESPELLED.split(respelled)
    if len(parts) != len(theirs):
        return {}
    for part, their_part in zip(parts, theirs, strict=True):
        is_same = len(part) == len(their_part) and (
            unicodedata.normalize("NFKC", part) == their_part
        )
        offsets |= {at + k: start + k for k in range(len(part) if is_same else 1)}
        at, start = at + len(their_part), start + len(part)
    return offsets | {at: start}
