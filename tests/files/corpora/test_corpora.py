import json
import shutil

import datasets
import pytest
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

import spacy_ws
from spacy_ws import InputError
from spacy_ws.files.corpora.corpus import Corpus
from tests import toy

WORDS = ["1/2", "の", "猫"]


@pytest.fixture(autouse=True)
def own_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setattr(datasets.config, "HF_DATASETS_CACHE", tmp_path_factory.mktemp("cache"))


def token(number, form, misc="SpaceAfter=No", tag="_"):
    return f"{number}\t{form}\t_\t{tag}\t_\t_\t_\t_\t_\t{misc}\n"


@pytest.mark.parametrize(
    ("name", "corpus_format", "content", "tags"),
    [
        ("a.txt", None, "\n 1/2\tの　 猫 \n\n", None),
        ("a.POS", None, "1/2/m  の/p 猫/n", ["m", "p", "n"]),
        ("a.txt", "kytea", "1\\/2/m/x の/p/ノ 猫/n/ネコ", ["m", "p", "n"]),
        ("a.txt", "pipe", "1/2|の|猫|", None),
        ("a.part", None, "1-\\/-2/名詞|の|猫", None),
        ("a.jsonl", None, '{"words": ["1/2", "の", "猫"]}\n', None),
        ("a.jsonl", None, '["1/2", "の", "猫"]\n', None),
        (
            "a.conllu",
            None,
            "".join(token(i, w, tag="X") for i, w in enumerate(WORDS, 1)),
            ["X"] * 3,
        ),
    ],
)
@pytest.mark.parametrize("streaming", [False, True])
def test_formats(write, name, corpus_format, content, tags, streaming):
    path = write(name, content)
    (row,) = spacy_ws.load_corpus(path, corpus_format=corpus_format, streaming=streaming)
    assert (row["text"], row["words"], row.get("tags")) == ("1/2の猫", WORDS, tags)


KNP = """# S-ID:1
* 1D
+ 1D <体言>
学校 がっこう 学校 名詞 6 普通名詞 1 * 0 * 0 "代表表記:学校/がっこう"
@ 学校 がっこ 学校 名詞 6 普通名詞 1 * 0 * 0 NIL
へ へ へ 助詞 9 格助詞 1 * 0 * 0 NIL
EOS
* * * 特殊 1 記号 5 * 0 * 0 NIL
猫 ねこ * 名詞 普通名詞 * *
EOS
"""


@pytest.mark.parametrize(
    ("title", "content", "first_tag"),
    [
        ("character-per-line labels", "学\tB\n校\tE\nへ\tS\n\n*\tS\n猫\tS\n", None),
        ("character-per-line labels", "学 x B-n\n校 y I-n\nへ z B-p\n\n* x B-w\n猫 x B-n", "n"),
        ("character-per-line labels", "学 B\n校 I\nへ O\n\n\n* O\n猫 O\n", None),
        ("character-per-line labels", "学/b 校/e へ/s\n*/s 猫/s\n", None),
        ("MeCab's output", "* 0 1D\n学校\tn,a\nへ\tp,*\nEOS\n*\tw,*\n猫\tn,a\nEOS\n", "n-a"),
        ("KNP or JUMAN", KNP, "名詞-普通名詞"),
        ("one word a line", "学校\nへ\n\n*\n猫\n", None),
        ("one word a line", "学校\tNN\nへ\tP\n\n*\tPU\n猫\tNN\n", "NN"),
        ("word_TAG", "学校_NN へ_P\n*_PU 猫_NN\n", "NN"),
        ("word_TAG", "学校#NN へ#P\n*#PU 猫#NN\n", "NN"),
        ("word/TAG", "20010203-04-005-006/m [学校{xue2xiao4}/n へ/p]nt\n[*/w 猫/n]/nz\n", "n"),
        ("words separated by |", "<NE>学校</NE>|へ|\n<AB>*</AB>|猫|\n", None),
        ("words that end in /", "学校/ へ\n*/ 猫/\n", None),
        ("one word a line", "学校 B-ORG\nへ O\n\n* O\n猫 O\n", None),
        ("partial annotation", "学-校|へ\n*|猫\n", None),
        ("JSON Lines", '{"words": ["学校", "へ"]}\n["*", "猫"]\n', None),
        ("JSON", '[\n {"words": ["学校", "へ"]},\n ["*", "猫"]\n]', None),
        (
            "CoNLL-U",
            token(1, "学校", tag="X") + token(2, "へ") + token(1, "*") + token(2, "猫"),
            "X",
        ),
    ],
)
def test_formats_are_recognised_and_announced(cli, write, title, content, first_tag):
    path = write("a.txt", content)
    rows = list(spacy_ws.load_corpus(path))
    assert [row["words"] for row in rows] == [["学校", "へ"], ["*", "猫"]]
    assert (rows[0].get("tags") or [None])[0] == first_tag
    result = cli("evaluate", path, "--predicted", write("b.txt", "学校 へ\n* 猫\n"), "--json")
    assert json.loads(result.out)["f1"] == 1
    assert result.err.splitlines()[-1] == f"{path}: read 2 sentences as {title}"


@pytest.mark.parametrize(
    "content",
    [
        "猫\tが\t好き\n犬\tも\t好き\n",
        "猫 , 犬 , 山\n川 , 海 , 空\n",
        "1,200 円 です\n3,400 円 です\n",
        "猫 が\n\n犬 も\n\n山 と\n",
        "[ 注 ] 猫 が\n{ 犬 }\n",
        "a_b を 見る\nkm/h で 走る\n",
        "春眠不觉晓\n处处闻啼鸟\n\n夜来风雨声\n花落知多少\n",
    ],
)
def test_plain_words_that_resemble_other_formats(write, content):
    expected = [tuple(line.split()) for line in content.splitlines() if line]
    assert [sentence.words for sentence in Corpus(write("a.txt", content))] == expected


def test_details_of_tagged_formats(write):
    (kytea,) = Corpus(write("a.kytea", "猫/n&pn/ネコ&ビョウ を//ヲ R\\&D/n\\&x"))
    assert (kytea.words, kytea.tags) == (("猫", "を", "R&D"), ("n", "", "n&x"))
    assert kytea.readings == ("ネコ", "ヲ", "")
    (brackets,) = Corpus(write("a.pos", "[/w [a/n ]/w {b}/x"))
    assert brackets.words == ("[", "[a", "]", "{b}")
    spaced = (
        token(1, "a", r"SpacesAfter=\s\t\u3000") + token(2, "b", "SpacesAfter=") + token(3, "c")
    )
    assert next(iter(Corpus(write("a.conllu", spaced)))).text == "a \t\u3000b c"


def test_slashes_that_end_words(write):
    (sentence,) = Corpus(write("a.txt", "你/ 好/  / 1/ // 2/ 吗/ /\n"))
    assert sentence[:2] == ("你好 1/2吗/", ("你", "好", "1", "/", "2", "吗", "/"))


@pytest.mark.parametrize("between", [" ", "\t", " X ", ","])
def test_entity_labels_are_no_words_without_blank_lines_either(write, between):
    rows = [("東京", "B-LOC"), ("都庁", "I-LOC"), ("から", "O"), ("Taro", "B-PERSON_OR_NAME")]
    (sentence,) = Corpus(write("a.txt", "\n".join(map(between.join, rows))))
    assert sentence.words == ("東京", "都庁", "から", "Taro")


def test_doc_bin(write):
    docs = [Doc(Vocab(), WORDS), Doc(Vocab(), ["a", "b", " ", "c"], [True, False, False, False])]
    path = write("a.spacy", DocBin(docs=docs).to_bytes())
    assert [s[:2] for s in Corpus(path)] == [("1/2の猫", tuple(WORDS)), ("a b c", ("a", "b", "c"))]


def test_conllu_ranges_empty_nodes_and_spaces(write):
    content = token("1-2", "du", "_") + token(1, "de") + token(2, "le") + token("2.1", "ghost")
    content += token(3, "10 000") + token(4, "　") + token(5, "#")
    (sentence,) = Corpus(write("a.conllu", content))
    assert sentence[:2] == ("du 10 000　#", ("du", "10 000", "#"))


def test_partial_annotation(write):
    (sentence,) = Corpus(write("a.part", "山 と|図-書?館|\\-|\\ |a "))
    assert (sentence.text, sentence.unknown) == ("山と図書館- a", (1, 4))
    assert sentence.words == ("山", "と", "図書", "館", "-", "a")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.pos", "猫/n\n犬\n", "a.pos, line 2: expected word/TAG"),
        ("a.part", "猫が好き", "a.part, line 1: column 2"),
        ("a.jsonl", '{"words": ["猫"]}\n{', "line 2: not valid JSON"),
        ("a.pos", "猫/n/ネコ が/p/ガ\n", "use --corpus-format kytea"),
        ("a.jsonl", '[\n{"words": ["猫"]}\n]', "line 1: this is one JSON array"),
        ("a.jsonl", '[{"words": ["猫"]}]', "line 1: this is one JSON array"),
        ("a.txt", "学 B\n校 E\n\n校 E\n", "line 4: '校' is marked E"),
        ("a.txt", "PAR1\x15\x04", "a Parquet file"),
        ("a.jsonl", '{"words": "猫 が"}', "must be a list of strings"),
        ("a.jsonl", '{"text": "犬", "words": ["猫"]}', "not next in the text"),
        ("a.spacy", "nonsense", "not a spaCy DocBin"),
        ("a.txt.gz", "nonsense", "cannot be read"),
        ("a.zip", "nonsense", "cannot be read"),
    ],
)
def test_malformed(write, name, content, message):
    good_start = write("0.txt", "猫 が\n")
    with pytest.raises(InputError, match=message):
        spacy_ws.load_corpus([good_start, write(name, content)])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "今日は図書館で本を読みました。\n明日は 雨が降るでしょうと先生が言った。\n",
            "not segmented",
        ),
        ("id,text\n" + "".join(f"{n},猫 が 好き\n" for n in range(9)), "rows are numbered"),
        ("猫 / が / 好き\n", "separated by /"),
        ("猫 /が /好き\n", "a sign between them"),
        ("猫, が, 好き\n犬, も\n", "a sign between them"),
        ("学校 NN\nから P\n来る VV\n", "a list of words and tags"),
        ("猫/n/ネコ が/p/ガ\n", "use --corpus-format kytea"),
        ("good\t猫 が 好き\nbad\t雨 が 嫌い\n", "looks like a table"),
        ("label,text\nx,猫 が 好き\n", "looks like a table"),
        ("猫 5\n犬 3\n山 2\n川 9\n", "words and counts"),
        ("書 书 [shu1] /book/\n", "looks like CC-CEDICT"),
        ("<s> 猫 が 好き </s>\n", "XML or HTML"),
        ("(IP (NP (NN 猫)) (VP (VV 跑)))\n", "bracketed trees"),
        ("['猫', 'が']\n", "Python lists"),
        ("1\n00:00:01,000 --> 00:00:02,000\n猫 が\n", "subtitles"),
        ("PI\n+\n+7776FU\n", "a Shogi record"),
        ("王 B-PER\n明 I-PER\n来 O\n了 O\n", "named entities"),
    ],
)
def test_plainly_wrong_corpora(write, content, message):
    with pytest.raises(InputError, match=message):
        spacy_ws.train("pointwise", write("a.txt", content))


def test_edits_are_never_stale(write):
    for text in ("猫", "犬", ""):
        assert list(spacy_ws.load_corpus(write("a.txt", text))["text"]) == list(text)


def test_datasets_train_directly(write):
    corpus = toy.sentences(60)
    expected = spacy_ws.train("lm", corpus).to_bytes()
    own = datasets.Dataset.from_dict({"id": range(60), "pieces": corpus})
    loaded = spacy_ws.load_corpus(write("a.txt", toy.lines(corpus)))
    for dataset in (own, own.with_format("numpy"), own.to_iterable_dataset(), loaded):
        assert spacy_ws.train("lm", dataset).to_bytes() == expected
    with pytest.raises(InputError, match="one split"):
        spacy_ws.train("lm", datasets.DatasetDict(train=own))


def test_bakeoff_layout(write, tmp_path):
    write("icwb2-data/gold/as_testing_gold.utf8", "\ufeff我們　看書\r\n")
    write("icwb2-data/gold/as_training_words.utf8", "我們\n")
    write("icwb2-data/testing/as_test.txt", "我們看書\r\n", "cp950")
    archive = shutil.make_archive(tmp_path / "icwb2-data", "zip", tmp_path, "icwb2-data")
    for path in (tmp_path / "icwb2-data", archive):
        splits = spacy_ws.load_bakeoff(path, "as")
        assert {name: split[0] for name, split in splits.items()} == {
            "test": {"text": "我們看書", "words": ["我們", "看書"]},
            "test_input": {"text": "我們看書", "words": []},
        }
        assert spacy_ws.load_bakeoff_words(path, "as") == ["我們"]
        with pytest.raises(InputError, match=r"training/as_training\.utf8.*sighan"):
            splits["train"]
        with pytest.raises(InputError, match=r"gold/pku_test_gold\.utf8"):
            spacy_ws.load_bakeoff(path, "pku")


def test_real_bakeoff(data):
    test = spacy_ws.load_bakeoff(data / "bakeoff/icwb2-data", "cityu", "test")
    assert sum(map(len, test["words"])) == 40_936
    assert not test[0]["text"].startswith("\ufeff")


def test_janome_prints_no_eos(write):
    path = write(
        "a.txt", "猫\t名詞,一般,*,*,*,*,猫,ネコ,ネコ\nだ\t助動詞,*,*,*,特殊・ダ,基本形,だ,ダ,ダ\n"
    )
    (sentence,) = Corpus(path)
    assert (sentence.words, sentence.tags) == (("猫", "だ"), ("名詞-一般", "助動詞"))


def test_lemmas_and_readings_follow_from_the_columns_of_unidic_lite(write):
    rows = [
        "東京\tトーキョー\tトウキョウ\tトウキョウ\t名詞-固有名詞-地名-一般\t\t\t0",
        "は\tワ\tハ\tは\t助詞-係助詞\t\t\t",
        "走っ\tハシッ\tハシル\t走る\t動詞-一般\t五段-ラ行\t連用形-促音便\t2",
        "い\tイ\tイル\t居る\t動詞-非自立可能\t上一段-ア行\t連用形-一般\t0",
    ]
    (sentence,) = Corpus(write("a.txt", "\n".join([*rows, "EOS\n"])))
    assert sentence.lemmas == ("東京", "は", "走る", "いる")
    assert sentence.norms == ("東京", "は", "走る", "居る")
    assert sentence.readings == ("トウキョウ", "ハ", "ハシッ", "イ")
