"""python -m model_build.archive DATA FILE.zip: packs the data that may be passed on."""

import argparse
import zipfile
from collections.abc import Iterator
from pathlib import Path

from model_build import manifest
from spacy_ws.support.bundled import MODEL_FOLDER
from spacy_ws.support.output import atomic_output
from spacy_ws.support.progress import progress

_README = """# Data for spacy-ws

Give this folder to `python -m model_build` as its data folder.

Each file keeps the terms of its source. `manifest.tsv` names both, and lists the files that are not
here because they may not be passed on. `licences/` has the sources' own notices, and those of the
bundled models, which credit the people who made each corpus and word list. The Creative Commons
licences are at https://creativecommons.org/licenses/. Some files were converted or shortened, and
lines that overlap a test set or look like personal details were dropped from the raw text.
"""


def contents(data: Path) -> Iterator[tuple[str, bytes]]:
    yield "README.md", _README.encode()
    yield manifest.MANIFEST.name, manifest.MANIFEST.read_bytes()
    models = Path(MODEL_FOLDER)
    for path in sorted([*models.glob("*.NOTICE.md"), models / "Apache-2.0.txt"]):
        yield f"licences/{path.name}", path.read_bytes()
    for entry in _passed_on():
        yield entry.path, (data / entry.path).read_bytes()


def _passed_on() -> list[manifest.Entry]:
    return [entry for entry in manifest.entries() if entry.may_pass_on == "yes"]


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m model_build.archive", description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("archive", type=Path, help="the .zip file to write")
    given = parser.parse_args(arguments)
    if given.archive.suffix != ".zip":
        parser.error(f"{given.archive}: the name must end in .zip")
    if problems := manifest.problems(given.data, _passed_on()):
        parser.exit(1, manifest.report(given.data, problems) + "\n")
    with (
        atomic_output(given.archive) as file,
        zipfile.ZipFile(file, "w") as archive,
        progress("Packing the data"),
    ):
        for name, content in contents(given.data):
            member = zipfile.ZipInfo(name)  # with a fixed date, so that the bytes repeat
            member.external_attr = 0o644 << 16
            packing = zipfile.ZIP_STORED if name.endswith(".xz") else zipfile.ZIP_DEFLATED
            archive.writestr(member, content, packing)
    print(f"Wrote {given.archive}")


if __name__ == "__main__":
    main()
