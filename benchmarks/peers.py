"""The bundled models beside other tools: speed, load time, memory and F1."""

import subprocess
import sys
from collections import deque
from pathlib import Path
from statistics import mean
from typing import Any

from benchmarks import chart, measure, tools

CHART = Path("docs/speed-accuracy.svg")
# A column is the mean over its files.
TESTS = {
    "ja": {
        "GSD test": [measure.OWN_TESTS["ja"]],
        "Fiction dev": ["ja/annotated/fiction-dev.conllu.xz"],
    },
    "zh": {
        "GSDSimp test": [measure.OWN_TESTS["zh"]],
        "GSD test": ["zh/gsd-test.conllu"],
        "Bakeoff tests": list(measure.BAKEOFF.values()),
    },
    "th": {"TUD test": [measure.OWN_TESTS["th"]]},
}
# No tool learned from the Bakeoff's standards, whereas GSD's is our own.
CHARTED = {"ja": "GSD test", "zh": "Bakeoff tests", "th": "TUD test"}
# Each is made for another standard than that of its chart.
UNCHARTED = {("ja", "spacy-ws, coarse"), ("zh", "spacy-ws, precise")}
_START_UP = """
import time
from pathlib import Path
from benchmarks import tools
start = time.perf_counter()
{statement}
print(time.perf_counter() - start, Path("/proc/self/status").read_text().split("VmHWM:")[1])
"""


def start_up(statement: str) -> tuple[float, float]:
    """Seconds and peak megabytes for a statement in a new process, imports included."""
    command = [sys.executable, "-c", _START_UP.format(statement=statement)]
    runs = [subprocess.check_output(command, text=True).split() for _ in range(3)]
    return min((float(run[0]), int(run[1]) / 1024) for run in runs)


def ceiling(language: str, texts: list[str], peer: tools.Segment) -> float:
    """How fast a segmenter that spent no time deciding would be, as a multiple of the peer.

    `str.split` on text that is already spaced makes the same strings and list, in C.
    """
    spaced = [" ".join(words) for words in map(tools.ours(language), texts)]
    jobs = {
        "peer": lambda: deque(map(peer, texts), maxlen=0),
        "lists": lambda: deque(map(str.split, spaced), maxlen=0),
    }
    seconds = measure.best_seconds(jobs)
    return seconds["peer"] / seconds["lists"]


def doc_ceiling(language: str, texts: list[str], peer: tools.Segment) -> float:
    """The same for `nlp(text)`, with a tokenizer that has each text's ids ready."""
    from spacy.tokens import Doc

    nlp: Any = tools.ours_in_spacy(language)
    docs, vocab = map(nlp, texts), nlp.vocab
    ready = {doc.text: ([t.orth for t in doc], [bool(t.whitespace_) for t in doc]) for doc in docs}
    nlp.tokenizer = lambda text: Doc(vocab, *ready[text])
    speeds = measure.characters_per_second({"peer": peer, "docs": nlp}, texts, 3)
    return speeds["docs"] / speeds["peer"]


def run(data: Path) -> None:
    import_spacy, _ = start_up("import spacy")
    points: dict[str, dict[str, tuple[float, float]]] = {}
    for language, tests in TESTS.items():
        loaded = {}
        for name, load in tools.loaders(language, data).items():
            try:
                loaded[name] = load()
            except ImportError as error:
                print(f"Skipping {name}: {error}", file=sys.stderr)
        texts = measure.speed_text(data, language)
        speeds = measure.characters_per_second(loaded, texts, 9)
        peer = next(iter(loaded))
        rows = []
        for name, segment in loaded.items():
            seconds, megabytes = start_up(
                f"tools.loaders({language!r}, Path({str(data)!r}))[{name!r}]()('山と川')"
            )
            scores = {
                test: mean(measure.word_f1(segment, data / path) for path in paths)
                for test, paths in tests.items()
            }
            speed = [speeds[name] / 1e6, speeds[name] / speeds[peer]]
            if (language, name) not in UNCHARTED:
                points.setdefault(language, {})[name] = speed[0], scores[CHARTED[language]]
            rows.append([name, *speed, seconds / import_spacy, round(megabytes), *scores.values()])
        header = ["Tool", "M chars/s", f"× {peer}", "Load ÷ `import spacy`", "MB"]
        measure.print_table(language, header + [f"F1, {test}" for test in tests], rows)
        if "spaCy's own" in speeds:
            ratio = speeds["spacy-ws in spaCy"] / speeds["spaCy's own"]
            print(f"\n`nlp(text)` is {ratio:.1f} times as fast as with spaCy's own tokenizer.")
            most = doc_ceiling(language, texts, loaded["spaCy's own"])
            print(f"Its ceiling, only making the Docs, is {most:.1f} times.")
        most = ceiling(language, texts, loaded[peer])
        print(f"\nThe ceiling, only building the lists of words, is {most:.1f} times {peer}.")
    chart.draw(points, CHART)
    print(f"\nDrew {CHART}")
