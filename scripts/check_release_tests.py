"""Tests the installed wheel as the release workflow does, beside only its test sources."""

import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import tomllib

CHECKOUT = Path(__file__).resolve().parents[1]

settings = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["tool"]["cibuildwheel"]
install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile"]
subprocess.run([*install, *settings["test-requires"]], check=True)
with tempfile.TemporaryDirectory() as folder:
    for name in settings["test-sources"]:
        source, copy = CHECKOUT / name, Path(folder, name)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if source.is_dir():
            shutil.copytree(source, copy)
        else:
            shutil.copy(source, copy)
    for command in settings["test-command"]:
        subprocess.run([sys.executable, *shlex.split(command)[1:]], cwd=folder, check=True)
