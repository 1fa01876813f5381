"""Splits the tokens of a Doc, and keeps its annotations."""

from typing import Any

import numpy as np
from spacy.tokens import Doc, Span, SpanGroup

_INSIDE, _BEGIN = 1, 3  # spaCy's entity codes
_NO_START = -1


def split_tokens(doc: Doc, pieces: list[list[str]], is_first: bool) -> Doc:
    """`pieces` has those of each token. `is_first` says that no component has seen the Doc."""
    sizes = np.array(list(map(len, pieces)), int)
    if (sizes == 1).all():
        return doc
    firsts = np.append(0, np.cumsum(sizes))
    spaces = np.zeros(firsts[-1], bool)
    spaces[firsts[1:] - 1] = doc.to_array("SPACY")
    result = Doc(doc.vocab, [word for words in pieces for word in words], spaces.tolist())
    _copy_token_annotations(doc, result, firsts, is_first)
    _copy_context(doc, result, firsts)
    return result


def _copy_token_annotations(doc: Doc, result: Doc, firsts: np.ndarray, is_first: bool) -> None:
    """Each piece inherits its token's tags and entity. The first takes its place in the parse."""
    origin = np.repeat(np.arange(len(doc)), np.diff(firsts))
    is_later = np.arange(len(result)) != firsts[origin]
    is_split = np.diff(firsts)[origin] > 1
    names: list[Any] = [
        "TAG",
        "POS",
        "MORPH",
        "LEMMA",
        "NORM",
        "ENT_IOB",
        "ENT_TYPE",
        "ENT_ID",
        "ENT_KB_ID",
    ]
    is_parsed = doc.has_annotation("DEP")
    names += ["HEAD", "DEP"] if is_parsed else ["SENT_START"]
    table = doc.to_array(names)[origin].view(np.int64)
    column = dict(zip(names, table.T, strict=True))

    column["NORM"][is_split] = 0
    has_lemma = is_split & (column["LEMMA"] != 0)
    column["LEMMA"][has_lemma] = result.to_array("ORTH").view(np.int64)[has_lemma]
    column["ENT_IOB"][is_later & (column["ENT_IOB"] == _BEGIN)] = _INSIDE
    if is_parsed:
        heads = np.where(is_later, origin, origin + column["HEAD"])
        column["HEAD"][:] = firsts[heads] - np.arange(len(result))
        column["DEP"][is_later] = np.uint64(doc.vocab.strings.add("dep")).view(np.int64)
    elif len(doc) > 1:
        # Left open, a later sentencizer can still find a sentence start inside a split token.
        is_decided = doc.has_annotation("SENT_START", require_complete=True)
        column["SENT_START"][is_later] = _NO_START if is_decided else 0
    else:
        # A lone token looks the same whether or not a sentencizer saw it. If one may have, one
        # decided piece keeps `sents` working, and the rest stay open.
        column["SENT_START"][1:] = 0
        column["SENT_START"][_unlikely_start(result)] = 0 if is_first else _NO_START
    result.from_array(names, table.view(np.uint64))  # type: ignore[arg-type]


def _unlikely_start(doc: Doc) -> int:
    """A token where spaCy's sentencizer would not start a sentence."""
    marks = (token.i for token in doc[1:] if token.is_punct)
    return next(marks, 1 if len(doc) == 2 or not doc[0].is_punct else 2)


def _copy_context(doc: Doc, result: Doc, firsts: np.ndarray) -> None:
    # Extension values are keyed by character offset, which has not changed.
    result.user_data = doc.user_data
    result.cats = doc.cats
    result.sentiment = doc.sentiment
    result.user_hooks = doc.user_hooks
    result.user_token_hooks = doc.user_token_hooks
    result.user_span_hooks = doc.user_span_hooks
    result._context = doc._context
    if doc.tensor is not None and len(doc.tensor) == len(doc):
        result.tensor = doc.tensor[np.repeat(np.arange(len(doc)), np.diff(firsts))]
    for key, group in doc.spans.items():
        spans = [
            Span(result, firsts[s.start], firsts[s.end], s.label, kb_id=s.kb_id, span_id=s.id)
            for s in group
        ]
        result.spans[key] = SpanGroup(result, name=group.name, attrs=group.attrs, spans=spans)
