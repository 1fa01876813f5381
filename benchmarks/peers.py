"""The bundled models beside other tools: speed, load time, memory and F1."""

import subprocess
import sys
from pathlib import Path

from benchmarks import measure, tools

TESTS = {"ja": ["ja/gsd-test.conllu"], "zh": ["zh/gsdsimp-test.conllu", "zh/gsd-test.conllu"]}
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


def run(data: Path) -> None:
    import_spacy, _ = start_up("import spacy")
    for language, tests in TESTS.items():
        loaded = {}
        for name, load in tools.loaders(language, data).items():
            try:
                loaded[name] = load()
            except ImportError as error:
                print(f"Skipping {name}: {error}", file=sys.stderr)
        speeds = measure.characters_per_second(loaded, measure.speed_text(data, language), 5)
        peer = next(iter(loaded))
        rows = []
        for name, segment in loaded.items():
            seconds, megabytes = start_up(
                f"tools.loaders({language!r}, Path({str(data)!r}))[{name!r}]()('山と川')"
            )
            scores = [measure.word_f1(segment, data / test) for test in tests]
            speed = [speeds[name] / 1e6, speeds[name] / speeds[peer]]
            rows.append([name, *speed, seconds / import_spacy, round(megabytes), *scores])
        header = ["Tool", "M chars/s", f"× {peer}", "Load ÷ `import spacy`", "MB"]
        measure.print_table(language, header + [f"F1 {Path(test).stem}" for test in tests], rows)
        if "spaCy's own" in speeds:
            ratio = speeds["spacy-ws in spaCy"] / speeds["spaCy's own"]
            print(f"\n`nlp(text)` is {ratio:.1f} times as fast as with spaCy's own tokenizer.")
