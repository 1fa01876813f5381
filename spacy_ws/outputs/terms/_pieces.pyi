from collections.abc import Mapping

from spacy_ws.engine.plan import Engine

CONTENT: int
FUNCTION: int
QUESTION: int
UNWANTED: int

class PieceReader:
    def __init__(self, engine: Engine, roles: Mapping[str, int], function_pos: int) -> None: ...
