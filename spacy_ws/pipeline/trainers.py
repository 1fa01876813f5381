"""The trainers that spaCy configs name. Each takes the options of `spacy_ws.train`."""

import inspect
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from typing import Any

from spacy.language import Language
from spacy.training import Example
from spacy.util import registry

from spacy_ws.core.errors import InputError
from spacy_ws.core.segmenter import Segmenter
from spacy_ws.corpora.corpus import Corpus
from spacy_ws.corpora.doc_bin import doc_sentence
from spacy_ws.grounding.framework import ground, writing_terms
from spacy_ws.methods.training import method_options, train
from spacy_ws.pipeline.readers import Reader

Examples = Callable[[], Iterable[Example]]


class Trainer:
    def __init__(self, method: str, options: dict[str, Any]) -> None:
        self.method, self.options = method, options

    def __call__(self, reader: Any, get_examples: Examples | None, nlp: Language) -> Segmenter:
        return train(self.method, self._corpus(reader, get_examples, nlp), **self.options)

    def _corpus(self, reader: Any, get_examples: Examples | None, nlp: Language) -> Corpus:
        if isinstance(reader, Reader):
            has_other_data = self.options.get("counts") or self.options.get("base")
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


def _register(name: str, method: str) -> Callable[..., Trainer]:
    def create(**options: Any) -> Trainer:
        # A path left null in a config means no file.
        given = {k: [p for p in v if p] if isinstance(v, list) else v for k, v in options.items()}
        return Trainer(method, {key: value for key, value in given.items() if value is not None})

    # spaCy checks a config against the signature, which is the method's own.
    kind = inspect.Parameter.KEYWORD_ONLY
    defaults = {**method_options(method), "rules": True, "language": None}
    create.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            inspect.Parameter(key, kind, default=None if value == () else value, annotation=Any)
            for key, value in defaults.items()
        ]
    )
    create.__annotations__ = dict.fromkeys(defaults, Any)
    registry.misc.register(name, func=create)
    return create


pointwise = _register("spacy_ws.Pointwise.v1", "pointwise")
lm = _register("spacy_ws.LM.v1", "lm")
nvbe = _register("spacy_ws.NVBE.v1", "nvbe")
aic = _register("spacy_ws.AIC.v1", "aic")
lattice = _register("spacy_ws.Lattice.v1", "lattice")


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
