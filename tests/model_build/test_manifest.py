"""The manifest of the data folder, and the archive of what may be passed on."""

import re
import zipfile

import pytest

from model_build import archive, manifest
from model_build.__main__ import LANGUAGES, main
from tests import ROOT


def test_each_build_needs_only_what_may_be_passed_on():
    paths = {entry.path for entry in manifest.entries()}
    builds = set()
    for entry in manifest.entries():
        assert entry.format and entry.source and entry.terms
        assert re.fullmatch("[0-9a-f]{64}", entry.sha256)
        assert entry.may_pass_on == "yes" or (entry.may_pass_on, entry.needed_by) == ("no", "")
        assert {f"licences/{name}" for name in entry.licence.split()} <= paths
        builds.update(entry.needed_by.split())
    assert builds == {*LANGUAGES, "han", "general"}


def test_every_path_that_the_code_names_is_listed():
    code = [path for name in ("model_build", "benchmarks") for path in (ROOT / name).rglob("*.py")]
    folders = "|".join({entry.path.split("/")[0] for entry in manifest.entries()})
    pattern = rf'"((?:{folders})/[\w/{{}}.-]+\.(?:txt|xz|tsv|conllu|pos|utf8))"'
    named = {one for path in code for one in re.findall(pattern, path.read_text("utf-8"))}
    assert len(named) > 60
    for name in named:
        fits = re.compile(re.sub(r"{.*?}", ".+", name)).fullmatch
        assert any(fits(entry.path) for entry in manifest.entries()), name


@pytest.fixture
def toy_data(write, tmp_path, monkeypatch):
    def entry(path, may_pass_on, needed_by):
        digest = manifest.checksum(write(f"data/{path}", path))
        return manifest.Entry(path, "text", "a source", "terms", may_pass_on, "", needed_by, digest)

    listed = [entry("bo/words/a.txt.xz", "yes", "bo yue"), entry("bo/secret.txt", "no", "")]
    monkeypatch.setattr(manifest, "entries", lambda: listed)
    return tmp_path / "data"


def checked(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main([*map(str, arguments), "--check"])
    return stop.value.code, capsys.readouterr().err


def test_a_build_names_what_is_changed_added_or_missing(toy_data, write, capsys):
    assert checked(capsys, "bo", toy_data, "work")[0] == 0
    write("data/bo/words/a.txt.xz", "other")
    write("data/bo/words/b.txt.xz", "more")
    code, said = checked(capsys, "bo", toy_data, "work")
    assert code == 1 and "a.txt.xz has changed" in said and "b.txt.xz is not in the man" in said
    assert checked(capsys, "bo", toy_data, "work", "--own-data")[0] == 0
    (toy_data / "bo/words/a.txt.xz").unlink()
    assert "a.txt.xz is missing" in checked(capsys, "bo", toy_data, "work", "--own-data")[1]


def test_the_archive_has_only_what_may_be_passed_on(toy_data, write, tmp_path):
    for name in ("a.zip", "b.zip"):
        archive.main([str(toy_data), str(tmp_path / name)])
    assert (tmp_path / "a.zip").read_bytes() == (tmp_path / "b.zip").read_bytes()
    names = set(zipfile.ZipFile(tmp_path / "a.zip").namelist())
    assert {"bo/words/a.txt.xz", "manifest.tsv", "licences/bo.NOTICE.md"} <= names
    assert "bo/secret.txt" not in names
    write("data/bo/words/a.txt.xz", "other")
    with pytest.raises(SystemExit):
        archive.main([str(toy_data), str(tmp_path / "c.zip")])
    assert not (tmp_path / "c.zip").exists()


def test_every_build_finds_its_data_in_the_real_archive(data, tmp_path):
    assert not manifest.problems(data, manifest.entries())
    archive.main([str(data), str(tmp_path / "data.zip")])
    zipfile.ZipFile(tmp_path / "data.zip").extractall(tmp_path / "data")
    for build in (*LANGUAGES, "han", "general"):
        assert not manifest.complaints(tmp_path / "data", build)
