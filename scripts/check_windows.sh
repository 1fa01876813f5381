#!/usr/bin/env bash
# Builds a scratch copy for Windows with mingw-w64. Then, under Wine, runs the demo, compares the
# command's output with Linux's, and runs the tests. Arguments go to pytest.
# Needs x86-64, micromamba, Debian's wine, wine64 and g++-mingw-w64-x86-64-posix, and the
# environment of `make install`, active and up to date. Set WINDOWS_DIR to keep the build.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
compiler=x86_64-w64-mingw32-g++-posix
for tool in micromamba wine wineserver $compiler; do
    command -v $tool > /dev/null || { echo "$0: needs $tool" >&2; exit 1; }
done
scratch=$(realpath -m "${WINDOWS_DIR:-$(mktemp -d)}")
export WINEPREFIX=$scratch/wine
finish() {
    wineserver --kill --wait 2> /dev/null || true  # only the server of that prefix
    [ -n "${WINDOWS_DIR:-}" ] || rm -rf "$scratch"
}
trap finish EXIT
# Sources that have since moved must not linger.
[ ! -d "$scratch/source" ] || find "$scratch/source" \( -name '*.py' -o -name '*.pyx' \) -delete
scripts/copy_checkout.sh "$scratch/source"
cd "$scratch/source"

echo "== Installing Python and the dependencies"
windows=$scratch/python
packages=$windows/Lib/site-packages
version=$(python -c 'import sysconfig; print(sysconfig.get_python_version())')
[ -d "$windows" ] || micromamba create --quiet --yes --prefix "$windows" --platform win-64 \
    --override-channels --channel conda-forge "python=$version"
# micromamba puts pip where Linux would have it, and Wine could take that `lib` for `Lib`.
rm -rf "${windows:?}/lib"
# Unlike pip, uv reads a requirement's markers as the other platform would.
[ -d "$scratch/uv" ] || python -m pip install --quiet --target "$scratch/uv" uv
"$scratch/uv/bin/uv" pip install --quiet --python "$(command -v python)" --target "$packages" \
    --python-platform x86_64-pc-windows-msvc --only-binary :all: \
    pip $(python scripts/requirements.py dev,shogi,transformers)

echo "== Compiling"
CC=$compiler CXX=$compiler LDSHARED="$compiler -shared" LDCXXSHARED="$compiler -shared" \
    CFLAGS=-DMS_WIN64 CXXFLAGS=-DMS_WIN64 LDFLAGS=-static SETUPTOOLS_EXT_SUFFIX=.pyd \
    python setup.py -q egg_info build_ext --inplace --include-dirs "$windows/include" \
    --library-dirs "$windows/libs" --libraries "python${version/./}" > ../build.log 2>&1 ||
    { cat ../build.log; exit 1; }
echo '../../../source' > "$packages/spacy_ws.pth"
# Rust's standard library, and so `tokenizers`, needs a function that Wine 8 lacks.
$compiler -shared -static -o "$windows/bcryptprimitives.dll" -xc - << 'END'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL ProcessPrng(BYTE *data, SIZE_T size) { return RtlGenRandom(data, size); }
END

# numpy needs more of ucrtbase than Wine's has. The other two would ask to be installed.
export WINEDLLOVERRIDES='ucrtbase=n,b;mscoree,mshtml=' WINEDEBUG=-all
export WINEPATH="Z:$windows/Library/bin"
# In this locale Wine keeps any file's name, and gives Windows the code page 1252.
export LC_ALL=C.UTF-8 OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
unset PYTHONUTF8 PYTHONIOENCODING PYTHONDONTWRITEBYTECODE SPACY_WS_DATA SPACY_WS_STRICT
on_windows() {
    # Through pipes, since Python cannot start on the handle that Wine makes of a Linux file.
    : | wine "$windows/python.exe" "$@" 2> >(cat >&2) | cat
}
on_linux() {
    (cd "$checkout" && python "$@")
}
[ -d "$WINEPREFIX" ] || wineboot --init 2> /dev/null

echo "== Running the demo in cp1252"
on_windows -c 'import sys; assert sys.stdout.encoding == "cp1252", sys.stdout.encoding'
on_windows scripts/demo.py | tr -d '\r' | diff - <(on_linux scripts/demo.py)

echo "== Comparing the command's output with Linux's"
text=$scratch/text.txt
find docs tests \( -name '*.md' -o -name '*.py' -o -name '*.tsv' \) -exec cat {} + > "$text"
for model in $(on_linux -c 'from spacy_ws.text.languages import MODEL_NAMES as m; print(*m)'); do
    fields=pos,tag,lemma,norm
    [[ $model != ja* ]] || fields+=,reading
    for options in '' --terms --mode=index --format={jsonl,conllu}" --fields $fields"; do
        command=(-m spacy_ws segment -m "$model" $options)
        on_linux "${command[@]}" "$text" > "$scratch/expected.txt"
        on_windows "${command[@]}" "Z:$text" | cmp - "$scratch/expected.txt"
    done
    echo "$model: the same for $(wc -l < "$text") lines"
done

echo "== Running the tests"
on_windows -m pytest -q -n 2 --dist loadfile --color=no "$@"
