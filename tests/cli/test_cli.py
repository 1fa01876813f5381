import json
import signal
import subprocess
import sys

import pytest

import spacy_ws
from spacy_ws.files.corpora.corpus import Corpus
from tests import toy

COMMAND = [sys.executable, "-m", "spacy_ws"]


def test_segment_keeps_one_line_for_each(cli):
    result = cli("segment", "-m", "ja", stdin="山と川\r\n\n \n猫\u2028が\0好き")
    assert result == (0, "山 と 川\n\n\n猫 が \0 好き\n", "")


def test_big_files_keep_their_order(cli, write, ja):
    lines = ["".join(words) + str(i) for i, words in enumerate(toy.sentences(40_000))]
    result = cli("segment", write("big.txt", "\n".join(lines)), "-m", "ja")
    assert result.out.splitlines() == [" ".join(ja.segment(line)) for line in lines]


def test_jsonl_and_user_words(cli, write):
    words = write("w.txt", "Star Pay\n東|京\n")
    text = '"Star Pay"\u2028東京'
    result = cli("segment", "-m", "ja", "--words", words, "--format", "jsonl", stdin=text)
    (line,) = result.out.splitlines()
    assert json.loads(line) == {"text": text, "words": ['"', "Star Pay", '"', "東", "京"]}


def test_conllu_reads_back(cli, tmp_path):
    path = tmp_path / "out.conllu"
    cli("segment", "-m", "ja", "--format", "conllu", "-o", path, stdin="#山と 川\n\n猫\t_\n")
    assert [(s.text, s.words) for s in Corpus(path)] == [
        ("#山と 川", ("#", "山", "と", "川")),
        ("猫\t_", ("猫", "_")),
    ]
    assert "# sent_id = 3\n" in path.read_text("utf-8")


def test_answers_each_line_of_a_pipe_and_is_quiet_when_it_closes():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "segment", "-m", "ja"], **pipes) as process:
        process.stdin.write("山と川\n".encode())
        process.stdin.flush()
        assert process.stdout.readline().decode() == "山 と 川\n"
        process.stdout.close()
        process.stdin.write("猫\n".encode())
        process.stdin.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


def test_train_info_evaluate(cli, write, tmp_path):
    corpus, model = write("c.txt", toy.lines(toy.sentences(100))), tmp_path / "m.sws"
    result = cli("train", "pointwise", corpus, "--dict", write("d.txt", "猫\n"), "-o", model)
    assert (result.code, result.out) == (0, "")
    assert "Fitting" in result.err
    assert json.loads(cli("info", model, "--json").out)["sources"] == [
        {"role": "corpus", "name": "c.txt", "size": 100},
        {"role": "dictionary", "name": "d.txt", "size": 1},
    ]
    assert "F1" + " " * 30 + "100.00" in cli("evaluate", corpus, "-m", model).out
    in_python = spacy_ws.train("pointwise", corpus, dictionaries=[tmp_path / "d.txt"])
    assert model.read_bytes() == in_python.to_bytes()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("segment missing.txt -m ja -o out", "missing.txt: no such file"),
        ("segment good.txt -m klingon -o out", "unknown model 'klingon'"),
        ("segment good.txt -m empty.txt -o out", "empty.txt: the model file is empty"),
        ("segment good.txt late.txt -m ja -o out", "late.txt, line 100001: byte 0xFF"),
        ("segment good.txt -m ja --encoding nope -o out", "unknown encoding 'nope'"),
        ("segment good.txt -m ja -o no/out", "its folder does not exist"),
        ("segment out -m ja -o out", "is also an input"),
        ("evaluate", "Missing argument"),
        ("train pointwise empty.txt -o out", "empty.txt: holds no sentences"),
        ("train pointwise bad.conllu -o out", "bad.conllu, line 2"),
        ("train pointwise good.txt --dict empty.txt -o out", "the word list is empty"),
        ("train pointwise good.txt --c 0 -o out", "c must be a positive number"),
        ("train magic good.txt -o out", "No such command"),
        ("evaluate good.txt", "either -m MODEL or --predicted"),
    ],
)
def test_mistakes_get_one_line_and_harm_nothing(
    cli, write, tmp_path, monkeypatch, arguments, message
):
    monkeypatch.chdir(tmp_path)
    write("good.txt", "猫 が 好き\n")
    write("empty.txt", "")
    write("late.txt", "猫が好き\n".encode() * 100_000 + b"\xff\n")
    write("bad.conllu", "# text = 猫\n1 猫\n")
    out = write("out", "old")
    assert message in cli(*arguments.split()).error
    assert out.read_text("utf-8") == "old"
    assert len(list(tmp_path.iterdir())) == 5


def test_messages_cannot_drive_the_terminal(cli):
    assert "\\x1b[2J" in cli("segment", "\x1b[2J", "-m", "ja").error


def test_as_a_spacy_command():
    command = [sys.executable, "-m", "spacy", "ws", "segment", "-m", "ja"]
    assert subprocess.check_output(command, input="山と川".encode()).decode() == "山 と 川\n"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows sends no SIGINT to another process")
def test_ctrl_c_stops_training_and_keeps_the_old_model(write):
    corpus, old = write("c.txt", toy.lines(toy.sentences(30_000))), write("m.sws", "old")
    command = [*COMMAND, "train", "pointwise", corpus, "-o", old]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, preexec_fn=hear_ctrl_c
    ) as process:
        assert any("Fitting" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()
    assert (process.returncode, old.read_text("utf-8")) == (130, "old")


def hear_ctrl_c():
    """A shell starts background jobs, such as some CI runs, with SIGINT ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


INTERRUPTING_ITSELF = """
import logging, signal, threading
from spacy_ws.cli import main

def interrupt(record):
    if "Fitting" in record.getMessage():
        threading.Thread(target=signal.raise_signal, args=[signal.SIGINT]).start()

signal.signal(signal.SIGINT, signal.default_int_handler)
logging.getLogger("spacy_ws").addFilter(interrupt)
main()
"""


def test_ctrl_c_on_another_thread_as_windows_delivers_it(write):
    corpus, old = write("c.txt", toy.lines(toy.sentences(30_000))), write("m.sws", "old")
    command = [sys.executable, "-c", INTERRUPTING_ITSELF, "train", "pointwise", corpus, "-o", old]
    result = subprocess.run(command, capture_output=True)
    assert (result.returncode, result.stderr, old.read_bytes()) == (130, b"", b"old")


def test_a_full_disk_leaves_the_old_model(write):
    resource = pytest.importorskip("resource", reason="Windows has no limit on a file's size")
    corpus, old = write("c.txt", toy.lines(toy.sentences(50))), write("m.sws", "old")
    result = subprocess.run(
        [*COMMAND, "train", "lm", corpus, "-o", old],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
    )
    assert result.stderr.splitlines()[-1] == f"spacy-ws: error: {old}: File too large"
    assert old.read_text("utf-8") == "old"
    assert len(list(old.parent.iterdir())) == 2


def test_conllu_has_no_repeated_whitespace(cli, write):
    arguments = ["--words", write("words.txt", "Moon  Card\n"), "--format", "conllu"]
    out = cli("segment", "-m", "ja", *arguments, stdin="Moon  Cardで").out
    assert "# text = Moon Cardで\n1\tMoon Card\t" in out


def test_conllu_has_only_what_ud_allows(cli, write):
    lines = cli("segment", "-m", "km", "--format", "conllu", stdin="ឆ្មា \u200b ដេក\n").out.split(
        "\n"
    )
    assert lines[1].split() == ["#", "text", "=", "ឆ្មា", "ដេក"]
    assert lines[2].endswith(r"SpacesAfter=\s\u200B\s")
    new = cli("segment", "-m", "zh", "--format", "conllu", "--fields", "reading", stdin="大象").out
    assert "Reading=dà xiàng\n" in new
    for text in (new, new.replace("dà x", r"dà\sx")):
        assert next(iter(Corpus(write("a.conllu", text)))).readings == ("dà xiàng",)
