"""Small generated corpora, and text that is hard to handle."""

import random

from hypothesis import strategies as st

NOUNS = "学校 先生 電車 図書館 公園 猫 犬 山 天気 料理 テレビ カメラ ガイド 新聞 友達 音楽".split()
PARTICLES = "が を に と は から".split()
VERBS = "見る 行く 作る 話す 好き 食べる".split()


def sentences(count, seed=0):
    rng = random.Random(seed)
    result = []
    for _ in range(count):
        words = []
        for _ in range(rng.randint(1, 3)):
            words += [*rng.sample(NOUNS, rng.choice([1, 1, 2])), rng.choice(PARTICLES)]
        result.append([*words, rng.choice(VERBS), "。"])
    return result


THAI = "แมว กิน ปลา หมา นอน บ้าน เด็ก อ่าน หนังสือ".split()
WORDS_OF = {
    "km": "ឆ្មា ស៊ី ត្រី ឆ្កែ ដេក ផ្ទះ ក្មេង អាន សៀវភៅ ស្តាប់".split(),
    "my": "ကြောင် စား ငါး ခွေး အိပ် အိမ် ကလေး ဖတ် စာအုပ် နှင့်".split(),
    "lo": "ແມວ ກິນ ປາ ໝາ ນອນ ເຮືອນ ເດັກ ອ່ານ ປຶ້ມ ນ້ຳ".split(),
    "bo": "ཁྱི་ ཟ་ ཤ་ ཞི་མི་ ཉལ་ ཁང་པ་ ཕྲུ་གུ་ ཀློག་ དཔེ་ཆ་".split(),
    "yue": "佢哋 睇 電視 唔 鍾意 食 嘢 喺 屋企 咗".split(),
}


def in_words(words, count, seed=0):
    """Sentences of those words, in any order."""
    rng = random.Random(seed)
    return [rng.choices(words, k=rng.randint(3, 8)) for _ in range(count)]


def tag(word):
    return "N" if word in NOUNS else "P" if word in PARTICLES else "V" if word in VERBS else "S"


def labelled(words):
    """A verb's lemma is its stem, and one verb has a reading."""
    return {
        "words": words,
        "tags": list(map(tag, words)),
        "lemmas": [word[:-1] if word in VERBS else word for word in words],
        "readings": ["ミル" * (word == "見る") for word in words],
    }


def lines(corpus):
    return "".join(" ".join(words) + "\n" for words in corpus)


PIECES = [
    *NOUNS,
    *PARTICLES,
    *" \t\n\r\u3000\u00a0\x00\x1c\x85ab1２.,@:/ｶﾞパ㍿…𠮷\ud800\u200d\u0301\u3099\ufe0f\U000e0100",
    *"👩🔬🏽🇸🇬\u0600\u1100\u1161\u11a8각क्षกั้ำ្ក",
    "http://",
    "www.",
    "a.bc",
]
awkward_text = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=25).map("".join)
storable_text = awkward_text.map(lambda text: text.encode(errors="replace").decode())


SYLLABLES = {
    **dict(zip("カキクケコ", ["ka", "ki", "ku", "ke", "co"], strict=True)),
    **dict(zip("ラリルレロ", ["ra", "li", "l", "re", "lo"], strict=True)),
    **{"シャ": "sha", "ター": "ter", "ン": "n"},
}


def loanwords(count, seed=0):
    """Made-up Katakana words, each with its made-up English origin."""
    rng, words = random.Random(seed), {}
    while len(words) < count:
        syllables = rng.choices(list(SYLLABLES), k=rng.randint(3, 5))
        words["".join(syllables)] = "".join(map(SYLLABLES.get, syllables))
    return words
