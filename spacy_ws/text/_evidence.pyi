from collections.abc import Sequence
from typing import Any

JAPANESE: int
CANTONESE: int
MANDARIN: int
HAN_LANGUAGE_COUNT: int
STEPS_IN_A_NAT: int
CHARACTER_ROWS: int
EVIDENCE_ROWS: int
FIRST_EVIDENCE_ROWS: int

def evidence_rows(text: str) -> list[int]: ...

class Evidence:
    def __init__(self, weights: Any, member_of: Sequence[int], preference: int) -> None: ...
