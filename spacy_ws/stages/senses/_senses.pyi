from typing import Any

from spacy_ws.engine.plan import Labeller

CELL_COUNT: int
MOST_SENSES: int

class Senses(Labeller):
    def __init__(self, section: Any, lexicon: Any, verb: int) -> None: ...
