"""People's names and pinyin, beside jieba and pypinyin."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import spacy_ws
from benchmarks import measure, tools
from model_build.marked import PERSON, marked_names
from model_build.zh.pinyin import polyphones, share_right, syllables_of
from spacy_ws.files.corpora.sentence import Sentence

NAME_SETS = ("msra-dev", "aishell-dev")


def share_whole(segment: tools.Segment, path: Path) -> float:
    """Of people's names of two characters or more, the percentage that are exactly one word."""
    is_whole = []
    for text, names in marked_names(path):
        words = set(Sentence(text, tuple(filter(str.strip, segment(text)))).spans())
        is_whole += [
            (a, b) in words for (a, b), kind in names.items() if kind == PERSON and b > a + 1
        ]
    return 100 * sum(is_whole) / len(is_whole)


def names(data: Path) -> None:
    paths = [data / f"zh/names/{name}.tsv.xz" for name in NAME_SETS]
    loaded = {"zh-coarse": tools.ours("zh-coarse"), "rjieba": tools.rjieba()}
    rows = ([name, *(share_whole(tool, path) for path in paths)] for name, tool in loaded.items())
    measure.print_table("People's names that are one word, percent", ["Tool", *NAME_SETS], rows)


def pinyin(data: Path) -> None:
    from pypinyin import Style, lazy_pinyin

    def of_pypinyin(text: str) -> list[str]:
        return list(lazy_pinyin(text, Style.TONE, errors="ignore"))

    zh = spacy_ws.load("zh")
    readers: dict[str, Callable[[str], Sequence[str]]] = {
        "pypinyin": of_pypinyin,
        "zh": partial(syllables_of, zh),
    }
    everyday = list(polyphones(data / "zh/pinyin/everyday-dev.tsv.xz"))
    speeds = measure.characters_per_second(readers, measure.speed_text(data, "zh"), 3)
    rows = (
        [
            name,
            100 * share_right(read, everyday),
            speeds[name] / 1e6,
            speeds[name] / speeds["pypinyin"],
        ]
        for name, read in readers.items()
    )
    header = ["Tool", "Polyphones right, everyday dev", "M chars/s", "× pypinyin"]
    measure.print_table("Pinyin", header, rows)


def run(data: Path) -> None:
    names(data)
    pinyin(data)
