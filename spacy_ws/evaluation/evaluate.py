"""Runs a segmenter over gold text and scores it."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from spacy_ws.engine.segmenter import Segmenter, fields_of, model_of
from spacy_ws.evaluation.alignment import Pair, align
from spacy_ws.evaluation.labels import as_sentence, has_labels, label_scores
from spacy_ws.evaluation.scores import score
from spacy_ws.files.corpora.checks import check_segmented
from spacy_ws.files.corpora.corpus import Corpus, Sentences
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.lines import Decoding
from spacy_ws.files.word_lists.loading import read_word_list
from spacy_ws.loading import ModelSpec, load
from spacy_ws.support.errors import InputError
from spacy_ws.support.output import PathLike
from spacy_ws.support.progress import logger


def evaluate(
    segmenter: ModelSpec,
    gold: Sentences,
    *,
    known: PathLike | Iterable[str] | None = None,
    compare: ModelSpec | None = None,
    encoding: str | None = None,
    corpus_format: str | None = None,
    column: str | None = None,
) -> dict[str, Any]:
    """Score a segmenter on paths, a `datasets.Dataset`, or lists of words.

    `known` is a word list's path or a collection of words, for out-of-vocabulary scores.
    `compare` is another model, to test the difference in F1.
    The result has the keys that `spacy-ws evaluate --json` prints, such as "f1".
    """
    segmenter = load(segmenter)
    decoding = Decoding(encoding, model_of(segmenter).language)
    sentences = read_gold(Corpus(gold, corpus_format, decoding, column))
    return summarise(sentences, analyse(segmenter, sentences), known, compare, decoding)


def summarise(
    gold: Sequence[Sentence],
    predicted: Sequence[Sentence],
    known: PathLike | Iterable[str] | None,
    compare: ModelSpec | None,
    decoding: Decoding,
) -> dict[str, Any]:
    pairs = align(gold, predicted)
    scores = score(pairs, _known_words(known, decoding)) | label_scores(gold, predicted, pairs)
    if scores["oov_rate"] == 1:
        logger.warning("no gold word is among the known words")
    if compare is not None:
        from spacy_ws.evaluation.significance import paired_bootstrap

        scores["comparison"] = paired_bootstrap(pairs, predict(load(compare), gold))
    return scores


def read_gold(corpus: Corpus) -> list[Sentence]:
    gold = list(corpus)
    if not gold:
        raise InputError(f"{corpus.name}: holds no sentences")
    check_segmented(gold, corpus.name)
    for sentence in gold:
        if sentence.unknown:
            raise InputError(f"{sentence.place}: gold needs a label at every gap")
    return gold


def analyse(segmenter: Segmenter, gold: Sequence[Sentence]) -> list[Sentence]:
    """The model's words for each sentence, with their labels if there are any to compare with."""
    if has_labels(gold) and fields_of(segmenter):
        return [as_sentence(segmenter.tokens(sentence.text)) for sentence in gold]
    return _segment(segmenter, gold)


def predict(segmenter: Segmenter, gold: Sequence[Sentence]) -> list[Pair]:
    return align(gold, _segment(segmenter, gold))


def _segment(segmenter: Segmenter, gold: Sequence[Sentence]) -> list[Sentence]:
    segmented = segmenter.segment_batch([sentence.text for sentence in gold])
    return [Sentence("", tuple(words)) for words in segmented]


def _known_words(
    known: PathLike | Iterable[str] | None, decoding: Decoding
) -> Callable[[str], bool] | None:
    if known is None:
        return None
    if isinstance(known, (str, os.PathLike)):
        name, entries = read_word_list(known, decoding)
        known = [entry.word for entry in entries]
        if 2 * sum(len(word.split()) > 1 for word in known) > len(known):
            raise InputError(f"{name}: looks like a corpus; --known takes one word a line")
    return {"".join(word.split()) for word in known}.__contains__
