"""Recognises files that are no corpus or word list, so that a refusal can name them."""

import csv
import re
from collections import Counter
from itertools import pairwise

from spacy_ws.corpora.formats.by_word import TAG
from spacy_ws.corpora.formats.sample import Sample, share

_WIDE = "[^\x00-\x7f]"


def is_markup(sample: Sample) -> bool:
    is_declared = re.match(r"<\?xml|<!DOCTYPE|<html", sample.first, re.IGNORECASE)
    is_tagged = sample.most(r"<(?!/?(NE|AB|POEM)>)/?[a-zA-Z][^<>]*>.*") and sample.has(
        r".*</\w+>.*"
    )
    return bool(is_declared) or is_tagged


def is_fenced(sample: Sample) -> bool:
    return bool(re.fullmatch(r"```\w*", sample.first))


def is_commented_json(sample: Sample) -> bool:
    rest = " ".join(line for line in sample.filled[:20] if not line.startswith("//"))
    return sample.first.startswith("//") and bool(re.match(r'[\[{][\s\[{]*"', rest))


def is_yaml(sample: Sample) -> bool:
    return sample.suffix in (".yaml", ".yml") and sample.most(r"- .*|\S+:( .*)?|---")


def is_subtitles(sample: Sample) -> bool:
    return sample.most(r"[\d:,.]+ --> [\d:,.]+.*", 0.1)


def is_trees(sample: Sample) -> bool:
    return share(sample.tokens, r"\([A-Z][A-Z0-9=-]*") > 0.4


def is_markdown_table(sample: Sample) -> bool:
    return sample.has(r"\|?( *:?-{3,}:? *\|)+.*") and sample.most(r".*\|.*", 0.8)


def is_shogi(sample: Sample) -> bool:
    is_kif = share(sample.filled[:30], "手合割：.*|手数-+指手.*|#KIF version.*") > 0
    return is_kif or (sample.has(r"[+-]\d{4}[A-Z]{2}(,.*)?") and sample.has(r"PI.*|P[1+-].*"))


def is_numbered(sample: Sample) -> bool:
    starts = (re.match(r"\d{1,9}(?=[,;\s]|$)", line) for line in sample.filled)
    numbers = [int(found[0]) for found in starts if found]
    is_counting = all(b == a + 1 for a, b in pairwise(numbers))
    return len(numbers) > max(3, 0.8 * len(sample.filled)) and is_counting


def is_table(sample: Sample) -> bool:
    """Rows with one number of cells, where the tabs or commas do not just stand between words."""
    for delimiter, suffix in (("\t", ".tsv"), (",", ".csv"), (";", ".csv")):
        rows = _rows(sample, delimiter)
        ((width, count),) = Counter(map(len, rows)).most_common(1) or [(0, 0)]
        if width < 2 or count < 0.9 * len(rows):
            continue
        columns = list(zip(*(row for row in rows if len(row) == width), strict=True))
        has_header = (
            len(rows) > 1
            and share(rows[0], r"[A-Za-z_][\w .:]{0,30}|") == 1
            and all(map(str.isascii, rows[0]))
        )
        has_labels = any(share(column, r"[!-~]{1,40}") == 1 for column in columns)
        has_text = any(
            share(column, rf".*{_WIDE} +{_WIDE}.*|.*{_WIDE}{{7}}.*") > 0.5 for column in columns
        )
        is_between_words = delimiter != "\t" and sample.most(
            rf".*\s{delimiter}(\s.*)?|[^,]*\d,\d{{3}}\b[^,]*"
        )
        is_known = has_header or sample.suffix == suffix
        if delimiter == "\t":
            is_known = has_header or (has_text and (len(rows) > 1 or sample.suffix == suffix))
        if not is_between_words and (is_known or (has_labels and has_text and len(rows) > 1)):
            return True
    return False


def _rows(sample: Sample, delimiter: str) -> list[list[str]]:
    if delimiter == "\t":
        return [line.split("\t") for line in sample.filled]
    try:
        return list(csv.reader(sample.filled, delimiter=delimiter))
    except csv.Error:
        return []


def is_slashed(sample: Sample) -> bool:
    tokens = sample.tokens
    return share(tokens, "/") > 0.3 or share(tokens, rf"[^/]*(/{_WIDE}[^/]*){{4,}}/?.*") > 0.8


def has_sign_on_each_word(sample: Sample) -> bool:
    """As in `你, 好, 吗` or `你 /好 /吗`."""
    pairs = [pair for line in sample.filled for pair in pairwise(line.split())]
    ends = Counter(left[-1] for left, _ in pairs if len(left) > 1)
    starts = Counter(right[0] for _, right in pairs if len(right) > 1)
    is_usual = (max(ends[sign], starts[sign]) > 0.9 * len(pairs) for sign in "/／\\,;|_")
    return len(pairs) > 1 and any(is_usual)


def is_tagged_words(sample: Sample) -> bool:
    """A dictionary, or a corpus with a word on each line that has lost its blank lines."""
    return len(sample.filled) > 2 and sample.most(rf"\S+\s+({TAG})", 0.9)


def is_counts(sample: Sample) -> bool:
    return len(sample.filled) > 3 and share(sample.filled, r"\S+\s+[0-9][0-9.e-]*(\s+\S+)?") == 1


def is_prose(sample: Sample) -> bool:
    """Sentences, segmented or not."""
    return sample.most(rf"({_WIDE}\S*\s+){{5}}.*|.{{30,}}[。！？」]", 0.7) and not sample.most(
        ".*[\t,].*"
    )
