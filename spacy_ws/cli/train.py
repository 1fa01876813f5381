"""spacy-ws train METHOD. Each command is made from its method's options class."""

from dataclasses import field, make_dataclass
from typing import Annotated, Any

import typer

import spacy_ws
from spacy_ws.cli import options
from spacy_ws.cli.evaluate import print_scores
from spacy_ws.cli.writing import check_output
from spacy_ws.files.corpora.weighted import split_weight
from spacy_ws.files.pipes import replayable
from spacy_ws.files.sources import find_sources
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger
from spacy_ws.text.languages import MODEL_NAMES
from spacy_ws.trainer import TRAINABLE, options_class
from spacy_ws.training.options import Option

app = typer.Typer(help="Train a model. Name the method first.", rich_markup_mode=None)


_OUTPUT: Any = Annotated[
    str | None, typer.Option("--output", "-o", help="The model file to write. [required]")
]
_FOLDS: Any = Annotated[
    int | None,
    typer.Option(
        min=2, help="Print scores by cross-validation in so many folds. -o is then optional."
    ),
]


def _train(
    method: str,
    corpus: list[str] | None,
    output: str | None,
    folds: int | None,
    as_json: bool,
    **given: Any,
) -> None:
    if output is None and folds is None:
        raise typer.BadParameter(
            "give the model file to write, or --folds", param_hint="'--output' / '-o'"
        )
    if as_json and folds is None:
        raise InputError("--json prints the scores of --folds; give that too")
    given = {name: value for name, value in given.items() if value not in (None, [])}
    files = [path for value in given.values() if isinstance(value, list) for path in value]
    files += [split_weight(item)[0] for item in given.get("weighted", ())]
    if output in MODEL_NAMES:
        raise InputError(f"-m {output} would still mean the bundled model; write {output}.sws")
    if output is not None:
        check_output(output, [*(corpus or ()), *files])
    sources: Any = corpus or []
    if folds is not None:
        sources = list(map(replayable, find_sources(sources)))  # as they are read twice
        print_scores(spacy_ws.cross_validate(method, sources, folds, **given), as_json)
    if output is not None:
        spacy_ws.train(method, sources, **given).save(output)
        logger.info("Wrote %s", output)


def _flag(name: str, option: Option) -> Any:
    """It is None unless given, so that the method can tell, and states each default once."""
    choices = f" [{'|'.join(map(str, option.choices))}]" if option.choices else ""
    default = option.default
    if option.kind is bool:
        default = ("" if default else "no-") + name
    shown = "" if default is None else f" [default: {default}]"
    names = [option.flag] if option.flag else []
    return Annotated[option.kind | None, typer.Option(*names, help=option.help + choices + shown)]


def _command(method: str) -> type:
    """typer reads the flags off a constructor, and calls it."""
    kind = options_class(method)
    corpus: Any = Annotated[list[str] | None, typer.Argument(help=kind.corpus_help)]
    flags = {name: _flag(name, option) for name, option in kind.described().items()}
    flags |= {"corpus_format": options.CorpusFormat, "encoding": options.Encoding}
    return make_dataclass(
        method,
        [
            ("corpus", corpus, field() if kind.needs_corpus else None),
            ("output", _OUTPUT, None),
            ("folds", _FOLDS, None),
            ("as_json", options.Json, False),
            *((name, annotation, None) for name, annotation in flags.items()),
        ],
        namespace={"__post_init__": lambda self: _train(method, **vars(self))},
    )


for _method in TRAINABLE:
    app.command(_method, help=options_class(_method).__doc__)(_command(_method))
