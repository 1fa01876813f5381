"""Symbol grounding from end to end."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from spacy_ws.domains.grounding.candidates import Term
from spacy_ws.domains.grounding.pairs import read_pairs
from spacy_ws.domains.grounding.ranking import FUNCTIONS, Ranker
from spacy_ws.domains.grounding.selection import PERCENTS, Choice, DevSet, take
from spacy_ws.engine.segmenter import Segmenter, engine_of, model_of
from spacy_ws.evaluation.evaluate import read_gold
from spacy_ws.files.corpora.corpus import Corpus, Sentences
from spacy_ws.files.frames import Table
from spacy_ws.files.lines import Decoding
from spacy_ws.files.sources import Paths
from spacy_ws.files.word_lists.entries import WordEntry, WordList
from spacy_ws.files.word_lists.given import Words
from spacy_ws.loading import ModelSpec, load
from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter, require_pointwise
from spacy_ws.support.errors import InputError
from spacy_ws.support.output import PathLike, atomic_output
from spacy_ws.support.progress import logger, printable, progress
from spacy_ws.trainer import train

DEFAULT_FUNCTION, DEFAULT_PERCENT = "sum", 10.0


class _Result(NamedTuple):
    segmenter: Segmenter
    terms: list[Term]
    function: str
    percent: float


class Grounded(_Result):
    """The gains are in F1 on the dev set, if there was one. They are no items of the tuple."""

    gain: float | None = None
    shuffled_gain: float | None = None


def ground(
    records: Paths | Iterable[Mapping[str, Any]] | Table,
    base: ModelSpec,
    *,
    dev: Sentences | None = None,
    function: str | None = None,
    percent: float | None = None,
    corpus: Sentences | None = None,
    dictionaries: PathLike | Iterable[Words] = (),
    seed: int = 0,
    encoding: str | None = None,
) -> Grounded:
    """Add to a pointwise model the terms that the contexts in `records` predict best.

    `function` and `percent`, where not given, are chosen on the segmented text `dev`. With the
    `corpus` and `dictionaries` that `base` came from, it is trained afresh; else it is updated.
    """
    if function not in (None, *FUNCTIONS):
        raise InputError(f"function must be learn, whole, sum, average or max, not {function!r}")
    if percent is not None and not 0 <= percent <= 100:
        raise InputError(f"percent must be from 0 to 100, not {percent}")
    segmenter = require_pointwise(load(base), "grounding")
    decoding = Decoding(encoding, model_of(segmenter).language)
    dev_set = None if dev is None else DevSet(segmenter, read_gold(Corpus(dev, None, decoding)))

    ranker = Ranker(read_pairs(records, decoding), segmenter, seed)
    gains: Sequence[float | None] = None, None
    if dev_set:
        functions = [function] if function else FUNCTIONS
        percents = PERCENTS if percent is None else [percent]
        choice = _choose(dev_set, ranker.rankings(functions), percents)
        logger.info("Doing the same with shuffled contexts, as a control")
        control = _choose(dev_set, ranker.rankings(functions, is_shuffled=True), percents)
        gains = gain, control_gain = dev_set.gain(choice.terms), dev_set.gain(control.terms)
        _report(gain, control_gain)
    else:
        if function is None:
            logger.info("Without --dev, the function is the paper's; `learn` often does better")
        function = function or DEFAULT_FUNCTION
        percent = DEFAULT_PERCENT if percent is None else percent
        choice = take(ranker.rankings([function]), function, percent)
    function, percent, terms = choice
    logger.info("Taking %d terms, the top %g%% by %s", len(terms), percent, function)

    word_lists: list[Words] = (
        [dictionaries] if isinstance(dictionaries, (str, os.PathLike)) else list(dictionaries)
    )
    word_lists.append(WordList("grounded terms", [WordEntry(term.word) for term in terms]))
    if corpus is None:
        result = train("pointwise", base=segmenter, dictionaries=word_lists, encoding=encoding)
    else:
        result = _retrain(segmenter, corpus, word_lists, encoding)
    grounded = Grounded(result, terms, function, percent)
    grounded.gain, grounded.shuffled_gain = gains
    return grounded


def _choose(dev: DevSet, rankings: Mapping[str, list[Term]], percents: Sequence[float]) -> Choice:
    with progress("Choosing terms on the dev set"):
        return dev.choose(rankings, percents)


def _report(gain: float, control: float) -> None:
    verdict = "" if gain > control else ", so there is no sign that the contexts help"
    logger.info(
        "F1 on the dev set gains %+.2f, and %+.2f with the contexts shuffled%s",
        *(100 * gain, 100 * control, verdict),
    )


def _retrain(
    base: PointwiseSegmenter, corpus: Sentences, word_lists: list[Words], encoding: str | None
) -> Segmenter:
    model = model_of(base)
    if len(word_lists) == 1 and any(source["role"] == "dictionary" for source in model.sources):
        logger.warning("the base model had word lists; give them as --dict, or they are lost")
    aliases = engine_of(base).kernel.trie.aliases().items()
    variants = {chr(one): chr(other) for one, other in aliases if not chr(one).isspace()}
    options = {**model.options, "dictionaries": word_lists, "variants": variants}
    retrained = model_of(train("pointwise", corpus, encoding=encoding, **options))
    return PointwiseSegmenter(retrained.with_sections(*model.lasting_sections()))


@contextmanager
def writing_terms(terms: Sequence[Term], path: PathLike) -> Iterator[None]:
    """Write a table that --dict reads, if the block succeeds."""
    rows = [f"{printable(term.word)}\t{term.count:g}\t{term.score:.4g}\n" for term in terms]
    with atomic_output(path) as file:
        file.write("".join(["word\tcount\tscore\n", *rows]).encode())
        yield
