"""Reads and writes CoNLL-U."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from spacy_ws.corpora.sentence import Sentence
from spacy_ws.engine.token import Token
from spacy_ws.io.errors import InputError

_ID = re.compile(r"(\d{1,9})(?:([-.])(\d{1,9}))?")
_SPACE_NAMES = {" ": r"\s", "\t": r"\t"}
# What `str.splitlines` would break a line at.
LINE_BREAKS = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")


def read_conllu(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Surface tokens: a multiword range is one word, and empty nodes are left out."""
    rows: list[list[str]] = []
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
        if rows and (token is None or (token[1] == "1" and token[2] != "." and last_id)):
            yield _sentence(rows)._replace(place=f"{name}, line {first_line}")
            rows, last_id, covered = [], 0, 0
        if token is None or token[2] == ".":
            continue
        if not rows:
            first_line = number
            if token[1] != "1":
                raise InputError(f"{name}, line {number}: a sentence starts at ID {token[0]}")
        if token[2] == "-":
            covered = int(token[3])
        else:
            last_id = int(token[1])
            if last_id <= covered:
                continue
        rows.append(fields)


def _sentence(rows: list[list[str]]) -> Sentence:
    _, forms, lemmas, upos, xpos, *_, misc = zip(*(row[:10] for row in rows), strict=True)
    notes = [cell.strip().split("|") for cell in misc]
    spaces = ("" if "SpaceAfter=No" in own else " " for own in notes)
    tags = [fine if fine != "_" else coarse for fine, coarse in zip(xpos, upos, strict=True)]
    return Sentence.from_words(
        forms,
        "".join(map(str.__add__, forms, spaces)).strip(),
        tags=tags if set(tags) != {"_"} else None,
        pos=map(_value, upos),
        lemmas=map(_value, lemmas),
        readings=(next((n[8:] for n in own if n.startswith("Reading=")), "") for own in notes),
    )


def _value(cell: str) -> str:
    return "" if cell == "_" else cell


def format_conllu(number: int, text: str, tokens: Sequence[Token]) -> str:
    """One sentence, or "" for a blank line, which CoNLL-U cannot hold."""
    if not tokens:
        return ""
    rows = [f"# sent_id = {number}", f"# text = {LINE_BREAKS.sub(' ', text).strip()}"]
    following = [token.start for token in tokens[1:]]
    for index, token in enumerate(tokens):
        space = text[token.end : following[index]] if index < len(following) else " "
        misc = {"": "SpaceAfter=No", " ": "_"}.get(space) or "SpacesAfter=" + "".join(
            _SPACE_NAMES.get(c) or f"\\u{ord(c):04X}" for c in space
        )
        form = re.sub(r"\s", " ", token.text)
        tag = re.sub(r"\s", "_", token.tag) if token.tag else "_"
        rows.append(f"{index + 1}\t{form}\t_\t_\t{tag}\t_\t_\t_\t_\t{misc}")
    return "\n".join(rows) + "\n\n"
