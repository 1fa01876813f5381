from typing import Any

from spacy_ws.engine.plan import Labeller

ENTRY_STEP: int
GUESS_STEP: int
POS_STEP: int
COMPOUND_STEP: int
MOST_OPEN: int

class Tagger(Labeller):
    def __init__(self, section: Any, lexicon_section: Any) -> None: ...
