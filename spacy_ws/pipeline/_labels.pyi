from collections.abc import Callable, Sequence
from typing import Any

from spacy.tokens import Doc, MorphAnalysis

from spacy_ws.engine.plan import Engine
from spacy_ws.pipeline._tokens import TokenIds

class ModelIds:
    def __init__(
        self, features: TokenIds, tag_ids: Sequence[int], of_space: tuple[int, int]
    ) -> None: ...

class LabelIds:
    def __init__(
        self,
        engine: Engine,
        words: TokenIds,
        strings: TokenIds,
        pos_ids: Sequence[int],
        ids_of: Callable[[Engine], ModelIds],
        morphs: list[MorphAnalysis],
    ) -> None: ...
    def annotated(
        self, text: str
    ) -> tuple[list[Any], list[bool], bytearray, list[MorphAnalysis]]: ...

def set_morphs(doc: Doc, morphs: list[MorphAnalysis]) -> None: ...
