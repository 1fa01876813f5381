"""The columns that a host can add beside the words. Every host reads them from here."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Protocol

from spacy_ws.engine.fields import checked_fields, checked_mode, checked_style
from spacy_ws.engine.token import Entity

WORDS, TERMS, SENTENCES, ENTITIES = "words", "terms", "sentences", "entities"
LANGUAGE, LANGUAGE_SCORE, ROMANIZED = "language", "language_score", "romanized"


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
    romanize: bool | str = False  # or its style
    sandhi: bool = False

    @classmethod
    def checked(
        cls,
        fields: str | Iterable[str],
        mode: str | None,
        sentences: bool,
        detect_language: bool,
        entities: bool,
        romanize: bool | str = False,
        sandhi: bool = False,
    ) -> "Columns":
        """Asking for sandhi, or for a style, is asking for romanised text."""
        style = checked_style(romanize) if romanize and isinstance(romanize, str) else None
        flags = bool(sentences), bool(detect_language), bool(entities)
        return cls(
            checked_fields(fields),
            checked_mode(mode),
            *flags,
            style or bool(romanize or sandhi),
            bool(sandhi),
        )

    @property
    def style(self) -> str | None:
        return self.romanize if isinstance(self.romanize, str) else None

    def names(self) -> list[str]:
        """Those after the words, in order."""
        return [
            *self.fields,
            *[TERMS] * bool(self.mode),
            *[SENTENCES] * self.sentences,
            *[LANGUAGE, LANGUAGE_SCORE] * self.detect_language,
            *[ENTITIES] * self.entities,
            *[ROMANIZED] * bool(self.romanize),
        ]


def arrow_type(name: str) -> Any:
    """That of one of our columns, whose name may have got a prefix."""
    import pyarrow as pa

    if name.endswith(ENTITIES):
        types = pa.string(), pa.string(), pa.int32(), pa.int32()
        return pa.list_(pa.struct(zip(Entity._fields, types, strict=True)))
    if name.endswith((LANGUAGE, ROMANIZED)):
        return pa.string()
    return pa.float64() if name.endswith(LANGUAGE_SCORE) else pa.list_(pa.string())
