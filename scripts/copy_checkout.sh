#!/usr/bin/env bash
# Copies the checkout into a folder: all files that git does not ignore, with their times.
set -euo pipefail
mkdir -p "$1"
target=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."
git ls-files -z --cached --others --exclude-standard | xargs -0 cp -p --parents --update -t "$target"
