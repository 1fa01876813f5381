from collections.abc import Callable
from typing import Any

from spacy_ws.engine.plan import Engine
from spacy_ws.engine.token import Entity
from spacy_ws.stages.entities._finder import Finder

class EntityReader:
    def __init__(self, engine: Engine, open_finder: Callable[[Engine], Finder | None]) -> None: ...
    def entities(self, text: str) -> list[Entity]: ...
    def entity_rows(self, data: Any, offsets: Any) -> tuple[bytearray, bytearray, bytearray]: ...
