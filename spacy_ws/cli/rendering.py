"""What `spacy-ws segment` writes for a block of lines."""

from bisect import bisect_left
from collections.abc import Callable
from enum import Enum
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from spacy_ws.engine.columns import LANGUAGE, LANGUAGE_SCORE, WORDS, Columns
from spacy_ws.engine.fields import checked_fields
from spacy_ws.engine.segmenter import Segmenter, engine_of, fields_of
from spacy_ws.engine.utf8.lines import segment_lines
from spacy_ws.files.corpora.formats.conllu import format_conllu
from spacy_ws.outputs.covering import covering
from spacy_ws.outputs.rows import row_of
from spacy_ws.support.errors import InputError
from spacy_ws.support.json_text import to_json
from spacy_ws.support.progress import logger

Block = tuple[int, str]  # the number of the first line, and the lines
Row = TypeVar("Row", bound=tuple[Any, ...])
NO_LANGUAGE = "und"  # the standard code for an undetermined one


class Format(str, Enum):
    text = "text"
    jsonl = "jsonl"
    conllu = "conllu"
    ruby = "ruby"
    csv = "csv"
    tsv = "tsv"
    json = "json"
    xlsx = "xlsx"
    parquet = "parquet"


class Mode(str, Enum):
    index = "index"  # type: ignore[assignment]
    query = "query"
    content = "content"


class Style(str, Enum):
    marks = "marks"
    digits = "digits"
    none = "none"
    initials = "initials"


class Request(NamedTuple):
    """What to write of each text."""

    segmenter: Segmenter
    wanted: Columns
    terms: bool  # with any mode, or none


def block_renderer(request: Request, output_format: Format) -> Callable[[Block], bytes]:
    if output_format is Format.text and request.wanted == Columns() and not request.terms:
        return lambda block: segment_lines(engine_of(request.segmenter), block[1].encode())
    return partial(_each_line, line_renderer(request, output_format))


def line_renderer(request: Request, output_format: Format) -> Callable[[int, str], str]:
    """From a line's number and its text."""
    if output_format is Format.text:
        if request.wanted.fields:
            raise InputError("--fields needs --format jsonl or --format conllu")
        if request.terms and request.wanted.romanize:
            raise InputError("a line holds --terms or --romanize; use --format jsonl for both")
        return partial(_as_text, request)
    if output_format is Format.conllu:
        if request.terms:
            raise InputError(
                "--terms overlap, which CoNLL-U cannot hold; use --format text or jsonl"
            )
        return partial(_as_conllu, request)
    if output_format is Format.ruby:
        return _ruby_renderer(request)
    if output_format is not Format.jsonl:
        raise InputError(
            f"--format {output_format.value} is for tables; name the text with --column"
        )
    return lambda _, line: to_json({"text": line, **added_columns(request, line)}) + "\n"


def _ruby_renderer(request: Request) -> Callable[[int, str], str]:
    from spacy_ws.outputs.ruby import paragraph

    segmenter, wanted, terms = request
    if terms or wanted != Columns():
        raise InputError("--format ruby holds only the text and its readings; use --format jsonl")
    segmenter.furigana("")  # so that a model without readings is refused at once
    return lambda _, line: (
        paragraph(segmenter.furigana(line), segmenter.detect_language(line)[0]) + "\n"
    )


def _as_text(request: Request, number: int, line: str) -> str:
    """A line for each sentence or for all, with tabs between any language, words and entities."""
    segmenter, wanted, terms = request
    parts = segmenter.sentences(line, offsets=True) if wanted.sentences else []
    spans = segmenter.spans(line) if parts and not terms else []
    names = segmenter.entities(line) if wanted.entities else []
    lines = []
    for text, start, end in parts or [(line, 0, len(line))]:
        if terms:
            words = segmenter.terms(text, mode=wanted.mode)
        elif wanted.romanize:
            words = _romanized(request, text).split()
        elif parts:  # as they are without --sentences
            words = [line[first:last] for first, last in _starting_in(spans, 0, start, end)]
        else:
            words = segmenter.segment(line)
        cells = [*(_language(segmenter, text) if wanted.detect_language else ()), " ".join(words)]
        cells += (
            f"{one.kind} {' '.join(one.text.split())}" for one in _starting_in(names, 2, start, end)
        )
        lines.append("\t".join(cells) + "\n")
    return "".join(lines)


def _as_conllu(request: Request, number: int, line: str) -> str:
    segmenter, wanted, _ = request
    tokens = segmenter.tokens(line) if wanted.fields else engine_of(segmenter).tokens(line)
    parts = segmenter.sentences(line, offsets=True) if wanted.sentences else [(line, 0, len(line))]
    entities = segmenter.entities(line) if wanted.entities else []
    names = {
        token.start: f"{'I' if place else 'B'}-{name.kind}"
        for name, own in covering(entities, [token.start for token in tokens])
        for place, token in enumerate(tokens[own])
    }
    blocks = []
    for place, (text, start, end) in enumerate(parts, 1):
        comments = {"sent_id": f"{number}-{place}" if wanted.sentences else str(number)}
        if wanted.detect_language:
            comments[LANGUAGE], comments[LANGUAGE_SCORE] = _language(segmenter, text)
        if wanted.romanize:
            comments["translit"] = " ".join(_romanized(request, text).split())
        own, following = (
            _starting_in(tokens, 1, start, end),
            parts[place][1] if place < len(parts) else None,
        )
        blocks.append(
            format_conllu(comments, line, own, wanted.fields or ["tag"], following, names)
        )
    return "".join(blocks)


def _romanized(request: Request, text: str) -> str:
    return request.segmenter.romanize(text, request.wanted.style, sandhi=request.wanted.sandhi)


def _language(segmenter: Segmenter, text: str) -> tuple[str, str]:
    code, score = segmenter.detect_language(text)
    return code or NO_LANGUAGE, str(score)


def _starting_in(rows: list[Row], place: int, start: int, end: int) -> list[Row]:
    """They are in the order of their starts, which they have at that place."""
    first, last = (bisect_left(rows, at, key=itemgetter(place)) for at in (start, end))
    return rows[first:last]


def wanted_fields(segmenter: Segmenter, fields: str | None) -> tuple[str, ...]:
    names = () if fields is None else checked_fields(fields)
    if lacking := [name for name in names if name not in fields_of(segmenter)]:
        logger.warning("the model gives no %s", " or ".join(lacking))
    return names


def added_columns(request: Request, text: str) -> dict[str, Any]:
    """Without fields, the only labels are the tags of a lattice model."""
    segmenter, wanted, terms = request
    row, engine = row_of(segmenter, text, wanted, terms), engine_of(segmenter)
    if engine.fields and not wanted.fields:
        return {WORDS: row[WORDS], "tags": [token.tag for token in engine.tokens(text)], **row}
    return row


def _each_line(render: Callable[[int, str], str], block: Block) -> bytes:
    lines = enumerate(block[1].split("\n")[:-1], block[0])
    return "".join(render(number, line) for number, line in lines).encode()
