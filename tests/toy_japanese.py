"""A tiny Japanese model with the stages for senses, readings and inflections."""

import random
from functools import cache

import spacy_ws
from model_build.ja import counters
from spacy_ws.engine.segmenter import model_of, with_sections
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.inflection import fitting as inflection
from spacy_ws.stages.kana.building import Homograph, Phrase, Readings, build, with_marks
from spacy_ws.stages.kana.counting import ELEMENTS
from spacy_ws.stages.kana.fitting import Example, fit_spans, fit_words
from spacy_ws.stages.lexicon.packing import Packer
from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.stages.senses import fitting as senses

_READINGS = {
    "助詞": "の を が お 、",
    "名詞": "方:ホウ 駅:エキ 母:ハハ 保険:ホケン 会社:カイシャ 興味:キョウミ 年度:ネンド",
    "接尾辞": "本:ホン 日:ヒ 月:ツキ さん",
    "数詞": "三:サン 百:ヒャク 1",
    "連体詞": "あの",
    "形容詞": "深い:フカイ",
    "動詞": "走る:ハシル 走っ:ハシッ 見:ミ よん",
    "助動詞": "ない た",
}
_LEMMAS = {"走っ": "走る", "見": "見る", "よん": "よむ"}
# Each word's tag, lemma and reading.
WORDS = {
    word: (tag, _LEMMAS.get(word, word), reading)
    for tag, entries in _READINGS.items()
    for word, _, reading in (entry.partition(":") for entry in entries.split())
}
HOMOGRAPHS = {"方": Homograph({"ホウ": 1, "カタ": 2}), "日": Homograph({"ニチ": 1, "ビ": 2})}
PHRASES = {
    "保険会社": [Phrase(["ホ", "ケン", "ガイ", "シャ"], 1)],
    "お母さん": [Phrase(["オ", "カア", "サ", "ン"], 1)],
    "興味深": [Phrase(["キョウ", "ミ", "ブカ"], 2, is_stem=True)],
    "三日": [Phrase(["ミ", "カ"], 3), Phrase(["サン", "ジツ"], 3)],
}
KANJI = {"鬻": ["イク"], "食": ["ショク", "タ"], "物": ["ブツ", "モノ"]}
FORMS = [
    ("走る", "動詞", "走る", "五段-ラ行;終止形-一般"),
    ("走る", "動詞", "走る", "五段-ラ行;連体形-一般"),
    ("走っ", "動詞", "走る", "五段-ラ行;連用形-促音便"),
    ("見", "動詞", "見る", "上一段-マ行;未然形-一般"),
    ("見", "動詞", "見る", "上一段-マ行;連用形-一般"),
    ("深い", "形容詞", "深い", "形容詞;終止形-一般"),
]
CLASSES = ["動詞", "形容詞"]


@cache
def tagger():
    """It is fine, and has a grouping."""
    rng, corpus = random.Random(0), []
    for _ in range(150):
        words = rng.choices(list(WORDS), k=8)
        tags, lemmas, readings = zip(*map(WORDS.get, words), strict=True)
        lemmas = [rng.choice([one, "よぶ"]) if one == "よむ" else one for one in lemmas]
        pos = ["VERB" if tag == "動詞" else "X" for tag in tags]
        row = {"words": words, "tags": tags, "pos": pos, "lemmas": lemmas, "readings": readings}
        corpus.append(row)
    model = spacy_ws.train("lm", [row["words"] for row in corpus], order=1, language="ja")
    model = spacy_ws.train("tagger", corpus[:60], base=model)
    coarse = spacy_ws.train("grouping", base=model, dictionaries=[["保険会社", "1本", "興味深い"]])
    return in_grain(coarse, False)


def lemmas_of(word):
    return [one.lemma for one in Packer(model_of(tagger()).get(LexiconSection)).get(word).analyses]


@cache
def tables():
    styles = [style for style in counters.styles() if style.text in f"{ELEMENTS}本日月年~カ"]
    section = build(Readings(styles, ["電話"], KANJI, HOMOGRAPHS, PHRASES), 1 << 10)
    return with_marks(section, model_of(tagger()).get(LexiconSection), 64)


@cache
def model():
    spoken = {
        "あの方が": "ア ノ カタ ガ",
        "駅の方を": "エキ ノ ホウ ヲ",
        "保険会社の": "ホ ケン ガイ シャ ノ",
        "お母さんが": "オ カア サ ン ガ",
        "興味深い": "キョウ ミ ブカ イ",
        "三月1日の": "サン ガツ ツイ タチ ノ",
        "の1日を": "ノ イチ ニチ ヲ",
        "三百の三日": "サン ビャク ノ ミッ カ",
    }
    examples = [Example(text, sounds.split(), 5) for text, sounds in spoken.items()]
    kana = fit_spans(tagger(), fit_words(tagger(), tables(), examples), examples)
    inflected = [
        inflection.Example("走る母が走る", {0: FORMS[1][3], 4: FORMS[0][3]}),
        inflection.Example("見ない、見た", {0: FORMS[3][3], 4: FORMS[4][3]}),
    ]
    forms = inflection.build({inflection.Form(*form): 1 for form in FORMS}, CLASSES, 1 << 10)
    ranks = {lemma: rank for rank, lemma in enumerate(lemmas_of("よん"))}
    verbs = [
        senses.Example(f"{noun}をよんた", 2, [ranks[lemma]], 9)
        for noun, lemma in [("本", "よむ"), ("母", "よぶ")]
    ]
    of_verbs = senses.fit(tagger(), senses.build({"よん": [0, 1]}, 1 << 10), verbs)
    return with_sections(tagger(), of_verbs, kana, inflection.fit(tagger(), forms, inflected * 5))
