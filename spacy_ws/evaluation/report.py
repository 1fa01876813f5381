"""The self-contained HTML page of `evaluate --html`."""

from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from spacy_ws.evaluation.alignment import Pair, Span
from spacy_ws.evaluation.scores import labelled_scores
from spacy_ws.support.progress import printable

MOST_ERRORS = 15
MOST_SENTENCES = 1000
_STYLE = """
:root { color-scheme: light dark; }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.4rem; overflow-wrap: anywhere; } h2 { font-size: 1.1rem; margin-top: 2rem; }
.summary { display: flex; flex-wrap: wrap; gap: 0 4rem; }
table { border-collapse: collapse; }
th, td { padding: .25rem .7rem; text-align: left; vertical-align: top; border-top: 1px solid #8884;
}
.number { text-align: right; font-variant-numeric: tabular-nums; }
.sentences { width: 100%; table-layout: fixed; } .sentences th:first-child { width: 3rem; }
span, mark { display: inline-block; max-width: 100%; overflow-wrap: anywhere; margin: .1rem .15rem;
  padding: 0 .15rem; border-radius: .2rem; background: #8882; unicode-bidi: isolate; }
mark { color: inherit; font-weight: 600; }
.gold mark { background: #2a75; border-bottom: 2px solid #2a7; }
.predicted mark { background: #e535; border-bottom: 2px dashed #e53; }
"""


def render_report(
    title: str, scores: dict[str, Any], pairs: Sequence[Pair], language: str | None
) -> str:
    wrong = [(n, pair) for n, pair in enumerate(pairs, 1) if set(pair.gold) != set(pair.predicted)]
    errors = Counter(
        (_words(pair, gold, set()), _words(pair, predicted, set()))
        for _, pair in wrong
        for gold, predicted in pair.differences()
    )
    score_rows = (
        f'<tr><th>{escape(label)}</th><td class="number">{escape(value)}</td></tr>'
        for label, value in labelled_scores(scores)
    )
    error_rows = (_row(count, *sides) for sides, count in errors.most_common(MOST_ERRORS))
    sentence_rows = (
        _row(number, *(_words(pair, side, pair.correct) for side in (pair.gold, pair.predicted)))
        for number, pair in wrong[:MOST_SENTENCES]
    )
    shown = f" The first {MOST_SENTENCES:,} are shown." if len(wrong) > MOST_SENTENCES else ""
    lang = escape(language or "und")
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{_text(title)}</title><style>{_STYLE}</style></head><body>
<h1>{_text(title)}</h1>
<div class="summary">
<section><h2>Scores</h2><table>{"".join(score_rows)}</table></section>
<section><h2>Commonest errors</h2><table>{_heading("Count")}
<tbody lang="{lang}">{"".join(error_rows)}</tbody></table></section>
</div>
<h2>Sentences with errors</h2>
<p>{len(wrong):,} of {len(pairs):,} sentences differ from gold.{shown}</p>
<table class="sentences">{_heading("No.")}
<tbody lang="{lang}">{"".join(sentence_rows)}</tbody></table>
</body></html>
"""


def _text(text: str) -> str:
    return escape(printable(text))


def _words(pair: Pair, spans: Iterable[Span], correct: set[Span]) -> str:
    tagged = (("span" if s in correct else "mark", _text(pair.text[s[0] : s[1]])) for s in spans)
    return "".join(f"<{tag}>{word}</{tag}>" for tag, word in tagged)


def _heading(first: str) -> str:
    return f'<thead><tr><th class="number">{first}</th><th>Gold</th><th>Predicted</th></tr></thead>'


def _row(number: int, gold: str, predicted: str) -> str:
    cells = f'<td class="gold">{gold}</td><td class="predicted">{predicted}</td>'
    return f'<tr><td class="number">{number:,}</td>{cells}</tr>\n'
