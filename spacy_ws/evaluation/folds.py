"""Cross-validation: each part of a corpus is scored by a model that learned from the others."""

from collections.abc import Sequence
from statistics import stdev
from typing import TYPE_CHECKING, Any

from spacy_ws.evaluation.alignment import align
from spacy_ws.evaluation.evaluate import analyse, read_gold, summarise
from spacy_ws.evaluation.scores import score
from spacy_ws.files.corpora.corpus import Corpus, Sentences
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.lines import Decoding
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger
from spacy_ws.trainer import MethodOptions, options_class, train

if TYPE_CHECKING:
    from typing_extensions import Unpack


def cross_validate(
    method: str,
    sentences: Sentences,
    folds: int = 5,
    *,
    rules: bool = True,
    language: str | None = None,
    encoding: str | None = None,
    corpus_format: str | None = None,
    column: str | None = None,
    **options: "Unpack[MethodOptions]",
) -> dict[str, Any]:
    """Score a method with the options of `train`, on a corpus that has no test set.

    The result has the keys of `evaluate`, over all the folds together, and also "f1_by_fold" and
    its standard deviation, "f1_deviation".
    """
    options_class(method)
    decoding = Decoding(encoding, language)
    corpus = Corpus(sentences, corpus_format, decoding, column)
    parts = _in_folds([list(own) for _, own in corpus.parts()], folds, corpus.name)
    gold = read_gold(Corpus([one for part in parts for one in part]))
    predicted, by_fold = list[Sentence](), list[float]()
    for number, held_out in enumerate(parts):
        others = [one for part in parts if part is not held_out for one in part]
        model = train(method, others, rules=rules, language=language, encoding=encoding, **options)
        predicted += analyse(model, held_out)
        by_fold.append(score(align(held_out, predicted[-len(held_out) :]))["f1"])
        logger.info("Fold %d of %d has F1 %.2f", number + 1, folds, 100 * by_fold[-1])
    scores = summarise(gold, predicted, None, None, decoding)
    return scores | {"f1_by_fold": by_fold, "f1_deviation": stdev(by_fold)}


def _in_folds(files: Sequence[Sequence[Sentence]], count: int, name: str) -> list[list[Sentence]]:
    """A fold has one run of each file, so that the sentences of a document mostly stay together.

    Files that are too short for that take turns: of 7 and 2 sentences, three folds get 3, 3 and 3.
    """
    total = sum(map(len, files))
    if not isinstance(count, int) or not 2 <= count <= total:
        raise InputError(
            f"{name}: cannot be cut into {count!r} folds; it takes 2 or more, "
            f"and at most one for each of its {total:,} sentences"
        )
    folds: list[list[Sentence]] = [[] for _ in range(count)]
    for own in files:
        emptiest_first = sorted(folds, key=len)
        size, longer, start = *divmod(len(own), count), 0
        for number, fold in enumerate(emptiest_first):
            fold += own[start : (start := start + size + (number < longer))]
    return folds
