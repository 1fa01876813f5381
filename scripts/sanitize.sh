#!/usr/bin/env bash
# Runs the kernels' tests under AddressSanitizer and UBSan, on a scratch copy that is built with
# the plain fallback for SIMD, and with the unsigned char of ARM.
# With arguments, runs `python ARGUMENTS` there instead.
# Needs GCC and an environment with the dev extra. Set SANITIZE_DIR to keep the build.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=${SANITIZE_DIR:-$(mktemp -d)}
[ -n "${SANITIZE_DIR:-}" ] || trap 'rm -rf "$scratch"' EXIT
scripts/copy_checkout.sh "$scratch"
# Cython's output does not depend on the compiler's flags.
[ ! -d build/cython ] || cp -rp --parents --update build/cython "$scratch"
cd "$scratch"

checks="-fsanitize=address,undefined -fno-sanitize=nonnull-attribute -fno-sanitize-recover=all"
SPACY_WS_CFLAGS="-O0 -g1 -DSPACY_WS_PLAIN -funsigned-char $checks" LDFLAGS="$checks" \
    python setup.py -q build_ext --inplace > /dev/null

LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)"
# Without a stack for each allocation it is much faster. Ask for one to study a report.
export ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0:quarantine_size_mb=32:${ASAN_OPTIONS:-}
export LD_PRELOAD PYTHONMALLOC=malloc PYTHONPATH=$PWD
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
export SPACY_WS_CORRUPTIONS=${SPACY_WS_CORRUPTIONS:-150} SPACY_WS_EXAMPLES=${SPACY_WS_EXAMPLES:-40}
unset SPACY_WS_DATA
# These spend their time in other libraries, or on a bundled model's dictionary.
slow='spark or fingerprints or datasets or adapting or both_hosts or stand_alone or nothing_heavy'
[ $# -gt 0 ] || set -- -m pytest -q -n 2 --dist loadfile --capture=sys -k "not ($slow)" \
    tests/{engine,methods,stages,tables,text} tests/training/test_descent.py \
    tests/subwords/test_kernels.py \
    tests/tokenizer_ext/test_{columns,encoding_route}.py \
    tests/pipeline/test_{spacy_tokenizer,annotated_hosts}.py \
    --ignore=tests/{methods/test_{adaptation,combined,lanes},tables/test_mapping,text/test_thai}.py
python "$@"
