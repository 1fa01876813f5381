"""Keywords beside jieba's."""

import logging
from collections.abc import Callable, Sequence
from pathlib import Path

import spacy_ws
from benchmarks import measure
from model_build.recipe import rows

Abstract = tuple[str, set[str]]  # with its authors' keywords
TOP = 5


def abstracts(data: Path) -> list[Abstract]:
    found = rows(data / "zh/keywords/csl-dev.tsv.xz")
    return [(text, {one.lower() for one in keywords}) for _, text, *keywords in found]


def keyword_f1(find: Callable[[str], Sequence[str]], gold: Sequence[Abstract]) -> float:
    pairs = [({one.lower() for one in find(text)}, keywords) for text, keywords in gold]
    return 200 * sum(len(a & b) for a, b in pairs) / sum(len(a) + len(b) for a, b in pairs)


def run(data: Path) -> None:
    import jieba.analyse

    jieba.setLogLevel(logging.WARNING)
    zh, gold = spacy_ws.load("zh"), abstracts(data)
    tools: dict[str, Callable[[str], Sequence[str]]] = {
        "jieba": lambda text: jieba.analyse.extract_tags(text, TOP),
        "zh": lambda text: [phrase for phrase, _ in zh.keywords(text, TOP)],
    }
    speeds = measure.characters_per_second(tools, [text for text, _ in gold], 7)
    table = (
        [name, keyword_f1(find, gold), speeds[name] / 1e6, speeds[name] / speeds["jieba"]]
        for name, find in tools.items()
    )
    measure.print_table("Keywords", ["Tool", "F1 at five", "M chars/s", "× jieba"], table)
