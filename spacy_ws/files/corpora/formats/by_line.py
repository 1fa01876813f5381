"""Corpus formats with one sentence a line. Each parser raises InputError for a bad line."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from spacy_ws.files.corpora.checks import looks_segmented
from spacy_ws.files.corpora.sentence import WORD_COLUMNS, Sentence
from spacy_ws.files.escapes import kytea_fields, split_escaped
from spacy_ws.files.json_values import parse_json
from spacy_ws.files.recognition.foreign import INLINE_TAG
from spacy_ws.files.recognition.sample import LONGEST_LINE, Sample, share
from spacy_ws.support.errors import InputError

WORD_KEYS = ("words", "tokens")
TEXT_KEYS = ("text", "sentence")
# People's Daily: 19980101-01-001-001/m  [中央/n  电视台/n]nt  了{le5}/u
_LINE_ID = re.compile(r"\d{8}-\d{2}-\d{3}-\d{3}(/[mM])?")
_BRACKET_END = re.compile(r"(.+/[^/\]]+)\]/?[A-Za-z]+")
_PINYIN = re.compile(r"(.+)\{((?:[a-zü:]\d?)+)\}")
# myPOS: မြန်မာ/n|စာ/n
_COMPOUND_BAR = re.compile(r"(\S/[A-Za-z]+)\|(?=\S+/[A-Za-z])")


def each_line(
    parse: Callable[[str], Sentence],
) -> Callable[[Iterable[str], str], Iterator[Sentence]]:
    """The reader of whole files for a parser of lines."""

    def read(lines: Iterable[str], name: str) -> Iterator[Sentence]:
        for number, line in enumerate(lines, 1):
            place = f"{name}, line {number}"
            try:
                if line.strip():
                    yield parse(line)._replace(place=place)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None

    return read


def parse_words(line: str) -> Sentence:
    words = tuple(line.split())
    return Sentence("".join(words), words)


def parse_raw(line: str) -> Sentence:
    """Unlabelled text, in which whitespace is only whitespace."""
    return Sentence(line, ())


def has_three_fields(sample: Sample) -> bool:
    tokens = _COMPOUND_BAR.sub(r"\1 ", " ".join(sample.tokens)).split()
    return share(tokens, r"(\\.|[^/\\])+/[^/\d]+/[^/]*(/[^/]*)?") > 0.8 and sample.has(r".*\s.*")


def parse_pos(line: str) -> Sentence:
    tokens = (_COMPOUND_BAR.sub(r"\1 ", line) if "|" in line else line).split()
    if tokens and _LINE_ID.fullmatch(tokens[0]):
        del tokens[0]
    sentence = _tagged(_without_brackets(tokens) if "]" in line else tokens, "/")
    if "{" not in line:
        return sentence
    found = [_PINYIN.fullmatch(word) for word in sentence.words]
    words = (one[1] if one else word for one, word in zip(found, sentence.words, strict=True))
    return Sentence.from_words(
        words, tags=sentence.tags, readings=(one[2] if one else "" for one in found)
    )


def _without_brackets(tokens: list[str]) -> list[str]:
    """They gather words into a name. A bracket that is a word has a tag of its own."""
    opened = []
    for at in range(len(tokens)):
        if re.match(r"\[[^/]", tokens[at]):
            opened.append(at)
        while opened and (closed := _BRACKET_END.fullmatch(tokens[at])):
            tokens[at], start = closed[1], opened.pop()
            tokens[start] = tokens[start][1:]
    return tokens


def parse_underscored(line: str) -> Sentence:
    """The Penn Chinese Treebank has word_TAG, and Stanford's tagger word#TAG."""
    tokens = line.split()
    return _tagged(
        tokens,
        "#"
        if all("#" in token for token in tokens) and not all("_" in token for token in tokens)
        else "_",
    )


def _tagged(tokens: list[str], separator: str) -> Sentence:
    words, tags = [], []
    for token in tokens:
        word, _, tag = token.rpartition(separator)
        if not word or not tag:
            raise InputError(f"expected word{separator}TAG, found {token[:40]!r}")
        words.append(word)
        tags.append(tag)
    return Sentence("".join(words), tuple(words), tuple(tags))


def parse_kytea(line: str) -> Sentence:
    rows = [kytea_fields(token) for token in split_escaped(line, r"\s")]
    words, tags, readings = ([row[k] for row in rows] for k in range(3))
    return Sentence.from_words(words, tags=tags, readings=readings)


def parse_slash_ended(line: str) -> Sentence:
    """A slash that is itself a word is doubled, unless it ends the line."""
    words = re.split(r"[/／]\s", line.strip())
    words[-1] = re.sub(r"(?<=.)[/／]$", "", words[-1])
    return Sentence.from_words(words)


def is_piped(sample: Sample) -> bool:
    bars = sum(line.count("|") for line in sample.filled)
    return sample.most(r".*\|.*") and 2 * bars > sum(len(line.split()) for line in sample.filled)


def parse_pipe(line: str) -> Sentence:
    """Without the inline tags of the Thai corpora."""
    line = INLINE_TAG.sub("", line)
    return Sentence.from_words(re.sub(r"\\([|\\])", r"\1", w) for w in split_escaped(line, "|"))


_PARTIAL_STEP = re.compile(r"(?:\\(.)|([^\\]))(?:/(?:\\.|[^\\|? -])*)?([|? -]|$)", re.DOTALL)


def is_partial(sample: Sample) -> bool:
    lines = [" ".join(line.split()) for line in sample.filled if len(line) < LONGEST_LINE]
    return share(lines, r"(\\?.[|? -])+\\?.") == 1 and sample.has(r".*\S[|?-]\S.*")


def parse_partial(line: str) -> Sentence:
    """KyTea partial annotation: between characters, `|` cuts, `-` joins, space or `?` is open."""
    line = re.sub(r"(?<![\\ \t])[ \t]+$", "", line).lstrip(" \t")
    characters: list[str] = []
    marked: list[str] = []
    unknown: list[int] = []
    at = 0
    while at < len(line):
        step = _PARTIAL_STEP.match(line, at)
        if step is None:
            raise InputError(
                f"column {at + 2}: expected |, -, ? or a space between characters "
                f"at {line[at : at + 8]!r}"
            )
        characters.append(step[1] or step[2])
        marked.append(characters[-1] + ("" if step[3] == "-" else " "))
        at = step.end()
        if step[3] in (" ", "?") and at < len(line):
            unknown.append(len(characters))
    return Sentence("".join(characters), tuple("".join(marked).split()), None, tuple(unknown))


def read_json(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """A list of sentences, a single one, or a list of raw texts."""
    try:
        rows = json.loads("\n".join(lines))
    except (ValueError, RecursionError) as error:
        line, problem = getattr(error, "lineno", 1), getattr(error, "msg", error)
        raise InputError(f"{name}, line {line}: not valid JSON: {problem}") from None
    is_one = not isinstance(rows, list) or (bool(rows) and _is_strings(rows))
    if is_one and isinstance(rows, list) and not looks_segmented([parse_row(rows)]):
        is_one, rows = False, [{"text": text} for text in rows]
    for number, row in enumerate([rows] if is_one else rows, 1):
        place = f"{name}, sentence {number}"
        try:
            yield parse_row(row)._replace(place=place)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None


def parse_jsonl(line: str) -> Sentence:
    try:
        row = parse_json(line)
        is_array = isinstance(row, list) and bool(row) and isinstance(row[0], (dict, list))
    except InputError:
        if not (is_array := line.strip() == "[" or bool(re.match(r"\s*\[\s*[{\[]", line))):
            raise
    if is_array:
        raise InputError("this is one JSON array, not one object a line; use --corpus-format json")
    return parse_row(row)


def parse_row(row: Any, column: str | None = None) -> Sentence:
    """A list of words, or a mapping with words, text or both."""
    if isinstance(row, Sentence):
        return row
    if isinstance(row, (list, tuple)):
        return Sentence.from_words(_strings(row, "a sentence"))
    if not isinstance(row, Mapping):
        raise InputError(f"expected a list of words or an object, found {type(row).__name__}")
    if column is not None and column not in row:
        raise InputError(f"no column {column!r}; there are {list(row)}")
    if column is not None and isinstance(row[column], str):
        return parse_raw(row[column])
    column = column or next((name for name in WORD_KEYS if row.get(name) is not None), None)
    text = next((row[name] for name in TEXT_KEYS if isinstance(row.get(name), str)), None)
    if column is None:
        if text is None:
            raise InputError(f'expected "words" or "text"; there are {list(row)} (set column=)')
        return parse_raw(text)

    words = _strings(row[column], repr(column))
    if not words and text:
        return parse_raw(text)
    # `segment --fields` writes "lemma" for "lemmas", and null for what a word lacks.
    found: dict[str, Any] = {
        name: row.get(name) or row.get(name.removesuffix("s")) for name in WORD_COLUMNS
    }
    columns = {k: [one or "" for one in v] for k, v in found.items() if _is_strings(v, type(None))}
    # Only tags must fit: a row may well have other things under these other names.
    columns = {
        k: v for k, v in columns.items() if len(v) == len(words) or (k == "tags" and row.get(k))
    }
    sentence = Sentence.from_words(words, text, **columns)
    sentence.spans()
    unknown = row.get("unknown") or ()
    inside = range(1, len(sentence.text))
    if not isinstance(unknown, (list, tuple)) or any(at not in inside for at in unknown):
        raise InputError('"unknown" must list offsets inside the text')
    return sentence._replace(unknown=tuple(map(int, unknown)))


def _is_strings(value: Any, *others: type) -> bool:
    return isinstance(value, (list, tuple)) and all(isinstance(v, (str, *others)) for v in value)


def _strings(value: Any, what: str) -> list[str]:
    if not _is_strings(value):
        raise InputError(f"{what} must be a list of strings, not {repr(value)[:40]}")
    return list(value)
