"""Learning a domain from its raw text, and from 100 answers, beside the other routes."""

import re
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import spacy_ws
from benchmarks import measure
from model_build.learning import DOMAINS
from spacy_ws import Segmenter
from spacy_ws.domains import discovery, suggestion
from spacy_ws.domains.learning.learner import MOST_CHARACTERS, Learner
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.formats.by_line import parse_partial
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.text.characters import fold

ANSWERS, AT_ONCE = 100, 10
MEASURED = ("fiction", "medical", "patents", "shogi", "Japanese fiction", "Thai social media")
GENERAL = {
    "zh-coarse": (measure.OWN_TESTS["zh"], measure.PKU_TEST),
    "ja": (measure.OWN_TESTS["ja"],),
    "th": (measure.OWN_TESTS["th"],),
}


class Owner:
    """Stands in for the text's owner, by the gold words. What they lack is skipped."""

    def __init__(self, gold: Sequence[Sentence]) -> None:
        self._lines = [("".join(words := list(map(fold, one.words))), words) for one in gold]

    def _cuts_around(self, text: str) -> Iterator[set[int]]:
        """In each occurrence, counted from its start."""
        pattern = re.compile(re.sub(r"\d+", r"\\d+", re.escape(fold(text))))
        for line, words in self._lines:
            for found in pattern.finditer(line):
                cuts = {edge for span in Sentence.from_words(words).spans() for edge in span}
                own = {at - found.start() for at in cuts if found.start() <= at < found.end()}
                yield own | ({-1} if found.end() in cuts else set())

    def is_word(self, text: str) -> bool | None:
        """Occurrences that are only part of a longer word have no say."""
        votes = Counter(
            cuts == {0, -1} for cuts in self._cuts_around(text) if cuts - {0, -1} or len(cuts) == 2
        )
        return votes[True] >= votes[False] if votes else None

    def is_cut(self, pair: str) -> bool | None:
        votes = Counter(1 in cuts for cuts in self._cuts_around(pair))
        return votes[True] >= votes[False] if votes else None


def with_answers(learner: Learner, owner: Owner) -> Segmenter:
    answers: dict[str, Any] = {}
    for _ in range(ANSWERS // AT_ONCE):
        answers |= {
            one.word: owner.is_word(one.word) for one in learner.questions(answers)[:AT_ONCE]
        }
    return learner.finished(answers)


def by_discover(base: Segmenter, lines: list[str]) -> Segmenter:
    found = islice(discovery.discover(lines, base, 3, 8), ANSWERS)
    return spacy_ws.train("pointwise", base=base, dictionaries=[[one.word for one in found]])


def by_suggest(base: Any, lines: list[str], owner: Owner) -> Segmenter:
    """Every gap of each of the 100 spots is answered."""

    def mark(found: re.Match[str]) -> str:
        return {True: "|", False: "-", None: " "}[owner.is_cut(found[1] + found[2])]

    spots = suggestion.suggest(base, lines, ANSWERS)
    marked = [re.sub(r"(?<=([^\\]))\?(?=([^\\]))", mark, spot) for spot in spots]
    return spacy_ws.train("pointwise", list(map(parse_partial, marked)), base=base)


def rows_of(name: str, data: Path) -> Iterator[list[Any]]:
    domain = DOMAINS[name]
    base, gold = spacy_ws.load(domain.model), domain.sentences(data)
    lines = domain.lines(data) + [sentence.text for sentence in gold]  # as an owner has them all
    general, owner = [list(Corpus(data / path)) for path in GENERAL[domain.model]], Owner(gold)

    def scores(model: Segmenter) -> list[float]:
        own, *others = (spacy_ws.evaluate(model, each) for each in (gold, *general))
        return [100 * own["f1"], own["crossings"], *(100 * one["f1"] for one in others)]

    before, learner = scores(base), Learner(lines, base)
    yield [name, f"`{domain.model}`", before[0], f"{before[1]:.1f}", ""]
    models = {
        "`learn`": learner.finished({}),
        "`learn`, without the scored text": spacy_ws.learn(domain.lines(data), base).segmenter,
        "`learn`, 100 answers": with_answers(learner, owner),
        "`discover`, top 100": by_discover(base, lines),
        "`suggest`, 100 spots": by_suggest(base, lines, owner),
    }
    if name == "shogi":
        records = [data / folder for folder in domain.raw]
        models["`ground`"] = spacy_ws.ground(records, base).segmenter
    for route, model in models.items():
        f1, crossings, *others = scores(model)
        changes = " / ".join(
            f"{new - old:+.2f}" for new, old in zip(others, before[2:], strict=True)
        )
        yield ["", route, f"{f1 - before[0]:+.2f}", f"{crossings:.1f}", changes]


def cost(model: str, data: Path) -> list[Any]:
    files = data / model[:2] / "raw"
    size = min(sum(map(len, measure.raw_lines(files))), MOST_CHARACTERS)
    with tempfile.TemporaryDirectory() as folder:
        figures = measure.seconds_and_peak(
            "learn", str(files), "-m", model, "-o", f"{folder}/m.sws"
        )
    return [f"`{model}`", f"{size / 1e6:.1f}", *figures]


def run(data: Path) -> None:
    header = ["Domain", "Route", "F1", "Crossings", "F1 on GSD or TUD / PKU"]
    rows = (row for name in MEASURED for row in rows_of(name, data))
    measure.print_table("Learning a domain, on its dev set", header, rows)
    header = ["Model", "M characters", "Seconds", "Peak MB"]
    costs = (cost(model, data) for model in ("zh-coarse", "ja", "th"))
    measure.print_table("The cost of learning", header, costs)
