import json
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from tokenizers import Tokenizer, models, pre_tokenizers

from tests.subwords import bases
from tests.subwords.bases import ENGLISH, JAPANESE, words_of

LOADER = """
import importlib.util, json, sys
sys.path.append(sys.argv[1])
assert not importlib.util.find_spec("spacy_ws") and not importlib.util.find_spec("tokenizer_ext")
from transformers import AutoTokenizer
for folder in sys.argv[2:]:
    tokenizer = AutoTokenizer.from_pretrained(folder, trust_remote_code=False)
    ids = tokenizer("先生が見る , 😀\\n", add_special_tokens=False).input_ids
    pieces = [tokenizer.decode([one]) for one in ids]
    print(json.dumps([pieces, tokenizer.decode(ids), tokenizer.all_special_tokens]))
"""


@pytest.fixture
def raw(write):
    return write("raw.txt", "\n".join(JAPANESE + ENGLISH))


@pytest.fixture
def base(tmp_path):
    pytest.importorskip("transformers")
    bases.pretrained().save_pretrained(tmp_path / "base")
    return tmp_path / "base"


def figures(result):
    line = r"Characters per token, on \d+ held-out lines: (\S+) before.*, (\S+) after\n"
    return tuple(map(float, re.fullmatch(line, result.out).groups()))


def test_folders_load_without_spacy_ws(cli, raw, base, tmp_path, link):
    specials = ["--special", "eos=</s>", "--special", "<|user|>"]
    runs = {"unigram": specials, "bpe": ["--kind", "bpe", *specials], "grown": ["--extend", base]}
    for name, flags in runs.items():
        result = cli("vocabulary", raw, "-o", tmp_path / name, "-m", "ja", *flags)
        before, after = figures(result)
        assert (before < 0.5, after > 1.3, "Counting words" in result.err) == (True, True, True)

    others = tmp_path / "packages"
    others.mkdir()
    for package in Path(sysconfig.get_path("purelib")).iterdir():
        if not re.search("spacy|tokenizer_ext|torch", package.name):
            link(others / package.name, package)
    command = [sys.executable, "-I", "-S", "-c", LOADER, others, *runs]
    lines = subprocess.check_output(command, cwd=tmp_path).splitlines()
    for name, line in zip(runs, lines, strict=True):
        pieces, text, special_tokens = json.loads(line)
        assert (pieces[:3], text) == (["先生", "が", "見る"], "先生が見る , 😀\n")
        assert special_tokens == (["<s>", "</s>"] if name == "grown" else ["</s>", "<|user|>"])
    assert (tmp_path / "grown" / "chat_template.jinja").read_text() == bases.TEMPLATE


def test_the_figures_are_those_of_a_line_that_was_not_learned(cli, write, tmp_path):
    result = cli("vocabulary", write("raw.txt", "学校\n電車\n"), "-o", tmp_path / "out", "-m", "ja")
    line = "Characters per token, on 1 held-out line: 0.33 before (as bytes), 0.33 after\n"
    assert result.out == line
    result = cli("vocabulary", "-", "-o", tmp_path / "out", "-m", "ja", stdin="電車")
    assert "not measured" in result.out
    assert words_of(Tokenizer.from_file(str(tmp_path / "out/tokenizer.json")), "電車") == ["電車"]


def test_a_column_of_a_table(cli, write, tmp_path):
    table = write("rows.csv", "\n".join(["id,body", *(f"key,{text}" for text in JAPANESE)]))
    flags = ["-o", tmp_path / "out", "-m", "ja", "--size", 280]
    assert "body" in cli("vocabulary", table, *flags).error
    assert cli("vocabulary", table, "--column", "body", *flags).code == 0
    tokenizer = Tokenizer.from_file(str(tmp_path / "out/tokenizer.json"))
    assert (tokenizer.get_vocab_size(), tokenizer.token_to_id("key")) == (280, None)


@pytest.mark.parametrize("name", ["bare/tokenizer.json", "bare"])
def test_a_bare_file_is_extended_and_measured_whole(cli, raw, write, tmp_path, name):
    tokenizer = bases.stock()
    tokenizer.enable_truncation(2)
    write("bare/tokenizer.json", tokenizer.to_str())
    flags = ["--extend", tmp_path / name, "--size", 20]
    before, after = figures(cli("vocabulary", raw, "-o", tmp_path / "out", *flags))
    assert before < after < 1
    grown = Tokenizer.from_file(str(tmp_path / "out/tokenizer.json"))
    assert grown.get_vocab_size() == tokenizer.get_vocab_size() + 20


def test_the_steps_of_the_file_stay_where_a_class_has_its_own(cli, raw, base, write, tmp_path):
    tokenizer = bases.stock()
    steps = [pre_tokenizers.Digits(individual_digits=True), tokenizer.pre_tokenizer]
    tokenizer.pre_tokenizer = pre_tokenizers.Sequence(steps)
    write("base/tokenizer.json", tokenizer.to_str())
    write("base/tokenizer_config.json", '{"tokenizer_class": "GPT2Tokenizer", "eos_token": "</s>"}')
    cli("vocabulary", raw, "-o", tmp_path / "out", "--extend", base / "tokenizer.json")
    grown = Tokenizer.from_file(str(tmp_path / "out/tokenizer.json"))
    assert grown.encode("read 1234").ids == tokenizer.encode("read 1234").ids
    assert (tmp_path / "out" / "chat_template.jinja").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--size", 100], "below the alphabet"),
        (["--size", 0], "--size must be at least 1"),
        (["--special", "end=<e>"], "the role must be one of"),
        (["--special", "eos=<a>", "--special", "eos=<b>"], "both <a> and <b>"),
        (["--extend", "base", "--kind", "unigram"], "--kind unigram is for a new tokenizer"),
        (["--extend", "base", "--special", "<a>"], "--special is for a new tokenizer"),
        (["--extend", "raw.txt"], "raw.txt: cannot be read as a tokenizer"),
        (["--extend", "./missing"], "./missing: is no file or folder"),
        (["--extend", "base", "-o", "base"], "holds the tokenizer to extend"),
        (["-o", "base"], "holds chat_template.jinja of another tokenizer"),
        (["-o", "raw.txt/out"], "raw.txt: is a file"),
    ],
)
def test_mistakes_are_named_before_any_work(cli, raw, base, monkeypatch, flags, message):
    monkeypatch.chdir(raw.parent)
    result = cli("vocabulary", raw, "-o", "out", *flags)
    assert message in result.error
    assert "Counting" not in result.err and not Path("out").exists()


def test_empty_input(cli, write, tmp_path):
    assert "no text" in cli("vocabulary", write("raw.txt", "\n"), "-o", tmp_path / "out").error
    assert not (tmp_path / "out").exists()


def test_beside_a_model_it_names_the_class_that_reads_it_right(cli, raw, write):
    transformers = pytest.importorskip("transformers")
    folder = write("model/config.json", '{"model_type": "qwen2"}').parent
    assert "PreTrainedTokenizerFast.from_pretrained" in cli("vocabulary", raw, "-o", folder).err
    tokenizer, text = transformers.PreTrainedTokenizerFast.from_pretrained(folder), "先生か\u3099"
    assert (
        tokenizer.encode(text) == Tokenizer.from_file(f"{folder}/tokenizer.json").encode(text).ids
    )


def test_every_setting_and_file_of_the_base_stays(cli, raw, base, write, tmp_path):
    config = json.loads((base / "tokenizer_config.json").read_bytes())
    config |= {"chat_template": "{{ messages }}", "legacy": True, "mine": [1]}
    (base / "chat_template.jinja").unlink()
    kept = {"tokenizer_config.json": json.dumps(config), "LICENSE": "terms", "config.json": "{}"}
    kept["additional_chat_templates/tool.jinja"] = "{{ tools }}"
    stale = {"vocab.json": "{}", "merges.txt": "", "tokenizer.model": "old", "model.bin": "weights"}
    for name, text in (kept | stale).items():
        write(f"base/{name}", text)
    out = tmp_path / "out"
    result = cli("vocabulary", raw, "-o", out, "-m", "ja", "--extend", base, "--size", 20)
    assert {name: (out / name).read_text() for name in kept} == kept
    assert "tokenizer.model" in result.err
    assert not (out / "tokenizer.model").exists() and not (out / "model.bin").exists()
    old, new = (json.loads((folder / "tokenizer.json").read_bytes()) for folder in (base, out))
    assert new | {"model": None} == old | {"model": None}
    vocabulary, merges = models.BPE.read_file(str(out / "vocab.json"), str(out / "merges.txt"))
    assert (vocabulary, list(map(list, merges))) == (new["model"]["vocab"], new["model"]["merges"])
    assert len(merges) == len(old["model"]["merges"]) + 20


def test_whisper_is_refused(cli, raw, write, tmp_path):
    tokenizer = bases.stock()
    tokenizer.add_special_tokens(["<|notimestamps|>"])
    path = write("speech.json", tokenizer.to_str())
    assert "Whisper" in cli("vocabulary", raw, "-o", tmp_path / "out", "--extend", path).error


def test_only_another_tokenizers_config_draws_a_warning(cli, raw, tmp_path):
    flags = ["vocabulary", raw, "-o", tmp_path / "out", "-m", "ja", "--size", 280, "--special"]
    warned = ["overwritten" in cli(*flags, f"eos={end}").err for end in ("<a>", "<a>", "<b>")]
    assert warned == [False, False, True]


def test_a_failed_write_is_one_line_and_changes_nothing(raw, base, tmp_path):
    resource = pytest.importorskip("resource")
    command = [sys.executable, "-m", "spacy_ws", "vocabulary", raw, "--extend", base, "-o", "out"]
    done = subprocess.run(
        command,
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)),
    )
    assert done.stderr.endswith("tokenizer.json: File too large\n")
    assert "Traceback" not in done.stderr
    assert not list((tmp_path / "out").iterdir())
