"""Tells Japanese, Mandarin and Cantonese apart. `RoutingSection` explains the table."""

from spacy_ws.support.bundled import bundled_table
from spacy_ws.text._evidence import (
    CANTONESE,
    CHARACTER_ROWS,
    EVIDENCE_ROWS,
    FIRST_EVIDENCE_ROWS,
    HAN_LANGUAGE_COUNT,
    JAPANESE,
    MANDARIN,
    STEPS_IN_A_NAT,
    Evidence,
    evidence_rows,
)

__all__ = [
    "CANTONESE",
    "CHARACTER_ROWS",
    "EVIDENCE_ROWS",
    "FIRST_EVIDENCE_ROWS",
    "HAN_LANGUAGE_COUNT",
    "JAPANESE",
    "MANDARIN",
    "STEPS_IN_A_NAT",
    "Evidence",
    "evidence_rows",
]

HAN_LANGUAGES = {"ja": JAPANESE, "zh": MANDARIN, "yue": CANTONESE}  # the likeliest first
# A user who chooses models says which language is likelier, whereas `auto` knows of none.
CHOSEN_PREFERENCE, SLIGHT_PREFERENCE = STEPS_IN_A_NAT * 9 // 4, STEPS_IN_A_NAT * 3 // 4


def bundled_evidence() -> memoryview:
    return bundled_table("han.bin")
