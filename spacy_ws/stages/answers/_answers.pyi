from typing import Any

from spacy_ws.engine.plan import Kernel, Reviser

ANY_NUMBER: int
COMMON_RARITY: int

class Answers(Reviser):
    def __init__(self, section: Any, kernel: Kernel) -> None: ...
