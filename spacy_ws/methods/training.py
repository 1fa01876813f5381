"""The one way into training, for Python, the command line and spaCy."""

from functools import partial
from typing import Any

from spacy_ws.corpora.corpus import Corpus
from spacy_ws.corpora.frames import is_frame
from spacy_ws.engine.segmenter import Segmenter, require_single
from spacy_ws.io.progress import logger
from spacy_ws.methods.catalogue import (
    METHODS,
    ModelSpec,
    load,
    options_class,
    segmenter_class,
    trainer,
)
from spacy_ws.reading.lines import Decoding
from spacy_ws.stages.scripts import ScriptsSection, learned_scripts, respells
from spacy_ws.stages.user_words.opening import refolded
from spacy_ws.stages.user_words.section import HintsSection, UserWordsSection
from spacy_ws.tables.model import Model
from spacy_ws.training.bases import Bases
from spacy_ws.training.data import TrainingData


def train(
    method: str,
    sentences: Any = (),
    *,
    rules: bool = True,
    language: str | None = None,
    encoding: str | None = None,
    corpus_format: str | None = None,
    column: str | None = None,
    **options: Any,
) -> Segmenter:
    """Train a segmenter on paths, a `datasets.Dataset`, a data frame, or lists of words.

    `options` are the method's own; see its page in the docs. None stands for the default.
    """
    kind = options_class(method)
    given = {name: _as_given(value) for name, value in options.items()}
    chosen = kind.of(method, {**given, "rules": rules, "language": language})
    for name, reason in chosen.unused().items():
        if given.get(name) is not None:
            logger.warning("%s does not apply %s, so it is ignored", name, reason)

    if not isinstance(sentences, Corpus):
        sentences = Corpus(sentences, corpus_format, Decoding(encoding, language), column)
    data = TrainingData(sentences, bool(chosen.rules), language)
    if method not in METHODS:  # a stage, which joins its base model
        sections = trainer(method)(data, chosen, Bases(_load_base, partial(train, "pointwise")))
        assert data.base
        model = data.base.with_sections(*sections)._replace(sources=data.sources)
        return segmenter_class(model.method)(model)
    sections = trainer(method)(data, chosen)
    recorded = chosen.recorded() | {"rules": data.rules, "language": data.language}
    model = Model(method, recorded, data.sources, tuple(sections))
    return segmenter_class(method)(_with_scripts(model, data))


def _load_base(model: ModelSpec) -> Segmenter:
    return require_single(load(model), "training")


def _with_scripts(model: Model, data: TrainingData) -> Model:
    """A model also knows the scripts of its base, whose user words it must still find."""
    inherited = learned_scripts(data.base) if data.base else 0
    model = model.with_sections(ScriptsSection.of(data.scripts() | inherited))
    if data.base and respells(model) and not respells(data.base):
        sections = (model.find(UserWordsSection), model.find(HintsSection))
        model = model.with_sections(*(refolded(one, True) for one in sections if one))
    return model


def _as_given(value: Any) -> Any:
    """A column is one word list, where a plain list would be several paths."""
    return [value] if is_frame(value) and hasattr(value, "__len__") else value
