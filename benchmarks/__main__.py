"""python -m benchmarks DATA [SECTION...]"""

import argparse
import sys
from importlib import import_module
from pathlib import Path

from model_build import manifest
from spacy_ws import InputError

SECTIONS = [
    "peers",
    "counts",
    "models",
    "languages",
    "sentences",
    "entities",
    "keywords",
    "annotation",
    "tagging",
    "chinese",
    "japanese",
    "retrieval",
    "training",
    "large",
    "methods",
    "batches",
    "command",
    "subwords",
    "user_words",
    "hints",
    "learning",
    "adaptation",
    "scaling",
    "stages",
    *(f"papers.{name}" for name in ("aic", "lm", "nvbe", "grounding", "lattice")),
]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder; see docs/benchmarks.md")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default peers")
    arguments = parser.parse_args()
    for section in set(arguments.sections) - set(SECTIONS):
        parser.error(f"unknown section {section!r}")
    # A section reads only a few files, so it may well do without these.
    if problems := manifest.problems(arguments.data, manifest.entries()):
        print(manifest.report(arguments.data, problems), file=sys.stderr)
    for section in arguments.sections or ["peers"]:
        try:
            import_module(f"benchmarks.{section}").run(arguments.data.resolve())
        except (FileNotFoundError, InputError) as error:
            parser.exit(1, f"{section}: {error}\n")
