"""The one way into training, for Python, the command line and spaCy."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.files.corpora.corpus import Corpus, Sentences
from spacy_ws.files.frames import is_frame
from spacy_ws.files.lines import Decoding
from spacy_ws.files.sources import Paths
from spacy_ws.files.word_lists.given import WordLists
from spacy_ws.loading import ModelSpec, load
from spacy_ws.methods.classes import METHODS, method_module, segmenter_class
from spacy_ws.stages.catalogue import TRAINED_STAGES
from spacy_ws.stages.rules import RulesSection
from spacy_ws.stages.scripts import ScriptsSection, learned_scripts, respells
from spacy_ws.stages.user_words.opening import refolded
from spacy_ws.stages.user_words.section import HintsSection, UserWordsSection
from spacy_ws.storage.model import Model
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger
from spacy_ws.training.data import TrainingData
from spacy_ws.training.options import Options

if TYPE_CHECKING:
    from typing_extensions import Unpack

TRAINABLE = METHODS | TRAINED_STAGES


class MethodOptions(TypedDict, total=False):
    """The options of all methods, for editors and type checkers. Each method checks its own."""

    base: ModelSpec | None
    weighted: str | Mapping[Any, float] | Iterable[str | tuple[Sentences, float]] | None
    dictionaries: WordLists | None
    variants: Paths | Mapping[str, str] | None
    counts: WordLists | None
    source_counts: WordLists | None
    english_counts: WordLists | None
    transliterations: Paths | Mapping[str, str] | None
    compounds: WordLists | None
    classifier: Literal["svm", "logistic"] | None
    table: Literal["2x4", "2x2"] | None
    c: float | None
    prune: float | None
    order: int | None
    max_length: int | None
    setting: int | None
    epochs: int | None
    seed: int | None
    numerals: bool | None
    refine: bool | None
    baseline: bool | None
    paper: bool | None
    tags: bool | None
    adapt: bool | None


def train(
    method: str,
    sentences: Sentences = (),
    *,
    rules: bool = True,
    language: str | None = None,
    encoding: str | None = None,
    corpus_format: str | None = None,
    column: str | None = None,
    **options: "Unpack[MethodOptions]",
) -> Segmenter:
    """Train a segmenter on paths, a `datasets.Dataset`, a data frame, or lists of words.

    `method` is one of these, each with its own options. None stands for an option's default.

        pointwise   base, weighted, dictionaries, variants, classifier, c, prune, seed
        lm          order, counts, dictionaries, variants
        nvbe        max_length, setting, numerals, refine, baseline, paper
        aic         table, c, seed
        lattice     dictionaries, variants, source_counts, transliterations, english_counts, tags,
                    epochs, seed
        grouping    base, weighted, dictionaries, c, prune, seed
        tagger      base, weighted, dictionaries, compounds, adapt, epochs, seed

    `rules=False` leaves addresses, numbers, letters and punctuation to the model. `language`,
    `encoding` and `corpus_format` are detected if not given. `column` names a table's words.
    `spacy-ws train METHOD --help` describes each option. Bad input raises `InputError`.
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
    data.train_base = partial(train, "pointwise")
    if base := getattr(chosen, "base", None):
        chosen = replace(chosen, base=load(base))  # type: ignore[call-arg]
    sections = _module(method, "train").train(data, chosen)
    if method not in METHODS:  # a stage, which joins its base model
        assert data.base
        model = data.base.with_sections(*sections)._replace(sources=data.sources)
        return segmenter_class(model.method)(model)
    recorded = chosen.recorded() | {"rules": data.rules, "language": data.language}
    model = Model(method, recorded, data.sources, tuple(sections))
    model = model.with_sections(RulesSection.latest())
    return segmenter_class(method)(_with_scripts(model, data))


def options_class(method: str) -> type[Options]:
    found: type[Options] = getattr(_module(method, "options"), f"{TRAINABLE[method]}Options")
    return found


def _module(method: str, name: str) -> ModuleType:
    if method in METHODS:
        return method_module(method, name)
    if method not in TRAINED_STAGES:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(TRAINABLE)}")
    return import_module(f"spacy_ws.stages.{method}.{name}")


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
