"""The one way into training, for Python, the command line and spaCy."""

import inspect
from numbers import Integral, Real
from typing import Any

from spacy_ws.core.errors import InputError
from spacy_ws.core.model_file import Model
from spacy_ws.core.segmenter import Segmenter
from spacy_ws.corpora.corpus import Corpus
from spacy_ws.corpora.frames import is_frame
from spacy_ws.corpora.text import Decoding
from spacy_ws.methods.catalogue import from_model, trainer
from spacy_ws.methods.training_data import Learned, TrainingData


def method_options(method: str) -> dict[str, Any]:
    """The options of a method, with their defaults."""
    parameters = inspect.signature(trainer(method)).parameters.values()
    return {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY}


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
    """Train a segmenter on paths, a `datasets.Dataset`, or lists of words.

    `options` are the method's own; see its page in the docs.
    """
    defaults = method_options(method)
    if unknown := options.keys() - defaults.keys():
        raise InputError(f"{method} has no option {min(unknown)!r}; it has {', '.join(defaults)}")
    if language not in (None, "ja", "zh"):
        raise InputError(f"language must be ja or zh, not {language!r}; leave it out for any other")
    for name, value in {**options, "rules": rules}.items():
        _check_option(name, value, defaults.get(name, True))
        if defaults.get(name) == () and is_frame(value):
            options[name] = [value]
    if not isinstance(sentences, Corpus):
        sentences = Corpus(sentences, corpus_format, Decoding(encoding, language), column)
    data = TrainingData(sentences, bool(rules))
    learned: Learned = trainer(method)(data, **options)

    # Options that name data default to (), and are recorded as sources.
    settings = {name: options.get(name, value) for name, value in defaults.items() if value != ()}
    settings = {k: v.item() if hasattr(v, "item") else v for k, v in settings.items()}  # numpy
    settings.update(rules=data.rules, language=language or data.language)
    return from_model(Model(method, settings, data.sources, learned.parameters, learned.tables))


def _check_option(name: str, value: Any, default: Any) -> None:
    if isinstance(default, bool):
        if value not in (True, False):
            raise InputError(f"{name} must be True or False, not {value!r}")
    elif isinstance(default, (int, float)):
        is_whole = isinstance(default, int)
        if not isinstance(value, Integral if is_whole else Real) or not 0 <= float(value) < 2**32:
            raise InputError(f"{name} must be a {'whole ' * is_whole}number >= 0, not {value!r}")
