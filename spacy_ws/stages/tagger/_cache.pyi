from typing import Any

from spacy_ws.engine.plan import Labeller, Spelling

class WordCache(Labeller):
    word_count: int
    def __init__(self, lexicon: Any, spelling: Spelling, size: int = ...) -> None: ...
