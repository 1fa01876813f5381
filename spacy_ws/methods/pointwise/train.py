"""Trains a pointwise model."""

from spacy_ws.engine.segmenter import model_of
from spacy_ws.methods.pointwise import adapt
from spacy_ws.methods.pointwise.fitting import PointwiseFit
from spacy_ws.methods.pointwise.options import PointwiseOptions
from spacy_ws.methods.pointwise.segmenter import require_pointwise
from spacy_ws.stages.grouping.grain import is_coarse
from spacy_ws.stages.grouping.orders import with_orders
from spacy_ws.stages.opinion.section import OpinionSection
from spacy_ws.stages.opinion.taught import with_taught
from spacy_ws.storage.section import Section
from spacy_ws.support.progress import progress
from spacy_ws.training.data import TrainingData
from spacy_ws.training.pieces import read_pieces
from spacy_ws.training.vocabulary import character_aliases


def train(data: TrainingData, options: PointwiseOptions) -> list[Section]:
    if options.base:
        return _adapt(data, options)
    pieces = read_pieces(data, options.weighted)
    word_lists = data.word_lists(options.dictionaries)
    aliases = character_aliases(data.variants(options.variants))
    fit = PointwiseFit(pieces, word_lists, aliases, options.classifier, options.c, options.seed)
    weights = fit.weights(options.prune)
    with progress("Packing the model"):
        return [weights.pack()]


def _adapt(data: TrainingData, options: PointwiseOptions) -> list[Section]:
    base = require_pointwise(options.base, "adapting")
    data.inherit(model_of(base))
    fixes = []
    if data.has_corpus() or options.weighted or not options.dictionaries:
        with progress("Reading the corpus"):
            streams = data.weighted(options.weighted)
            fixes = [(sentence, weight) for stream, weight in streams for sentence in stream]
    terms = [e.word for words in data.word_lists(options.dictionaries) for e in words.entries]
    with progress("Adapting the model"):
        c = options.c or adapt.DEFAULT_C
        weights = adapt.adapt(base, fixes, terms, data.rules, c, options.seed)
        sections = (*model_of(base).lasting_sections(), weights.pack())
        adapted = model_of(base)._replace(sections=sections)
        if opinion := model_of(base).find(OpinionSection):
            # It still fits, since adapting only adds to the kernel's classes.
            trial = type(base)(adapted.with_sections(opinion))
            adapted = adapted.with_sections(with_taught(base, trial, terms, [s for s, _ in fixes]))
        if is_coarse(base):
            # The labels are in the coarse grain, so the grouping must not undo them.
            adapted = adapted.with_sections(with_orders(type(base)(adapted), terms, fixes))
        return list(adapted.sections)
