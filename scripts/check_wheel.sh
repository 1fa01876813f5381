#!/usr/bin/env bash
# Builds the Linux wheel from the sdist, which checks both. Then audits it, and runs the demo and
# the release workflow's tests from it, outside the checkout. PYTHON must be 3.11 or later.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# From a copy, since making an sdist leaves files in the checkout for a while.
"$(dirname "$0")/copy_checkout.sh" "$scratch/source"
cd "$scratch"

install="-m pip install --quiet --disable-pip-version-check --no-compile --no-warn-conflicts"
"${PYTHON:-python3}" -m venv env
export PATH="$scratch/env/bin:$PATH"
python $install build auditwheel patchelf
python -m build --outdir built ./source > build.log 2>&1 || { cat build.log; exit 1; }
auditwheel repair --wheel-dir dist built/*.whl
wheel=$(ls dist/*manylinux*.whl)
test "$(wc -c < "$wheel")" -lt 60000000

# Segmenting needs none of the dependencies, and the command only one.
python $install --no-deps "$wheel"
cp source/scripts/demo.py .
python demo.py
python $install typer
test "$(echo '山と川' | spacy-ws segment -m ja)" = '山 と 川'
spacy-ws config ner | cmp - source/configs/ner.cfg
python -c 'from importlib.metadata import metadata
assert metadata("spacy-ws")["License-Expression"] == "MIT AND CC-BY-SA-4.0"'

python $install "$wheel"
env -u SPACY_WS_DATA -u SPACY_WS_STRICT python source/scripts/check_release_tests.py
