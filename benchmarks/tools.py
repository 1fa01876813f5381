"""The segmenters under test. Each loader returns a function from a sentence to its words."""

import logging
import lzma
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

Segment = Callable[[str], Any]
VAPORETTO_MODEL = Path("build/gsd-unidic.vaporetto")  # kept, so that loading need not convert it


def ours(model: str) -> Segment:
    import spacy_ws

    return spacy_ws.load(model).segment


def ours_in_spacy(model: str) -> Segment:
    import spacy_ws

    return spacy_ws.blank(model)


def icu(language: str) -> Segment:
    from icu import BreakIterator, Locale, UnicodeString

    edges = BreakIterator.createWordInstance(Locale(language))

    def segment(text: str) -> list[str]:
        # Its offsets count UTF-16 units, which are not always characters.
        units = UnicodeString(text)
        edges.setText(units)
        pairs = pairwise([0, *edges])
        if len(units) == len(text):
            return [text[start:end] for start, end in pairs]
        return [str(units[start:end]) for start, end in pairs]

    return segment


def vaporetto(data: Path) -> Segment:
    from vaporetto import Vaporetto

    if not VAPORETTO_MODEL.exists():
        from benchmarks.vaporetto_format import from_kytea

        kytea = lzma.decompress((data / "peers/gsd-unidic.kytea.xz").read_bytes())
        VAPORETTO_MODEL.parent.mkdir(exist_ok=True)
        VAPORETTO_MODEL.write_bytes(from_kytea(kytea))
    tokenize = Vaporetto(VAPORETTO_MODEL.read_bytes()).tokenize_to_string

    def segment(text: str) -> list[str]:
        # Its fastest way to a list: token objects are slower than splitting its string.
        spaced = tokenize(text)
        return (spaced.replace("\\", "") if "\\" in spaced else spaced).split(" ")

    return segment


def rjieba() -> Segment:
    from rjieba import cut

    cut("预热")  # the dictionary loads on first use
    return cut


def fugashi() -> Segment:
    from fugashi import Tagger

    parse = Tagger("-Owakati").parse
    return lambda text: parse(text).split()


def sudachi(mode: str = "A") -> Segment:
    from sudachipy import Dictionary

    tokenize = Dictionary().tokenizer(mode).tokenize
    return lambda text: [morpheme.surface() for morpheme in tokenize(text)]


def nlpo3() -> Segment:
    from nlpo3 import load_dict, segment

    from benchmarks.measure import package_file

    load_dict(str(package_file("pythainlp", "corpus/words_th.txt")), "words")
    return lambda text: segment(text, "words")


def newmm() -> Segment:
    from pythainlp.tokenize.newmm import segment

    return segment


def thaibreak() -> Segment:
    from thaibreak import words

    segment: Segment = words
    return segment


def spacy_japanese() -> Segment:
    import spacy

    return spacy.blank("ja")


def spacy_chinese() -> Segment:
    import jieba
    import spacy

    jieba.setLogLevel(logging.WARNING)
    return spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": "jieba"}}})


def loaders(language: str, data: Path) -> dict[str, Callable[[], Segment]]:
    """The first is the peer that ratios refer to."""
    peers: dict[str, Callable[[], Segment]]
    if language == "ja":
        peers = {"Vaporetto": lambda: vaporetto(data), "fugashi": fugashi, "SudachiPy": sudachi}
        peers["spaCy's own"] = spacy_japanese
    elif language == "zh":
        peers = {"rjieba": rjieba, "spaCy's own": spacy_chinese}
    else:
        peers = {"nlpo3": nlpo3, "newmm": newmm, "thaibreak": thaibreak}
    peers["spacy-ws, coarse"] = lambda: ours(f"{language}-coarse")
    if language == "zh":
        peers["spacy-ws, precise"] = lambda: ours("zh-precise")
    return {
        **peers,
        "spacy-ws": lambda: ours(language),
        "spacy-ws in spaCy": lambda: ours_in_spacy(language),
    }
