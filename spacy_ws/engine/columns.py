"""The columns that a host can add beside the words. Every host reads them from here."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Protocol

from spacy_ws.engine.fields import checked_fields, checked_mode
from spacy_ws.engine.token import Entity

WORDS, TERMS, SENTENCES, ENTITIES = "words", "terms", "sentences", "entities"
LANGUAGE, LANGUAGE_SCORE = "language", "language_score"


class Detector(Protocol):
    @property
    def answers(self) -> tuple[str | None, ...]: ...

    def detect(self, text: str) -> tuple[str | None, float]: ...

    def detect_rows(self, data: Any, offsets: Any) -> tuple[bytearray, bytearray]: ...


class EntityReader(Protocol):
    def entities(self, text: str) -> list[Entity]: ...

    def entity_rows(self, data: Any, offsets: Any) -> tuple[bytearray, bytearray, bytearray]: ...


class Columns(NamedTuple):
    """Its fields are the options of `segment_arrow`."""

    fields: tuple[str, ...] = ()
    mode: str | None = None
    sentences: bool = False
    detect_language: bool = False
    entities: bool = False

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
            *[ENTITIES] * self.entities,
        ]


def arrow_type(name: str) -> Any:
    """That of one of our columns, whose name may have got a prefix."""
    import pyarrow as pa

    if name.endswith(ENTITIES):
        types = pa.string(), pa.string(), pa.int32(), pa.int32()
        return pa.list_(pa.struct(zip(Entity._fields, types, strict=True)))
    if name.endswith(LANGUAGE):
        return pa.string()
    return pa.float64() if name.endswith(LANGUAGE_SCORE) else pa.list_(pa.string())
