"""spacy-ws evaluate"""

from typing import Annotated, Any

import typer

from spacy_ws.cli import options
from spacy_ws.core.errors import InputError
from spacy_ws.corpora.corpus import Corpus
from spacy_ws.corpora.text import Decoding
from spacy_ws.evaluation.alignment import align
from spacy_ws.evaluation.evaluate import known_words, predict, read_gold
from spacy_ws.evaluation.scores import labelled_scores, score
from spacy_ws.methods.catalogue import load


def evaluate(
    gold: Annotated[str, typer.Argument(help="The segmented text to compare with.")],
    model: Annotated[
        str | None, typer.Option("--model", "-m", help="ja, zh or a model file.")
    ] = None,
    predicted: Annotated[str | None, typer.Option(help="Any tool's output, to score.")] = None,
    known: Annotated[
        str | None, typer.Option(help="The training vocabulary, for out-of-vocabulary scores.")
    ] = None,
    as_json: options.Json = False,
    corpus_format: options.CorpusFormat = None,
    encoding: options.Encoding = None,
) -> None:
    """Score a model, or a file of predictions, against gold labels."""
    if (model is None) == (predicted is None):
        raise InputError("give either -m MODEL or --predicted FILE")
    segmenter = None if model is None else load(model)
    decoding = Decoding(encoding, segmenter._language if segmenter else None)
    sentences = read_gold(Corpus(gold, corpus_format, decoding))
    if segmenter:
        pairs = predict(segmenter, sentences)
    else:
        pairs = align(sentences, list(Corpus(predicted, None, decoding)))
    scores = score(pairs, known_words(known, decoding))
    print(options.to_json(scores, indent=2) if as_json else _table(scores))


def _table(scores: dict[str, Any]) -> str:
    return "\n".join(f"{label:<24}{value:>10}" for label, value in labelled_scores(scores))
