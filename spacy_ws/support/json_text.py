"""JSON as we write it."""

import json
import re
from typing import Any


def to_json(value: Any, indent: int | None = None) -> str:
    """JSON that stays readable, and stays on its line for readers that split at U+2028."""
    text = json.dumps(value, ensure_ascii=False, indent=indent)
    return re.sub("[\x7f-\x9f\u2028\u2029\ud800-\udfff]", lambda m: f"\\u{ord(m[0]):04x}", text)
