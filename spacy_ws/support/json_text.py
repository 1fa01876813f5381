"""JSON as we write it."""

import json
import re
from functools import cache
from typing import Any


@cache
def _encoder(indent: int | None) -> json.JSONEncoder:
    return json.JSONEncoder(ensure_ascii=False, indent=indent)


def to_json(value: Any, indent: int | None = None) -> str:
    """JSON that stays readable, and stays on its line for readers that split at U+2028."""
    text = _encoder(indent).encode(value)
    return re.sub("[\x7f-\x9f\u2028\u2029\ud800-\udfff]", lambda m: f"\\u{ord(m[0]):04x}", text)
