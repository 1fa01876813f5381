"""Reads the rules for numbers from the data files beside it."""

from functools import cache
from pathlib import Path

from model_build.recipe import rows
from spacy_ws.stages.kana.counting import Style

_HERE = Path(__file__).parent


def styles() -> list[Style]:
    sets = {name: changes.split() for name, changes in rows(_HERE / "sound-changes.tsv")}
    return [
        Style(
            text,
            reading.strip("-"),
            [change for name in " ".join(names).split() for change in sets.get(name, [name])],
        )
        for texts, reading, *names in rows(_HERE / "counters.tsv")
        for text in texts.split()
    ]


@cache
def texts() -> frozenset[str]:
    return frozenset(style.text for style in styles())


def cues() -> list[str]:
    return [cue for (cue,) in rows(_HERE / "code-cues.txt")]
