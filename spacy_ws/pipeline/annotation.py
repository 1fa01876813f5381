"""Builds a Doc with parts of speech, tags, lemmas, norms, readings and inflections."""

import re
from functools import cache, partial
from typing import Any

import numpy as np
from spacy import attrs
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.tokens import Doc, MorphAnalysis
from spacy.vocab import Vocab

from spacy_ws.engine.fields import POS_NAMES, are_universal, field_names
from spacy_ws.engine.plan import Engine
from spacy_ws.engine.segmenter import Segmenter, fields_of, labelling_engine, model_of
from spacy_ws.io.progress import logger
from spacy_ws.pipeline._labels import LabelIds, ModelIds, set_morphs
from spacy_ws.pipeline._tokens import TokenIds
from spacy_ws.stages.inflection.section import InflectionSection

_COLUMNS: list[Any] = [
    attrs.POS,
    attrs.TAG,
    attrs.LEMMA,
    attrs.NORM,
]  # as `Row`
_FEATURE_SYNTAX = re.compile("[=|,]")


class DocAnnotator:
    """For one model and one vocab."""

    def __init__(self, vocab: Vocab, words: TokenIds, segmenter: Segmenter) -> None:
        self.vocab, self.segmenter = vocab, segmenter
        engine, fields = labelling_engine(segmenter), fields_of(segmenter)
        if not fields:
            logger.warning(
                "the model has no tags to annotate with; `spacy-ws train tagger` adds them"
            )
        has_morphs = "reading" in fields or model_of(segmenter).find(InflectionSection)
        morphs = [MorphAnalysis(vocab)] if has_morphs else []
        self._ids = LabelIds(
            engine,
            words,
            TokenIds(partial(_string_id, vocab)),
            [POS_IDS[name or ""] for name in POS_NAMES],
            cache(partial(_model_ids, vocab, morphs)),
            morphs,
        )

    def __call__(self, text: str) -> Doc:
        ids, spaces, data, morphs = self._ids.annotated(text)
        rows: Any = np.ndarray((len(ids), len(_COLUMNS)), np.uint64, data)
        doc = Doc(self.vocab, ids, spaces).from_array(_COLUMNS, rows)
        set_morphs(doc, morphs)
        return doc


def _model_ids(vocab: Vocab, morphs: list[MorphAnalysis], engine: Engine) -> ModelIds:
    fields, tags = field_names(engine.fields), engine.tag_names
    # As spaCy's own Japanese tokenizer and its trained pipelines have it.
    is_japanese = engine.model.language == "ja"
    space_tag = "SPACE" if are_universal(tags) else "空白" if is_japanese else "_SP"
    inflection = engine.model.find(InflectionSection)
    inflections = ["", *(inflection.names if inflection else ())]
    return ModelIds(
        TokenIds(partial(_add_morph, vocab, morphs, inflections)),
        [_lasting_id(vocab, tag or "") for tag in tags],
        (
            POS_IDS["SPACE"] if "pos" in fields else 0,
            _lasting_id(vocab, space_tag if "tag" in fields else ""),
        ),
    )


def _lasting_id(vocab: Vocab, text: str) -> int:
    return vocab.strings.add(text, allow_transient=False)  # type: ignore[call-arg]


def _string_id(vocab: Vocab, text: str) -> tuple[int, bool]:
    return vocab.strings.add(text), not vocab.in_memory_zone  # type: ignore[attr-defined]


def _add_morph(
    vocab: Vocab, morphs: list[MorphAnalysis], inflections: list[str], features: str
) -> tuple[int, bool]:
    """`features` is as _labels.pyx writes it."""
    values = {"Inflection": inflections[ord(features[0])], "Reading": features[1:]}
    said = {name: _FEATURE_SYNTAX.sub("_", value) for name, value in values.items() if value}
    if not said:
        return 0, True
    morphs.append(MorphAnalysis.from_id(vocab, vocab.morphology.add(said)))
    return len(morphs) - 1, True
