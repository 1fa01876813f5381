"""Changes a grouping by orders to join or cut particular runs of words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.grouping.section import CUT_IT, JOIN_IT, ORDER, GroupingSection
from spacy_ws.stages.grouping.weights import Weights
from spacy_ws.training.vocabulary import fold_words


def with_orders(
    segmenter: Segmenter, words: Iterable[str], fixes: Sequence[tuple[Sentence, float]] = ()
) -> GroupingSection:
    """Its grouping, which now joins `words`, and the runs in weighted `fixes` that it gets wrong.

    A run on which the fixes disagree gets an order only if their greater weight asks for it.
    """
    section = model_of(segmenter).find(GroupingSection)
    weights = Weights.of(section)
    orders = dict.fromkeys(fold_words(list(words), weights.aliases), JOIN_IT)
    if fixes:
        fine, coarse = in_grain(segmenter, False), in_grain(segmenter, True)
        votes: defaultdict[str, float] = defaultdict(float)
        missed = set()
        for sentence, weight in fixes:
            for run, order, is_missed in _runs(sentence, fine, coarse):
                (key,) = fold_words([run], weights.aliases)
                votes[key] += order * weight
                missed |= {(key, order)} if is_missed else set()
        orders |= {key: order for key, order in sorted(missed) if votes[key] * order > 0}
    orders.pop("", None)
    return weights.with_lane(ORDER, orders).pack()


def _runs(
    sentence: Sentence, fine: Segmenter, coarse: Segmenter
) -> Iterator[tuple[str, int, bool]]:
    """Each run that the labels join or cut, with that order, and whether `coarse` differs."""
    text, unknown, spans = sentence.text, set(sentence.unknown), fine.spans(sentence.text)
    gold, fine_cuts, coarse_cuts = (
        {edge for span in each for edge in span}
        for each in (sentence.spans(), spans, coarse.spans(text))
    )
    gold -= unknown
    for (start, at), (next_start, end) in pairwise(spans):
        if at == next_start and at in gold:
            yield text[start:end], CUT_IT, at not in coarse_cuts
    # Labels on the joins inside a run are enough, so that a partial label counts too.
    for start, end in pairwise(sorted(fine_cuts & (gold | unknown))):
        if not fine_cuts.isdisjoint(inner := range(start + 1, end)):
            yield text[start:end], JOIN_IT, not coarse_cuts.isdisjoint(inner)
