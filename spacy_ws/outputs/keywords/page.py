"""One self-contained page, with a bar chart of each group's keywords."""

from collections.abc import Sequence
from html import escape
from pathlib import Path

from spacy_ws.outputs.keywords.groups import Group, Keyword
from spacy_ws.support.progress import printable

_MOST_NAMES = 3  # of files, in the title


def page(groups: Sequence[Group], files: Sequence[str], by: str | None) -> str:
    title = "Keywords of " + ", ".join([*files[:_MOST_NAMES], *["…"] * (len(files) > _MOST_NAMES)])
    meaning = (
        f"A longer bar is more typical of its value of “{by}” than of the others."
        if by is not None and len(groups) > 1
        else "A longer bar is more frequent here, and rarer in general."
    )
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{_text(title)}</title>
<style>{Path(__file__).with_name("page.css").read_text("utf-8")}</style>
<h1>{_text(title)}</h1>
<p>{_text(meaning)}</p>
{"".join(_section(group, by) for group in groups) or "<p>There is no text.</p>"}
</html>
"""


def _section(group: Group, by: str | None) -> str:
    size = f"{group.text_count:,} text{'s' * (group.text_count != 1)}"
    name = "" if by is None else f"{_text(by)}: {_text(group.name or '(empty)')} "
    heading = f"<h2>{name}<small>{size}</small></h2>\n"
    if not group.keywords:
        return f"{heading}<p>Nothing stands out.</p>\n"
    rows = "".join(_row(one, group.keywords[0].score) for one in group.keywords)
    header = '<tr><th>Keyword<th>Score<th class="count">Count<th>Example'
    return f"{heading}<table>\n<thead>{header}\n<tbody>\n{rows}</table>\n"


def _row(keyword: Keyword, top_score: float) -> str:
    share = max(keyword.score, 0) / top_score if top_score > 0 else 0
    before, found, after = keyword.example.partition(keyword.phrase)
    marked = _text(before) + (f"<mark>{_text(found)}</mark>" if found else "") + _text(after)
    return (
        f'<tr><th lang="">{_text(keyword.phrase)}'
        f'<td title="{keyword.score:.1f}"><div class="bar" style="width: {share:.1%}"></div>'
        f'<td class="count">{keyword.uses:,}<td class="example" lang="">{marked}\n'
    )


def _text(text: str) -> str:
    return escape(printable(text))
