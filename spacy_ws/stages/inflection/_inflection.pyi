from typing import Any

from spacy_ws.engine.plan import Engine, Labeller

CELL_COUNT: int
ROW_SIZE: int

class Inflections(Labeller):
    def __init__(self, section: Any, letters: list[int], forms: list[int]) -> None: ...

def inflections_of(engine: Engine, text: str) -> list[int]: ...
