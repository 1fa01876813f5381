"""What no reader claims is words only if it looks like words."""

import pytest

import spacy_ws
from spacy_ws.files.corpora.corpus import Corpus

ROWS = [
    [("小猫", "n"), ("在", "p"), ("窗台", "n"), ("睡觉", "v")],
    [("爷爷", "n"), ("喜欢", "v"), ("绿茶", "n")],
    [("火车", "n"), ("已经", "d"), ("到", "v"), ("了", "u")],
    [("明天", "t"), ("可能", "d"), ("下雪", "v")],
]


def each(word="{w}", line="{}\n", between=" "):
    return "".join(
        line.format(between.join(word.format(w=w, t=t, T=t.upper()) for w, t in row), n=n * 7)
        for n, row in enumerate(ROWS, 3)
    )


MISREAD = {
    "transcript": "@Begin\n" + each(line="*MOT:\t{} .\n%com:\tlaughs\n") + "@End\n",
    "offsets": "T1\tAnimal 0 2\t小猫\nT2\tPlace 3 5\t窗台\nT3\tPerson 8 10\t爷爷\n",
    "documents": '<doc id="1" title="猫">\n' + each() * 9 + "</doc>\n",
    "sentence tags": each(line="<s> {} </s>\n"),
    "inline tags": each().replace("小猫", "<PER>小猫</PER>").replace("爷爷", "<PER>爷爷</PER>"),
    "end lines": each(line="{}\n<EOS>\n"),
    "end lines by word": each(line="{}\n<eos>\n", between="\n"),
    "end tokens": each(line="[CLS] {} [SEP]\n"),
    "rules": each(line="{}\n-----\n"),
    "comments": each(line="# sent_id = {n}\n{}\n"),
    "lists with a name": each("'{w}',", "words: [{}]\n"),
    "pairs": each("pair('{w}', '{t}'),", "[{}]\n"),
    "tags between": each("{w} {t}"),
    "tags after bars": each("{w}|{T}"),
    "tags after colons": each("{w}:{t}"),
    "tags in brackets": each("{w}({t})"),
    "tags before": each("{T}:{w}"),
    "two tags": each("{w}\t{T}\t{t}", between="\n"),
    "named tags": "猫 名詞 が 助詞 寝る 動詞\n犬 名詞 も 助詞 走る 動詞\n",
    "lines of tags": "".join(f"{line}\nNN VV NN\n" for line in each().splitlines()),
    "lines of places": "".join(f"{line}\nB E S B E\n" for line in each().splitlines()),
    "ids": each(line="utt{n} {}\n"),
    "classes": each(line="{} positive\n"),
    "times": each(line="[00:{n}.50] {}\n"),
    "Jyutping": "我 ngo5 飲 jam2 茶 caa4\n佢 keoi5 食 sik6 飯 faan6\n",
}
TEXTS = {
    "Latin words": "我 用 Python 写 API\n他 买 了 iPhone 15 Pro\n开 meeting\n修 好 bug 了\n",
    "English": 'The cat sleeps .\nIt is 5 o\'clock , I think .\n" Yes " , said he .\n',
    "two languages": each(line="{}\nThe cat is asleep on the window sill .\n"),
    "Korean": "고양이 가 잔다 .\n개 가 뛴다 .\n새 가 난다 .\n",
    "placeholders": each(line="{} <unk> 。\n"),
    "signs": "《 山 》 ( 上 ) : 3 / 4\n@ 小王 # 下雪 # T_T\n“ 好 ” < 猫 > 。\n",
    "answers": each(line="{}\nOK\n"),
    "numbers": "2024 年 3 月 5 日\n气温 12 度\n第 3 名\n共 20 人\n",
    "raw": "12:01 今天的会议改到下午三点了\n12:05 我马上通知其他同事\n12:09 还是原来那一间吗\n",
}


@pytest.mark.parametrize("kind", MISREAD)
def test_what_is_no_text_is_refused_unless_the_format_is_named(write, kind):
    path = write("a.txt", MISREAD[kind])
    with pytest.raises(spacy_ws.InputError, match=r"a\.txt.*'.+'.*--corpus-format"):
        list(Corpus(path))
    assert [word for one in Corpus(path, "words") for word in one.words] == MISREAD[kind].split()


def test_a_refusal_shows_the_line(write, cli):
    error = cli("evaluate", write("a.txt", each() + "<EOS>\n"), "-m", "zh").error
    assert "a.txt, line 5: read as plain words, '<EOS>' does not look like" in error


@pytest.mark.parametrize("kind", TEXTS)
def test_text_is_read(write, kind):
    found = [word for one in Corpus(write("a.txt", TEXTS[kind])) for word in one.words]
    assert found == TEXTS[kind].split()


@pytest.mark.parametrize(
    ("content", "text", "words"),
    [
        ("แมว\tO\n \tO\nนอน\tB-ACT\n\n" * 2, "แมว นอน", "แมว นอน"),
        ("แมว O\n  O\nนอน B-ACT\n\n" * 2, "แมว นอน", "แมว นอน"),
        ("แมว\tNN\n \tPU\nนอน\tVV\n\n" * 2, "แมว นอน", "แมว นอน"),
        ("แมว\tNN\tO\tB_CLS\n_\tPU\tO\tI_CLS\nนอน\tVV\tO\tE_CLS\n\n" * 2, "แมว นอน", "แมว นอน"),
        ("แมว|_|นอน|อยู่\n", "แมว นอนอยู่", "แมว นอน อยู่"),
        ("แมว/NCMN <space>/PUNC นอน/VACT\n" * 2, "แมว นอน", "แมว นอน"),
        ("ཁྱི་ འདུག །_། ང་ _ འགྲོ །_\n", "ཁྱི་འདུག། །ང་ འགྲོ། ", "ཁྱི་ འདུག ། ། ང་ འགྲོ །"),
        ("ཁྱི་/NOUN འདུག/VERB །_/PUNCT\n", "ཁྱི་འདུག། ", "ཁྱི་ འདུག །"),
        ("ไฟล์|a|_|b| |หาย\n", "ไฟล์a_b หาย", "ไฟล์ a _ b หาย"),
        ("文件 a _ b\n", "文件a_b", "文件 a _ b"),
        ("ကြောင်/n|စာ/n|အိတ်/n ဝယ်/v\n", "ကြောင်စာအိတ်ဝယ်", "ကြောင် စာ အိတ် ဝယ်"),
        ("a|b/sym |/punc 猫/n\n", "a|b|猫", "a|b | 猫"),
        (
            '<ne>เชียงใหม่</ne>|<Compound>น่า|อยู่</Compound>|<msp value="มาก">มากก</msp>\n',
            "เชียงใหม่น่าอยู่มากก",
            "เชียงใหม่ น่า อยู่ มากก",
        ),
        ("小 b\n猫 i\n睡 b\n\n", "小猫睡", "小猫 睡"),
        ("北京 b-loc\n下雪 o\n\n", "北京下雪", "北京 下雪"),
        ("19980101-01-001-001/M [小猫/N 之家/N]NT 开门/V\n", "小猫之家开门", "小猫 之家 开门"),
    ],
)
def test_what_is_plainly_one_of_our_formats(write, content, text, words):
    first = next(iter(Corpus(write("a.txt", content))))
    assert (first.text, first.words) == (text, tuple(words.split()))
    assert len(first.tags or first.words) == len(first.spans())


def test_a_json_array_of_texts_is_raw(write):
    path = write("a.json", '["今天的会议改到下午三点了", "我马上通知其他的同事"]')
    assert [one.text for one in Corpus(path)] == [
        "今天的会议改到下午三点了",
        "我马上通知其他的同事",
    ]


def test_every_corpus_in_the_data_folder_reads(data):
    endings = ("-dev", "-test", "-train")
    paths = [path for path in data.glob("*/*.*") if path.name.split(".")[0].endswith(endings)]
    paths += [*data.glob("*/raw/*"), *data.glob("*/domains/*"), *data.glob("bakeoff/peoples*")]
    assert len(paths) > 80
    assert all(next(iter(Corpus(path))).text for path in paths)
