"""Turns evidence into a chance, by weights that `python -m model_build.learning` fits."""

import json
import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path

Evidence = Mapping[str, float]
WEIGHTS_FILE = Path(__file__).with_name("weights.json")
RAREST = 18.0  # nats, for a word that the model lacks


@cache
def _weights() -> dict[str, dict[str, float]]:
    weights: dict[str, dict[str, float]] = json.loads(WEIGHTS_FILE.read_bytes())
    return weights


def log_odds(matter: str, evidence: Evidence) -> float:
    weights = _weights()[matter]
    return weights["bias"] + sum(weights[name] * value for name, value in evidence.items())


def chance(odds: float) -> float:
    return 1 / (1 + math.exp(-max(odds, -30)))
