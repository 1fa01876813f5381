"""Recognises the corpora that could be taken for word lists, for the readers of both."""

import re
from collections.abc import Sequence

from spacy_ws.files.recognition.format import Format
from spacy_ws.files.recognition.sample import Sample, share

# B2 and B3 are the second and third characters, in the scheme of six tags.
_PLACE = r"(?P<place>[BMESIObmesio]|[Bb][1-3])(?:[-_](?P<tag>\S+))?"
CHARACTER_LINE = re.compile(rf"(?P<text>\S+|[^\t])(?:[\t ]+\S+)*?[\t ]+{_PLACE}\s*")
CHARACTER_TOKEN = re.compile(rf"(?P<text>.)[/_]{_PLACE}")
JUMAN = re.compile(
    r"(?P<word>\\ |[^ ]+) (?P<reading>\\ |[^ ]+) (?P<lemma>\\ |[^ ]+) (?P<major>[^ -~]+) "
    r"(?:\d+ (?P<minor>[^ ]+) \d+ [^ ]+ \d+ [^ ]+ \d+(?: .*)?|(?P<old_minor>[^ ]+) [^ ]+ [^ ]+)"
)
ENTITY_LABEL = r"O|[BIESMLU][-_]\S+|[bies]-[a-z]+"
# A token that is a space leaves only its labels on the line.
SPACE_ROW = re.compile(rf"[^\S\t]*\t[\s!-~]+|\s\s+({ENTITY_LABEL}|PU|PUNC|PUNCT)(\s[\s!-~]*)?")


def is_conllu(sample: Sample) -> bool:
    return sample.most(r"\d+([-.]\d+)?(\t[^\t]*){9,}") and sample.has(r"1\t.*")


def is_knp(sample: Sample) -> bool:
    lines = [line for line in sample.filled if not re.match(r"EOS$|[#*+@] ", line)]
    return share(lines, JUMAN) > 0.8 and sample.has(r"EOS|# S-ID.*")


def is_mecab_output(sample: Sample) -> bool:
    """Without an EOS, it could be a word list with features."""
    lines = [line for line in sample.filled if line != "EOS" and not line.startswith(("* ", "# "))]
    return sample.has("EOS") and share(lines, r"[^\t]+\t(\S*,.*|.*\t.*\t.*)") > 0.8


def _character_rows(sample: Sample) -> list[re.Match[str]]:
    """Those of a sample that is mostly single characters with their places, or else none."""
    for items, pattern in ((sample.entries, CHARACTER_LINE), (sample.tokens, CHARACTER_TOKEN)):
        rows = list(filter(None, map(pattern.fullmatch, items[:500])))
        singles = sum(len(row["text"]) == 1 for row in rows)
        if singles > 0.8 * len(items[:500]) and _start_and_go_on(rows):
            return rows
    return []


def _start_and_go_on(rows: Sequence[re.Match[str]]) -> bool:
    """A list of characters that are tagged m or e has no such pair."""
    places = "".join(row["place"][0].upper() for row in rows)
    return bool(re.search("B[IME]", places)) or all(row["place"] in "SsO" for row in rows)


def is_by_character(sample: Sample) -> bool:
    return bool(_character_rows(sample))


def is_of_entities(sample: Sample) -> bool:
    """B-PER and O mark names, and say nothing of the other words."""
    rows = _character_rows(sample)
    has_names = any(row["tag"] for row in rows) or {row["place"].upper() for row in rows} == {"O"}
    return has_names and any(row["place"] in "Oo" and not row["tag"] for row in rows)


def has_entity_labels(sample: Sample) -> bool:
    """As `東京 B-LOC` and `へ O` have, in their last column."""
    is_labelled = share(word_rows(sample), rf".*\S[\s,]+({ENTITY_LABEL}|o)") > 0.9
    return is_labelled and sample.has(r".*[\s,](O|[BSb]-\S+)")


def word_rows(sample: Sample) -> list[str]:
    """The lines that would hold a word, if the file had one on each."""
    lines = (line for line in sample.lines if not SPACE_ROW.fullmatch(line))
    return [line for line in Sample(lines).entries if line != "EOS"]


def is_pos(sample: Sample) -> bool:
    """One a line, they could be words such as km/h."""
    is_running = sample.has(r".*\s.*") or sample.most(r"[^ -~]+/[A-Za-z]{1,5}", 0.8)
    return is_running and share(sample.tokens, r"(?!\w+://|.*</\w+>).+/[^/\d][^/]*") > 0.8


def is_underscored(sample: Sample) -> bool:
    is_tagged = (
        share(sample.tokens, r".+[_#]([A-Za-z][A-Za-z0-9$-]{0,7}|[^ -~]*(詞|記号|辞)[^_#]*|[.,:])")
        > 0.8
    )
    return is_tagged and sample.has(r".*\s.*")


def is_slash_ended(sample: Sample) -> bool:
    """As `"/ ".join(words)` writes it, after the examples of jieba."""
    inner = [token for line in sample.filled for token in line.split()[:-1]]
    return share(inner, ".*[/／]") > 0.9 and share(inner, "[/／]") < 0.5


CONLLU = Format("CoNLL-U", is_conllu)
KNP = Format("KNP or JUMAN", is_knp)
MECAB_OUTPUT = Format("MeCab's output", is_mecab_output)
ENTITY_CHARACTERS = Format(
    "character-per-line labels for named entities",
    is_of_entities,
    "they do not mark the other words, so only `train pointwise --base` learns from them",
)
CHARACTERS = Format("character-per-line labels", is_by_character)
SLASH_TAGGED = Format("word/TAG", is_pos)
UNDERSCORE_TAGGED = Format("word_TAG", is_underscored)
SLASH_ENDED = Format("words that end in /", is_slash_ended)
