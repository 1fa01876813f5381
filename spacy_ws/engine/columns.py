"""The columns that a host can add beside the words. Every host reads them from here."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Protocol

from spacy_ws.engine.fields import checked_fields, checked_mode

WORDS, TERMS, SENTENCES = "words", "terms", "sentences"
LANGUAGE, LANGUAGE_SCORE = "language", "language_score"


class Detector(Protocol):
    @property
    def answers(self) -> tuple[str | None, ...]: ...

    def detect(self, text: str) -> tuple[str | None, float]: ...

    def detect_rows(self, data: Any, offsets: Any) -> tuple[bytearray, bytearray]: ...


class Columns(NamedTuple):
    """Its fields are the options of `segment_arrow`."""

    fields: tuple[str, ...] = ()
    mode: str | None = None
    sentences: bool = False
    detect_language: bool = False

    @classmethod
    def checked(cls, fields: str | Iterable[str], mode: str | None, *others: bool) -> "Columns":
        return cls(checked_fields(fields), checked_mode(mode), *map(bool, others))

    def names(self) -> list[str]:
        """Those after the words, in order."""
        return [
            *self.fields,
            *[TERMS] * bool(self.mode),
            *[SENTENCES] * self.sentences,
            *[LANGUAGE, LANGUAGE_SCORE] * self.detect_language,
        ]


def arrow_type(name: str) -> Any:
    """That of one of our columns, whose name may have got a prefix."""
    import pyarrow as pa

    if name.endswith(LANGUAGE):
        return pa.string()
    return pa.float64() if name.endswith(LANGUAGE_SCORE) else pa.list_(pa.string())
