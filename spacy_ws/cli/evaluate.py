"""spacy-ws evaluate"""

import os
from typing import Annotated, Any

import typer

from spacy_ws.cli import options
from spacy_ws.cli.inputs import with_user_words
from spacy_ws.cli.writing import open_output
from spacy_ws.engine.segmenter import model_of
from spacy_ws.evaluation.alignment import align
from spacy_ws.evaluation.evaluate import analyse, read_gold, summarise
from spacy_ws.evaluation.report import render_report
from spacy_ws.evaluation.scores import labelled_scores
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.lines import Decoding
from spacy_ws.loading import load
from spacy_ws.support.errors import InputError
from spacy_ws.support.json_text import to_json
from spacy_ws.text.languages import MODEL_CHOICES, guess_language


def evaluate(
    gold: Annotated[str, typer.Argument(help="The segmented text to compare with.")],
    model: Annotated[str | None, typer.Option("--model", "-m", help=f"{MODEL_CHOICES}.")] = None,
    predicted: Annotated[str | None, typer.Option(help="Any tool's output, to score.")] = None,
    known: Annotated[
        str | None, typer.Option(help="The training vocabulary, for out-of-vocabulary scores.")
    ] = None,
    compare: Annotated[
        str | None, typer.Option(help="Another model, for a paired bootstrap test.")
    ] = None,
    html: Annotated[
        str | None, typer.Option(help="Also write a page that shows the errors.")
    ] = None,
    words: options.UserWords = None,
    hints: options.Hints = None,
    as_json: options.Json = False,
    corpus_format: options.CorpusFormat = None,
    encoding: options.Encoding = None,
) -> None:
    """Score a model, or a file of predictions, against gold labels."""
    if (model is None) == (predicted is None):
        raise InputError("give either -m MODEL or --predicted FILE")
    if predicted is not None and (words or hints):
        raise InputError("--words and --hints change a model; give -m MODEL with them")
    segmenter = None if model is None else with_user_words(load(model), words, hints, encoding)
    decoding = Decoding(encoding, model_of(segmenter).language if segmenter else None)
    sentences = read_gold(Corpus(gold, corpus_format, decoding))
    output = (
        analyse(segmenter, sentences)
        if segmenter
        else list(Corpus(predicted, None, decoding).unjudged())
    )
    scores = summarise(sentences, output, known, compare, decoding)
    if html:
        pairs = align(sentences, output)
        title = f"{os.path.basename(model or str(predicted))} on {os.path.basename(gold)}"
        language = guess_language("".join(pair.text for pair in pairs[:100]))
        with open_output(
            html, [gold, model, predicted, known, compare, *(words or ()), *(hints or ())]
        ) as write:
            write(render_report(title, scores, pairs, language).encode())
    print_scores(scores, as_json)


def print_scores(scores: dict[str, Any], as_json: bool) -> None:
    rows = (f"{label:<24}{value:>14}" for label, value in labelled_scores(scores))
    print(to_json(scores, indent=2) if as_json else "\n".join(rows))
