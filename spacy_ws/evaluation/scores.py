"""Word and boundary scores, as the SIGHAN Bakeoff defines them."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Sequence
from typing import Any

from spacy_ws.evaluation.alignment import Pair
from spacy_ws.files.corpora.sentence import PROPER_NOUN_TAG

LONGEST_LENGTH = 5  # reported together with all longer words
_KATAKANA = re.compile("[ァ-ヺｦ-ﾝ][ァ-ヺーヽヾｦ-ﾟ\u3099\u309a]*")


def f1(correct: float, gold: float, predicted: float) -> float | None:
    return _ratio(2 * correct, gold + predicted)


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def score(pairs: Sequence[Pair], is_known: Callable[[str], bool] | None = None) -> dict[str, Any]:
    """Fractions, but `crossings` is in 1,000 words. None where there is nothing to measure."""
    counts: Counter[Hashable] = Counter()
    for pair in pairs:
        correct = pair.correct
        sides: dict[str, Collection[tuple[int, int]]]
        sides = {"correct": correct, "gold": pair.gold, "predicted": pair.predicted}
        in_names = _proper_noun_offsets(pair)
        for side, spans in sides.items():
            counts["word", side] += len(spans)
            for start, end in spans:
                counts[min(end - start, LONGEST_LENGTH), side] += 1
                counts["katakana", side] += bool(_KATAKANA.fullmatch(pair.text, start, end))
                counts["proper", side] += bool(in_names) and not in_names.isdisjoint(
                    range(start, end)
                )
                if is_known and side != "predicted":
                    counts["iv" if is_known(pair.text[start:end]) else "oov", side] += 1
        counts["edits"] += sum(max(map(len, sides)) for sides in pair.differences())
        counts["crossed"] += _crossed_words(pair)
        gold_cuts, cuts = ({s for s, _ in spans if s > 0} for spans in (pair.gold, pair.predicted))
        counts["boundary", "correct"] += len(gold_cuts & cuts)
        counts["boundary", "gold"] += len(gold_cuts)
        counts["boundary", "predicted"] += len(cuts)

    def f1_of(group: Hashable) -> float | None:
        return f1(*(counts[group, side] for side in ("correct", "gold", "predicted")))

    def recall_of(group: str) -> float | None:
        return _ratio(counts[group, "correct"], counts[group, "gold"])

    return {
        "precision": _ratio(counts["word", "correct"], counts["word", "predicted"]),
        "recall": recall_of("word"),
        "f1": f1_of("word"),
        "boundary_f1": f1_of("boundary"),
        "oov_rate": _ratio(counts["oov", "gold"], counts["word", "gold"]) if is_known else None,
        "oov_recall": recall_of("oov"),
        "iv_recall": recall_of("iv"),
        "katakana_f1": f1_of("katakana"),
        "proper_noun_f1": f1_of("proper"),
        "word_error_rate": _ratio(counts["edits"], counts["word", "gold"]),
        "crossings": _ratio(1000 * counts["crossed"], counts["word", "gold"]),
        "f1_by_length": {
            f"{length}+" if length == LONGEST_LENGTH else str(length): f1_of(length)
            for length in range(1, LONGEST_LENGTH + 1)
        },
        "sentences": len(pairs),
        "gold_words": counts["word", "gold"],
        "predicted_words": counts["word", "predicted"],
    }


def _crossed_words(pair: Pair) -> int:
    """The gold words that share a predicted word with a neighbour, and are also cut inside.

    Against 研究|生命, the output 研究生|命 crosses 生命. No finer or coarser standard does that.
    """
    cuts = sorted({edge for span in pair.predicted for edge in span})
    is_cut = set(cuts).__contains__
    return sum(
        not (is_cut(start) and is_cut(end)) and bisect_right(cuts, start) < bisect_left(cuts, end)
        for start, end in pair.gold
    )


def _proper_noun_offsets(pair: Pair) -> set[int]:
    tagged = zip(pair.gold, pair.tags or (), strict=False)
    return {at for span, tag in tagged if PROPER_NOUN_TAG.fullmatch(tag) for at in range(*span)}


_LABELS = {
    "precision": "Precision",
    "recall": "Recall",
    "f1": "F1",
    "boundary_f1": "Boundary F1",
    "oov_rate": "OOV rate",
    "oov_recall": "OOV recall",
    "iv_recall": "IV recall",
    "katakana_f1": "Katakana F1",
    "proper_noun_f1": "Proper noun F1",
    "word_error_rate": "Word error rate",
    "pos_f1": "Part of speech F1",
    "tag_f1": "Tag F1",
    "lemma_f1": "Lemma F1",
    "norm_f1": "Norm F1",
    "reading_f1": "Reading F1",
}


def labelled_scores(scores: dict[str, Any]) -> list[tuple[str, str]]:
    """What was measured, for people: counts, then percentages."""
    fractions = [(label, scores.get(key)) for key, label in _LABELS.items()]
    fractions += [(f"F1, length {size}", value) for size, value in scores["f1_by_length"].items()]
    rows = [
        ("Sentences", f"{scores['sentences']:,}"),
        ("Gold words", f"{scores['gold_words']:,}"),
        *((label, f"{100 * value:.2f}") for label, value in fractions if value is not None),
    ]
    if scores["crossings"] is not None:
        rows.append(("Crossings in 1,000 words", f"{scores['crossings']:.2f}"))
    if by_fold := scores.get("f1_by_fold"):
        rows += [(f"F1, fold {k}", f"{100 * f1:.2f}") for k, f1 in enumerate(by_fold, 1)]
        rows.append(("F1, standard deviation", f"{100 * scores['f1_deviation']:.2f}"))
    if other := scores.get("comparison"):
        low, high = other["interval"]
        rows += [
            ("F1 of the other model", f"{100 * other['f1']:.2f}"),
            ("Difference", f"{100 * other['difference']:+.2f}"),
            ("95% interval", f"{100 * low:+.2f} to {100 * high:+.2f}"),
            ("p, paired bootstrap", f"{other['p_value']:.4f}"),
        ]
    return rows
