"""The recipe for the parts of speech and normal forms of `zh`."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from model_build.generated import generate_tagged
from model_build.label import at_offsets, labelled_lines
from model_build.privacy import Screen
from model_build.recipe import Folders, Material, entries, rows, sentences
from model_build.zh.names import Names
from model_build.zh.teachers import jieba_dictionary
from spacy_ws.corpora.sentence import Sentence
from spacy_ws.engine.fields import likely_pos
from spacy_ws.text.spelling import key_of
from spacy_ws.word_lists.entries import WordEntry

LEAST_COUNT = 5  # below it, jieba's tags are guesses
TAGGED_FILES = "wikipedia wikipedia-cmrc wikipedia-drcd everyday chat-topics reviews".split()
TAUGHT_WEIGHT = 0.1
RARE_COUNT = 5
_HERE = Path(__file__).parent
_POS_OF_LAC = {row[0]: row[1] for row in rows(_HERE / "lac-tags.tsv")}
_GLOSS_SIGNS = {name: re.compile(sign) for name, sign in rows(_HERE / "gloss-signs.tsv")}
_CORRECTIONS = rows(_HERE / "tag-corrections.tsv")
_CEDICT = re.compile(r"(?m)^\S+ (\S+) \[(.).*?\] (/.*)")


def material(folders: Folders) -> Material:
    gsd = list(map(in_current_conventions, sentences(folders.data / "zh/gsdsimp-train.pos")))
    jieba = [entry for entry in entries(jieba_dictionary()) if (entry.count or 0) >= LEAST_COUNT]
    return Material(
        corpora={
            "gsd-train-tags-converted": (1, gsd),
            "generated-emoji": (0.3, generate_tagged(gsd, 1000, "SYM")),
            "tags-model-labelled": (TAUGHT_WEIGHT, _taught(folders, gsd)),
        },
        word_lists={
            "jieba-tags": (entry._replace(count=None) for entry in jieba),
            "cedict-glosses": _cedict(folders.data / "zh/cedict.txt"),
            "names": (WordEntry(name, None, "name") for name in Names(folders.data).listed),
        },
        options={},
        compounds={"jieba-compounds": _compounds(jieba)},
    )


def in_current_conventions(sentence: Sentence) -> Sentence:
    words, old = sentence.words, ["", *(sentence.tags or ())]
    tags = [_current_tag(word, *old[at : at + 2]) for at, word in enumerate(words)]
    return sentence._replace(tags=tuple(tags))


@cache
def _current_tag(word: str, before: str, tag: str) -> str:
    for *patterns, new in _CORRECTIONS:
        if all(map(re.fullmatch, patterns, (word, tag, before))):
            return new
    return "" if tag == "_" else tag


def _taught(folders: Folders, gsd: list[Sentence]) -> Iterator[Sentence]:
    """The seed's words, with LAC's tags on those that GSD has seldom or never."""
    counts = Counter(word for sentence in gsd for word in sentence.words)
    screen = Screen(folders, "seed", (entry.word for entry in entries(jieba_dictionary())))
    for name in TAGGED_FILES:
        for _, (seed, lac) in labelled_lines(folders, name, "seed", "lac"):
            taught, words, tags = at_offsets(lac), [], []
            for start, word in at_offsets(seed):
                if screen.keeps(name, word):
                    (tag,) = taught.get((start, word), [""])
                    is_rare = len(word) > 1 and counts[key_of(word, "zh")] < RARE_COUNT
                    words.append(word)
                    tags.append(_POS_OF_LAC.get(tag, "") if is_rare and not word.isascii() else "")
            if any(tags):
                yield Sentence.from_words(words, tags=tags)


def _cedict(path: Path) -> Iterator[WordEntry]:
    """Each word with what its glosses suggest, and its norm where characters alone would err.

    They would for 著名, as 著 is mostly the traditional form of 着.
    """
    found = _CEDICT.findall(path.read_text("utf-8"))
    spellings = defaultdict(set)
    for word, _, _ in found:
        spellings[key_of(word, "zh")].add(word)
    for word, initial, glosses in found:
        key = key_of(word, "zh")
        norm = (
            word
            if word != key and spellings[key] == {word} and not re.search("[ -~]", key)
            else None
        )
        signs = [name for name, sign in _GLOSS_SIGNS.items() if sign.search(glosses)]
        for tag in ["name"] if initial.isupper() else signs or ["other"]:
            yield WordEntry(word, None, tag, norm=norm)


def _compounds(jieba: list[WordEntry]) -> Iterator[WordEntry]:
    for word, count, tag, *_ in jieba:
        if pos := likely_pos(tag or ""):
            yield WordEntry(word, count, pos)
    # No list has the dates that the grouping joins.
    for unit, numbers in (("年", range(1900, 2040)), ("月", range(1, 13)), ("日", range(1, 32))):
        yield from (WordEntry(f"{number}{unit}", None, "NOUN") for number in numbers)
