"""The recipe for the parts of speech and normal forms of `zh`."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from model_build.chinese_names import Names
from model_build.generated import generate_tagged
from model_build.label import at_offsets, labelled_lines
from model_build.privacy import Screen
from model_build.recipe import Folders, Material, entries, jieba_dictionary, sentences
from spacy_ws.corpora.sentence import Sentence
from spacy_ws.engine.fields import likely_pos
from spacy_ws.text.spelling import key_of
from spacy_ws.word_lists.entries import WordEntry

LEAST_COUNT = 5  # below it, jieba's tags are guesses
TAGGED_FILES = "wikipedia wikipedia-cmrc wikipedia-drcd everyday chat-topics reviews".split()
TAUGHT_WEIGHT = 0.1
RARE_COUNT = 5
_POS_OF_LAC = {
    "n": "NOUN",
    "v": "VERB",
    "a": "ADJ",
    "d": "ADV",
    "r": "PRON",
    "PER": "PROPN",
    "LOC": "PROPN",
    "ORG": "PROPN",
}
# Adverbs that link a clause to another, which GSD now tags SCONJ.
_LINKING = set(
    "也 而 但 并 来 所 都 亦 还 就 才 以 则 却 便 即 又 且 故 先 方 去 并且 但是 甚至 于是 所以 "
    "然而 因而 而且 可是 不过 还是 则是 因此 从而 进而 否则 以便 以致 而是 反而".split()
)
_COPULA = re.compile("[也都就而则还仍只不正即便亦]?是|为")
_PREDICATES = ("VERB", "ADJ")
_CEDICT = re.compile(r"(?m)^\S+ (\S+) \[(.).*?\] (/.*)")
_GLOSS_SIGNS = {"verb": "/to ", "counted": "CL:", "counter": "classifier", "manner": "ly/"}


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
    """This GSD train has the tags of UD 1. Rules stand in for the treebank's later edits."""
    words, old = sentence.words, ["", *(sentence.tags or ())]
    tags = [_current_tag(word, *old[at : at + 2]) for at, word in enumerate(words)]
    return sentence._replace(tags=tuple(tags))


def _current_tag(word: str, before: str, tag: str) -> str:
    if word in ("的", "之", "地") and tag == "PART" and before in _PREDICATES:
        return "SCONJ"
    if word in ("了", "着", "过") and tag == "PART" and before in _PREDICATES:
        return "AUX"
    if word in ("的", "了", "的话", "呢", "吗", "吧", "啊") and tag == "X":
        return "PART"
    if word in _LINKING and tag in ("ADV", "CONJ"):
        return "SCONJ"
    if tag == "VERB" and (word == "被" or (_COPULA.fullmatch(word) and before != "VERB")):
        return "AUX"
    if tag == "VERB" and word in ("将", "把"):
        return "ADP"
    return {"CONJ": "CCONJ", "_": ""}.get(tag, tag)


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
        signs = [name for name, sign in _GLOSS_SIGNS.items() if sign in glosses]
        for tag in ["name"] if initial.isupper() else signs or ["other"]:
            yield WordEntry(word, None, tag, norm=norm)


def _compounds(jieba: list[WordEntry]) -> Iterator[WordEntry]:
    for word, count, tag, *_ in jieba:
        if pos := likely_pos(tag or ""):
            yield WordEntry(word, count, pos)
    # No list has the dates that the grouping joins.
    for unit, numbers in (("年", range(1900, 2040)), ("月", range(1, 13)), ("日", range(1, 32))):
        yield from (WordEntry(f"{number}{unit}", None, "NOUN") for number in numbers)
