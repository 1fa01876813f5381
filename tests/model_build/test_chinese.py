"""The parts of the Chinese recipe that decide what the model learns."""

import lzma
import random
import re

import pytest

from model_build.encoder.labels import encoder_lines
from model_build.label import LABEL_MARK, SlowTeacher, label_with
from model_build.marked import Slot, as_sentence, slots_of
from model_build.privacy import Screen
from model_build.recipe import Folders
from model_build.zh import passages, pinyin_lists, taught
from model_build.zh.addresses import addresses
from model_build.zh.encoder import in_our_conventions
from model_build.zh.fine import Judge, own_overlaps
from model_build.zh.people import People, people_in
from model_build.zh.pinyin import _own_examples, _taught
from model_build.zh.pinyin_swaps import swapped
from model_build.zh.pinyin_templates import from_templates
from model_build.zh.terms import SETTLED_TEXTS, terms
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.stages.names.fitting import Marked


@pytest.fixture
def write_data(write):
    return lambda name, text: write(f"data/zh/{name}.xz", lzma.compress(text.encode()))


@pytest.fixture
def labelled(write_data, tmp_path):
    def labelled(wapic, encoder, public):
        """The encoder's words are word/sureness/name/pos."""
        write_data("raw/chat.txt", wapic.replace(" ", "") + "\n")
        folders = Folders(tmp_path / "data", tmp_path / "zh")
        said = {"wapic": wapic, "encoder": encoder.replace("/", LABEL_MARK)}
        label_with(folders, {name: lambda _, s=words: s.split() for name, words in said.items()})
        (line,) = encoder_lines(Screen(folders, "wapic", public.split()), "chat")
        return line

    return labelled


def test_a_name_that_only_the_encoder_finds_stays_out_of_the_vocabulary(labelled):
    line = labelled("问 苏 晴 岚", "问/99/O/VERB 苏/99/PER/PROPN 晴岚/99/PER/PROPN", "")
    assert people_in(line) == [(1, 4)]
    assert line.tagged().words == ("问", "苏")
    assert "晴岚" not in Judge([], ["晴岚"], ()).sentence(line, is_like_gsd=False).words


@pytest.mark.parametrize(
    ("wapic", "encoder", "sureness", "words", "unknown"),
    [
        ("图书馆", "图书 馆", 99, "图书 馆", ()),
        ("5 kg", "5kg", 99, "5 kg", ()),
        ("看 花", "看花", 99, "看 花", ()),
        ("研究 生命", "研究生 命", 99, "研究生 命", ()),
        ("研究 生命", "研究生 命", 60, "研究 生命", ()),
        ("五颜六色", "五颜六 色", 99, "五颜六 色", (3,)),
    ],
)
def test_who_is_right_outside_wikipedia(labelled, wapic, encoder, sureness, words, unknown):
    known = "图书馆 图书 馆 看 花 研究 研究生 生命 命 五颜六色 色 kg"
    line = labelled(wapic, " ".join(f"{word}/{sureness}/O/X" for word in encoder.split()), known)
    sentence = Judge([], known.split(), ()).sentence(line, is_like_gsd=False)
    assert (" ".join(sentence.words), sentence.unknown) == (words, unknown)


def test_doubtful_passages_come_first_and_meet_wapics_words(write_data, tmp_path, monkeypatch):
    easy, hard = "今天我们在北京参加了一个重要的会议，", "那 只 鹪鹩 啁啾着 蹿 进 蓼蓝 丛"
    text = easy + hard.replace(" ", "")
    write_data("raw/fiction.txt", f"{easy}\n{text}\n")
    write_data("words/wordfreq.tsv", "会议\t5000\n")
    folders = Folders(tmp_path / "data", tmp_path / "zh")
    assert passages.passage_texts(folders) == [hard.replace(" ", ""), easy]
    monkeypatch.setattr(passages, "MOST_CHARACTERS", len(easy))
    assert passages.first_passages(folders) == [("fiction", 1, len(easy), len(text))]

    class Encoder(SlowTeacher):
        passages = staticmethod(passages.passage_texts)

        def label_all(self, texts):
            return [[LABEL_MARK.join([word, "99", "O", "X"]) for word in hard.split()]] * len(texts)

    # Words of four characters, one of which crosses the passage's edge.
    label_with(folders, {"wapic": lambda line: re.findall(".{1,4}", line), "encoder": Encoder()})
    monkeypatch.setattr(taught, "screen_of", lambda folders: Screen(folders, "wapic", []))
    (line,) = taught.lines_of(folders)["fiction"]
    assert line.tagged().words == tuple(hard.split())
    assert sorted(line.other) == [0, 2, 6, 10, 12]


def test_each_of_our_own_overlaps_labels_a_gap():
    assert all(len(one.words) > len(one.unknown) + 1 for one in own_overlaps())


def test_new_terms_are_listed_strings_with_a_fragment(write_data, tmp_path):
    counts = {"好": 5e6, "朋友": 4e5, "心脏": 2e4, "手术": 4e4, "瑜伽": 5e3, "垫": 5e3}
    write_data("words/wordfreq.tsv", "".join(f"{word}\t{n:.0f}\n" for word, n in counts.items()))
    write_data("words/wikipedia-titles.tsv", "好朋友\n心脏手术\n瑜伽墊\n瑜伽课\n朋友\n")
    write_data("words/thuocl.tsv", "心脏手术\t9\tmedical\n瑜伽路\t9\tdiming\n")
    write_data("words/brands.tsv", "瑜伽猫\tcafe\n")
    for name in SETTLED_TEXTS:
        write_data(f"raw/{name}.txt", "这是瑜伽课\n")
    assert terms(tmp_path / "data") == ["瑜伽垫", "瑜伽猫"]


def test_linking_adverbs_and_particles_leave_gsds_tags_in_both_scripts():
    words = "但 也 還 看 的".split()
    sentence = Sentence.from_words(words, pos=["SCONJ", "SCONJ", "SCONJ", "VERB", "SCONJ"])
    assert in_our_conventions(sentence).pos == ("SCONJ", "ADV", "ADV", "VERB", "PART")


def test_made_up_names_stand_where_real_ones_stood(write, write_data, tmp_path):
    write_data("words/surnames.tsv", "欧阳\t9\n")
    write_data("words/wikipedia-titles.tsv", "劉若蘭\n陈明\n李家村\n图书馆\n")
    write("data/zh/name-pairs.tsv", "約翰\tjohn\n")
    people, rng = People(tmp_path / "data"), random.Random(0)
    made = {"".join(people.made_up(rng)) for _ in range(300)}
    assert made == {"欧阳若兰", "欧阳明", "欧阳兰", "约翰", "约翰·约翰", "约翰约翰"}
    slots = slots_of([Marked("请 问张三和李四吧", [(3, 5), (6, 8)])])
    assert slots == [Slot("问", "和"), Slot("和", "吧")]
    sentence = as_sentence(Slot("请问", "来了"), ["欧阳", "明"])
    assert (sentence.text, sentence.unknown) == ("请问欧阳明来了", (1, 6))


@pytest.mark.parametrize(
    ("is_coarse", "words"), [(False, "青禾 县 白石 镇"), (True, "青禾县 白石镇")]
)
def test_addresses(write_data, tmp_path, is_coarse, words):
    levels = "东山省\tprovince\n云江市\tprefecture\n青禾县\tcounty\n白石镇\ttownship\n"
    write_data("words/places.tsv", levels)
    assert words in {" ".join(s.words) for s in addresses(tmp_path / "data", 200, is_coarse)}


def test_lists_of_pinyin_are_merged_without_sandhi(write, write_data, tmp_path):
    entries = [
        "同行 同行 [tong2 xing2]",
        "同行 同行 [tong2 hang2]",
        "花兒 花儿 [hua1 r5]",
        "A片 A片 [A pian4]",
    ]
    write("data/zh/cedict.txt", "".join(f"{entry} /gloss/\n" for entry in entries))
    write_data("pinyin/phrases.tsv", "同行\ttong2 hang2\tx\n一行\tyi4 hang2\tx\n")
    write_data("pinyin/characters.tsv", "行\txing2\txing2\t\txing2:69 xing5:9\n")
    phrases = pinyin_lists.phrases(tmp_path / "data")
    said = [" ".join(phrases.get(word, ())) for word in ("同行", "一行", "花儿", "A片")]
    assert said == ["tong2 hang2", "yi1 hang2", "hua1 er2", ""]
    assert pinyin_lists.characters(tmp_path / "data")["行"] == {"xing2": 1, "hang2": 0, "xing5": 0}


def test_a_lone_character_is_read_by_its_tag_unless_a_phrase_disagrees():
    words, pos = "还 钱 不 得 了 银行".split(), "VERB NOUN ADV VERB PART NOUN".split()
    phrases = {"不得了": ("bu4", "de2", "liao3"), "银行": ("yin2", "hang2")}
    (example,) = _taught([Sentence.from_words(words, pos=pos)], phrases)
    assert example.syllables == {0: "huan2", 3: "de2", 5: "yin2", 6: "hang2"}


def test_our_own_polyphones_are_readings_that_the_lists_have(data):
    characters = pinyin_lists.characters(data)
    marked = [(one.text[at], said) for one in _own_examples() for at, said in one.syllables.items()]
    assert len(marked) > 500
    assert [pair for pair in marked if pair[1] not in characters[pair[0]]] == []


def test_templates_are_filled_in_with_readings_that_the_lists_have(data):
    characters = pinyin_lists.characters(data)
    slots = "surname wordlike given long_given place adverbial".split()
    examples = list(from_templates(dict.fromkeys(slots, ("王",))))
    assert [one.text for one in examples if re.search("[a-z<>{|}]", one.text)] == []
    marked = {(one.text[at], said) for one in examples for at, said in one.syllables.items()}
    assert {pair for pair in marked if pair[1] not in characters[pair[0]]} == set()


def test_polyphones_take_the_place_of_words_and_of_surnames():
    sentence = Sentence.from_words(
        "王 先生 归还 一 张".split(), pos="PROPN X VERB NUM NOUN".split()
    )
    made = swapped([sentence], [pinyin_lists.Listing("尉迟", ("yu4", "chi2"))])
    assert [(one.text, one.syllables) for one in made] == [
        ("尉迟先生归还一张", {0: "yu4", 1: "chi2"}),
        ("王先生还一张", {3: "huan2"}),
    ]
