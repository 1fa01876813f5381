"""Word lists in JSON and JSON Lines."""

import json
from collections.abc import Iterator
from typing import Any

from spacy_ws.files.json_values import parse_json
from spacy_ws.files.word_lists.columns import column_role, is_romanised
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
        value = _rows_of(value)
    if not isinstance(value, list):
        raise file.error(1, "expected a JSON list of words, or an object")
    for number, row in enumerate(value, 1):
        try:
            yield from _entries(file, row, 1, f"entry {number}")
        except InputError as error:
            raise InputError(
                f"{file.name}, entry {number}: {str(error).split(': ', 1)[-1]}"
            ) from None


def _rows_of(value: dict[str, Any]) -> Any:
    """A word may be spelled as a column's name, as `term` is. The other keys tell which it is."""
    words = [key for key in value if not key.isascii() and not column_role(key)]
    named = [key for key in value if column_role(key) == "word"]
    is_like_words = any(_is_alike(value[word], value[key]) for key in named for word in words[:9])
    lists = [value[key] for key in named if isinstance(value[key], list)]
    if len(value) == 1 and not (words and _is_alike(value[words[0]], ["ascii"])):
        lists = [one for one in value.values() if isinstance(one, list)]
    if lists and not is_like_words:
        return lists[0]
    if not is_like_words and any(key.isascii() and isinstance(value[key], str) for key in named):
        return [value]
    return [_keyed(word, one) for word, one in value.items()]


def _is_alike(first: Any, second: Any) -> bool:
    if isinstance(first, list) and isinstance(second, list):
        return str(first).isascii() == str(second).isascii()
    return type(first) is type(second)


def _keyed(word: str, value: Any) -> Any:
    if isinstance(value, dict):
        return {key: value[key] for key in value if column_role(key) != "word"} | {"word": word}
    first = value[0] if isinstance(value, list) and value else value
    is_reading = isinstance(first, str) and is_romanised(first)
    return (
        {"word": word, "reading": first}
        if is_reading
        else [word, None if first is not value else value]
    )


def read_json_lines_list(file: ListFile) -> Iterator[Item]:
    for number, line in file.numbered():
        try:
            row = parse_json(line)
        except InputError as error:
            raise file.error(number, str(error)) from None
        yield from _entries(file, row, number, number)


def _entries(file: ListFile, row: Any, number: int, place: int | str) -> Iterator[Item]:
    try:
        yield _entry(file, row, number)
    except _EmptyWordError:
        file.leave_out(place, "the word is empty")


class _EmptyWordError(Exception):
    pass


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
    if fields["word"] is None or not str(fields["word"]).strip():
        raise _EmptyWordError
    if not isinstance(fields["word"], str):
        found = str(fields["word"])[:40]
        raise file.error(number, f'expected a word, or an object with "word"; found {found}')
    count = fields.get("count")
    texts = (fields.get(name) for name in WordEntry._fields[2:])
    return WordEntry(
        fields["word"].strip(),
        None if count is None or isinstance(count, bool) else file.count(str(count), number),
        *((text or None) if isinstance(text, str) else None for text in texts),
    )
