"""How likely some text is, if it is in the language that an encoding is for.

chardet needs a few sentences. In a few words, rare characters are what gives a wrong encoding away.
"""

import json
import math
from functools import cache
from pathlib import Path

ENCODINGS_OF_HAN = {"cp932": "ja", "euc_jp": "ja", "gb18030": "zh-Hans", "cp950": "zh-Hant"}
_FLATNESS = 80  # of Zipf's law, since word lists have fewer of the commonest characters than prose
_UNLISTED = math.log(5e-6)


@cache
def _log_probabilities(language: str) -> dict[str, float]:
    table = json.loads(Path(__file__).with_name("common_characters.json").read_bytes())
    weights = [1 / (rank + _FLATNESS) for rank in range(len(table[language]))]
    total = sum(weights)
    return {c: math.log(weight / total) for c, weight in zip(table[language], weights, strict=True)}


def log_likelihood(text: str, encoding: str) -> float:
    of_character = _log_probabilities(ENCODINGS_OF_HAN[encoding])
    return sum(of_character.get(c, _UNLISTED) for c in text if not c.isascii())


def share_of_common(text: str, encoding: str) -> float:
    """Among the characters beyond ASCII."""
    common = _log_probabilities(ENCODINGS_OF_HAN[encoding])
    are_common = [c in common for c in text if not c.isascii()]
    return sum(are_common) / (len(are_common) or 1)
