"""spacy-ws ground"""

from pathlib import Path
from typing import Annotated

import typer

from spacy_ws.cli import options
from spacy_ws.cli.writing import check_output
from spacy_ws.support.progress import logger


def ground(
    records: Annotated[
        list[str], typer.Argument(help="Shogi records, or JSON Lines of text and its context.")
    ],
    model: options.Model,
    output: options.ModelOutput,
    dev: Annotated[
        str | None, typer.Option(help="Segmented text on which to choose function and percent.")
    ] = None,
    terms: Annotated[
        str | None, typer.Option(help="Where to list the terms. [default: OUTPUT.terms.tsv]")
    ] = None,
    function: Annotated[str | None, typer.Option(help="learn, whole, sum, average or max.")] = None,
    percent: Annotated[float | None, typer.Option(help="The share of candidates to add.")] = None,
    corpus: Annotated[
        list[str] | None, typer.Option(help="The model's corpus, to retrain it and not update it.")
    ] = None,
    dictionaries: options.Dictionaries = None,
    seed: options.Seed = 0,
    encoding: options.Encoding = None,
) -> None:
    """Find a domain's terms from text paired with what it describes, and add them to a model."""
    from spacy_ws.domains.grounding import framework

    terms = terms or str(Path(output).with_suffix(".terms.tsv"))
    for path in (output, terms):
        check_output(path, [*records, dev, *(corpus or ()), *(dictionaries or ())])
    result = framework.ground(
        records,
        model,
        dev=dev,
        function=function,
        percent=percent,
        corpus=corpus,
        dictionaries=dictionaries or (),
        seed=seed,
        encoding=encoding,
    )
    with framework.writing_terms(result.terms, terms):
        result.segmenter.save(output)
    logger.info("Wrote %s, and its %d terms to %s", output, len(result.terms), terms)
