"""spacy-ws train METHOD

Options default to None here, so that each default is stated once, by the method.
"""

from typing import Annotated, Any

import typer

import spacy_ws
from spacy_ws.cli import options
from spacy_ws.core.errors import InputError
from spacy_ws.core.progress import logger
from spacy_ws.methods.catalogue import BUNDLED

app = typer.Typer(help="Train a model. Name the method first.", rich_markup_mode=None)

Corpora = Annotated[list[str], typer.Argument(help="Files, folders, globs, archives or URLs.")]
Rules = Annotated[bool, typer.Option(help="Keep URLs, e-mail addresses and numbers whole.")]
Language = Annotated[
    str | None, typer.Option(help="ja or zh; helps to detect encodings. [default: detected]")
]
Penalty = Annotated[float | None, typer.Option("--c", help="Higher fits the corpus more closely.")]
Variants = Annotated[
    list[str] | None, typer.Option(help="Pairs of characters to treat as one, such as 國 国.")
]


def _train(context: typer.Context) -> None:
    given: dict[str, Any] = {k: v for k, v in context.params.items() if v not in (None, (), [])}
    corpus, output = list(given.pop("corpus", ())), given.pop("output")
    files = [path for value in given.values() if isinstance(value, (list, tuple)) for path in value]
    if output in BUNDLED:
        raise InputError(f"-m {output} would still mean the bundled model; write {output}.sws")
    options.check_output(output, [*corpus, *files])
    spacy_ws.train(str(context.info_name), corpus, **given).save(output)
    logger.info("Wrote %s", output)


@app.command()
def pointwise(
    context: typer.Context,
    output: options.ModelOutput,
    corpus: Annotated[
        list[str] | None, typer.Argument(help="Segmented or partly labelled text.")
    ] = None,
    base: Annotated[
        str | None, typer.Option(help="Adapt this model (ja, zh or a file), not start afresh.")
    ] = None,
    dictionaries: options.Dictionaries = None,
    variants: Variants = None,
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


@app.command()
def lm(
    context: typer.Context,
    output: options.ModelOutput,
    corpus: Annotated[
        list[str] | None, typer.Argument(help="Segmented text; optional with --counts.")
    ] = None,
    order: Annotated[
        int | None, typer.Option(help="1 for unigrams, 2 (default) for bigrams.")
    ] = None,
    counts: Annotated[
        list[str] | None, typer.Option(help="Words with counts or probabilities. Repeatable.")
    ] = None,
    dictionaries: options.Dictionaries = None,
    variants: Variants = None,
    rules: Rules = True,
    language: Language = None,
    corpus_format: options.CorpusFormat = None,
    encoding: options.Encoding = None,
) -> None:
    """A word language model, from segmented text or counts. Gives n-best lists and samples."""
    _train(context)


@app.command()
def nvbe(
    context: typer.Context,
    corpus: Corpora,
    output: options.ModelOutput,
    max_length: Annotated[int | None, typer.Option(help="The longest word. [default: 4]")] = None,
    setting: Annotated[
        int | None,
        typer.Option(help="3 cuts at punctuation; 4 (default) also joins Latin and digit runs."),
    ] = None,
    numerals: Annotated[bool, typer.Option(help="In setting 4, find numbers and dates.")] = True,
    refine: Annotated[bool, typer.Option(help="Re-estimate from the model's own output.")] = True,
    baseline: Annotated[bool, typer.Option("--baseline", help="Cut wherever VBE > 0.")] = False,
    rules: Rules = True,
    language: Language = None,
    corpus_format: options.CorpusFormat = None,
    encoding: options.Encoding = None,
) -> None:
    """Branching entropy, from raw text alone."""
    _train(context)


@app.command()
def aic(
    context: typer.Context,
    corpus: Corpora,
    output: options.ModelOutput,
    table: Annotated[str | None, typer.Option(help="2x4 (default) or the 2x2 baseline.")] = None,
    c: Penalty = None,
    seed: options.Seed = 0,
    rules: Rules = True,
    language: Language = None,
    corpus_format: options.CorpusFormat = None,
    encoding: options.Encoding = None,
) -> None:
    """An SVM over contingency tables, from segmented text."""
    _train(context)


@app.command()
def lattice(
    context: typer.Context,
    corpus: Corpora,
    output: options.ModelOutput,
    dictionaries: options.Dictionaries = None,
    variants: Variants = None,
    source_counts: Annotated[
        list[str] | None, typer.Option(help="words<TAB>count lines in the corpus's language.")
    ] = None,
    transliterations: Annotated[
        list[str] | None, typer.Option(help="word<TAB>English lines, for LM projection.")
    ] = None,
    english_counts: Annotated[
        list[str] | None, typer.Option(help="words<TAB>count lines in English. Repeatable.")
    ] = None,
    tags: Annotated[bool, typer.Option(help="Learn the corpus's tags, if it has any.")] = True,
    epochs: Annotated[int | None, typer.Option(help="Passes over the corpus. [default: 8]")] = None,
    seed: options.Seed = 0,
    rules: Rules = True,
    language: Language = None,
    corpus_format: options.CorpusFormat = None,
    encoding: options.Encoding = None,
) -> None:
    """A model of whole words and their tags, from segmented text. The most accurate method."""
    _train(context)
