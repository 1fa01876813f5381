"""Recognises files that are no corpus or word list, so that a refusal can name them."""

import re

from spacy_ws.files.recognition.format import Format
from spacy_ws.files.recognition.sample import Sample, share

# Those of BEST and VISTEC, which stand among words with bars between them.
INLINE_TAG = re.compile(r"</?(?:NE|AB|POEM|compound|msp(?: value=[^<>]*)?)>", re.IGNORECASE)


def is_markup(sample: Sample) -> bool:
    is_declared = re.match(r"<\?xml|<!DOCTYPE|<html", sample.first, re.IGNORECASE)
    rest = Sample(INLINE_TAG.sub("", line) for line in sample.filled)
    is_tagged = rest.most(r"</?[a-zA-Z][^<>]*>.*") and rest.has(r".*</\w+>.*")
    return bool(is_declared) or is_tagged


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


_EXTRACT = "extract its text first"
FOREIGN_FORMATS = (
    Format("XML or HTML", is_markup, _EXTRACT),
    Format("JSON with comments", is_commented_json, "remove the comments"),
    Format("YAML", is_yaml, _EXTRACT),
    Format("RTF", lambda sample: sample.first.startswith("{\\rtf"), "save it as text"),
    Format("subtitles", is_subtitles, _EXTRACT),
    Format("bracketed trees", is_trees, "extract their words first"),
    Format(
        "Python lists",
        lambda sample: sample.most(r"[\[(]u?'.*'[\])],?"),
        "write them with json.dumps",
    ),
    Format("a Markdown table", is_markdown_table, "save it as CSV"),
    Format("a Shogi record", is_shogi, "name it *.kif or *.csa, for `ground` or `load_shogi`"),
)
