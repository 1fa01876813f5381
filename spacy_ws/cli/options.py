"""Options that several commands share."""

from typing import Annotated

import typer

from spacy_ws.files.corpora.formats.catalogue import CORPUS_FORMATS
from spacy_ws.text.languages import MODEL_CHOICES
from spacy_ws.training.options import DICTIONARY_HELP

Model = Annotated[str, typer.Option("--model", "-m", help=f"{MODEL_CHOICES}.")]
RawTexts = Annotated[list[str], typer.Argument(help="Raw text: files, folders, globs or URLs.")]
Output = Annotated[
    str | None, typer.Option("--output", "-o", help="Write here, not to standard output.")
]
ModelOutput = Annotated[str, typer.Option("--output", "-o", help="The model file to write.")]
Encoding = Annotated[str | None, typer.Option(help="Encoding of input files. [default: detected]")]
CorpusFormat = Annotated[
    str | None,
    typer.Option(help=f"{', '.join(CORPUS_FORMATS)}. [default: by extension, or else by content]"),
]
UserWords = Annotated[
    list[str] | None,
    typer.Option("--words", help="Words to keep whole, one a line; a|b fixes a split. Repeatable."),
]
Hints = Annotated[
    list[str] | None,
    typer.Option(help="As --words, but taken only where the context allows. Repeatable."),
]
Dictionaries = Annotated[
    list[str] | None,
    typer.Option("--dict", help=DICTIONARY_HELP),
]
Seed = Annotated[int, typer.Option(min=0, max=2**32 - 1, help="Seed for random choices.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
