"""Sentences: the rules, their promises, and the Thai scorer against its plain statement."""

import math
import pickle
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from benchmarks.sentences import boundary_f1, documents
from spacy_ws.methods.classes import METHODS
from spacy_ws.outputs.sentences.spaces import CELL_COUNT, PLACED_CELLS, cells_of_spaces
from spacy_ws.support.bundled import bundled_table
from tests.conftest import toy_model

# A bar stands where a sentence ends.
MARKED = {
    "marks": [
        "猫だ。|犬だ！|鳥か？|そうだ",
        "真的吗？！|太好了。。。|走吧",
        "本稿の目的を述べる．|次に手法を示す．",
        "ｿｳﾃﾞｽ｡|ﾊｲ｡",
        "ខ្ញុំទៅផ្សារ។| គាត់នៅផ្ទះ៕| ចប់",
        "ကျွန်တော် သွားမယ်။| သူ လာတယ်။",
        "ຂ້ອຍໄປຕະຫຼາດ.| ລາວຢູ່ເຮືອນ.",
        "ང་ཁྲོམ་ལ་འགྲོ། །|ཁོ་ནང་དུ་འདུག| ཞོགས་པ་བདེ་ལེགས།",
        "ཇ་དང་། འོ་མ་ཉོས་ནས། ནང་ལ་ལོག་སོང་།| ཡག་པོ་རེད།",
    ],
    "quotes": [
        "彼は「雨だ。傘がいる。」と言った。|私は笑った。",
        "「行こう。今すぐ。」|「いやだ。」|そして帰った。",
        "「本当？」って聞いた。|「嘘！」|とても驚いた。",
        "他说：“下雨了。带伞吧。”|我没听。",
        "“别走！”她喊道。|他走了。",
        "他喊着“救命！”跑了出去。",
        "这是草稿（未完成。请勿转发。）的一部分。|明白",
        "詳細は後述する。|（図は省く。）|次に進む。",
        "『「外だ。中だ。」と書く。』|以上。",
        'She said "Go. Now."| He left.',
        "“ကောင်းတယ်။” ဟု ပြောသည်။| ပြီးပြီ။",
    ],
    "unclosed": [
        "「始まった。|続いた。|終わった。",
        "他说“好。|我说“不好。不行。”|完了。",
        "（あ。|い。|「う。え。」と書く。",
        "「行く。|\n来る。」|終わり。",
    ],
    "ellipses": [
        "それは……違うと思う。|でも",
        "我……我不知道。|算了",
        "Wait... what is it?| Nothing...| Go on.",
    ],
    "numbers and addresses": [
        "円周率は3.14だ。|版は1.2.3だ。",
        "1. 准备材料。|2. 开始加热。",
        "၁။ ဆန် ဝယ်ပါ။| ၂။ ရေ ထည့်ပါ။",
        "见https://example.com/a?b=1&c=2。|写信到a.b@example.org。",
        "打开setup.py和README.md。|好了",
        "他住在12 Main St. Apt. 4。|很近",
    ],
    "abbreviations": [
        "Dr. Tanaka met J. R. Smith in the U.S. last week.| It rained.",
        "Mr.ビーンを見た。|No. 5が好き。",
        "ດຣ. ສົມພອນ ມາຮອດແລ້ວ.| ທຸກຄົນດີໃຈ.",
        "មានចេក ស្វាយ ។ល។ នៅទីនេះ។| អរគុណ។",
        "ปี พ.ศ. 2567",
        "He came at 5 p.m.| It was late.| So am I.| You are not.",
        "See http://a.com/x.| Next one.| It's the '90s.| The cats' too.",
        "Yahoo!ニュースを読む。|モーニング娘。の新曲だ。",
        "约翰．史密斯来了。",
    ],
    "Latin in between": ["他说完了。|This is fine.| It works!|我们继续。", "I like it.|我也喜欢。"],
    "chat": [
        "おはよう|\n今日は寒いね|\r\n\r\nまたあとで",
        "楽しかったです😊|また行きましょう",
        "行ってきたよw|すごい人だった(笑)|疲れた",
        "最高！🎉|次も頑張る",
        "ありがとうございます| 明日送ります",
        "你吃饭了吗| 我还没吃",
        "私は🍣が好き",
        "hello there.| how are you?| fine",
        "快点！|等等我.|今天天气很好.|我们去公园.",
        "他发布了 iPhone 的新款",
    ],
}


@pytest.mark.parametrize("marked", [one for kind in MARKED.values() for one in kind])
def test_rules(marked):
    expected = [part.strip() for part in marked.split("|")]
    assert toy_model("auto").sentences(marked.replace("|", "")) == expected


def test_thai_is_cut_at_some_of_its_spaces_by_any_model():
    first = "เมื่อวานนี้ฉันไปตลาดกับแม่และซื้อผลไม้มา 3 กิโลกรัม"
    second = "อย่างไรก็ตาม วันนี้ฝนตกหนักจนเราออกจากบ้านไม่ได้"
    for name in ("th", "auto", "lm"):
        assert toy_model(name).sentences(f"{first} {second}") == [first, second]


@pytest.mark.parametrize("word", ["นอกจากนี้", "ทั้งนี้", "ก่อนหน้านี้"])
def test_a_thai_connective_is_no_sentence(word):
    text = f"{word} เขายังบอกว่าวันนี้ฝนตกหนักจนเราออกจากบ้านไม่ได้"
    assert toy_model("th").sentences(text) == [text]


def test_a_long_speech_is_cut_unless_a_clause_holds_it():
    speech = "「" + "今日はとても良い天気でした。" * 6 + "」"
    assert len(toy_model("ja").sentences(speech)) == 6
    assert len(toy_model("ja").sentences(speech + "と言った。")) == 1


def test_a_users_word_keeps_its_mark():
    text = "けいおん!大好き。猫。犬だ。"
    for name in ("ja", "auto"):
        assert len(toy_model(name).sentences(text)) == 4
        own = toy_model(name).with_words(["けいおん!", "猫。犬"])
        assert own.sentences(text) == ["けいおん!大好き。", "猫。犬だ。"]
        assert len(own.sentences("好きなのはけいおん!。次はU.S.A.。すごい！！猫。")) == 4
        for force in (True, False):
            own = toy_model(name).with_words(["Hey. Jude"], force=force)
            assert own.sentences("歌は Hey. Jude だ。") == ["歌は Hey. Jude だ。"]


def test_an_answer_may_hold_a_space_too():
    text = "歌は Hey. Jude だ。"
    for name in ("ja", "auto"):
        own = spacy_ws.learn([text], name, answers={"Hey. Jude": True}).segmenter
        assert own.sentences(text) == [text]


PIECES = [
    *"猫だと说。！？.「」“”\"'()…w \n\u200b\u0301😊។။།aA1",
    "です",
    "ไป",
    "ແມວ",
    "Mr",
    "(笑)",
    "\ud800",
]


@pytest.mark.parametrize("name", ["auto", "auto-coarse", "zh-precise", "bo", *METHODS])
@given(text=st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_sentences_cover_the_text_and_cut_no_word(name, text):
    segmenter = toy_model(name)
    found = segmenter.sentences(text, offsets=True)
    assert [one for one, _, _ in found] == segmenter.sentences(text)
    assert all(one == text[start:end] == one.strip() != "" for one, start, end in found)
    assert "".join("".join(one.split()) for one, _, _ in found) == "".join(text.split())
    assert all(len(one.splitlines()) == 1 for one, _, _ in found)
    edges = [edge for _, start, end in found for edge in (start, end)]
    assert edges == sorted(edges)
    assert not any(start < edge < end for start, end in segmenter.spans(text) for edge in edges)


@pytest.mark.parametrize(
    ("piece", "count"), [("「", 1), ("(あ。", 10**6), ("!", 1), ("。 ", 1), ('"', 1), ("あw", 1)]
)
def test_a_million_of_anything(piece, count):
    """Quadratic time would never end."""
    assert len(toy_model("ja").sentences(piece * 10**6)) == count


def test_a_copy_works_and_wrong_types_are_refused():
    segmenter = toy_model("lm")
    assert pickle.loads(pickle.dumps(segmenter)).sentences("あ。い。") == segmenter.sentences(
        "あ。い。"
    )
    with pytest.raises(TypeError, match="str"):
        segmenter.sentences(b"bytes")


def mixed(*values):
    state = 1
    for value in values:
        state = (state ^ value) * 0x9E3779B97F4A7C15 % 2**64
    return state >> 32


def plain_cells(before, after, sentence_size):
    """For the text on the two sides of a space."""

    def gram(text, size):
        hashed = 0
        for character in text.ljust(size, "\0")[:size]:
            hashed = mixed(hashed, ord(character))
        return hashed

    def band(size):
        return int(math.log2((min(size, 180) + 1) ** 2))

    sides = [
        re.sub("[A-Z]", "A", re.sub("[a-z]", "a", re.sub(r"\d", "0", text)))
        for text in (before[::-1], after)
    ]
    phrases = [text.split(" ")[0] for text in sides]
    placed = [
        (7, ord(sides[0][0]), ord(sides[1][0]), 0),
        (8, gram(sides[0], 3), gram(sides[1], 3), 0),
        (9, band(len(phrases[0])) // 2, band(len(phrases[1])) // 2, 0),
        (10, band(min(len(after), 60)), 0, 0),
        (11, band(sentence_size), 0, 0),
        (12, 0, 0, 0),
        *((3, gram(sides[1][len(phrases[1]) + 1 :], size), 0, 0) for size in (2, 4, 6)),
    ]
    bags = []
    for side, (text, phrase) in enumerate(zip(sides, phrases, strict=True)):
        placed += [(0, side, gram(text, size), 0) for size in (1, 2, 3, 4, 5, 6, 8, 10, 12)]
        placed += [(1, side, gram(text, size), band(len(phrase)) // 3) for size in (3, 5)]
        placed += [(2, side, gram(phrase[-n:], min(n, len(phrase))), n) for n in (2, 4, 6)]
        placed += [(4, side, band(len(phrase)), 0)]
        bags += [
            (5 + side, *map(ord, text[at : at + 3])) for at in range(1, min(len(text), 24) - 2)
        ]
    return [mixed(*one) % PLACED_CELLS for one in placed] + [
        PLACED_CELLS + mixed(*one) % (CELL_COUNT - PLACED_CELLS) for one in bags
    ]


THAI = "เขา ไป ตลาด แล้ว ครับ แต่ วันนี้ ฝนตก อย่างไรก็ตาม 12ก Abก".split()
phrases = st.lists(st.sampled_from(THAI), min_size=1, max_size=8).map("".join)


@given(st.lists(phrases, min_size=1, max_size=8))
def test_the_thai_scorer_against_its_plain_statement(parts):
    weights, text = np.array(bundled_table("th-sentences.bin"), int), " ".join(parts)
    since, starts, expected = 0, [0], []
    for space in re.finditer(" ", text):
        cells = plain_cells(text[: space.start()], text[space.end() :], space.start() - since)
        expected.append((space.end(), sorted(cells)))
        if weights[cells].sum() > 0:
            since = space.start()
            starts.append(space.end())
    assert [(at, sorted(cells)) for at, cells in cells_of_spaces(text, starts)] == expected
    assert [start for _, start, _ in toy_model("th").sentences(text, offsets=True)] == starts


@pytest.mark.parametrize(
    ("name", "least"),
    [
        *[("ja/ntrex", 89), ("ja/wac", 99.5), ("zh/ntrex-cn", 93), ("zh/ntrex-tw", 94.5)],
        *[("yue/ntrex", 94), ("km/ntrex", 98), ("lo/ntrex", 96.5), ("my/ntrex", 90)],
        *[("bo/ntrex", 91), ("th/ntrex", 61)],
    ],
)
def test_accuracy(data, name, least):
    assert boundary_f1(spacy_ws.load("auto").sentences, documents(data, name, "dev")) >= least
