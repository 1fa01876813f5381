"""Keywords, content words, and `spacy-ws keywords`."""

import csv
import json
import math
from collections import Counter
from html.parser import HTMLParser

import openpyxl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from benchmarks.keywords import abstracts, keyword_f1
from spacy_ws.engine.segmenter import labelling_engine
from spacy_ws.outputs.keywords.ranking import STEPS_IN_A_NAT, Keywords, general_digest
from spacy_ws.storage.prints import Prints, digest_of
from spacy_ws.support.bundled import bundled_table
from tests.conftest import toy_model

GOOD = [
    "这家的三个菜味道很好，牛肉特别新鲜。",
    "牛肉很新鲜，味道也好，我们点了两个。",
    "新鲜的牛肉，味道一流。",
]
BAD = ["服务态度很差，等了一个小时。", "服务态度太差了，味道一般。", "上菜慢，服务态度也不好。"]


def phrases(name, texts, top=10, **options):
    return [phrase for phrase, _ in toy_model(name).keywords(texts, top, **options)]


@pytest.mark.parametrize("name", ["zh", "zh-coarse", "auto"])
def test_reviews(name):
    found = toy_model(name).keywords(iter([*GOOD, None, *BAD]), top=4)
    assert {phrase for phrase, _ in found} == {"服务态度", "味道", "牛肉", "新鲜"}
    assert [score for _, score in found] == sorted((score for _, score in found), reverse=True)
    assert not set(phrases(name, GOOD + BAD, 99)) & {"个", "的", "很", "我们", "三", "了"}


def test_variants_count_together_and_keep_the_commonest_spelling():
    text = "ニンニクを刻む。にんにくが美味しかった。にんにくがあると美味しい。お茶をする。"
    found = phrases("ja", text)
    assert found[:2] == ["にんにく", "美味しい"]
    assert not set(found) & {
        "ニンニク",
        "大蒜",
        "お",
        "御",
        "ある",
        "有る",
        "する",
        "為る",
        "美味しかっ",
    }
    assert phrases("zh", "圖書館很大。圖書館很遠。图书馆很好。", 1) == ["圖書館"]
    assert phrases("ja", "ＧＰＵを買う。ＧＰＵは高い。gpuがない。", 1) == ["ＧＰＵ"]


def test_other_languages():
    assert phrases("auto", "ลูกค้าชอบกาแฟของเรา และลูกค้าก็กลับมาอีก เพราะลูกค้าพอใจ", 1) == ["ลูกค้า"]
    assert phrases("auto", "ខ្ញុំចូលចិត្តកាហ្វេ។ គាត់ទិញកាហ្វេ និងនំ។ នេះជាកាហ្វេ។", 1) == ["កាហ្វេ"]
    assert phrases("auto", "the kernel of the kernel is the kernel", 9) == ["kernel"]
    assert phrases("lm", "猫と猫", 1) == ["猫"]


def test_stop_words():
    assert phrases("zh", GOOD + BAD, 2, stop_words=["服務態度", "服务", "态度", "味道"]) in (
        ["牛肉", "新鲜"],
        ["新鲜", "牛肉"],
    )
    assert "にんにく" not in phrases("ja", "にんにくが好き。", stop_words={"ニンニク"})
    with pytest.raises(TypeError, match="not one str"):
        phrases("zh", GOOD, stop_words="味道")


def test_edge_cases():
    assert phrases("auto", "") == phrases("auto", []) == phrases("auto", "!? 123") == []
    assert phrases("zh", GOOD, 0) == []
    assert phrases("zh", GOOD, 10**30) == phrases("zh", GOOD, 100)
    with pytest.raises(spacy_ws.InputError, match="top"):
        phrases("zh", GOOD, -1)
    with pytest.raises(TypeError, match="str"):
        phrases("zh", [1])


NOUNS = ["苹果", "玻璃", "拖拉机", "钢琴"]
runs = st.lists(st.lists(st.sampled_from(NOUNS), min_size=1, max_size=5), min_size=1, max_size=5)


@given(runs)
def test_the_counter_against_its_plain_statement(runs):
    model = toy_model("zh").with_words([{"word": word, "pos": "NOUN"} for word in NOUNS])
    counter = Keywords(labelling_engine(model)).counter(())
    counter.add("，".join(map("".join, runs)))
    general = Prints(bundled_table("general-words.bin"))
    counts = Counter(
        tuple(run[first:end])
        for run in runs
        for first in range(len(run))
        for end in range(first + 1, min(first + 4, len(run)) + 1)
    )

    def score(words):
        rarity = min(general.get(f"{word}{chr(0x687A)}") for word in words) / STEPS_IN_A_NAT
        worth = (min(len("".join(words)), 4) / 4 * rarity) ** 1.5 * [1, 1, 0.3, 0.07][
            len(words) - 1
        ]
        return (counts[words] - 0.7) * worth * math.exp(runs.count(list(words)) / counts[words] - 1)

    found = {phrase: (count, value) for phrase, value, count, *_ in counter.best(999)}
    assert found == {"".join(one): (counts[one], pytest.approx(score(one), 1e-4)) for one in counts}
    assert general_digest(digest_of("苹果"), "zh") == digest_of(f"苹果{chr(0x687A)}")


def test_none_is_inside_another():
    found = phrases(
        "zh", "机器学习很难。机器学习有用。机器学习很火。机器很贵。学习很累。AI和rain都好。", 20
    )
    assert found[0] == "机器学习"
    assert {"AI", "rain"} <= set(found)
    assert not {"机器", "学习"} & set(found)


def test_a_word_is_not_inside_another_that_only_has_its_letters():
    assert {"タイ", "タイヤ"} <= set(phrases("ja", "タイに行く。" * 3 + "タイヤを買う。" * 4))


def test_english_contractions_are_no_keywords():
    assert phrases("auto", "I don't know. We'll see. It isn't very good. They’ve gone.") == ["good"]


def test_content_words():
    ja, text = toy_model("ja"), "お店の図書館でにんにくが三個あって、美味しかった。"
    expected = ["図書館", "にんにく", "美味しい"]
    assert (
        ja.terms(text, mode="content")[-3:]
        == ja.coarse().terms(text, mode="content")[-3:]
        == expected
    )
    assert ja.terms(text, mode="content", pos=["ADJ"], offsets=True) == [("美味しい", 18, 23)]
    assert toy_model("auto").terms("我们买了三个WiFi路由器和茶。", mode="content") == [
        "wifi",
        "路由器",
        "茶",
    ]
    assert ja.segment_arrow(pa.array([text]), mode="content")["terms"][0].as_py()[-3:] == expected


@pytest.fixture
def reviews(write):
    rows = [(text, 10) for text in GOOD] + [(text, 2) for text in BAD] + [("", 2)]
    return write(
        "reviews.csv", "text,stars\n" + "".join(f"{text},{stars}\n" for text, stars in rows)
    )


def test_the_command_reads_text(cli, write):
    stops = write("stop.txt", "牛肉\n\n新鲜\n")
    code, printed, _ = cli(
        "keywords", "--top", 2, "--stop-words", stops, stdin="\n".join(GOOD + BAD)
    )
    rows = [line.split("\t") for line in printed.splitlines()]
    assert (code, [row[:2] for row in rows]) == (0, [["服务态度", "3"], ["味道", "4"]])
    assert rows[0][3] == BAD[0]


def test_the_command_tells_groups_apart(cli, reviews, tmp_path):
    options = "keywords", reviews, "--column", "text", "--by", "stars", "--top", 2
    for kind in ("csv", "xlsx", "jsonl"):
        assert cli(*options, "-o", tmp_path / f"out.{kind}")[0] == 0
    with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["group", "keyword", "count", "score", "example"]
    assert rows[0][:3] == ["2", "服务态度", "3"]
    assert {tuple(row[:2]) for row in rows[2:]} == {("10", "牛肉"), ("10", "新鲜")}
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [cell.value for cell in sheet[2]] == ["2", "服务态度", 3, float(rows[0][3]), BAD[0]]
    assert json.loads((tmp_path / "out.jsonl").read_text("utf-8").splitlines()[0])["count"] == 3


def test_width_does_not_tell_groups_apart(cli, write):
    path = write("in.csv", f"text,stars\n{BAD[0]},1\n{BAD[1]},１\n{GOOD[0]},5\n")
    printed = cli("keywords", path, "--column", "text", "--by", "stars")[1]
    assert {line.split("\t")[0] for line in printed.splitlines()} == {"1", "5"}


def test_text_stays_text(cli, write, tmp_path):
    text = "=1+<script>alert(1)</script>苹果\x1b[31m"
    path = write("in.jsonl", json.dumps({"text": text, "<b>": "=<img src=x>"}))
    page = tmp_path / "out.html"
    options = "keywords", path, "--column", "text", "--by", "<b>"
    printed = cli(*options, "--html", page, "--format", "csv")[1]
    assert all(not cell.startswith("=") for row in csv.reader(printed.splitlines()) for cell in row)
    assert "\x1b" not in cli(*options)[1]
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, *dict(attributes)))
    parser.feed(page.read_text("utf-8"))
    assert ("mark",) in tags
    assert not {name for tag in tags for name in tag} & {"script", "img", "b", "src", "href"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--by", "stars"], "--column"),
        (["--column", "text", "--by", "mood"], "no column 'mood'"),
        (["--format", "xlsx"], "FILE.xlsx"),
        (["-o", "same.txt", "--html", "./same.txt"], "both"),
        (["-o", "out.json"], "jsonl"),
    ],
)
def test_mistakes(cli, reviews, options, message):
    code, _, errors = cli("keywords", reviews, *options)
    assert (code, message in errors) == (1, True)


def test_json_rows_may_lack_the_group(cli, write):
    rows = [{"text": "苹果", "s": 1}, *[{"text": "钢琴"}] * 5000]
    path = write("in.jsonl", "\n".join(map(json.dumps, rows)))
    printed = cli("keywords", path, "--column", "text", "--by", "s")[1]
    assert [line.split("\t")[:2] for line in printed.splitlines()] == [["1", "苹果"], ["", "钢琴"]]
    assert "no column 't'" in cli("keywords", path, "--column", "text", "--by", "t")[2]


def test_too_many_groups(cli, write):
    path = write("in.csv", "text,id\n" + "".join(f"苹果,{k}\n" for k in range(1001)))
    assert "at most 1,000" in cli("keywords", path, "--column", "text", "--by", "id")[2]


def test_accuracy(data):
    assert keyword_f1(lambda text: phrases("zh", text, 5), abstracts(data)) >= 22.5
