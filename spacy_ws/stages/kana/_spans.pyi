from typing import Any

from spacy_ws.engine.plan import Labeller
from spacy_ws.stages.kana._sounds import Sounds

CELL_COUNT: int

class Spans(Labeller):
    def __init__(self, section: Any, sounds: Sounds) -> None: ...
