#!/usr/bin/env bash
# Runs the kernels' tests under AddressSanitizer and UBSan, on a scratch copy that is built with
# the plain fallback for SIMD, and with the unsigned char of ARM. Then runs the tests of threads
# under ThreadSanitizer. With arguments, runs only `python ARGUMENTS`, under the first two.
# Needs GCC and an environment with the dev extra. Set SANITIZE_DIR to keep the builds.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
scratch=${SANITIZE_DIR:-$(mktemp -d)}
[ -n "${SANITIZE_DIR:-}" ] || trap 'rm -rf "$scratch"' EXIT

# Builds a copy in the folder $1 with the checks $2 and the flags $3, and enters it.
build() {
    cd "$checkout"
    scripts/copy_checkout.sh "$1"
    # Cython's output does not depend on the compiler's flags.
    [ ! -d build/cython ] || cp -rp --parents --update build/cython "$1"
    cd "$1"
    SPACY_WS_CFLAGS="-O0 -g1 $2 $3" LDFLAGS="$2" python setup.py -q build_ext --inplace > /dev/null
    export PYTHONPATH=$PWD
}

runtime() {
    echo "$(gcc -print-file-name="$1") $(gcc -print-file-name=libstdc++.so)"
}

export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
export SPACY_WS_CORRUPTIONS=${SPACY_WS_CORRUPTIONS:-150} SPACY_WS_EXAMPLES=${SPACY_WS_EXAMPLES:-40}
unset SPACY_WS_DATA

checks="-fsanitize=address,undefined -fno-sanitize=nonnull-attribute -fno-sanitize-recover=all"
build "$scratch/address" "$checks" "-DSPACY_WS_PLAIN -funsigned-char"
# Without a stack for each allocation it is much faster. Ask for one to study a report.
export ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0:quarantine_size_mb=32:${ASAN_OPTIONS:-}
checked() {
    LD_PRELOAD=$(runtime libasan.so) PYTHONMALLOC=malloc python "$@"
}
if [ $# -gt 0 ]; then
    checked "$@"
    exit
fi
# These spend their time in other libraries, or on a bundled model's dictionary.
slow='spark or fingerprints or datasets or adapting or both_hosts or stand_alone or nothing_heavy'
checked -m pytest -q -n 2 --dist loadfile --capture=sys -k "not ($slow)" \
    tests/{engine,methods,outputs,stages,storage,text} tests/combined/test_routing.py \
    tests/training/test_descent.py tests/subwords/test_kernels.py \
    tests/domains/test_learning.py::test_expected_uses_sum_over_all_paths \
    tests/tokenizer_ext/test_{columns,encoding_route}.py \
    tests/pipeline/test_{spacy_tokenizer,annotated_hosts}.py \
    --ignore=tests/{methods/test_adaptation,storage/test_{lanes,mapping},text/test_thai}.py

build "$scratch/thread" -fsanitize=thread ""
# ThreadSanitizer cannot cope with the wide random addresses of newer kernels.
# Nor can it see inside Arrow's own allocator, whose reuse of memory would look like a race.
setarch -R env LD_PRELOAD="$(runtime libtsan.so)" TSAN_OPTIONS=halt_on_error=1 \
    ARROW_DEFAULT_MEMORY_POOL=system \
    python -m pytest -q --noconftest --capture=no tests/engine/test_threads.py
