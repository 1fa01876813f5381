import gzip
import lzma
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import datasets
import pytest
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

import spacy_ws
from spacy_ws import InputError
from spacy_ws.corpora.corpus import Corpus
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
        ("猫/n が/p 好き/a\n", "--corpus-format pos"),
        ("id,text\n" + "".join(f"{n},猫 が 好き\n" for n in range(9)), "rows are numbered"),
        ("猫 / が / 好き\n", "separated by /"),
        ("猫|が|好き\n", "--corpus-format pipe"),
        ("山 と|図-書 館 に 行 く\n", "--corpus-format part"),
    ],
)
def test_plainly_wrong_corpora(write, content, message):
    with pytest.raises(InputError, match=message):
        spacy_ws.train("pointwise", write("a.txt", content))


@pytest.fixture
def files(write, tmp_path):
    write("d/a.txt.gz", gzip.compress("山 と\n".encode()))
    write("d/sub/b.POS.xz", lzma.compress("川/n だ/v\n".encode()))
    write("d/.hidden", "no")
    shutil.make_archive(tmp_path / "all", "zip", tmp_path / "d")
    return tmp_path


@pytest.mark.parametrize("name", ["d", "d/**/*z", "all.zip"])
def test_folders_globs_and_archives(files, name):
    assert list(spacy_ws.load_corpus(files / name)["text"]) == ["山と", "川だ"]


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        if self.path != "/short.txt":
            return super().do_GET()
        self.send_response(200)
        self.send_header("Content-Length", "100")
        self.end_headers()
        return self.wfile.write(b"a b\n")


def test_urls(files, write, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=files)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        root = f"http://127.0.0.1:{server.server_port}"
        try:
            assert list(spacy_ws.load_corpus(f"{root}/all.zip")["text"]) == ["山と", "川だ"]
            streamed = spacy_ws.load_corpus(f"{root}/d/a.txt.gz?v=1", streaming=True)
            assert [row["text"] for row in streamed] == ["山と"]
            for text in ("猫", "犬"):
                write("語.txt", text)
                assert spacy_ws.load_corpus(f"{root}/語.txt")[0]["text"] == text
            for name, message in (("none.txt", "404"), ("short.txt", "ended early")):
                with pytest.raises(InputError, match=message):
                    spacy_ws.load_corpus(f"{root}/{name}")
        finally:
            server.shutdown()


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
