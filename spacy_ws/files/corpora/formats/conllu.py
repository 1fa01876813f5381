"""Reads CoNLL-U."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.support.errors import InputError

_ID = re.compile(r"(\d{1,9})(?:([-.])(\d{1,9}))?")
_UNESCAPED = {r"\p": "|", r"\\": "\\", r"\s": " ", r"\t": "\t", r"\n": "\n", r"\r": "\r"}
_ESCAPE = re.compile(r"\\u([0-9A-Fa-f]{4})|\\[stnrp\\]")
_UNIDIC_LEMMA = re.compile('(?:(?:"[^"]*"|[^,]*),){3}("[^"]*"|[^,]+)')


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
    spaces = map(_space_after, notes)
    tags = [fine if fine != "_" else coarse for fine, coarse in zip(xpos, upos, strict=True)]
    lemmas, norms = zip(*map(_lemma_and_norm, lemmas, xpos, notes), strict=True)
    return Sentence.from_words(
        forms,
        "".join(map(str.__add__, forms, spaces)).strip(),
        tags=tags if set(tags) != {"_"} else None,
        pos=map(_value, upos),
        lemmas=lemmas,
        norms=norms,
        readings=(_note(own, "Reading") for own in notes),
    )


def _space_after(notes: list[str]) -> str:
    spaces = _note(notes, "SpacesAfter")
    return spaces if spaces.isspace() else "" if "SpaceAfter=No" in notes else " "


def _lemma_and_norm(cell: str, tag: str, notes: list[str]) -> tuple[str, str]:
    """The Japanese treebanks put UniDic's lexeme under LEMMA, and the written form in a note."""
    if written := _UNIDIC_LEMMA.match(_note(notes, "UnidicInfo")):
        lemma = written[1].strip('"')
        return lemma, lemma if "固有名詞" in tag else _value(cell)
    return _value(cell), _note(notes, "Norm")


def _note(notes: list[str], name: str) -> str:
    value = next((note[len(name) + 1 :] for note in notes if note.startswith(f"{name}=")), "")
    return _ESCAPE.sub(lambda m: chr(int(m[1], 16)) if m[1] else _UNESCAPED[m[0]], value)


def _value(cell: str) -> str:
    return "" if cell == "_" else cell
