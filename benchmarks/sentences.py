"""Sentences beside ICU, pysbd and crfcut, language, and speed beside datatrove's own tokenizers."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import spacy_ws
from benchmarks import measure
from model_build.han import HELD_OUT
from model_build.label import raw_lines
from model_build.recipe import paragraphs

Split = Callable[[str], Sequence[str]]
SETS = [
    *("ja/ntrex", "ja/wac", "zh/ntrex-cn", "zh/ntrex-tw", "zh/gcdt", "yue/ntrex"),
    *("km/ntrex", "lo/ntrex", "my/ntrex", "bo/ntrex", "th/ntrex", "th/pud"),
]
_OF_PYSBD = {"ja": "ja", "zh": "zh", "yue": "zh", "my": "my"}
_OF_DATATROVE = {"ja": "jpn", "zh": "cmn", "th": "tha", "km": "khm", "lo": "lao", "bo": "bod"}
_OF_DATATROVE |= {"my": "mya", "yue": "yue"}


class Document(NamedTuple):
    text: str
    lines: list[str]


def documents(data: Path, name: str, part: str = "test") -> list[Document]:
    language, source = name.split("/")
    between = "" if language in ("ja", "zh", "yue") else " "
    found = paragraphs(data / f"{language}/sentences/{source}-{part}.txt.xz")
    return [Document(between.join(lines), lines) for lines in found]


def boundary_f1(split: Split, gold: Sequence[Document]) -> float:
    """Of the ends inside each document. Whitespace does not count towards their places."""

    def ends(sentences: Sequence[str]) -> set[int]:
        places = list(accumulate(len("".join(one.split())) for one in sentences))
        return set(places) - {0, *places[-1:]}

    pairs = [(ends(one.lines), ends(split(one.text))) for one in gold]
    return 200 * sum(len(a & b) for a, b in pairs) / sum(len(a) + len(b) for a, b in pairs)


def _peers(language: str) -> dict[str, Split]:
    import pysbd
    from icu import BreakIterator, Locale, UnicodeString
    from pythainlp.tokenize.crfcut import segment as crfcut

    edges = BreakIterator.createSentenceInstance(Locale(language))

    def icu(text: str) -> list[str]:
        edges.setText(units := UnicodeString(text))
        return [str(units[start:end]) for start, end in pairwise([0, *edges])]

    segmenter = pysbd.Segmenter(language=_OF_PYSBD.get(language, "en"), clean=False)
    return {"ICU": icu, "pysbd": segmenter.segment} | (
        {"crfcut": crfcut} if language == "th" else {}
    )


def _accuracy_and_speed(data: Path) -> Iterator[list[Any]]:
    for name in SETS:
        language, gold = name.split("/")[0], documents(data, name)
        ours, peers = spacy_ws.load(language), _peers(language)
        tools = {"ours": ours.sentences, **peers}
        scores = {tool: boundary_f1(split, gold) for tool, split in tools.items()}
        texts = [one.text for one in gold]
        speeds = measure.characters_per_second(tools, texts, 3)
        own = {"sentences": ours.sentences, "segment": ours.segment, "ICU": peers["ICU"]}
        close = measure.characters_per_second(own, texts, 31)
        yield [
            name,
            *(scores.get(tool, "") for tool in ("ours", "ICU", "pysbd", "crfcut")),
            close["sentences"] / 1e6,
            *(close["sentences"] / close[tool] for tool in ("segment", "ICU")),
            *(speeds["ours"] / speeds[t] if t in speeds else "" for t in ("pysbd", "crfcut")),
        ]


def _beside_datatrove(data: Path) -> Iterator[list[Any]]:
    from datatrove.utils.word_tokenizers import load_word_tokenizer

    from tokenizer_ext import datatrove_tokenizer

    ours = datatrove_tokenizer("auto")
    for language, code in _OF_DATATROVE.items():
        name = next(one for one in SETS if one.startswith(f"{language}/"))
        texts, ratios = [one.text for one in documents(data, name)], []
        try:
            theirs = load_word_tokenizer(code)
            for method in ("word_tokenize", "sent_tokenize"):
                both = {"ours": getattr(ours, method), "theirs": getattr(theirs, method)}
                speeds = measure.characters_per_second(both, texts, 3)
                ratios.append(speeds["ours"] / speeds["theirs"])
        except ImportError:  # the bench extra lacks botok, which downloads its data when it runs
            yield [language, "not installed", "", ""]
        else:
            yield [language, type(theirs).__name__, *ratios]


def _languages(data: Path) -> Iterator[list[Any]]:
    auto = spacy_ws.load("auto")
    news = (name for name in SETS if "ntrex" in name)
    lines = {name: [line for one in documents(data, name) for line in one.lines] for name in news}
    lines["zh/everyday-tw"] = list(raw_lines(data / "zh/raw/everyday-tw.txt.xz"))[::HELD_OUT]
    for name, own in lines.items():
        codes, confidences = zip(*map(auto.detect_language, own), strict=True)
        to_japanese = sum(any(one[0] == "ja" for one in auto.languages(line)) for line in own)
        counts = codes.count(name.split("/")[0]), sum(confidences), to_japanese
        yield [name, *(100 * count / len(own) for count in counts)]


def run(data: Path) -> None:
    header = ["Test set", "F1", "ICU", "pysbd", "crfcut", "M chars/s", "× `segment`", "× ICU"]
    measure.print_table("Sentences", [*header, "× pysbd", "× crfcut"], _accuracy_and_speed(data))
    header = ["Lines", "Right, %", "Mean confidence, %", "With a stretch for `ja`, %"]
    measure.print_table("Language", header, _languages(data))
    header = ["Language", "datatrove's own", "Words, × its speed", "Sentences, × its speed"]
    measure.print_table("datatrove", header, _beside_datatrove(data))
