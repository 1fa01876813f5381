"""Fits the weights by which `learn` judges terms and questions: python -m model_build.learning DATA

They are a few dozen numbers, tuned on dev sets.
"""

import argparse
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from sklearn.linear_model import LogisticRegression

import spacy_ws
from model_build import manifest
from spacy_ws.domains.learning.chances import WEIGHTS_FILE, Evidence
from spacy_ws.domains.learning.doubts import find_doubts
from spacy_ws.domains.learning.survey import Survey
from spacy_ws.domains.learning.terms import weighed_candidates
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.lines import Decoding, read_lines
from spacy_ws.files.shogi.commentary import shogi_rows
from spacy_ws.files.sources import find_sources
from spacy_ws.methods.pointwise.segmenter import require_pointwise
from spacy_ws.storage.trie import find_all, make_trie

_RAW_CHARACTERS = 800_000
_REGULARITY = 0.1


class Domain(NamedTuple):
    model: str
    raw: tuple[str, ...]  # files or folders
    gold: str
    weight: float = 1
    # The gold of a coarse standard agrees with a fine one only on short words.
    longest: int = 99

    def sentences(self, data: Path) -> list[Sentence]:
        return list(Corpus(data / self.gold))[:2000]

    def lines(self, data: Path) -> list[str]:
        """Raw text that lacks the gold sentences."""
        sources = find_sources([data / name for name in self.raw])
        if self.gold.startswith("shogi"):
            lines = list(dict.fromkeys(row["text"] for row in shogi_rows(sources)))
        else:
            lines = [line for source in sources for line in read_lines(source, Decoding())]
        gold = {sentence.text for sentence in self.sentences(data)}
        sizes = np.cumsum(list(map(len, lines)))
        return [
            line for line in lines[: np.searchsorted(sizes, _RAW_CHARACTERS)] if line not in gold
        ]


def _chinese(name: str, suffix: str = "") -> dict[str, Domain]:
    files = (f"zh/domains/{name}-raw.txt.xz",), f"zh/domains/{name}-dev.txt{suffix}"
    return {name: Domain("zh-coarse", *files), f"{name}, fine": Domain("zh", *files, 0.3, 2)}


DOMAINS = {
    **_chinese("fiction"),
    **_chinese("medical"),
    **_chinese("patents", ".xz"),
    "news": Domain("zh-coarse", (), "bakeoff/peoples-daily-199801.txt", 0.6),
    "guides": Domain("zh-coarse", (), "zh/gcdt-wiki.txt"),
    "Chinese Wikipedia": Domain("zh", ("zh/raw/wikipedia.txt.xz",), "zh/gsdsimp-dev.conllu", 1.5),
    "shogi": Domain("ja", ("shogi/records", "shogi/more-records"), "shogi/segmented-dev.txt", 2),
    "Japanese fiction": Domain(
        "ja", ("ja/raw/fiction.txt.xz",), "ja/annotated/fiction-dev.conllu.xz", 1.5
    ),
    "Japanese Wikipedia": Domain(
        "ja", ("ja/raw/wikipedia-jaquad.txt.xz",), "ja/gsd-dev.conllu", 1.5
    ),
    "Thai social media": Domain(
        "th", ("th/raw/social.txt.xz",), "th/vistec-sample-dev.txt.xz", 0.5
    ),
    "Thai news": Domain("th", ("th/raw/government-1.txt.xz",), "th/tud-dev.conllu.xz"),
    "Khmer": Domain("km", (), "km/khpos-dev.txt.xz", 0.4),
    "Lao": Domain("lo", (), "lo/yunshan-dev.txt.xz", 0.3),
    "Burmese": Domain("my", (), "my/mypos-dev.txt.xz", 0.3),
    "Tibetan": Domain("bo", (), "bo/nanhai-dev.txt.xz", 0.3),
    "Cantonese": Domain("yue", (), "yue/hkcancor-dev.txt.xz"),
}


class Case(NamedTuple):
    matter: str
    evidence: Evidence
    mended: float  # occurrences in the gold, if the model were overruled
    harmed: float


def cases_in(domain: Domain, data: Path) -> Iterator[Case]:
    gold = domain.sentences(data)
    text = "\n".join([*(sentence.text for sentence in gold), *domain.lines(data)])
    survey = Survey(require_pointwise(spacy_ws.load(domain.model), "learning"), text)
    spans, offset = set[tuple[int, int]](), 0
    for sentence in gold:
        edges = np.searchsorted(survey.units.start, np.array(sentence.spans()) + offset)
        spans.update(map(tuple, edges.tolist()))
        offset += len(sentence.text) + 1
    gold_end = int(np.searchsorted(survey.units.start, offset - 1))

    yield from _term_cases(survey, spans, gold_end, domain.longest)
    for doubt in find_doubts(survey) if domain.longest > 2 else ():
        own = [span for span in zip(doubt.starts, doubt.ends, strict=True) if span[1] <= gold_end]
        right = sum((span in spans) == doubt.is_whole for span in own)
        yield Case(doubt.matter, doubt.evidence, len(own) - right, right)


def _term_cases(
    survey: Survey, spans: set[tuple[int, int]], gold_end: int, longest: int
) -> Iterator[Case]:
    found = [one for one in weighed_candidates(survey) if one.end - one.start <= longest]
    trie = make_trie({survey.keys[one.start : one.end]: k for k, one in enumerate(found, 1)})
    mended, harmed = defaultdict[int, float](float), defaultdict[int, float](float)
    for start, size, number in find_all(trie, survey.keys[:gold_end], False).T.tolist():
        if survey.is_cut[start + 1 : start + size].any():
            mended[number] += (start, start + size) in spans
            cuts = (start + np.flatnonzero(survey.is_cut[start : start + size + 1])).tolist()
            if (cuts[0], cuts[-1]) == (start, start + size) and (start, start + size) not in spans:
                # Joining words that are wrong anyway does little harm.
                harmed[number] += 1 if spans.intersection(pairwise(cuts)) else 0.2
    return (Case("term", one.evidence, mended[k], harmed[k]) for k, one in enumerate(found, 1))


def fitted(cases: Sequence[tuple[Case, float]]) -> dict[str, float]:
    """A string weighs the square root of its occurrences, so that no common one rules."""
    names = list(cases[0][0].evidence)
    rows = np.array([list(case.evidence.values()) for case, _ in cases], float)
    counts = np.array([(case.mended, case.harmed) for case, _ in cases], float)
    weights = counts / np.sqrt(counts.sum(1, keepdims=True)) * [[weight] for _, weight in cases]
    mean, spread = rows.mean(0), rows.std(0) + 1e-9
    model = LogisticRegression(C=_REGULARITY, max_iter=1000).fit(
        np.tile((rows - mean) / spread, (2, 1)), np.repeat([1, 0], len(rows)), weights.T.ravel()
    )
    slopes = model.coef_[0] / spread
    values = [model.intercept_[0] - slopes @ mean, *slopes]
    return {name: round(float(one), 3) for name, one in zip(["bias", *names], values, strict=True)}


def all_weights(cases: dict[str, list[Case]], without: str | None) -> dict[str, dict[str, float]]:
    kept = [
        (case, DOMAINS[name].weight)
        for name, own in cases.items()
        for case in own
        if name.split(",")[0] != without and case.mended + case.harmed
    ]
    return {
        matter: fitted([item for item in kept if item[0].matter == matter])
        for matter in ("term", "join", "cut")
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data
    read = [path for domain in DOMAINS.values() for path in (*domain.raw, domain.gold)]
    if problems := manifest.problems(data, manifest.under(read)):
        parser.exit(1, manifest.report(data, problems) + "\n")
    cases = {name: list(cases_in(domain, data)) for name, domain in DOMAINS.items()}
    WEIGHTS_FILE.write_text(json.dumps(all_weights(cases, None), indent=1) + "\n", "utf-8")
