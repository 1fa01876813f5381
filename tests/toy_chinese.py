"""A tiny Chinese model with every stage, and the hash that plain statements of them need."""

import random
from functools import cache

import spacy_ws
from spacy_ws.engine.segmenter import with_sections
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.names import fitting as names
from spacy_ws.stages.pinyin import fitting as pinyin
from spacy_ws.stages.pinyin.building import build
from spacy_ws.stages.pinyin.section import JyutpingSection

SURNAMES, GIVEN, FOREIGN = ["王", "曾", "欧阳"], ["若兰", "一", "明"], ["约翰", "史密斯", "玛丽"]
PHRASES = {
    "银行": ["yin2", "hang2"],
    "朋友": ["peng2", "you5"],
    "行长说": ["hang2", "zhang3", "shuo1"],
}
CHARACTERS = {
    "行": {"xing2": 0.9, "hang2": 0.1},
    "长": {"zhang3": 0.6, "chang2": 0.4},
    "長": {"zhang3": 0.6, "chang2": 0.4},
    "曾": {"ceng2": 0.8, "zeng1": 0.2},
    "友": {"you3": 1, "you5": 0},
    **{
        character: {syllable: 1}
        for character, syllable in zip(
            "银朋说很去一", ["yin2", "peng2", "shuo1", "hen3", "qu4", "yi1"], strict=True
        )
    },
}
_CLAUSES = [
    [("曾", "ADV"), ("去", "VERB"), ("银行", "NOUN")],
    [("说", "VERB"), ("很", "ADV"), ("长", "ADJ")],
    [("说", "VERB"), ("行", "VERB")],
    [("说", "VERB"), ("朋友", "NOUN"), ("长", "VERB")],
]


def sentences(count):
    """Each starts with a name, whose size comes with it."""
    rng = random.Random(0)
    for _ in range(count):
        name = [rng.choice(SURNAMES), rng.choice(GIVEN)]
        if rng.random() < 0.3:
            name = [rng.choice(FOREIGN), "·", rng.choice(FOREIGN)]
        tagged = [*((word, "PROPN") for word in name), *rng.choice(_CLAUSES), ("。", "PUNCT")]
        words, tags = zip(*tagged, strict=True)
        yield {"words": words, "tags": tags}, len("".join(name))


@cache
def model():
    """It is coarse."""
    corpus, sizes = zip(*sentences(300), strict=True)
    texts = ["".join(row["words"]) for row in corpus]
    fine = spacy_ws.train("lm", [row["words"] for row in corpus], order=1, language="zh")
    fine = spacy_ws.train("tagger", corpus[:40], base=fine)
    coarse = spacy_ws.train("grouping", base=fine, dictionaries=[["很长", "王明说行"]])
    marked = [names.Marked(text, [(0, size)]) for text, size in zip(texts, sizes, strict=True)]
    coarse = with_sections(coarse, names.fit(in_grain(coarse, False), coarse, marked, 1 << 12))
    examples = [
        pinyin.Example("王明曾去银行", {2: "ceng2", 5: "hang2"}),
        pinyin.Example("曾明说很长", {0: "zeng1", 4: "chang2"}),
        pinyin.Example("王一说朋友长", {4: "you5", 5: "zhang3"}),
        pinyin.Example("王一说行", {3: "xing2"}),
    ]
    tables = build(CHARACTERS, PHRASES, 1 << 12)
    return with_sections(coarse, pinyin.fit(tables, pinyin.choices_in(coarse, tables, examples)))


@cache
def cantonese():
    """It has no tagger."""
    sounds = "佢 keoi5, 銀 ngan4, 好 hou2, 硬 ngaang6, 兩 loeng5"
    characters = {one: {syllable: 1} for one, syllable in map(str.split, sounds.split(","))}
    characters["行"] = {"haang4": 0.5, "hong4": 0.5}
    tables = build(characters, {"銀行": ["ngan4", "hong4"]}, 1 << 10, JyutpingSection)
    base = spacy_ws.train("lm", ["佢 行 銀行 好 硬 兩 行 。".split()], order=1, language="yue")
    said = {"佢行": "haang4", "銀行": "hong4", "兩行": "hong4"}
    examples = [pinyin.Example(text, {1: syllable}) for text, syllable in said.items()]
    return with_sections(base, pinyin.fit(tables, pinyin.choices_in(base, tables, examples)))


def hashed(*values):
    state = 1
    for value in values:
        state = (state ^ int(value)) * 0x9E3779B97F4A7C15 % (1 << 64)
    return state >> 32


def hashed_in_turn(values):
    state = 0
    for value in values:
        state = hashed(state, value)
    return state
