"""The two contingency tables of the AIC paper."""

from pathlib import Path

import spacy_ws
from benchmarks import measure


def run(data: Path) -> None:
    def row(table: str) -> list[object]:
        model = spacy_ws.train("aic", data / "ja/wac-train.conllu", table=table)
        scores = spacy_ws.evaluate(model, data / "ja/wac-test.conllu")
        return [table, 100 * scores["boundary_f1"], 100 * scores["f1"]]

    header = ["Table", "Boundary F1", "Word F1"]
    measure.print_table("AIC on the Wikipedia Annotated Corpus", header, map(row, ("2x4", "2x2")))
