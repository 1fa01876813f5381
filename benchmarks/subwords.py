"""Subword vocabularies beside plain BPE and SentencePiece, and the cost of large inputs."""

import io
import random
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle
from pathlib import Path
from typing import Any

from tokenizers import Tokenizer, decoders, models, pre_tokenizers, trainers

import tokenizer_ext
from benchmarks import measure
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.sentence import Sentence

CHARACTERS, SIZE, NEW_TOKENS = 3_000_000, 24_000, 8000
TITLES = {"ja": "Japanese", "zh": "Chinese"}
BASES = {"GPT-2": "openai-community/gpt2", "SmolLM2": "HuggingFaceTB/SmolLM2-135M-Instruct"}
Cut = Callable[[str], list[tuple[int, int]]]  # a text into its tokens' spans of characters


def raw_lines(data: Path, language: str) -> list[str]:
    return measure.raw_lines(data / language / "raw" / "*.txt.xz")


def training_text(data: Path, language: str) -> list[str]:
    return measure.first_characters(raw_lines(data, language), CHARACTERS)


def cut_of(tokenizer: Tokenizer) -> Cut:
    """It is read back from its JSON, so nothing of ours can be in it."""
    plain = Tokenizer.from_str(tokenizer.to_str())
    return lambda text: plain.encode(text, add_special_tokens=False).offsets


def figures(cut: Cut, gold: list[Sentence]) -> list[float]:
    """The percent of tokens that straddle a boundary and that hold one, and characters a token."""
    tokens = straddling = holding = 0
    for sentence in gold:
        text, edges, at = sentence.text, {0}, 0
        for word in sentence.words:
            start = text.index(word, at)
            at = start + len(word)
            edges |= {start, at}
        for start, end in cut(text):
            start += len(text[start:end]) - len(text[start:end].lstrip())
            holds = not edges.isdisjoint(range(start + 1, end))
            tokens, holding = tokens + 1, holding + holds
            straddling += holds and not {start, end} <= edges
    characters = sum(len(sentence.text) for sentence in gold)
    return [100 * straddling / tokens, 100 * holding / tokens, characters / tokens]


def plain_bpe(lines: list[str]) -> Cut:
    tokenizer = Tokenizer(models.BPE())
    tokenizer.pre_tokenizer = pre_tokenizers.ByteLevel(add_prefix_space=False)
    tokenizer.decoder = decoders.ByteLevel()
    alphabet = pre_tokenizers.ByteLevel.alphabet()
    trainer = trainers.BpeTrainer(vocab_size=SIZE, initial_alphabet=alphabet, show_progress=False)
    tokenizer.train_from_iterator(lines, trainer)
    return cut_of(tokenizer)


def sentence_piece(kind: str, lines: list[str]) -> Cut:
    """Its defaults, but for those that would make it lose text or add a token to each line."""
    import sentencepiece

    model = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(lines),
        model_writer=model,
        vocab_size=SIZE,
        model_type=kind,
        byte_fallback=True,
        normalization_rule_name="identity",
        add_dummy_prefix=False,
        remove_extra_whitespaces=False,
        num_threads=2,
        minloglevel=2,
    )
    processor = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    return lambda text: processor.encode(text, return_type="offset_mapping")["offsets"]


def ours(kind: str, lines: list[str]) -> Cut:
    return cut_of(tokenizer_ext.train_tokenizer(lines, vocab_size=SIZE, kind=kind))


def extended(name: str, lines: list[str]) -> Cut:
    base = Tokenizer.from_pretrained(name)
    return cut_of(tokenizer_ext.extend_tokenizer(base, lines, new_tokens=NEW_TOKENS))


def rows(data: Path, language: str) -> Iterator[list[Any]]:
    lines, gold = training_text(data, language), list(Corpus(data / measure.OWN_TESTS[language]))
    learners = {
        "spacy-ws, Unigram": partial(ours, "unigram"),
        "spacy-ws, BPE": partial(ours, "bpe"),
        "Plain BPE of `tokenizers`": plain_bpe,
        "SentencePiece, Unigram": partial(sentence_piece, "unigram"),
        "SentencePiece, BPE": partial(sentence_piece, "bpe"),
    }
    for title, name in BASES.items():
        yield [title, *figures(cut_of(Tokenizer.from_pretrained(name)), gold), ""]
        learners[f"{title}, with {NEW_TOKENS:,} new tokens"] = partial(extended, name)
    for title, learn in learners.items():
        start = time.perf_counter()
        cut = learn(lines)
        seconds = round(time.perf_counter() - start, 1)
        yield [title, *figures(cut, gold), str(seconds)]


def large_inputs(data: Path, folder: str) -> Iterator[list[Any]]:
    """All the raw text of three languages. Each repeat joins the lines' halves in new pairs."""
    lines = [line for language in ("ja", "zh", "th") for line in raw_lines(data, language)]
    path, chance = Path(folder, "big.txt"), random.Random(0)
    for megabytes in (100, 1000):
        with path.open("wb") as file:
            for number, line in enumerate(cycle(lines)):
                if number >= len(lines):
                    other = chance.choice(lines)
                    line = line[: len(line) // 2] + other[len(other) // 2 :]
                if file.write(f"{line}\n".encode()) and file.tell() >= megabytes * 1e6:
                    break
        for kind in ("unigram", "bpe"):
            arguments = ["vocabulary", str(path), "-o", f"{folder}/out", "--kind", kind]
            yield [megabytes, kind, *measure.seconds_and_peak(*arguments)]


def run(data: Path) -> None:
    header = ["Tokenizer", "Straddle, %", "Hold a boundary, %", "Characters a token", "Seconds"]
    for language, title in TITLES.items():
        measure.print_table(title, header, rows(data, language))
    with tempfile.TemporaryDirectory() as folder:
        header = ["File MB", "Kind", "Seconds", "Peak MB"]
        measure.print_table("spacy-ws vocabulary", header, large_inputs(data, folder))
