"""How well each tool's terms find the paragraph that answers a question, and a word's sentence."""

import json
import lzma
import re
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path

import bm25s
import numpy as np

import spacy_ws
from benchmarks import measure
from spacy_ws.files.corpora.corpus import Corpus

Terms = Callable[[str], list[str]]
Tool = Terms | tuple[Terms, Terms]  # or one for paragraphs, and one for questions
# Each set of questions, with the treebank whose words are typed.
CHINESE_SETS = {"zh-simplified": "zh/gsdsimp-test.conllu", "zh-traditional": "zh/gsd-test.conllu"}
JAPANESE_SETS = {"ja": "ja/gsd-test.conllu"}
_WORD = re.compile(r"[^\W_]+")


def cleaned(words: Iterable[str]) -> list[str]:
    """Every tool gets what `terms` does by itself: lower case, and no punctuation."""
    return [word.lower() for word in words if _WORD.search(word)]


def bigrams(text: str) -> list[str]:
    """As Lucene's CJK analyser, which leaves Latin words and numbers whole."""
    runs = re.findall(r"[a-z0-9]+|[^\W_a-z0-9]+", text.lower())
    pairs = ([run] if run.isascii() else re.findall("(?=(..))", run) or [run] for run in runs)
    return [pair for some in pairs for pair in some]


def modes(name: str) -> tuple[Terms, Terms]:
    terms = spacy_ws.load(name).terms
    return partial(terms, mode="index"), partial(terms, mode="query")


def chinese() -> dict[str, Tool]:
    import jieba

    jieba.setLogLevel("WARNING")
    return {
        "`zh`, in its two modes": modes("zh"),
        "`auto`, in its two modes": modes("auto"),
        "`zh`, without a mode": spacy_ws.load("zh").terms,
        "jieba, `cut`": lambda text: cleaned(jieba.cut(text)),
        "jieba, `cut_for_search`": lambda text: cleaned(jieba.cut_for_search(text)),
        "Character bigrams": bigrams,
    }


def japanese() -> dict[str, Tool]:
    from sudachipy import Dictionary

    def sudachi(mode: str, left_out: tuple[str, ...] = ()) -> Terms:
        tokenize = Dictionary().tokenizer(mode).tokenize
        return lambda text: cleaned(
            m.normalized_form() for m in tokenize(text) if m.part_of_speech()[0] not in left_out
        )

    mode_a = sudachi("A")
    mode_c = Dictionary().tokenizer("C").tokenize

    def both_modes(text: str) -> list[str]:
        compounds = (m.normalized_form() for m in mode_c(text) if len(m.split("A")) > 1)
        return mode_a(text) + cleaned(compounds)

    return {
        "`ja`, in its two modes": modes("ja"),
        "`auto`, in its two modes": modes("auto"),
        "`ja`, without a mode": spacy_ws.load("ja").terms,
        "Sudachi's normal forms, mode A": mode_a,
        "The same, mode C": sudachi("C"),
        "Both modes together": both_modes,
        "Mode A without particles and auxiliaries": sudachi("A", ("助詞", "助動詞")),
        "Character bigrams": bigrams,
    }


def search(path: Path, tool: Tool) -> tuple[float, int]:
    """The mean reciprocal rank of the right paragraph, and the index's postings. A tie loses."""
    rows = list(map(json.loads, lzma.decompress(path.read_bytes()).splitlines()))
    terms, query_terms = tool if isinstance(tool, tuple) else (tool, tool)
    paragraphs = [terms(row["text"]) for row in rows]
    index = bm25s.BM25()
    index.index(paragraphs, show_progress=False)
    ranks = []
    for number, row in enumerate(rows):
        for question in row["questions"]:
            query = query_terms(question)
            scores = index.get_scores(query) if query else np.zeros(len(rows))
            ranks.append(np.count_nonzero(scores >= scores[number]))
    return 100 * float(np.mean(1 / np.array(ranks))), sum(len(set(one)) for one in paragraphs)


def share_found(path: Path, tool: Tool) -> float:
    """The percentage of gold words, of two characters or more, that alone find their sentence."""
    terms, query_terms = tool if isinstance(tool, tuple) else (tool, tool)
    query_terms, are_found = cache(query_terms), []
    for sentence in Corpus(path):
        indexed = set(terms(sentence.text))
        words = (word for word in sentence.words if len(word) > 1 and _WORD.search(word))
        are_found += [bool(own) and indexed.issuperset(own) for own in map(query_terms, words)]
    return 100 * sum(are_found) / len(are_found)


def _speed(data: Path) -> None:
    import rjieba

    terms = spacy_ws.load("zh").terms
    # All go through a lambda, so that none pays for a call that the others are spared.
    calls: dict[str, Terms] = {
        "rjieba's `cut_for_search`": lambda text: rjieba.cut_for_search(text),
        "Index terms": lambda text: terms(text, mode="index"),
        "Terms without a mode": lambda text: terms(text),
    }
    speeds = measure.characters_per_second(calls, measure.speed_text(data, "zh"), 31)
    peer = next(iter(speeds.values()))
    rows = ([name, speed / 1e6, speed / peer] for name, speed in speeds.items())
    measure.print_table("Speed in Chinese", ["Call", "M chars/s", "× rjieba"], rows)


def run(data: Path) -> None:
    for sets, tools in ((CHINESE_SETS, chinese()), (JAPANESE_SETS, japanese())):
        header = ["Terms", *sets, *(f"Words found, {name}" for name in sets)]
        ranked = [data / f"retrieval/{name}.jsonl.xz" for name in sets]
        rows = (
            [
                name,
                *("{:.2f} ({:,})".format(*search(path, tool)) for path in ranked),
                *(share_found(data / path, tool) for path in sets.values()),
            ]
            for name, tool in tools.items()
        )
        measure.print_table("Mean reciprocal rank (and postings)", header, rows)
    _speed(data)
