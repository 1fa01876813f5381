"""Instructions and cache misses, which repeat exactly where times do not. Needs valgrind."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks import measure

RUNS = [
    ("ja", "Vaporetto"),
    ("ja", "spacy-ws"),
    ("ja", "spacy-ws, coarse"),
    ("zh", "rjieba"),
    ("zh", "spacy-ws"),
    ("zh", "spacy-ws, coarse"),
]
CACHES = ["--I1=32768,8,64", "--D1=32768,8,64", "--LL=1048576,16,64"]
# Counting is off while it loads, and starts afresh after a pass that warms the caches.
_PROGRAM = """
import os, subprocess, sys
from pathlib import Path
from benchmarks import tools

def control(option):
    subprocess.run(["callgrind_control", option, str(os.getpid())], check=True)

language, name, data, path = sys.argv[1:]
segment = tools.loaders(language, Path(data))[name]()
texts = Path(path).read_text("utf-8").split("\\n")
for option in ("--instr=on", "--zero"):
    control(option)
    for text in texts:
        segment(text)
os._exit(0)
"""


def count(data: Path, language: str, name: str) -> list[Any]:
    texts = measure.speed_text(data, language)
    with tempfile.TemporaryDirectory() as folder:
        path, output = Path(folder, "texts.txt"), Path(folder, "counts")
        path.write_text("\n".join(texts), "utf-8")
        command = ["valgrind", "--tool=callgrind", "--instr-atstart=no", "--cache-sim=yes", *CACHES]
        command += [f"--callgrind-out-file={output}", sys.executable, "-c", _PROGRAM]
        subprocess.run([*command, language, name, data, path], check=True, capture_output=True)
        lines = dict(re.findall(r"(?m)^(events|totals): (.*)", output.read_text()))
    characters = sum(map(len, texts))
    totals = zip(lines["events"].split(), lines["totals"].split(), strict=True)
    each = {event: int(total) / characters for event, total in totals}
    misses = [each["D1mr"] + each["D1mw"], each["DLmr"] + each["DLmw"]]
    return [language, name, round(each["Ir"]), *misses]


def run(data: Path) -> None:
    header = ["Text", "Tool", "Instructions", "Misses of 32 KB", "Misses of 1 MB"]
    measure.print_table("For each character", header, (count(data, *one) for one in RUNS))
