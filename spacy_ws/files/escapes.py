"""Fields with backslash escapes, as KyTea writes them in corpora and dictionaries."""

import re

from spacy_ws.support.errors import InputError

_ESCAPE = re.compile(r"\\(.)", re.DOTALL)


def split_escaped(text: str, separator: str) -> list[str]:
    """Split at the regex class `separator`, except after a backslash. Escapes are kept."""
    return re.findall(rf"(?:\\.|\\$|[^\\{separator}])+", text, re.DOTALL)


def kytea_fields(token: str) -> list[str]:
    """The three of `word/tag/reading`. Of several candidates, & follows the first."""
    if token.startswith("/"):
        raise InputError(f"{token[:40]!r} has no word; write a slash in a word as \\/")
    word, *labels = re.findall(r"(?:^|/)((?:\\.|\\$|[^\\/])*)", token, re.DOTALL)
    tag, reading, *_ = *("".join(split_escaped(one, "&")[:1]) or one for one in labels), "", ""
    return [_ESCAPE.sub(r"\1", field) for field in (word, tag, reading)]
