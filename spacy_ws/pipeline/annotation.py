"""Builds a Doc with parts of speech, tags, lemmas, norms, readings and inflections."""

import re
from functools import partial

from spacy.parts_of_speech import IDS as POS_IDS
from spacy.tokens import MorphAnalysis
from spacy.vocab import Vocab

from spacy_ws.engine.fields import POS_NAMES, are_universal, field_names
from spacy_ws.engine.plan import Engine
from spacy_ws.engine.segmenter import Segmenter, fields_of, labelling_engine, model_of
from spacy_ws.pipeline._labels import DocMaker, ModelIds
from spacy_ws.pipeline._tokens import TokenIds
from spacy_ws.pipeline.zones import Analyses, LastingStrings
from spacy_ws.stages.inflection.section import InflectionSection
from spacy_ws.support.progress import logger

_FEATURE_SYNTAX = re.compile("[=|,]")


class DocAnnotator:
    """For one model and one vocab."""

    def __init__(
        self, vocab: Vocab, words: TokenIds, analyses: Analyses, segmenter: Segmenter
    ) -> None:
        self.vocab, self.segmenter = vocab, segmenter
        engine, fields = labelling_engine(segmenter), fields_of(segmenter)
        if not fields:
            logger.warning(
                "the model has no tags to annotate with; `spacy-ws train tagger` adds them"
            )
        has_morphs = bool("reading" in fields or model_of(segmenter).find(InflectionSection))
        strings = TokenIds(partial(_string_id, vocab))
        pos_ids = [POS_IDS[name or ""] for name in POS_NAMES]
        lasting = LastingStrings(vocab)
        for name in ("Inflection", "Reading") if has_morphs else ():
            lasting.add(name)
        ids_of = partial(_model_ids, lasting, analyses if has_morphs else None)
        self.annotated = DocMaker(vocab, engine, words, strings, pos_ids, ids_of, lasting).annotated


def _model_ids(lasting: LastingStrings, analyses: Analyses | None, engine: Engine) -> ModelIds:
    fields, tags = field_names(engine.fields), engine.tag_names
    # As spaCy's own Japanese tokenizer and its trained pipelines have it.
    is_japanese = engine.model.language == "ja"
    space_tag = "SPACE" if are_universal(tags) else "空白" if is_japanese else "_SP"
    inflection = engine.model.find(InflectionSection)
    inflections = ["", *(inflection.names if inflection else ())]
    return ModelIds(
        TokenIds(partial(_morph, analyses, inflections)) if analyses else None,
        [lasting.add(tag or "") for tag in tags],
        (
            POS_IDS["SPACE"] if "pos" in fields else 0,
            lasting.add(space_tag if "tag" in fields else ""),
        ),
    )


def _string_id(vocab: Vocab, text: str) -> tuple[int, bool]:
    return vocab.strings.add(text), not vocab.in_memory_zone  # type: ignore[attr-defined]


def _morph(analyses: Analyses, inflections: list[str], features: str) -> tuple[MorphAnalysis, bool]:
    """`features` is as _labels.pyx writes it."""
    values = {"Inflection": inflections[ord(features[0])], "Reading": features[1:]}
    said = {name: _FEATURE_SYNTAX.sub("_", value) for name, value in values.items() if value}
    return analyses.of(said)
