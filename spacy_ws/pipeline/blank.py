"""A blank spaCy pipeline with our tokenizer."""

import os

import spacy
from spacy.language import Language

from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.loading import ModelSpec, load
from spacy_ws.pipeline.tokenizer import Tokenizer
from spacy_ws.support.errors import ModelError
from spacy_ws.text.languages import BUNDLED


def blank(
    lang: str,
    model: ModelSpec | None = None,
    *,
    annotate: bool = False,
    sentences: bool = False,
    entities: bool = False,
) -> Language:
    """`model` is a name, a path or a Segmenter, and defaults to the bundled one for `lang`.

    For "xx", which is spaCy's code for any language, that is "auto".

    With `annotate`, tokens get their part of speech, tag, lemma, norm and reading.
    With `sentences`, a Doc has `sents`, and with `entities`, it has `ents`.
    """
    if model is None and lang == "xx":
        model = "auto"
    if model is None and lang not in BUNDLED:
        raise ModelError(
            f"no bundled model for {lang!r}; give a language, then a model: blank('xx', MODEL)"
        )
    model = lang if model is None else model
    segmenter = load(model)
    if entities:
        segmenter.entities("")  # so that a model without them is refused at once
    name = None if isinstance(model, Segmenter) else os.fspath(model)
    settings = {"model": name, "annotate": annotate, "sentences": sentences, "entities": entities}
    tokenizer = {"@tokenizers": "spacy_ws.Tokenizer.v1", **settings}
    nlp = spacy.blank(lang, config={"nlp": {"tokenizer": tokenizer}})
    assert isinstance(nlp.tokenizer, Tokenizer)
    nlp.tokenizer.segmenter = segmenter
    return nlp
