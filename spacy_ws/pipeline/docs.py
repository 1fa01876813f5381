"""Builds a Doc whose text is exactly the input."""

from functools import partial

import numpy as np
from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from spacy_ws.engine.fields import are_universal
from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.outputs.covering import covering
from spacy_ws.pipeline._tokens import TokenIds
from spacy_ws.support.errors import InputError


def token_ids(vocab: Vocab) -> TokenIds:
    return TokenIds(partial(_look_up, vocab))


def _look_up(vocab: Vocab, word: str) -> tuple[int, bool]:
    try:
        # What is added inside a memory zone is gone after it.
        return vocab[word].orth, not vocab.in_memory_zone  # type: ignore[attr-defined]
    except UnicodeEncodeError:
        raise InputError(
            f"spaCy cannot store the lone surrogate in {word[:20]!r}; "
            "clean the text with text.encode(errors='replace').decode()"
        ) from None


def sentence_doc(vocab: Vocab, ids: TokenIds, sentence: Sentence) -> Doc:
    """Unlabelled text is split at whitespace."""
    if not sentence.words:
        sentence = Sentence(sentence.text, tuple(sentence.text.split()))
    doc = Doc(vocab, *ids.of_spans(sentence.text, sentence.spans()))
    words = [token for token in doc if not token.text.isspace()]
    if sentence.pos and are_universal(sentence.pos):
        for token, pos in zip(words, sentence.pos, strict=True):
            token.pos_ = pos
    for token, lemma in zip(words, sentence.lemmas or (), strict=False):
        token.lemma_ = lemma
    for token, tag in zip(words, sentence.tags or (), strict=False):
        token.tag_ = tag
    return doc


def with_sentences(doc: Doc, text: str, segmenter: Segmenter) -> Doc:
    """A token of whitespace goes with the sentence before it, as with spaCy's own components."""
    later = [start for _, start, _ in segmenter.sentences(text, offsets=True)[1:]]
    flags = np.full(len(doc), -1, np.int64)
    flags[:1] = flags[np.searchsorted(doc.to_array("IDX"), later)] = 1
    # Setting each token would take quadratic time.
    return doc.from_array(["SENT_START"], flags.astype(np.uint64))  # type: ignore[arg-type]


def with_entities(doc: Doc, text: str, segmenter: Segmenter) -> Doc:
    found = covering(segmenter.entities(text), doc.to_array("IDX").tolist())
    doc.set_ents([Span(doc, own.start, own.stop, one.kind) for one, own in found])
    return doc
