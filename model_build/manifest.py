"""Checks a data folder against manifest.tsv, which says what each of its files is."""

import csv
import hashlib
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

MANIFEST = Path(__file__).with_name("manifest.tsv")
MISSING, CHANGED, UNLISTED = (
    "is missing",
    "has changed",
    "is not in the manifest, but would be read",
)
_READ_WHOLE = ("raw", "words")  # folders, of whose files a build reads all that end in .txt.xz
_MOST_SHOWN = 60


class Entry(NamedTuple):
    path: str  # in the data folder
    format: str
    source: str
    terms: str
    may_pass_on: str  # yes or no
    licence: str  # the file in the data folder's licences/ that has its notice, if any
    needed_by: str  # the builds that read it, with spaces between. Benchmarks may read any file.
    sha256: str


@cache
def entries() -> list[Entry]:
    with MANIFEST.open(encoding="utf-8", newline="") as file:
        return [Entry(**row) for row in csv.DictReader(file, delimiter="\t")]


def under(paths: Iterable[str]) -> list[Entry]:
    """Those of these files and folders."""
    starts = tuple(f"{path}/" for path in paths)
    return [entry for entry in entries() if f"{entry.path}/".startswith(starts)]


def checksum(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def problems(data: Path, wanted: Iterable[Entry]) -> dict[str, str]:
    """What is wrong with each of those files, if anything is."""
    found = {}
    for entry in wanted:
        if not (data / entry.path).is_file():
            found[entry.path] = MISSING
        elif checksum(data / entry.path) != entry.sha256:
            found[entry.path] = CHANGED
    return found


def report(data: Path, found: dict[str, str]) -> str:
    sources = {entry.path: f" (from {entry.source})" for entry in entries()}
    lines = [f"  {path} {problem}{sources.get(path, '')}" for path, problem in found.items()]
    if len(lines) > _MOST_SHOWN:
        lines[_MOST_SHOWN:] = [f"  and {len(lines) - _MOST_SHOWN} more"]
    return "\n".join([f"{data} differs from model_build/{MANIFEST.name}:", *lines])


def complaints(data: Path, build: str, is_own_data: bool = False) -> list[str]:
    """Why that build should not start. With data of one's own, only a missing file stops it."""
    found = problems(data, (entry for entry in entries() if build in entry.needed_by.split()))
    listed = {entry.path for entry in entries()}
    for folder in _READ_WHOLE:
        paths = (
            path.relative_to(data).as_posix() for path in data.glob(f"{build}/{folder}/*.txt.xz")
        )
        found |= dict.fromkeys(sorted(set(paths) - listed), UNLISTED)
    if is_own_data:
        found = {path: problem for path, problem in found.items() if problem == MISSING}
    way_out = ["To build from these files all the same, give --own-data."]
    return [report(data, found), *way_out * (MISSING not in found.values())] if found else []


def require(data: Path, build: str) -> None:
    """For the smaller builds, which take changed files as they are."""
    if found := complaints(data, build, is_own_data=True):
        raise SystemExit("\n".join(found))
    if found := complaints(data, build):
        print(found[0], file=sys.stderr)
