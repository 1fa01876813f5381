"""SSE2, NEON and the plain fallback give the same sums. Other processors run under qemu-user."""

import os
import platform
import shutil
import subprocess
import sys

import numpy as np
import pytest

from tests import ROOT


def expected_output(pairs):
    window, rows = np.zeros(8, int), []
    for total in pairs.astype(int).sum(axis=1).clip(-32768, 32767):
        window = (np.append(window[1:7], [0, 0]) + total).clip(-32768, 32767)
        rows.append([*total, *window, window[0]])
    return np.hstack([rows, pairs[:, 0].view(np.int8).cumsum(axis=0)]).tolist()


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cross compilers")
@pytest.mark.parametrize(
    ("machine", "kind"),
    [("x86_64", "SSE2"), ("x86_64", "plain"), ("aarch64", "NEON"), ("aarch64", "plain")],
)
def test_every_kind_of_lanes_gives_the_same_sums(tmp_path, machine, kind):
    is_native = machine == platform.machine()
    compiler = "c++" if is_native else f"{machine}-linux-gnu-g++"
    emulator = [] if is_native else [f"qemu-{machine}"]
    if not all(map(shutil.which, [compiler, *emulator])) and not os.environ.get("SPACY_WS_STRICT"):
        pytest.skip(f"needs {' and '.join([compiler, *emulator])}")
    program = tmp_path / "lanes"
    flags = [
        "-O2",
        f"-I{ROOT}",
        *["-static"] * len(emulator),
        *["-DSPACY_WS_PLAIN"] * (kind == "plain"),
    ]
    subprocess.run([compiler, *flags, ROOT / "tests/storage/lanes.cpp", "-o", program], check=True)

    rng = np.random.default_rng(0)
    pairs = np.concatenate(
        [rng.integers(-top, top, (500, 2, 8), np.int16) for top in (2000, 32768)]
    )
    output = subprocess.check_output([*emulator, program], input=pairs.tobytes())
    name, _, results = output.partition(b"\n")
    assert name.decode() == kind
    assert np.frombuffer(results, np.int16).reshape(-1, 33).tolist() == expected_output(pairs)
