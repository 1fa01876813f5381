import pytest

from spacy_ws import InputError
from spacy_ws.corpora.lines import Decoding
from spacy_ws.corpora.word_lists import read_user_words, read_word_list


def entries(path):
    return [entry[:3] for entry in read_word_list(path, Decoding()).entries]


def plain(*words):
    return [(word, None, None) for word in words]


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.txt", "# fruit\n林檎\n\n#tag\n1,200\n", plain("林檎", "#tag", "1,200")),
        ("a.txt", "Star Pay\nWindows 11\n", plain("Star Pay", "Windows 11")),
        ("a.txt", "単語\n用語\n", plain("単語", "用語")),
        ("a.tsv", '猫\t名詞\n"\t記号\n', [("猫", None, "名詞"), ('"', None, "記号")]),
        ("a.tsv", "単語\t名詞\n猫\t名詞\n", [("単語", None, "名詞"), ("猫", None, "名詞")]),
        ("a.txt", "猫\t0.25\n#\t1e-3\n", [("猫", 0.25, None), ("#", 0.001, None)]),
        (
            "a.txt",
            "云端 5 n\n区块链 nz\n大模型 3\n快递\n",
            [("云端", 5, "n"), ("区块链", None, "nz"), ("大模型", 3, None), ("快递", None, None)],
        ),
        (
            "a.csv",
            '猫,1,1,500,名詞,一般,*,*,ネコ\n",",2,2,-9,記号,読点,*,*,*\n',
            [("猫", None, "名詞-一般"), (",", None, "記号-読点")],
        ),
        (
            "a.u8",
            "# CC-CEDICT\n#! version=1\n書 书 [shu1] /book/\n北京 北京 [Bei3 jing1] /Beijing/\n",
            [("書", None, "common"), ("书", None, "common"), ("北京", None, "name")],
        ),
        ("a.CSV", "単語,読み\n猫,ねこ\n犬,いぬ\n", plain("猫", "犬")),
        ("a.csv", "Word\n猫\n", plain("猫")),
        ("a.csv", 'sep=;\nMy list;;\nID;Term;Count\n1;"a;b";"1,200"\n;;\n', [("a;b", 1200, None)]),
        ("a.txt", "商品\t個数\n猫\t2\n犬\t3\n", [("猫", 2, None), ("犬", 3, None)]),
    ],
)
def test_formats(write, name, content, expected):
    assert entries(write(name, content)) == expected


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", "\n# nothing\n", "a.txt: the word list is empty"),
        ("a.tsv", "猫\t1\n犬\t2\n山\tmany\n", "line 3: the count 'many'"),
        ("a.tsv", "猫\t1\n犬\t-2\n", "line 2: the count '-2'"),
        ("a.csv", '猫\n"犬\n山\n', "line 2: not valid CSV"),
        ("a.txt", "書 书 [shu1] /book/\n山 山 [shan1] /hill/\n猫\n", "line 3: not a CC-CEDICT"),
        ("a.xlsx", "PK\x03\x04....", "save it as CSV"),
    ],
)
def test_errors(write, name, content, message):
    with pytest.raises(InputError, match=message):
        entries(write(name, content))


def test_fixed_splits(write):
    path = write("w.txt", "東京|都庁\na\\|b\n|ω・)\n")
    assert read_user_words(path, Decoding()) == [("東京", "都庁"), "a|b", "|ω・)"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "建物,東京都庁\n将棋,後手玉\n", "column 1 only"),
        ("a.txt", "山、川、海\n", "as one word"),
    ],
)
def test_doubtful_layouts_are_reported(write, caplog, name, content, message):
    entries(write(name, content))
    assert message in caplog.text


def test_pasted_zero_width_spaces(write):
    assert entries(write("a.txt", "猫\u200b\n\u200b犬\n")) == plain("猫", "犬")
