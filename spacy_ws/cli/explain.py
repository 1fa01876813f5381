"""spacy-ws explain"""

from typing import Annotated

import typer

from spacy_ws.cli import options
from spacy_ws.cli.inputs import with_user_words
from spacy_ws.loading import load
from spacy_ws.methods.pointwise.segmenter import require_pointwise
from spacy_ws.support.progress import printable

_CONTEXT = 3


def explain(
    text: Annotated[str, typer.Argument(help="The text to explain.")],
    model: options.Model,
    top: Annotated[int, typer.Option(min=1, help="Features to show for each gap.")] = 4,
    words: options.UserWords = None,
    hints: options.Hints = None,
) -> None:
    """Show each gap's score, and the features and dictionary words behind it."""
    from rich.cells import cell_len

    from spacy_ws.methods.pointwise import explanation

    segmenter = require_pointwise(with_user_words(load(model), words, hints, None), "explain")
    rows = [["before", "", "after", "score", "P(cut)", "strongest features (+ cuts, - joins)"]]
    for gap in explanation.explain(segmenter, text):
        features = ", ".join(f"{name} {weight:+.2f}" for name, weight in gap.features[:top])
        rows.append(
            [
                printable(text[max(0, gap.offset - _CONTEXT) : gap.offset]),
                "|" if gap.probability > 0.5 else "-",
                printable(text[gap.offset : gap.offset + _CONTEXT]),
                f"{gap.score:+.2f}",
                f"{gap.probability:.3f}",
                f"fixed by {gap.fixed_by}" if gap.fixed_by else printable(features),
            ]
        )
    print(" | ".join(map(printable, segmenter.segment(text))), end="\n\n")
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        pads = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        left, mark, right, score, probability, reason = row
        print(
            f"{pads[0]}{left} {mark or ' '} {right}{pads[2]}  {pads[3]}{score}  "
            f"{pads[4]}{probability}  {reason}"
        )
