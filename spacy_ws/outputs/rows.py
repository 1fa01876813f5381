"""One text's row of the columns that a host adds, as Python objects."""

from typing import Any

from spacy_ws.engine.columns import (
    ENTITIES,
    LANGUAGE,
    LANGUAGE_SCORE,
    ROMANIZED,
    SENTENCES,
    TERMS,
    WORDS,
    Columns,
)
from spacy_ws.engine.segmenter import Segmenter


def row_of(segmenter: Segmenter, text: str, wanted: Columns) -> dict[str, Any]:
    row: dict[str, Any]
    if wanted.fields:
        tokens = segmenter.tokens(text)
        row = {WORDS: [token.text for token in tokens]}
        row |= {name: [getattr(token, name) for token in tokens] for name in wanted.fields}
    else:
        row = {WORDS: segmenter.segment(text)}
    return row | after_fields(segmenter, text, wanted, with_terms=False)


def after_fields(
    segmenter: Segmenter, text: str, wanted: Columns, with_terms: bool
) -> dict[str, Any]:
    """`with_terms` adds terms even without a mode."""
    row: dict[str, Any] = {}
    if wanted.mode or with_terms:
        row[TERMS] = segmenter.terms(text, mode=wanted.mode)
    if wanted.sentences:
        row[SENTENCES] = segmenter.sentences(text)
    if wanted.detect_language:
        row[LANGUAGE], row[LANGUAGE_SCORE] = segmenter.detect_language(text)
    if wanted.entities:
        row[ENTITIES] = [one._asdict() for one in segmenter.entities(text)]
    if wanted.romanize:
        row[ROMANIZED] = segmenter.romanize(text, wanted.style, sandhi=wanted.sandhi)
    return row
