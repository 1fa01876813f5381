"""The recipe for the words of `zh`, in GSD's standard."""

import re
from collections.abc import Container, Iterable, Iterator
from itertools import chain, filterfalse
from pathlib import Path

from model_build.encoder.labels import Line
from model_build.generated import generate, with_spaced_latin
from model_build.marked import Slot, as_sentence
from model_build.recipe import Folders, Material, entries, rows, sentences
from model_build.votes import inside, reconciled
from model_build.zh.addresses import addresses
from model_build.zh.converted import Converter
from model_build.zh.listed import Verdict, verdicts
from model_build.zh.passages import LIKE_GSD
from model_build.zh.taught import lines_of, names_of, own_tagged, people_of, slots
from model_build.zh.teachers import jieba_dictionary
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.word_lists.entries import WordEntry
from spacy_ws.text.spelling import key_of

LEAST_FREQUENCY = 30  # in a billion words
WEIGHT_LIKE_GSD, WEIGHT_OF_OTHERS = 1, 0.5
CONVERTED_WEIGHT = 0.05
SURE = 90  # percent
PEOPLE, PEOPLE_WEIGHT = 100_000, 0.06
LONGEST_TERM = 3  # a longer one is a compound, and listing it would weaken it as a hint
LONG_MARK = re.compile(r"—{2,}|…{2,}|─{2,}|\.{3,}")  # which the published standards keep whole
_WITH_UNIT = re.compile(r"\d[\d.]* [^\d\s.,%％]+")
_HAN = re.compile("[\u3400-\u9fff]+")


def material(folders: Folders) -> Material:
    data, names = folders.data, names_of(folders.data)
    gsd = list(map(with_spaced_latin, sentences(data / "zh/gsd-train.txt")))
    cedict = entries(data / "zh/cedict.txt")
    judge = Judge((word for s in gsd for word in s.words), (e.word for e in cedict), names)
    own = [*sentences(Path(__file__).with_name("everyday.txt")), *own_tagged()]
    people = people_of(data).in_slots(slots(folders), PEOPLE)
    taught = {}
    for name, lines in lines_of(folders).items():
        is_like_gsd = bool(LIKE_GSD.fullmatch(name))
        taught[f"{name}-model-labelled"] = (
            WEIGHT_LIKE_GSD if is_like_gsd else WEIGHT_OF_OTHERS,
            [judge.sentence(line, is_like_gsd) for line in lines],
        )
    unlike_gsd = filterfalse(LIKE_GSD.fullmatch, lines_of(folders))
    converted = chain.from_iterable(map(Converter(folders).sentences, unlike_gsd))
    return Material(
        corpora={
            "gsd-train": (4, gsd),
            "own-sentences-model-labelled": (2, own),
            "generated-examples": (1, generate(gsd, 4000)),
            "generated-names": (0.3, names.in_contexts(gsd)),
            "generated-people": (PEOPLE_WEIGHT, (as_sentence(*one) for one in people)),
            "generated-addresses": (0.1, addresses(data, 15_000, is_coarse=False)),
            "own-overlaps-model-labelled": (2, own_overlaps()),
            **taught,
            "wapic-recut-model-labelled": (CONVERTED_WEIGHT, converted),
        },
        word_lists={
            "cedict": cedict,
            "jieba": entries(jieba_dictionary()),
            "wordfreq-and-names": _frequent_words(data),
            "thuocl": _short_terms(data),
            "listed-words-model-labelled": map(_as_entry, verdicts(folders)),
        },
        options={"variants": str(data / "zh/cedict.txt"), "c": 0.03, "prune": 0.07},
    )


class Judge:
    """The encoder knows GSD's standard, and wapic knows more of text that is unlike Wikipedia."""

    def __init__(self, in_gsd: Iterable[str], listed: Iterable[str], names: Container[str]) -> None:
        self._in_gsd = {key_of(word, "zh") for word in in_gsd}
        self._known = {key_of(word, "zh") for word in listed} | self._in_gsd
        self._names = names

    def sentence(self, line: Line, is_like_gsd: bool) -> Sentence:
        def judge(wapic: list[str], encoder: list[str], start: int) -> list[str] | None:
            # The encoder joins a number to its unit, as in 5kg and 25℃.
            if len(encoder) == 1 and not _HAN.search(encoder[0]):
                return wapic if _WITH_UNIT.fullmatch(" ".join(wapic)) else None
            if len(wapic) == 1 and wapic[0] in self._names:
                return None if is_like_gsd else wapic
            sureness = line.sureness(start, start + len("".join(wapic)))
            return encoder if is_like_gsd and sureness else self._right(wapic, encoder, sureness)

        in_marks = inside(LONG_MARK, line.text)
        return reconciled(line.text, line.other - in_marks, line.cuts - in_marks, judge)

    def _right(self, wapic: list[str], encoder: list[str], sureness: int) -> list[str] | None:
        if len(wapic) == 1:
            is_broken = self._are_known(wapic) and not self._are_known(encoder)
            return None if is_broken else encoder
        if len(encoder) == 1 and key_of(encoder[0], "zh") in self._in_gsd:
            return encoder
        if self._are_known(encoder):
            return encoder if sureness >= SURE else None
        return wapic if self._are_known(wapic) else None

    def _are_known(self, words: Iterable[str]) -> bool:
        return all(key_of(word, "zh") in self._known or not _HAN.search(word) for word in words)


def own_overlaps() -> Iterator[Sentence]:
    for (line,) in rows(Path(__file__).with_name("overlaps.txt")):
        before, words, after = re.split(r"[][]", line)
        yield as_sentence(Slot(before, after), words.split())


def _as_entry(verdict: Verdict) -> WordEntry:
    """Its tag says how the encoder cuts it."""
    sizes = "+".join(map(str, verdict.sizes))
    return WordEntry(verdict.word, None, sizes if verdict.is_sure else f"perhaps-{sizes}")


def _frequent_words(data: Path) -> Iterator[WordEntry]:
    names = names_of(data)
    counts = {e.word: e.count or 0 for e in entries(data / "zh/words/wordfreq.tsv.xz")}
    for word in dict.fromkeys([*counts, *names.listed]):
        is_frequent = counts.get(word, 0) >= LEAST_FREQUENCY
        if word in names or (is_frequent and _HAN.fullmatch(word)):
            yield WordEntry(word, None, "name" if word in names else None)


def _short_terms(data: Path) -> Iterator[WordEntry]:
    for word, *_ in entries(data / "zh/words/thuocl.tsv.xz"):
        if 1 < len(word) <= LONGEST_TERM and _HAN.fullmatch(word):
            yield WordEntry(word)
