"""The spaCy tokenizer."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from spacy.language import Language
from spacy.scorer import Scorer, get_ner_prf
from spacy.tokens import Doc, Token
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from spacy_ws.engine.fields import without_conjugation
from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.files.corpora.checks import looks_segmented
from spacy_ws.files.corpora.formats.doc_bin import doc_sentence
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.loading import ModelSpec
from spacy_ws.pipeline.annotation import DocAnnotator
from spacy_ws.pipeline.docs import sentence_doc, token_ids, with_entities, with_sentences
from spacy_ws.pipeline.holder import ModelHolder
from spacy_ws.pipeline.setting import Setting
from spacy_ws.pipeline.zones import Analyses
from spacy_ws.support.progress import logger


@registry.tokenizers("spacy_ws.Tokenizer.v1")
def create_tokenizer(
    model: str | None = None,
    annotate: bool = False,
    sentences: bool = False,
    entities: bool = False,
) -> Callable[[Language], "Tokenizer"]:
    """`model` is a name or a path. It defaults to the bundled model for `nlp.lang`.

    With `annotate`, tokens get their part of speech, tag, lemma, norm and reading.
    With `sentences`, a Doc has `sents`, and with `entities`, it has `ents`.
    """

    def create(nlp: Language) -> Tokenizer:
        setting = Setting(nlp, None, model)
        return Tokenizer(nlp.vocab, setting.model, setting, annotate, sentences, entities)

    return create


class Tokenizer(ModelHolder):
    def __init__(
        self,
        vocab: Vocab,
        model: ModelSpec | None,
        setting: Setting | None = None,
        annotate: bool = False,
        sentences: bool = False,
        entities: bool = False,
    ) -> None:
        super().__init__(model, setting)
        self.vocab, self.annotate = vocab, annotate
        self.sentences, self.entities = sentences, entities
        self._annotator: DocAnnotator | None = None
        self._ids, self._analyses = token_ids(vocab), Analyses(vocab)
        self._has_warned = False

    def __call__(self, text: str) -> Doc:
        if self._model is None:
            return self._untrained(text)
        if self.annotate:
            if self._annotator is None or self._annotator.segmenter is not self._model:
                self._annotator = DocAnnotator(
                    self.vocab, self._ids, self._analyses, self.segmenter
                )
            doc = self._annotator.annotated(text)
            return self._with_spans(doc, text) if self.sentences or self.entities else doc
        # The property alone would cost a Python call for each text.
        segmenter = self._model if isinstance(self._model, Segmenter) else self.segmenter
        ids, spaces, tags = self._ids.segmented(text, segmenter)
        doc = Doc(self.vocab, ids, spaces)
        if tags:
            for token, tag in zip(doc, tags, strict=True):
                token.tag_ = tag or ""
        return self._with_spans(doc, text) if self.sentences or self.entities else doc

    def _with_spans(self, doc: Doc, text: str) -> Doc:
        if self.sentences:
            doc = with_sentences(doc, text, self.segmenter)
        return with_entities(doc, text, self.segmenter) if self.entities else doc

    def _untrained(self, text: str) -> Doc:
        # spaCy's corpus readers tokenize the text that the model is about to be trained on.
        if not self._has_warned:
            self._has_warned = True
            logger.warning("the spacy-ws tokenizer has no model yet, so it splits only at spaces")
        return sentence_doc(self.vocab, self._ids, Sentence(text, ()))

    def memory_zone(self, mem: Any = None) -> AbstractContextManager[None]:
        """`nlp.memory_zone` enters this too."""
        return self._analyses.zone() if self.annotate else nullcontext()

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    def score(self, examples: Iterable[Example]) -> dict[str, Any]:
        examples = list(examples)
        if not looks_segmented([doc_sentence(example.reference) for example in examples[:200]]):
            logger.warning("the gold text is not segmented, so there are no token scores")
            return dict.fromkeys(("token_acc", "token_p", "token_r", "token_f"))
        scores = Scorer.score_tokenization(examples)
        for name in ("pos", "tag", "lemma") if self.annotate else ():
            scores |= Scorer.score_token_attr(examples, name, getter=_label, missing_values={""})
        if self.sentences:
            scores |= Scorer.score_spans(examples, "sents", has_annotation=_has_sentences)
            del scores["sents_per_type"]
        return scores | get_ner_prf(examples) if self.entities else scores

    def __reduce__(self) -> tuple[Any, ...]:
        model = self._model and self.segmenter
        return Tokenizer, (self.vocab, model, None, self.annotate, self.sentences, self.entities)


def _has_sentences(doc: Doc) -> bool:
    return doc.has_annotation("SENT_START")


def _label(token: Token, name: str) -> str:
    label: str = getattr(token, f"{name}_")
    return without_conjugation(label) if name == "tag" else label
