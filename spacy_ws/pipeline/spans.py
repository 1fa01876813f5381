"""Examples for spaCy's NER and text classifier, from annotations that know nothing of words."""

from collections.abc import Iterator
from itertools import pairwise

from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.training import Example

from spacy_ws.files.corpora.formats.doc_bin import read_docs
from spacy_ws.files.corpora.formats.spans import Annotated, annotated, read_annotated
from spacy_ws.files.lines import Decoding, read_lines
from spacy_ws.files.sources import Paths, Source, find_sources
from spacy_ws.pipeline.splitting import split_tokens
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger


def read_texts(paths: Paths, decoding: Decoding) -> list[Annotated]:
    """A text that names only its own categories lacks all that the other texts name."""
    texts = [one for source in find_sources(paths) for one in _of_source(source, decoding)]
    if not (texts := [one for one in texts if one.text.strip()]):
        raise InputError(f"{paths}: holds no texts")
    if not any(one.spans or one.categories for one in texts):
        raise InputError(
            f"{paths}: marks no entities and no categories; docs/spacy.md has the keys"
        )
    lacking = dict.fromkeys(sorted({name for one in texts for name in one.categories}), 0.0)
    return [
        one._replace(categories=lacking | dict(one.categories))
        if set(one.categories.values()) == {1}
        else one
        for one in texts
    ]


def _of_source(source: Source, decoding: Decoding) -> Iterator[Annotated]:
    if source.suffix != ".spacy":
        return read_annotated(read_lines(source, decoding), source.name)
    return (
        annotated(doc.text, ((e.start_char, e.end_char, e.label_) for e in doc.ents), doc.cats)
        for doc in read_docs(source)
    )


def examples(nlp: Language, texts: list[Annotated], cut_input: bool) -> Iterator[Example]:
    """The reference is always cut at the entities' edges. With `cut_input`, so is the input."""
    has_entities = any(one.spans for one in texts)
    for one in texts:
        predicted = nlp.make_doc(one.text)
        cut = _cut_at(predicted, one.edges())
        reference = Doc(nlp.vocab, [token.text for token in cut], cut.to_array("SPACY").tolist())
        reference.cats = dict(one.categories)
        if has_entities:
            starts = {token.idx: token.i for token in reference}
            ends = {token.idx + len(token): token.i + 1 for token in reference}
            reference.set_ents(
                [Span(reference, starts[a], ends[b], kind) for a, b, kind in one.spans]
            )
        yield Example(cut if cut_input else predicted, reference)


def _cut_at(doc: Doc, edges: set[int]) -> Doc:
    pieces = []
    for token in doc:
        inner = (at for at in range(1, len(token)) if token.idx + at in edges)
        pieces.append([token.text[a:b] for a, b in pairwise([0, *inner, len(token)])])
    return split_tokens(doc, pieces, is_first=True)


def report_cuts(nlp: Language, texts: list[Annotated], name: str) -> None:
    needed = 0
    for one in (one for one in texts if one.spans):
        edges = {
            at for token in nlp.make_doc(one.text) for at in (token.idx, token.idx + len(token))
        }
        needed += sum(not edges >= {start, end} for start, end, _ in one.spans)
    if total := sum(len(one.spans) for one in texts):
        # spaCy's commands show no message below a warning.
        (logger.warning if needed else logger.info)(
            "%s: %s of %s entities needed a cut inside a word%s",
            *(name, f"{needed:,}", f"{total:,}"),
            "; `spacy-ws train pointwise --base` teaches the tokenizer such edges" * (needed > 0),
        )
