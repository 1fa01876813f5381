"""Reads and writes CoNLL-U."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from spacy_ws.core.errors import InputError
from spacy_ws.core.sentence import Sentence

_ID = re.compile(r"(\d{1,9})(?:([-.])(\d{1,9}))?")
_SPACE_NAMES = {" ": r"\s", "\t": r"\t"}
# What `str.splitlines` would break a line at.
LINE_BREAKS = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")


def read_conllu(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Surface tokens: a multiword range is one word, and empty nodes are left out."""
    words: list[str] = []
    tags: list[str] = []
    pieces: list[str] = []
    first_line = last_id = covered = 0
    for number, line in enumerate(chain(lines, [""]), 1):
        line = line.lstrip(" ")
        if line.startswith("#"):
            continue
        token = None
        if line.strip():
            fields = line.split("\t")
            token = _ID.fullmatch(fields[0].strip())
            if len(fields) < 10 or token is None or not fields[1]:
                raise InputError(
                    f"{name}, line {number}: expected an ID and a form in 10 tab-separated "
                    f"columns, found {line[:40]!r}"
                )
        # Numbering that starts again also ends a sentence, should the blank line be lost.
        if words and (token is None or (token[1] == "1" and token[2] != "." and last_id)):
            has_tags = any(tag != "_" for tag in tags)
            text = "".join(pieces).strip()
            sentence = Sentence.from_words(words, tags if has_tags else None, text)
            yield sentence._replace(place=f"{name}, line {first_line}")
            words, tags, pieces, last_id, covered = [], [], [], 0, 0
        if token is None or token[2] == ".":
            continue
        if not words:
            first_line = number
            if token[1] != "1":
                raise InputError(f"{name}, line {number}: a sentence starts at ID {token[0]}")
        if token[2] == "-":
            covered = int(token[3])
        else:
            last_id = int(token[1])
            if last_id <= covered:
                continue
        words.append(fields[1])
        tags.append(fields[4] if fields[4] != "_" else fields[3])
        joined = "SpaceAfter=No" in fields[9].strip().split("|")
        pieces.append(fields[1] if joined else fields[1] + " ")


def format_conllu(number: int, sentence: Sentence) -> str:
    """One sentence, or "" for a blank line, which CoNLL-U cannot hold."""
    text, tags, spans = sentence.text, sentence.tags, sentence.spans()
    if not spans:
        return ""
    rows = [f"# sent_id = {number}", f"# text = {LINE_BREAKS.sub(' ', text).strip()}"]
    following = [start for start, _ in spans[1:]]
    for index, (start, end) in enumerate(spans):
        space = text[end : following[index]] if index < len(following) else " "
        misc = {"": "SpaceAfter=No", " ": "_"}.get(space) or "SpacesAfter=" + "".join(
            _SPACE_NAMES.get(c) or f"\\u{ord(c):04X}" for c in space
        )
        form = re.sub(r"\s", " ", text[start:end])
        tag = re.sub(r"\s", "_", tags[index]) if tags and tags[index] else "_"
        rows.append(f"{index + 1}\t{form}\t_\t_\t{tag}\t_\t_\t_\t_\t{misc}")
    return "\n".join(rows) + "\n\n"
