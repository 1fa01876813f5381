"""Recognises a table among other files of text."""

from collections import Counter

from spacy_ws.files.recognition.sample import WIDE, Sample, share
from spacy_ws.files.rows import glimpse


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
            share(column, rf".*{WIDE} +{WIDE}.*|.*{WIDE}{{7}}.*") > 0.5 for column in columns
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
    return [cells for cells, _ in glimpse(sample.filled, delimiter)]
