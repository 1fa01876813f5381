"""Neither a bad row nor another column changes what a list's words are."""

import json

import pytest

import spacy_ws

WORDS = ["雪松茶室", "海鷗書店", "松果路", "白鷺橋"]
SOUNDS = ["syut3 cung4 caa4 sat1", "hoi2 au1 syu1 dim3", "cung4 gwo2 lou6", "baak6 lou6 kiu4"]
PINYIN = ["xuě sōng chá shì", "hǎi ōu shū diàn", "sōng guǒ lù", "bái lù qiáo"]
KINDS = ["商店", "商店", "地名", "地名"]
LONG = "長" * 300


def rows(line):
    columns = zip(WORDS, SOUNDS, PINYIN, KINDS, strict=True)
    return "".join(line.format(w=w, j=j, p=p, k=k) + "\n" for w, j, p, k in columns)


def words_of(path):
    return [one if isinstance(one, str) else one["word"] for one in spacy_ws.load_words(path)]


@pytest.mark.parametrize(
    ("name", "content", "place"),
    [
        ("a.txt", rows("{w}") + LONG, "line 5"),
        ("a.txt", rows("{w} 5 n") + f"{LONG} 5 n", "line 5"),
        ("a.tsv", f"{LONG}\t1\n" + rows("{w}\t5"), "line 1"),
        ("a.csv", "word,count\n,3\n" + rows("{w},5"), "line 2"),
        ("a.csv", rows("{w},1,1,500,名詞,一般") + ",1,1,500,名詞,一般", "line 5"),
        ("a.jsonl", rows('{{"word": "{w}"}}') + '{"word": ""}', "line 5"),
        ("a.json", json.dumps([*WORDS, " "]), "entry 5"),
        ("a.json", json.dumps([*WORDS, LONG], indent=0, ensure_ascii=False), "line 6"),
    ],
)
def test_one_bad_row_is_left_out(write, caplog, name, content, place):
    assert words_of(write(name, content)) == WORDS
    assert f"{name}, {place}: " in caplog.text
    assert "leaving it out" in caplog.text


def test_a_list_of_mostly_bad_rows_is_refused(write):
    with pytest.raises(spacy_ws.InputError, match="line 2: the word's column is empty"):
        spacy_ws.load_words(write("a.csv", "word,count\n,1\n,2\n猫,3\n"))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", "#\tmade last May\n" + rows("{w}")),
        ("a.tsv", "#\tword\tcount\n" + rows("{w}\t5")),
        ("a.tsv", "#\tnote\tword\n" + rows("1\t{j} 音\t{w}")),
        ("a.csv", "category,char,jyutping\n" + rows("{k},{w},{j}")),
        ("a.csv", "Group,Shop name\n" + rows("{k},{w}")),
        ("a.csv", rows("{k},{w}")),
        ("a.tsv", rows("shop\t{w}\t5")),
        ("a.tsv", rows("{w}\t{k}")),
        ("a.tsv", rows("{j}\t{w}")),
        ("a.tsv", rows("{w}\t{j}\t5")),
        ("a.txt", rows("{w} {j}")),
        ("a.txt", rows("{w} {j} 5")),
        ("a.txt", "# mine\n" + rows("{w}: {p}  # checked")),
        ("a.json", json.dumps({word: {"term": "x", "count": 2} for word in WORDS})),
    ],
)
def test_other_columns_do_not_change_the_words(write, name, content):
    words = spacy_ws.load_words(write(name, content))
    assert words_of(write(name, content)) == WORDS
    for model in ("zh", "yue"):
        assert WORDS[0] in spacy_ws.load(model).with_words(words).segment(f"去{WORDS[0]}")


@pytest.mark.parametrize("value", ["tem1", ["tem1"], 3])
@pytest.mark.parametrize("key", ["term", "words", "詞"])
def test_a_key_may_look_like_a_columns_name(write, key, value):
    content = json.dumps(dict.fromkeys([key, *WORDS], value))
    assert words_of(write("a.json", content)) == [key, *WORDS]


def test_a_first_word_may_look_like_a_columns_name(write):
    assert words_of(write("a.tsv", "詞\tci4\n" + rows("{w}\t{j}"))) == ["詞", *WORDS]


@pytest.mark.parametrize("labels", ["xíng háng hàng", "なま せい しょう", "名詞 動詞 接頭辞"])
def test_a_word_may_repeat_beside_its_labels(write, labels):
    assert words_of(write("a.tsv", "".join(f"生\t{one}\n" for one in labels.split()))) == ["生"]


def test_a_models_name_is_no_reading(write):
    assert words_of(write("a.txt", "小米 mi6\n华为 mate5\n")) == ["小米 mi6", "华为 mate5"]
