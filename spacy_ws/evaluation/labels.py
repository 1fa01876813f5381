"""Scores for the fields of tokens. A word counts only if it is both cut and labelled right."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from spacy_ws.engine.fields import FIELDS, are_universal, without_conjugation
from spacy_ws.engine.token import Token
from spacy_ws.evaluation.alignment import Pair
from spacy_ws.evaluation.scores import f1
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.text.characters import fold
from spacy_ws.text.spelling import in_katakana

_COLUMN_OF = dict(zip(FIELDS, ("pos", "tags", "lemmas", "norms", "readings"), strict=True))
# Differences that are no errors.
_COMPARABLE: dict[str, Callable[[str], str]] = {
    "pos": str,
    "tag": without_conjugation,
    "reading": lambda x: in_katakana(fold(x)),
}


def has_labels(sentences: Iterable[Sentence]) -> bool:
    return any(getattr(s, column) for s in sentences for column in _COLUMN_OF.values())


def as_sentence(tokens: Sequence[Token]) -> Sentence:
    columns = {
        name: [getattr(t, field) or "" for t in tokens] for field, name in _COLUMN_OF.items()
    }
    return Sentence.from_words((token.text for token in tokens), "", **columns)


def label_scores(
    gold: Sequence[Sentence], predicted: Sequence[Sentence], pairs: Sequence[Pair]
) -> dict[str, float | None]:
    """None for a field that a side lacks, and for tags of two different sets."""
    scores: dict[str, float | None] = {}
    for field in FIELDS:
        wanted, given = _labels(gold, field), _labels(predicted, field)
        shared = set(given) if field == "tag" else None
        is_alike = shared is None or 2 * sum(x in shared for x in wanted if x) > sum(
            map(bool, wanted)
        )
        scores[f"{field}_f1"] = (
            _f1(wanted, given, pairs) if any(wanted) and any(given) and is_alike else None
        )
    return scores


def _labels(sentences: Sequence[Sentence], field: str) -> list[str]:
    """One for each word. Tags that are all parts of speech also serve as those."""
    labels = [
        "" if label == "_" else label
        for sentence in sentences
        for label in getattr(sentence, _COLUMN_OF[field]) or [""] * len(sentence.words)
    ]
    if field == "pos" and not any(labels) and are_universal(tags := _labels(sentences, "tag")):
        return tags
    comparable = {label: _COMPARABLE.get(field, fold)(label) for label in set(labels)}
    return list(map(comparable.__getitem__, labels))


def _f1(wanted: Iterable[str], given: Iterable[str], pairs: Sequence[Pair]) -> float | None:
    """Gold words without a label are left out, and so are the predicted ones that start in them."""
    wanted, given = iter(wanted), iter(given)
    correct = gold_count = predicted_count = 0
    for pair in pairs:
        gold = dict(zip(pair.gold, islice(wanted, len(pair.gold)), strict=True))
        left_out = {at for span, label in gold.items() if not label for at in range(*span)}
        gold_count += sum(map(bool, gold.values()))
        for span, label in zip(pair.predicted, islice(given, len(pair.predicted)), strict=True):
            predicted_count += span[0] not in left_out
            correct += bool(label) and gold.get(span) == label
    return f1(correct, gold_count, predicted_count)
