from collections.abc import Iterable
from typing import Any

WEIGHT_SCALE: int

class Learner:
    def __init__(
        self, section: Any, lexicon_section: Any, keys: Iterable[str], truths: Any, seed: int
    ) -> None: ...
    def learn(self, tokens: Any, starts: Any, order: Any, compounds: Any = None) -> None: ...
    def rounded_weights(self) -> memoryview: ...
