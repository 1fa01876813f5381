"""The trainers that spaCy configs name. Each takes the options of `spacy_ws.train`."""

import os
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from dataclasses import make_dataclass
from typing import Any, ClassVar

from spacy.language import Language
from spacy.training import Example
from spacy.util import registry

from spacy_ws.domains.grounding.framework import ground, writing_terms
from spacy_ws.domains.learning.learner import Learner
from spacy_ws.domains.learning.tables import AnswerTable, write_terms
from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.formats.doc_bin import doc_sentence
from spacy_ws.files.texts import TextFiles
from spacy_ws.loading import load
from spacy_ws.pipeline.readers import Reader
from spacy_ws.support.errors import InputError
from spacy_ws.text.languages import BUNDLED
from spacy_ws.trainer import TRAINABLE, options_class, train
from spacy_ws.training.data import TrainingData

Examples = Callable[[], Iterable[Example]]


class Trainer:
    """Each method registers a subclass, whose constructor takes its options."""

    method: ClassVar[str]

    @property
    def options(self) -> dict[str, Any]:
        # A path left null in a config means no file.
        values = vars(self).items()
        given = {k: [p for p in v if p] if isinstance(v, list) else v for k, v in values}
        return {name: value for name, value in given.items() if value is not None}

    def __call__(self, reader: Any, get_examples: Examples | None, nlp: Language) -> Segmenter:
        return train(self.method, self.corpus(reader, get_examples, nlp), **self.options)

    def corpus(self, reader: Any, get_examples: Examples | None, nlp: Language) -> Corpus:
        if isinstance(reader, Reader):
            has_other_data = any(map(self.options.get, ("counts", "base", "weighted")))
            return Corpus([]) if has_other_data and not reader.path else reader.corpus(nlp.lang)
        if reader is not None:
            examples = reader(nlp)
        elif get_examples is None or nlp.config["training"]["max_epochs"] == -1:
            # With max_epochs = -1, spaCy would hand over only the first 100 examples.
            raise InputError("give the trainer a reader in [initialize.tokenizer.corpus]")
        else:
            examples = get_examples()
        sentences = [doc_sentence(example.reference) for example in examples]
        if [sentence.words for sentence in sentences] == [("x", "y", "z")]:  # spaCy's dummy
            raise InputError("there is no data; put a reader in [initialize.tokenizer.corpus]")
        return Corpus(sentences)


def _register(method: str) -> type:
    """spaCy checks a config's names against the constructor, and `train` checks their values."""
    options = options_class(method)
    fields = [(name, Any, None) for name in options.described()]
    # Only the constructor is taken, since spaCy's validation turns a dataclass into a dict.
    constructor = vars(make_dataclass(method, fields))["__init__"]
    trainer = type(method, (Trainer,), {"__init__": constructor, "method": method})
    registry.misc.register(options.registry_name, func=trainer)
    return trainer


# The entry points name these.
pointwise, lm, nvbe, aic, lattice, grouping, tagger = map(_register, TRAINABLE)


@registry.misc("spacy_ws.Grounding.v1")
def grounding(
    base: str,
    dev: str | None = None,
    terms: str | None = None,
    function: str | None = None,
    percent: float | None = None,
    seed: int = 0,
) -> Callable[[Any, Examples | None, Language], Segmenter]:
    """Grounds the records that the reader names. `terms` is where to list what was chosen."""

    def run(reader: Any, get_examples: Examples | None, nlp: Language) -> Segmenter:
        if not isinstance(reader, Reader) or not reader.path:
            raise InputError("grounding needs a spacy_ws reader in [initialize.tokenizer.corpus]")
        options: dict[str, Any] = {"function": function, "percent": percent, "seed": seed}
        result = ground(reader.path, base, dev=dev, encoding=reader.encoding, **options)
        with writing_terms(result.terms, terms) if terms else nullcontext():
            return result.segmenter

    return run


@registry.misc("spacy_ws.Learn.v1")
def learning(
    base: str | None = None,
    answers: str | None = None,
    terms: str | None = None,
    column: str | None = None,
) -> Callable[[Any, Examples | None, Language], Segmenter]:
    """Learns from the text of the corpus, without its labels. `base` defaults to the language's.

    `answers` is a table as `spacy-ws learn` writes it, and `terms` is where to list what was found.
    """

    def run(reader: Any, get_examples: Examples | None, nlp: Language) -> Segmenter:
        model = load(base or (nlp.lang if nlp.lang in BUNDLED else "auto"))
        if answers and not os.path.isfile(answers):
            raise InputError(f"{answers}: there is no such table of answers")
        given = AnswerTable(answers, model_of(model).language).answers if answers else {}
        if isinstance(reader, Reader) and reader.path and column:
            learner = Learner(TextFiles(reader.path), model, column, reader.encoding)
        else:
            corpus = Trainer().corpus(reader, get_examples, nlp)
            texts = TrainingData(corpus, rules=True).raw()
            learner = Learner([texts], model)  # one batch, so that none is taken for a path
        learned = learner.finished(given)
        if terms:
            write_terms(learner.terms(given), terms)
        return learned

    return run
