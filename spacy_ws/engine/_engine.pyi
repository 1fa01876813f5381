from typing import Any

from spacy_ws.engine.token import Token

class Engine:
    model: Any
    kernel: Any
    fields: int
    tag_names: tuple[str | None, ...]
    respells: bool
    stretch_size: int
    def __init__(self, plan: Any) -> None: ...
    def knows(self, key: str) -> bool: ...
    def segment(self, text: str) -> list[str]: ...
    def spans(self, text: str) -> list[tuple[int, int]]: ...
    def tokens(self, text: str, fields: int = ...) -> list[Token]: ...
    def segment_all(self, texts: tuple[str, ...]) -> list[list[str]]: ...
    def stretches(self, text: str) -> list[tuple[int, int, int]]: ...
    def units(self, text: str, decided: bool = False) -> tuple[bytearray, ...]: ...

class EngineOwner:
    _engine: Engine
    _labelling: Engine | None
    def segment(self, text: str) -> list[str]:
        """The words of `text`: exact substrings that cover all but its whitespace."""
    def tokens(self, text: str) -> list[Token]:
        """Each word with its place, part of speech, tag, lemma, normal form and reading."""
