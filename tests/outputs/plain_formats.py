"""What the compiled writers are to give, in plain Python."""

import re
from itertools import pairwise

from spacy_ws.engine.columns import Columns
from spacy_ws.engine.segmenter import engine_of
from spacy_ws.outputs.covering import covering
from spacy_ws.outputs.rows import after_fields, row_of
from spacy_ws.support.json_text import to_json

SPACE_NAMES = {" ": r"\s", "\t": r"\t"}
ESCAPED = str.maketrans({"|": r"\p", "\\": r"\\"})
LINE_BREAKS = re.compile("[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")


def json_line(segmenter, wanted, with_terms, text):
    row, engine = row_of(segmenter, text, Columns(wanted.fields)), engine_of(segmenter)
    row |= after_fields(segmenter, text, wanted, with_terms)
    if engine.fields and not wanted.fields:
        row = {"words": row["words"], "tags": [token.tag for token in engine.tokens(text)], **row}
    return to_json({"text": text, **row}) + "\n"


def conllu(segmenter, wanted, number, text):
    tokens = segmenter.tokens(text) if wanted.fields else engine_of(segmenter).tokens(text)
    spaces = [text[one.end : after.start] for one, after in pairwise(tokens)]
    entities = segmenter.entities(text) if wanted.entities else []
    names = {
        token.start: f"{'I' if place else 'B'}-{name.kind}"
        for name, own in covering(entities, [token.start for token in tokens])
        for place, token in enumerate(tokens[own])
    }
    parts = segmenter.sentences(text, offsets=True) if wanted.sentences else [(text, 0, len(text))]
    written = ""
    for place, (_, start, end) in enumerate(parts, 1):
        own = [
            (token, space)
            for token, space in zip(tokens, [*spaces, " "], strict=False)
            if start <= token.start < end
        ]
        if own:
            written += f"# sent_id = {number}{f'-{place}' * wanted.sentences}\n"
            written += f"# text = {spelled(own)}\n"
            for index, (token, space) in enumerate(own, 1):
                written += line(index, token, space, wanted.fields or ["tag"], names)
            written += "\n"
    return written


def form_of(token):
    return re.sub(r"\s+", " ", token.text)


def spelled(words):
    parts = (
        form_of(one) + (space.replace("\u200b", "") or " " * bool(space)) for one, space in words
    )
    return LINE_BREAKS.sub(" ", "".join(parts)).strip()


def line(index, token, space, fields, names):
    shown = {name: " ".join((getattr(token, name) or "").split()) for name in fields}
    notes = [
        f"{name.title()}={shown[name].translate(ESCAPED)}"
        for name in ("norm", "reading")
        if shown.get(name)
    ]
    if token.start in names:
        notes.append(f"NER={names[token.start]}")
    if space != " ":
        escaped = (SPACE_NAMES.get(c) or f"\\u{ord(c):04X}" for c in space)
        notes.append(f"SpacesAfter={''.join(escaped)}" if space else "SpaceAfter=No")
    tag = shown.get("tag", "").replace(" ", "_")
    cells = [form_of(token), shown.get("lemma"), shown.get("pos"), tag, *[""] * 4, "|".join(notes)]
    return "\t".join([str(index), *(cell or "_" for cell in cells)]) + "\n"
