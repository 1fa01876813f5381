"""The table of terms, and the one of questions and answers that a spreadsheet can edit."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from spacy_ws.domains.learning.questions import Question
from spacy_ws.domains.learning.terms import Term
from spacy_ws.files.header import find_column
from spacy_ws.files.lines import Decoding
from spacy_ws.files.sources import find_sources
from spacy_ws.files.tables.batch import FORMULA, Batch
from spacy_ws.files.tables.hint import KIND_OF_SUFFIX
from spacy_ws.files.tables.reading import read_table
from spacy_ws.files.tables.writing import write_table
from spacy_ws.stages.answers.building import Answer, checked
from spacy_ws.support.errors import InputError
from spacy_ws.support.output import PathLike, atomic_output
from spacy_ws.support.progress import printable

_MEANINGS: dict[str, Answer] = {
    **dict.fromkeys("yes y true 1 ○ 〇 ✓ 是 对 對 はい".split(), True),
    **dict.fromkeys("no n false 0 × x ✗ 否 不是 いいえ".split(), False),
    **dict.fromkeys("skip s ? ？".split()),
}
_NAMES = {True: "yes", False: "no", None: "skip"}
_COLUMNS = ("word", "answer", "count", "example")

Row = dict[str, Any]


def write_terms(terms: Mapping[Term, str], path: PathLike) -> None:
    """As a word list that --words, --hints and --dict read."""
    rows = [term._asdict() | {"example": _quoted(example)} for term, example in terms.items()]
    _write(rows, [*Term._fields, "example"], path)


class AnswerTable:
    """The user's own columns and notes stay. Only unanswered questions are replaced."""

    def __init__(self, path: PathLike, language: str | None = None) -> None:
        self.path, self._names = path, list(_COLUMNS)
        self.answers: dict[str, Answer] = {}
        self._rows: dict[str, Row] = {}  # those with an answer or a note
        table_kind(path)
        if os.path.isfile(path) and os.path.getsize(path):
            (source,) = find_sources(path)
            for batch in read_table(source, "word", Decoding(None, language), lambda size: None):
                self._take(batch)

    def _take(self, batch: Batch) -> None:
        find_column(batch.names, "answer", batch.source)
        for record in batch.records():
            row = {_usual_name(name): _unguarded(cell) for name, cell in record.items() if name}
            self._names = list(dict.fromkeys([*self._names, *row]))
            word, said = ("" if row[key] is None else str(row[key]).strip() for key in _COLUMNS[:2])
            try:
                answer = checked({word: _parsed(word, said)}) if said else {}
            except InputError as error:
                raise InputError(f"{batch.source}: {error}") from None
            if any(self.answers.get(word, new) != new for word, new in answer.items()):
                raise InputError(f"{batch.source}: {word!r} has two different answers; keep one")
            self.answers |= answer
            has_note = any(row[name] not in (None, "") for name in row.keys() - _COLUMNS)
            if said or (has_note and word not in self._rows):
                self._rows[word] = row

    def set(self, word: str, answer: Answer, question: Question | None = None) -> None:
        """It becomes the latest."""
        row = self._rows.pop(word, None) or (_row_of(question) if question else {"word": word})
        self.answers.pop(word, None)
        self.answers |= checked({word: answer})
        answer = self.answers[word]
        said = _NAMES[answer] if answer is None or isinstance(answer, bool) else " | ".join(answer)
        self._rows[word] = row | {"answer": said}

    def forget(self, word: str) -> None:
        del self.answers[word]
        self._rows[word]["answer"] = ""
        if not any(self._rows[word].get(name) for name in self._names if name not in _COLUMNS):
            del self._rows[word]

    def save(self, questions: Iterable[Question] = ()) -> None:
        asked = (_row_of(one) for one in questions if one.word not in self._rows)
        _write([*self._rows.values(), *asked], self._names, self.path)


def _usual_name(name: str) -> str:
    return name.strip().lower() if name.strip().lower() in _COLUMNS else name


def _unguarded(cell: Any) -> Any:
    is_guarded = isinstance(cell, str) and cell.startswith("'") and FORMULA.match(cell[1:])
    return cell[1:] if is_guarded else cell


def _parsed(word: str, said: str) -> Answer:
    if not word:
        raise InputError(f"the answer {said!r} has no word beside it")
    pieces = re.split(r" \| " if " | " in said else r"\s*[|｜/／]\s*|\s+", said)
    if len(pieces) > 1 and len("".join(pieces)) > 1:
        return tuple(pieces)
    if said.lower() not in _MEANINGS and said != word:
        raise InputError(f"{word!r}: expected yes, no, skip, or its pieces, and found {said!r}")
    return _MEANINGS.get(said.lower(), True)


def _row_of(question: Question) -> Row:
    example = _quoted("".join(question.examples[0]))
    return {"word": question.word, "answer": "", "count": question.count, "example": example}


def _quoted(example: str) -> str:
    return f"…{printable(example)}…"


def table_kind(path: PathLike) -> str:
    kind = KIND_OF_SUFFIX.get(os.path.splitext(path)[1].lower(), "tsv")
    if kind not in ("csv", "tsv", "xlsx"):
        raise InputError(f"{path}: name a table that a spreadsheet opens: .tsv, .csv or .xlsx")
    return kind


def _write(rows: Sequence[Row], names: Sequence[str], path: PathLike) -> None:
    batch = Batch("jsonl", os.fspath(path), list(names), [None] * len(rows), rows, needs_mark=True)
    with atomic_output(path) as file:
        write_table(table_kind(path), [batch], lambda _: {}, file.write)
