"""Trains a grouping."""

from spacy_ws.engine.segmenter import model_of, require_single
from spacy_ws.stages.grouping.fitting import fit
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.grouping.options import GroupingOptions
from spacy_ws.stages.grouping.orders import with_orders
from spacy_ws.stages.names.section import NamesSection
from spacy_ws.storage.section import Section
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import progress
from spacy_ws.training.data import TrainingData
from spacy_ws.training.pieces import read_pieces


def train(data: TrainingData, options: GroupingOptions) -> list[Section]:
    """A corpus teaches a new grouping. Word lists alone add to any that the base has."""
    base = require_single(options.base, "training")
    if not options.rules and model_of(base).options["rules"]:
        raise InputError("a grouping keeps the rules of its base model; they cannot be turned off")
    is_new = data.has_corpus() or bool(options.weighted)
    if is_new:  # the corpus alone says whether names are joined
        base = type(base)(model_of(base).without(NamesSection))
    data.inherit(model_of(base))
    if is_new:
        pieces = read_pieces(data, options.weighted)
        lists = data.word_lists(options.dictionaries, "grouping")
        return [fit(in_grain(base, False), pieces, lists, options).pack()]
    if not options.dictionaries:
        raise InputError("a grouping needs a corpus or a word list")
    lists = data.word_lists(options.dictionaries, "grouping")
    with progress("Adding the words"):
        return [with_orders(base, (entry.word for one in lists for entry in one.entries))]
