"""spacy-ws suggest"""

from typing import Annotated

import typer

from spacy_ws.cli import options
from spacy_ws.cli.inputs import read_raw
from spacy_ws.cli.writing import open_output
from spacy_ws.loading import load
from spacy_ws.methods.pointwise.segmenter import require_pointwise
from spacy_ws.support.progress import logger, progress


def suggest(
    raw: options.RawTexts,
    model: options.Model,
    top: Annotated[int, typer.Option(min=1, help="How many spots to ask about.")] = 50,
    corpus_format: options.CorpusFormat = None,
    encoding: options.Encoding = None,
    output: options.Output = None,
) -> None:
    """Write the model's most doubtful spots as partial annotation, for you to fill in."""
    from spacy_ws.domains import suggestion

    segmenter = require_pointwise(load(model), "suggest")
    with open_output(output, [*raw, model]) as write:
        texts = read_raw(raw, segmenter, corpus_format, encoding)
        with progress("Looking for doubtful gaps"):
            lines = suggestion.suggest(segmenter, texts, top)
        write("".join(line + "\n" for line in lines).encode(errors="replace"))
    logger.info(
        "%d spots. Replace each ? with | to cut or - to join, in a *.part file.", len(lines)
    )
