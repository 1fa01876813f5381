"""spacy-ws suggest"""

from typing import Annotated

import typer

from spacy_ws.cli import options
from spacy_ws.io.progress import logger, stage
from spacy_ws.methods.catalogue import load
from spacy_ws.methods.pointwise.segmenter import require_pointwise


def suggest(
    raw: options.RawTexts,
    model: options.Model,
    top: Annotated[int, typer.Option(min=1, help="How many spots to ask about.")] = 50,
    corpus_format: options.CorpusFormat = None,
    encoding: options.Encoding = None,
    output: options.Output = None,
) -> None:
    """Write the model's most doubtful spots as partial annotation, for you to fill in."""
    from spacy_ws.methods.pointwise import suggestion

    segmenter = require_pointwise(load(model), "suggest")
    with options.open_output(output, [*raw, model]) as write:
        texts = options.read_raw(raw, segmenter, corpus_format, encoding)
        with stage("Looking for doubtful gaps"):
            lines = suggestion.suggest(segmenter, texts, top)
        write("".join(line + "\n" for line in lines).encode(errors="replace"))
    logger.info(
        "%d spots. Replace each ? with | to cut or - to join, in a *.part file.", len(lines)
    )
