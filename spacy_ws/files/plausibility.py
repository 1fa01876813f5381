"""A second opinion on a few words of Han, which are often valid in several encodings.

chardet alone reads a short list of kanji in EUC-JP as Chinese. Rare characters give that away.
"""

import json
import math
from collections.abc import Sequence
from functools import cache
from pathlib import Path

_LANGUAGE_OF = {"cp932": "ja", "euc_jp": "ja", "gb18030": "zh-Hans", "cp950": "zh-Hant"}
_FLATNESS = 80  # of Zipf's law, since word lists have fewer of the commonest characters than prose
_UNLISTED = math.log(5e-6)
_JUDGED_BYTES, _HINT_NATS, _CLEAR_NATS = 4000, 3.0, 2.0


@cache
def _log_probabilities(language: str) -> dict[str, float]:
    table = json.loads(Path(__file__).with_name("common_characters.json").read_bytes())
    weights = [1 / (rank + _FLATNESS) for rank in range(len(table[language]))]
    total = sum(weights)
    return {c: math.log(weight / total) for c, weight in zip(table[language], weights, strict=True)}


def likelier(sample: bytes, best: str, likely: Sequence[str]) -> str | None:
    """Another encoding than `best`, if it gives characters that are about as common."""
    nats = {}
    for name, language in _LANGUAGE_OF.items():
        text = sample[:_JUDGED_BYTES].decode(name, "replace")
        if "\ufffd" not in text[:-1]:  # the last character may be cut short
            known = _log_probabilities(language)
            nats[name] = sum(known.get(c, _UNLISTED) for c in text if not c.isascii())
            nats[name] += _HINT_NATS * (name in likely)
    rival = max(nats.keys() - {best}, key=lambda name: (nats[name], name), default=None)
    return rival if rival and best in nats and nats[rival] > nats[best] - _CLEAR_NATS else None
