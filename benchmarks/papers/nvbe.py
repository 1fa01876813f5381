"""nVBE as it was published, and with each of our changes."""

from pathlib import Path
from typing import Any

import spacy_ws
from benchmarks import measure

SETTINGS: dict[str, dict[str, Any]] = {
    "--paper --baseline": {"paper": True, "baseline": True},
    "--paper --setting 3": {"paper": True, "setting": 3},
    "--paper": {"paper": True},
    "--no-refine --no-numerals": {"refine": False, "numerals": False},
    "--no-refine": {"refine": False},
    "The default": {},
}


def run(data: Path) -> None:
    inputs = data / "bakeoff/icwb2-data/testing"

    def row(name: str, corpus: str, options: dict[str, Any]) -> list[Any]:
        raw = [data / measure.PEOPLES_DAILY] * (corpus == "PKU")
        model = spacy_ws.train("nvbe", [*raw, inputs / f"{corpus.lower()}_test.utf8"], **options)
        scores = spacy_ws.evaluate(model, data / measure.BAKEOFF[corpus])
        by_length = (100 * scores["f1_by_length"][length] for length in "123")
        return [corpus, name, 100 * scores["f1"], *by_length]

    runs = [(name, "PKU", options) for name, options in SETTINGS.items()]
    for corpus in ("MSR", "CITYU", "AS"):
        runs += [(name, corpus, SETTINGS[name]) for name in ("--paper", "The default")]
    header = ["Corpus", "Run", "F1", "Words of 1 character", "2", "3"]
    measure.print_table("nVBE", header, (row(*one) for one in runs))
