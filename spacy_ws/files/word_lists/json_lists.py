"""Word lists in JSON and JSON Lines."""

import json
from collections.abc import Iterator
from typing import Any

from spacy_ws.files.json_values import parse_json
from spacy_ws.files.word_lists.columns import column_role
from spacy_ws.files.word_lists.entries import Item, Split, WordEntry
from spacy_ws.files.word_lists.list_file import ListFile
from spacy_ws.support.errors import InputError

_OTHER_WORD_KEYS = ("text", "pattern", "name")  # the second is that of spaCy's entity ruler


def read_json_list(file: ListFile) -> Iterator[Item]:
    """A list of entries, an object with such a list, or an object whose keys are the words."""
    try:
        value = json.loads("\n".join(file.raw_lines))
    except (ValueError, RecursionError) as error:
        problem = f"not valid JSON: {getattr(error, 'msg', error)}"
        raise file.error(getattr(error, "lineno", 1), problem) from None
    if isinstance(value, dict):
        lists = [
            one
            for key, one in value.items()
            if isinstance(one, list) and column_role(key) == "word"
        ]
        if lists or (len(value) == 1 and isinstance(next(iter(value.values())), list)):
            value = (lists or list(value.values()))[0]
        elif any(
            column_role(key) == "word" and key.isascii() and isinstance(value[key], str)
            for key in value
        ):
            value = [value]
        else:
            value = [
                {**one, "word": word} if isinstance(one, dict) else [word, one]
                for word, one in value.items()
            ]
    if not isinstance(value, list):
        raise file.error(1, "expected a JSON list of words, or an object")
    for number, row in enumerate(value, 1):
        try:
            yield _entry(file, row, 1)
        except InputError as error:
            raise InputError(
                f"{file.name}, entry {number}: {str(error).split(': ', 1)[-1]}"
            ) from None


def read_json_lines_list(file: ListFile) -> Iterator[Item]:
    for number, line in file.numbered():
        try:
            row = parse_json(line)
        except InputError as error:
            raise file.error(number, str(error)) from None
        yield _entry(file, row, number)


def _entry(file: ListFile, row: Any, number: int) -> Item:
    """A string, a list that starts with one, or an object with a key such as "word"."""
    fields: dict[Any, Any] = {"word": row}
    if isinstance(row, list) and 0 < len(row) <= 3:
        labels = (("tag" if isinstance(one, str) else "count", one) for one in reversed(row[1:]))
        fields = {"word": row[0], **dict(labels)}
    elif isinstance(row, dict):
        fields = {column_role(key): row[key] for key in sorted(row, key=lambda key: key == "tag")}
        fields.setdefault("word", next((row[key] for key in _OTHER_WORD_KEYS if key in row), row))
        if {"tag", "pos"} <= row.keys():
            fields["pos"] = row["pos"]
        if isinstance(pieces := fields["word"], list) and len(pieces) > 1:
            return Split(
                tuple(_filled(file, _of_piece(fields, k), number) for k in range(len(pieces)))
            )
    return _filled(file, fields, number)


def _of_piece(fields: dict[Any, Any], place: int) -> dict[Any, Any]:
    """Of a fixed split. A list has a value for each piece, and a tag may be for them all."""
    size = len(fields["word"])
    return {
        name: value[place] if isinstance(value, list) else value
        for name, value in fields.items()
        if (len(value) == size if isinstance(value, list) else name in ("tag", "pos"))
    }


def _filled(file: ListFile, fields: dict[Any, Any], number: int) -> WordEntry:
    if not isinstance(fields["word"], str) or not fields["word"].strip():
        found = str(fields["word"])[:40]
        raise file.error(number, f'expected a word, or an object with "word"; found {found}')
    count = fields.get("count")
    texts = (fields.get(name) for name in WordEntry._fields[2:])
    return WordEntry(
        fields["word"].strip(),
        None if count is None or isinstance(count, bool) else file.count(str(count), number),
        *((text or None) if isinstance(text, str) else None for text in texts),
    )
