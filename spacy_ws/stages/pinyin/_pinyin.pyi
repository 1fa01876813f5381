from typing import Any

from spacy_ws.engine.plan import Labeller

SYLLABLE_COUNT: int
PRIOR_SHIFT: int
PRIOR_COUNT: int
IS_LAST: int
LONGEST_RUN: int
CELL_COUNT: int

class Pinyin(Labeller):
    def __init__(self, section: Any) -> None: ...
