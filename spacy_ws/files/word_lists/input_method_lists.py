"""The dictionaries of input methods: Rime's, and those that put the reading first."""

import re
from collections.abc import Iterator

from spacy_ws.files.recognition.sample import Sample, share
from spacy_ws.files.word_lists.columns import looks_like_tag
from spacy_ws.files.word_lists.entries import Item, NoWord, WordEntry
from spacy_ws.files.word_lists.list_file import NO_WORD, ListFile
from spacy_ws.support.progress import logger
from spacy_ws.text.spelling import in_katakana

_HEADER = re.compile(
    r"!Microsoft IME|!!ATOK|!!DICUT|# Gboard Dictionary|# Rime user dict|;; okuri-"
)
_HIRAGANA = "[ぁ-ゟー][ぁ-ゟー0-9０-９・ヴ]*"
# Microsoft, Google and ATOK; macOS; Sogou and QQ; SKK.
_TABBED = re.compile(r"(?P<reading>[^\t]*)\t(?P<word>[^\t]+)(?:\t(?P<tag>[^\t]*).*)?")
_QUOTED = re.compile(rf'"(?P<reading>{_HIRAGANA})","(?P<word>.+?)","(?P<tag>[^"]*)"')
_PINYIN = re.compile(r"'?(?P<reading>[a-z]+(?:'[a-z]+)*) +(?P<word>[^ -~]\S*)(?: +\d+)?(?P<tag>)")
_SKK = re.compile(r"(?P<reading>\S+) /(?P<word>.+)/(?P<tag>)")
_SUPPRESSED = "抑制単語"


def is_rime(sample: Sample) -> bool:
    start = sample.entries[:3]
    has_header = (
        share(start, "---|name:.*") > 0 and sample.has(r"name:.*") and sample.has(r"\.\.\.")
    )
    return has_header or sample.first.startswith(("# Rime table", "# Rime dict"))


def read_rime(file: ListFile) -> Iterator[Item]:
    """A YAML header, which `...` ends, and then the columns that it names."""
    lines = file.raw_lines
    start = next((at + 1 for at, line in enumerate(lines) if line.rstrip() == "..."), 0)
    if not start and any(line.startswith("name:") for line in lines):
        raise file.error(len(lines), "the header of a Rime dictionary must end with ...")
    header = re.sub("#.*", "", "\n".join(lines[:start]))
    declared = re.search(r"(?m)^columns:(\s*\[[^\]]*\]|(\s*- *\S+)+)", header)
    columns = re.findall(r"\w+", declared[1]) if declared else ["text", "code", "weight"]
    if re.search(r"(?m)^import_tables:\s*(-|\[\s*\w)", header):
        logger.warning("%s: its import_tables are not followed; name those files too", file.name)
    has_comments = True
    for number, line in enumerate(lines[start:], start + 1):
        if has_comments and line.startswith("#"):
            has_comments = line.strip() != "# no comment"
        elif line.strip():
            row = dict(zip(columns, map(str.strip, line.split("\t")), strict=False))
            weight = row.get("weight", "")
            # A percentage is the share of one pronunciation, and no count.
            count = None if weight.endswith("%") else file.count(weight, number)
            if row.get("text"):
                yield WordEntry(row["text"], count, None, None, row.get("code") or None)
            else:
                file.leave_out(number, NO_WORD)


def is_reading_first(sample: Sample) -> bool:
    if any(map(_HEADER.match, sample.filled[:5])):
        return True
    lines = [line for line in sample.entries if not line.startswith(("!", ";;"))]
    if share(lines, _QUOTED) > 0.8 or share(lines, rf"{_HIRAGANA}[a-z]? /.+/") > 0.8:
        return True
    if share(lines, _PINYIN) > 0.8 and share(lines, r"\S*'.*") > 0.5:
        return True
    # A list of words in hiragana has tags, counts or readings in its second column.
    rows = [row for row in map(_TABBED.fullmatch, lines) if row and _reads(row)]
    words = [row["word"] for row in rows]
    is_tagged = 2 * sum(looks_like_tag(row["tag"] or "") for row in rows) > len(rows)
    are_words = len(set(words)) > 0.8 * len(words) and share(words, str.isascii) < 0.5
    is_respelled = sum(in_katakana(row["reading"]) == row["word"] for row in rows) > 0.9 * len(rows)
    is_second_the_word = (is_tagged or (are_words and not is_respelled)) and share(
        words, r"[\d.,]+"
    ) < 0.5
    return (
        len(rows) > 0.8 * len(lines) and is_second_the_word and share(words, looks_like_tag) < 0.5
    )


def _reads(row: re.Match[str]) -> bool:
    """Whether the first column is kana, or has a syllable of pinyin for each character."""
    syllables = re.split("[ ']+", row["reading"].strip(" '"))
    is_pinyin = len(syllables) == len(row["word"]) > 1 and not row["word"].isascii()
    return bool(re.fullmatch(_HIRAGANA, row["reading"])) or (is_pinyin and row["reading"].islower())


def read_reading_first(file: ListFile) -> Iterator[Item]:
    for number, line in enumerate(file.lines, 1):
        if not line.strip() or line.startswith(("!", ";;", "#")):
            continue
        if re.match(r"[^\t]+\t *(\t|$)", line):
            file.leave_out(number, NO_WORD)
            continue
        found = (pattern.fullmatch(line.rstrip()) for pattern in (_TABBED, _QUOTED, _SKK, _PINYIN))
        if (row := next(filter(None, found), None)) is None:
            raise file.error(number, f"expected a reading and then a word, found {line[:40]!r}")
        tag = (row["tag"] or "").strip().rstrip("*$")  # ATOK marks how a word was registered
        tag = "" if re.fullmatch(r"c=.*|[a-z]{2}(-\w+)?|[\d.]+", tag) else tag
        words, reading = [row["word"].strip()], row["reading"].strip().replace("'", " ")
        if row.re is _SKK:  # candidates with their notes; those in brackets are Lisp
            words = [one.split(";")[0] for one in row["word"].split("/") if one[:1] not in "([]"]
        for word in filter(None, words):
            yield (
                NoWord(word)
                if tag == _SUPPRESSED
                else WordEntry(word, None, tag or None, None, reading or None)
            )
