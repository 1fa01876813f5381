"""The speed of Japanese tags, lemmas and readings, beside SudachiPy, and each route's ceiling.

Each segmenter first fills its cache of words from other text. If it could fill it from the text
that is timed, the later rounds would find even the rare words there.
"""

import re
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pyarrow as pa
from spacy.attrs import LEMMA, NORM, POS, TAG
from spacy.tokens import Doc, Token

import spacy_ws
from benchmarks import measure, tools

FIELDS = ["tag", "lemma", "reading"]
CHARACTERS = 400_000
EARLIER_CHARACTERS = 3_000_000
Job = Callable[[], Any]


def sentences(data: Path, files: str) -> list[str]:
    """From all over those raw files, so that no one story's words stay in a cache."""
    lines = measure.raw_lines(data / "ja/raw" / f"{files}.txt.xz")
    found = (
        found.strip() for line in lines for found in re.findall("[^。！？]+[。！？]*」?", line)
    )
    return list(filter(None, found))


def each(call: Callable[[Any], Any], items: list[Any]) -> Job:
    return lambda: deque(map(call, items), maxlen=0)


def token_jobs(ja: spacy_ws.Segmenter, texts: list[str]) -> dict[str, Job]:
    """The ceiling has each sentence's tokens ready, and only reads their fields."""
    from sudachipy import Dictionary

    tokenize, tokens = Dictionary().tokenizer("A").tokenize, ja.tokens
    ready = {text: tokens(text) for text in texts}

    def read_sudachi(text: str) -> list[Any]:
        return [
            (m.surface(), m.part_of_speech(), m.dictionary_form(), m.reading_form())
            for m in tokenize(text)
        ]

    def reader(tokens: Callable[[str], Any]) -> Callable[[str], Any]:
        return lambda text: [(t.text, t.tag, t.lemma, t.reading) for t in tokens(text)]

    calls = {"sudachi": read_sudachi, "tokens": reader(tokens), "read": reader(ready.__getitem__)}
    return {name: each(call, texts) for name, call in calls.items()}


def doc_jobs(earlier: list[str], texts: list[str]) -> dict[str, Job]:
    """The ceiling has each sentence's ids ready, and only makes its Doc."""
    ours, hollow = spacy_ws.blank("ja", annotate=True), spacy_ws.blank("ja")
    deque(map(ours, earlier), maxlen=0)
    columns, ready = [POS, TAG, LEMMA, NORM], {}
    for text, doc in zip(texts, map(ours, texts), strict=True):
        words = [t.orth for t in doc], [bool(t.whitespace_) for t in doc]
        ready[text] = words, doc.to_array(columns), [t.morph for t in doc]

    def make_doc(text: str) -> Doc:
        words, rows, morphs = ready[text]
        doc = Doc(ours.vocab, *words).from_array(columns, rows)
        deque(map(set_morph, doc, morphs), maxlen=0)
        return doc

    set_morph, hollow.tokenizer = Token.morph.__set__, make_doc
    calls = {"spacy": tools.spacy_japanese(), "doc": ours, "make": hollow}
    return {name: each(call, texts) for name, call in calls.items()}


def arrow_jobs(
    ja: spacy_ws.Segmenter, texts: list[str], pool: ThreadPoolExecutor
) -> dict[str, Job]:
    """The ceiling finds the words, and labels none. That of two threads is two separate calls."""
    array, segment = pa.array(texts), ja.segment_arrow
    halves = [array[: len(array) // 2], array[len(array) // 2 :]]
    return {
        "arrow": lambda: segment(array, fields=FIELDS),
        "words": lambda: segment(array),
        "threads": lambda: segment(array, 2, fields=FIELDS),
        "apart": lambda: list(pool.map(lambda half: segment(half, fields=FIELDS), halves)),
    }


def cells(texts: list[str], others: list[str]) -> Iterator[str]:
    texts = measure.first_characters(texts, CHARACTERS)
    timed, ja = set(texts), spacy_ws.load("ja")
    earlier = measure.first_characters([s for s in others if s not in timed], EARLIER_CHARACTERS)
    deque(map(ja.tokens, earlier), maxlen=0)
    with ThreadPoolExecutor(2) as pool:
        seconds = measure.best_seconds(token_jobs(ja, texts) | arrow_jobs(ja, texts, pool), 21)
    seconds |= measure.best_seconds(doc_jobs(earlier, texts), 5)
    yield f"{sum(map(len, texts)) / len(texts):.0f}"
    yield f"{sum(map(len, texts)) / seconds['tokens'] / 1e6:.1f}"
    for peer, ours, ceiling in [
        ("sudachi", "tokens", "read"),
        ("spacy", "doc", "make"),
        ("sudachi", "arrow", "words"),
        ("arrow", "threads", "apart"),
    ]:
        yield f"{seconds[peer] / seconds[ours]:.2f} ({seconds[peer] / seconds[ceiling]:.1f})"


def texts_by_kind(data: Path) -> dict[str, tuple[list[str], list[str]]]:
    """Sentences to time, and those to take the earlier ones from."""
    fiction, chat = sentences(data, "fiction"), sentences(data, "chat-*")
    return {
        "Wikipedia": (measure.speed_text(data, "ja"), sentences(data, "wikipedia-jaquad")),
        "Fiction": (fiction, fiction),
        "Chat": (chat, chat),
    }


def run(data: Path) -> None:
    header = ["Text", "Characters a sentence", "`tokens`, M chars/s", "`tokens` × SudachiPy"]
    header += ["Doc × spaCy's own", "Arrow × SudachiPy", "Two threads × one"]
    rows = ([name, *cells(*texts)] for name, texts in texts_by_kind(data).items())
    measure.print_table("Speed, with the ceiling in brackets", header, rows)
