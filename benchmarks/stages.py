"""How each stage and output of the bundled models scales, at ten times the size of `scaling`."""

from functools import partial
from pathlib import Path
from typing import Any

import spacy_ws
from benchmarks import measure, scaling, tools

SIZE = 10 * scaling.SIZE
# Many of these match at every place in one of the long runs.
WORDS = [
    *("あ" * length for length in range(2, 12)),
    *("アイス", "スクリーム", "クリームコーン", "コーンアイス", "である", "のは", "ている"),
]


def with_words(force: bool) -> tools.Segment:
    return spacy_ws.load("ja").with_words(WORDS, force).segment


def output(model: str, name: str) -> Any:
    return getattr(spacy_ws.load(model), name)


def annotated_doc() -> tools.Segment:
    return spacy_ws.blank("ja", annotate=True).tokenizer


STAGES: dict[str, tuple[str, scaling.Loader]] = {
    "Rules and kernel": ("ja", partial(tools.ours, "ja")),
    "The same, in Thai": ("th", partial(tools.ours, "th")),
    "Forced words": ("ja", partial(with_words, True)),
    "Hints": ("ja", partial(with_words, False)),
    "Grouping": ("ja", partial(tools.ours, "ja-coarse")),
    "`tokens`, coarse": ("ja", partial(output, "ja-coarse", "tokens")),
    "`terms`": ("ja", partial(output, "ja", "terms")),
    "`terms`, in Chinese": ("zh", partial(output, "zh", "terms")),
    "An annotated Doc": ("ja", annotated_doc),
}


def run(data: Path) -> None:
    texts = {language: scaling.patterns(data, language) for language in ("ja", "zh", "th")}
    rows = (
        [name, *scaling.real_and_worst(load, texts[language], SIZE, 1)]
        for name, (language, load) in STAGES.items()
    )
    title = f"One line of {10 * SIZE:,} characters against one of {SIZE:,}"
    measure.print_table(title, ["Stage", *scaling.COLUMNS], rows)
