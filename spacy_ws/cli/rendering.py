"""What `spacy-ws segment` writes for a block of lines."""

from bisect import bisect_left
from collections.abc import Callable
from enum import Enum
from functools import partial
from typing import Any, NamedTuple

from spacy_ws.engine.columns import LANGUAGE, LANGUAGE_SCORE, WORDS, Columns
from spacy_ws.engine.fields import checked_fields
from spacy_ws.engine.segmenter import Segmenter, engine_of, fields_of
from spacy_ws.engine.token import Token
from spacy_ws.engine.utf8.lines import segment_lines
from spacy_ws.files.corpora.formats.conllu import format_conllu
from spacy_ws.outputs.rows import row_of
from spacy_ws.support.errors import InputError
from spacy_ws.support.json_text import to_json
from spacy_ws.support.progress import logger

Block = tuple[int, str]  # the number of the first line, and the lines
NO_LANGUAGE = "und"  # the standard code for an undetermined one


class Format(str, Enum):
    text = "text"
    jsonl = "jsonl"
    conllu = "conllu"
    csv = "csv"
    tsv = "tsv"
    json = "json"
    xlsx = "xlsx"
    parquet = "parquet"


class Mode(str, Enum):
    index = "index"  # type: ignore[assignment]
    query = "query"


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
        return partial(_as_text, request)
    if output_format is Format.conllu:
        if request.terms:
            raise InputError(
                "--terms overlap, which CoNLL-U cannot hold; use --format text or jsonl"
            )
        return partial(_as_conllu, request)
    if output_format is not Format.jsonl:
        raise InputError(
            f"--format {output_format.value} is for tables; name the text with --column"
        )
    return lambda _, line: to_json({"text": line, **added_columns(request, line)}) + "\n"


def _as_text(request: Request, number: int, line: str) -> str:
    segmenter, wanted, terms = request
    if terms or not wanted.sentences:
        texts = (segmenter.sentences(line) if wanted.sentences else []) or [line]
        cut = partial(segmenter.terms, mode=wanted.mode) if terms else segmenter.segment
        rows = [(text, cut(text)) for text in texts]
    else:
        parts = _in_sentences(segmenter, line, engine_of(segmenter).tokens(line))
        rows = [(text, [token.text for token in tokens]) for text, tokens in parts] or [("", [])]
    if not wanted.detect_language:
        return "".join(" ".join(words) + "\n" for _, words in rows)
    found = ((*segmenter.detect_language(text), " ".join(words)) for text, words in rows)
    return "".join(f"{code or NO_LANGUAGE}\t{score}\t{words}\n" for code, score, words in found)


def _as_conllu(request: Request, number: int, line: str) -> str:
    segmenter, wanted, _ = request
    tokens = segmenter.tokens(line) if wanted.fields else engine_of(segmenter).tokens(line)
    parts = _in_sentences(segmenter, line, tokens) if wanted.sentences else [(line, tokens)]
    blocks = []
    for place, (text, own) in enumerate(parts, 1):
        notes = {"sent_id": f"{number}-{place}" if wanted.sentences else str(number)}
        if wanted.detect_language:
            code, score = segmenter.detect_language(text)
            notes |= {LANGUAGE: code or NO_LANGUAGE, LANGUAGE_SCORE: str(score)}
        following = parts[place][1][0].start if place < len(parts) else None
        blocks.append(format_conllu(notes, line, own, wanted.fields or ["tag"], following))
    return "".join(blocks)


def _in_sentences(
    segmenter: Segmenter, line: str, tokens: list[Token]
) -> list[tuple[str, list[Token]]]:
    """Words are those of the whole line, as they are without --sentences."""
    starts = [token.start for token in tokens]
    return [
        (text, tokens[bisect_left(starts, start) : bisect_left(starts, end)])
        for text, start, end in segmenter.sentences(line, offsets=True)
    ]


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
