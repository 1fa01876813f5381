"""Word lists with spaces between their fields: plain, jieba's, HanLP's, LTP's and CC-CEDICT."""

import re
from collections.abc import Iterator, Sequence

from spacy_ws.files.recognition.sample import Sample, share
from spacy_ws.files.word_lists.columns import heading_role
from spacy_ws.files.word_lists.entries import Item, NoWord, WordEntry
from spacy_ws.files.word_lists.list_file import ListFile
from spacy_ws.support.progress import logger

CEDICT = re.compile(r"(\S+)\s+(\S+)\s+\[+([^\]]*)\]+\s+/.*")
_COUNT = r"\d+(?:\.\d+)?(?:[eE][-+]?\d{1,3})?"
# The tags of jieba, HanLP and LAC. With one of these a line is no name, as 小米 14 pro is.
_KNOWN_TAG = (
    r"(?:[a-z]|[A-Z]g|n(?:[bcfghilmnrstwxz]|r[12fjt]|rfg|sf|t[chosu]|tc[bfh]|[bhimn][acdpst])"
    r"|v(?:[dfgilnqx]|shi|you)|[abdfkmqrtuz][dfglnqrtvyz]|u[dgjlsvz]|g[bcgimp]|eng|PER|LOC|ORG|TIME)"
)
_ANY_TAG = rf"[a-z]{{1,5}}|{_KNOWN_TAG}"
_JIEBA = re.compile(rf"(.+?)(?:\s+({_COUNT}))?(?:\s+({_ANY_TAG}|(?<=\d\s)[a-z]+))?")
_WIDE_WORD = r".*[^\s -~].*"
# One letter may well end a name, as in 维生素 c and Pixel 8 a.
_SURE_JIEBA = re.compile(
    rf"{_WIDE_WORD}\s{_COUNT}\s+{_KNOWN_TAG}|.+\s{_COUNT}\s+(?=[nv]|..){_KNOWN_TAG}"
    rf"|.*[^\s -~]\s+((?=[nv]|..){_KNOWN_TAG}|0)"
)
_NO_YEAR = re.compile(rf"(?!(19|20)\d\d$){_COUNT}")  # as 東京 2020 is a name
_COUNTED = re.compile(rf".*[^\s -~]\s+{_NO_YEAR.pattern}")
# One separator throughout, so that `of a<TAB>5` stays the count of a bigram.
_HANLP = re.compile(r"(.+?)(([ \t,])\3*(?:[a-z]+\d?|[A-Z]g)\3+\d+(?:\3+\w+\3+\d+)*)")
_SURE_HANLP = re.compile(rf"(?={_WIDE_WORD}).+?([ \t,])\1*{_KNOWN_TAG}\1+\d+(?:\1+\w+\1+\d+)*")
# LTP lists all of a word's tags. Single letters alone may be a name's, as in 维生素 a d.
_LTP_TAG = rf"(?:{_KNOWN_TAG}|nd|wp|ws)"
_LTP = re.compile(rf"(.+?)((?: +{_LTP_TAG})+)")
_SURE_LTP = re.compile(rf"\S*[^\s -~](?=.* ([nv]|\w\w)\b)(?: +{_LTP_TAG}){{2,}}")
_RUN_TOGETHER = re.compile(r".*[^\x00-\x7f][、，,\s]\s*([^\x00-\x7f]|\d+$).*")
_COUNT_FIRST = re.compile(r"(\d+) +([^\t]+)")
_LONGEST_LINE = 600  # that the patterns are tried on


def _has_fields(line: str) -> bool:
    return len(line) < _LONGEST_LINE and len(line.split(maxsplit=1)) > 1


def _is_mostly_jieba(lines: Sequence[str]) -> bool:
    """ "Windows 11" and "Star pay" are names, so Latin words are evidence only with both fields."""
    parsed = list(filter(None, (_JIEBA.fullmatch(line[:_LONGEST_LINE]) for line in lines)))
    evidence = sum(
        bool(m[2] and m[3]) or (not m[1].isascii() and bool(m[3] or _NO_YEAR.fullmatch(m[2] or "")))
        for m in parsed
    )
    all_counted = len(parsed) > 3 and all(m[2] for m in parsed[1:])
    return evidence > 0 and (2 * evidence >= len(parsed) or all_counted)


def is_jieba(sample: Sample) -> bool:
    """jieba reads each line by itself, so one that can be nothing else is enough."""
    spaced = [line for line in sample.entries if "\t" not in line]
    tabbed = [line for line in sample.entries if "\t" in line]
    if share(tabbed, rf"[^\t]+\t+({_COUNT}(\s+({_ANY_TAG}))?|{_ANY_TAG})") < bool(tabbed):
        return False
    lines = list(filter(_has_fields, spaced))
    is_counted = bool(tabbed) and share(lines, _COUNTED) > 0
    return share(lines, _SURE_JIEBA) > 0 or is_counted or _is_mostly_jieba(spaced)


def is_hanlp(sample: Sample) -> bool:
    """With tabs or commas and one tag to a word, it is an ordinary table."""
    lines = [
        line for line in sample.entries if len(line) < _LONGEST_LINE and re.search("[ \t,]", line)
    ]
    lines = [line for line in lines if line.count("\t") + line.count(",") != 2]
    return share(lines, _SURE_HANLP) > 0 or (bool(lines) and _is_mostly_hanlp(sample))


def _is_mostly_hanlp(sample: Sample) -> bool:
    """Then its Latin words, and tags of the user's own, are HanLP's too."""
    lines = [line[:_LONGEST_LINE] for line in sample.entries]
    is_all = len(lines) > 3 and share(lines, _HANLP) > 0.9 and share(lines, str.isascii) < 0.5
    return is_all or share(lines, _SURE_HANLP) >= 0.5


def is_ltp(sample: Sample) -> bool:
    return sample.most(_SURE_LTP, 0)


def read_spaced(file: ListFile) -> Iterator[Item]:
    """Each line by itself: as one tool's if it must be, and if it may be, by the others."""
    is_jieba_file = _is_mostly_jieba(file.sample.entries)
    is_hanlp_file = _is_mostly_hanlp(file.sample)
    is_ltp_file = is_ltp(file.sample)
    lines = list(file.numbered())
    spaced = (line for _, line in lines if _has_fields(line))
    has_counts = is_jieba_file or any("\t" in one or _SURE_JIEBA.fullmatch(one) for one in spaced)
    if lines and lines[0][1].isascii() and all(map(heading_role, lines[0][1].split())):
        logger.warning("%s: taking line %d as a header", file.name, lines.pop(0)[0])
    whole = []
    for _, line in lines:
        may_have_fields = _has_fields(line) or ("," in line and len(line) < _LONGEST_LINE)
        if not may_have_fields:
            yield WordEntry(line)
        elif (is_hanlp_file or _SURE_HANLP.fullmatch(line)) and (found := _HANLP.fullmatch(line)):
            pairs = re.findall(r"([^\s,]+)[\s,]+(\d+)", found[2])
            yield from (WordEntry(found[1], float(count), tag) for tag, count in pairs)
        elif (is_ltp_file or _SURE_LTP.fullmatch(line)) and (found := _LTP.fullmatch(line)):
            yield from (WordEntry(found[1], None, tag) for tag in found[2].split())
        elif (
            is_jieba_file
            or "\t" in line
            or _SURE_JIEBA.fullmatch(line)
            or (has_counts and _COUNTED.fullmatch(line))
        ) and (found := _JIEBA.fullmatch(line)):
            count = min(float(found[2]), 1e300) if found[2] else None
            yield NoWord(found[1]) if count == 0 else WordEntry(found[1], count, found[3])
        else:
            whole += [line] if _COUNTED.fullmatch(line) else []
            yield WordEntry(line)
    first = file.sample.entries[0] if file.sample.entries else ""
    if whole or (not has_counts and not is_hanlp_file and file.sample.most(_RUN_TOGETHER)):
        logger.warning(
            "%s: taking each line as one word, as in %r", file.name, (*whole, first)[0][:30]
        )


def has_counts_first(sample: Sample) -> bool:
    """As `uniq -c` writes it. Unpadded, a line or two may be names such as 7 イレブン."""
    is_padded = share(sample.lines, r" +\d+ .*") > 0.5
    return sample.most(_COUNT_FIRST, 0.9) and (is_padded or len(sample.entries) > 2)


def read_counts_first(file: ListFile) -> Iterator[Item]:
    for number, line in file.numbered():
        if found := _COUNT_FIRST.fullmatch(line):
            yield WordEntry(found[2], file.count(found[1], number))
        elif not line.isdecimal():  # which is the count of blank lines
            yield WordEntry(line)


def read_cedict(file: ListFile) -> Iterator[Item]:
    for number, line in file.numbered():
        entry = CEDICT.fullmatch(line)
        if entry is None and not line.startswith("#"):
            raise file.error(number, f"not a CC-CEDICT entry: {line[:40]!r}")
        if entry is not None:
            tag = "name" if entry[3][:1].isupper() else "common"  # names have capitalised pinyin
            words = dict.fromkeys(entry.group(1, 2))
            yield from (WordEntry(word, None, tag, None, entry[3]) for word in words)
