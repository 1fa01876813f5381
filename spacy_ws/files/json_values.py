"""Recognises and parses JSON, which may hold sentences, words or rows of a table."""

import json
import re
from typing import Any

from spacy_ws.files.recognition.sample import LONGEST_LINE, Sample
from spacy_ws.support.errors import InputError

_JSON_START = re.compile(r'\{\s*"[^"]*"\s*:|\[\s*(\{\s*"|\[\s*"|"[^"]*"\s*[,\]])')


def parse_json(line: str) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {getattr(error, 'msg', error)}") from None


def _is_json(text: str) -> bool:
    try:
        return isinstance(parse_json(text), (dict, list))
    except InputError:
        return len(text) >= LONGEST_LINE and bool(_JSON_START.match(text))


def is_json(sample: Sample) -> bool:
    is_named = sample.suffix in (".json", ".jsonl", ".ndjson") and sample.first[:1] in tuple("[{")
    return is_named or bool(_JSON_START.match("".join(sample.filled[:3])))


def is_json_lines(sample: Sample) -> bool:
    """A file of one line is one value, and is read as such."""
    is_named = sample.suffix in (".jsonl", ".ndjson")
    if is_named and sample.first.startswith('"'):
        return True
    return (len(sample.filled) > 1 or is_named) and _is_json(sample.first) and is_json(sample)
