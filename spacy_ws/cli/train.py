"""spacy-ws train METHOD

Options default to None here, so that each default is stated once, by the method.
"""

from typing import Annotated, Any

import typer

import spacy_ws
from spacy_ws.cli import options
from spacy_ws.core.progress import logger

app = typer.Typer(help="Train a model.", rich_markup_mode=None)

Corpora = Annotated[list[str], typer.Argument(help="Files, folders, globs, archives or URLs.")]
Rules = Annotated[bool, typer.Option(help="Keep URLs, e-mail addresses and numbers whole.")]
Language = Annotated[
    str | None, typer.Option(help="ja or zh; helps to detect encodings. [default: detected]")
]
Penalty = Annotated[float | None, typer.Option("--c", help="Higher fits the corpus more closely.")]


def _train(context: typer.Context) -> None:
    given: dict[str, Any] = {k: v for k, v in context.params.items() if v not in (None, (), [])}
    corpus, output = list(given.pop("corpus", ())), given.pop("output")
    files = [path for value in given.values() if isinstance(value, (list, tuple)) for path in value]
    options.check_output(output, [*corpus, *files])
    spacy_ws.train(str(context.info_name), corpus, **given).save(output)
    logger.info("Wrote %s", output)


@app.command()
def pointwise(
    context: typer.Context,
    corpus: Corpora,
    output: options.ModelOutput,
    dictionaries: options.Dictionaries = None,
    variants: Annotated[
        list[str] | None, typer.Option(help="Pairs of characters to treat as one, such as 國 国.")
    ] = None,
    classifier: Annotated[str | None, typer.Option(help="svm (default) or logistic.")] = None,
    c: Penalty = None,
    prune: Annotated[
        float | None, typer.Option(help="Drop n-grams whose weights are all smaller than this.")
    ] = None,
    seed: options.Seed = 0,
    rules: Rules = True,
    language: Language = None,
    corpus_format: options.CorpusFormat = None,
    encoding: options.Encoding = None,
) -> None:
    """A linear classifier for each gap, from segmented text. The fastest method."""
    _train(context)
