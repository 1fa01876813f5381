from collections.abc import Sequence
from typing import Any

from spacy_ws.text.han import Evidence

FIRST_ALPHABET: int
OTHER: int
CANDIDATE_COUNT: int

class Detector:
    answers: tuple[str | None, ...]
    def __init__(self, evidence: Evidence, codes: Sequence[str | None]) -> None: ...
    def detect(self, text: str) -> tuple[str | None, float]: ...
    def detect_rows(self, data: Any, offsets: Any) -> tuple[bytearray, bytearray]: ...
