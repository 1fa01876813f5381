"""People's names, pinyin and Jyutping, beside jieba, pypinyin and ToJyutping."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from pathlib import Path
from statistics import fmean

import spacy_ws
from benchmarks import measure, tools
from model_build.marked import PERSON, marked_names
from model_build.yue.jyutping import labelled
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


def jyutping(data: Path) -> None:
    import ToJyutping

    yue = spacy_ws.load("yue")

    def ours(text: str) -> dict[int, str | None]:
        pieces = yue.furigana(text)
        starts = accumulate((len(written) for written, _ in pieces), initial=0)
        return {start: over for start, (_, over) in zip(starts, pieces, strict=False)}

    def theirs(text: str) -> dict[int, str | None]:
        return dict(enumerate(said for _, said in ToJyutping.get_jyutping_list(text)))

    def percent_right(read: Callable[[str], dict[int, str | None]]) -> float:
        said = ((read(text), syllables) for text, syllables, _ in test)
        return 100 * fmean(own.get(at) == right[at] for own, right in said for at in right)

    test = list(labelled(data / "yue/jyutping/hkcancor-test.tsv.xz"))
    calls = {"ToJyutping": ToJyutping.get_jyutping_text, "yue": yue.romanize}
    speeds = measure.characters_per_second(calls, measure.raw_lines(data / "yue/raw"), 3)
    rows = (
        [name, percent_right(read), speeds[name] / 1e6, speeds[name] / speeds["ToJyutping"]]
        for name, read in zip(calls, (theirs, ours), strict=True)
    )
    header = ["Tool", "Syllables right, HKCanCor test", "M chars/s, as text", "× ToJyutping"]
    measure.print_table("Jyutping", header, rows)


def run(data: Path) -> None:
    names(data)
    pinyin(data)
    jyutping(data)
