"""Time and memory to train a pointwise model on a large corpus."""

import tempfile
from pathlib import Path

from benchmarks import measure, tools
from benchmarks.training import train_once
from spacy_ws.files.lines import Decoding, read_lines
from spacy_ws.files.sources import find_sources


def write_labelled_text(data: Path, path: Path, characters: int) -> None:
    """Real Japanese of many kinds, model-labelled by MeCab."""
    sources = find_sources(data / "ja/raw")
    lines = [line for source in sources for line in read_lines(source, Decoding())]
    share, segment, owed = characters / sum(map(len, lines)), tools.fugashi(), 0.0
    with path.open("w", encoding="utf-8") as file:
        for line in lines:
            owed += share
            if owed >= 1:
                owed -= 1
                file.write(" ".join(segment(line)) + "\n")


def run(data: Path) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for millions in (3, 30):
            path, gold = Path(folder, "corpus.txt"), data / "ja/gsd-test.conllu"
            write_labelled_text(data, path, millions * 1_000_000)
            figures = measure.in_fresh_process(train_once, "pointwise", path, gold, {})
            rows.append([millions, *figures[:3]])
    measure.print_table("Training pointwise", ["M characters", "Seconds", "Peak MB", "F1"], rows)
