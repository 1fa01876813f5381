#!/usr/bin/env bash
# Builds the Linux wheel from the sdist, which checks both. Then audits it, and runs the demo
# from it, outside the checkout. Usage: scripts/check_wheel.sh PYTHON_WITH_THE_DEV_EXTRA
set -euo pipefail
bin=$(cd "$(dirname "$1")" && pwd)
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"$bin/python" -m build --outdir built "$root" > build.log 2>&1 || { cat build.log; exit 1; }
PATH="$bin:$PATH" auditwheel repair --wheel-dir dist built/*.whl
wheel=$(ls dist/*manylinux*.whl)
test "$(wc -c < "$wheel")" -lt 45000000

"$bin/python" -m venv env
# Segmenting needs none of the dependencies, and the command only one.
env/bin/pip install --quiet --disable-pip-version-check --no-deps "$wheel"
cp "$root/scripts/demo.py" .
env/bin/python demo.py
env/bin/pip install --quiet --disable-pip-version-check --no-warn-conflicts typer
test "$(echo '山と川' | env/bin/spacy-ws segment -m ja)" = '山 と 川'
