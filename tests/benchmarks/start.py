"""The first result of a fresh Python."""

import compileall
import subprocess
import sys
from functools import partial
from pathlib import Path

import xlreliab
from tests.benchmarks.timing import ratio_figure

FIRST_CALLS = {
    "CHI2_BOUND": "11, 3308, 0.9",
    "LOWER_P_SERIES": "[30, 16, 25], [1, 0, 1], 0.8",
    "LIFE_FIT": "[54, 187, 216, 240, 335], 'weibull'",
}


def python(*args):
    return partial(subprocess.run, [sys.executable, *args], check=True, capture_output=True)


def measure():
    compileall.compile_dir(Path(xlreliab.__file__).parent, quiet=1)  # as pip does
    peer = ("import scipy.stats", python("-c", "import scipy.stats"))
    for name, args in FIRST_CALLS.items():
        ours = python("-c", f"import xlreliab; xlreliab.call({name!r}, {args})")
        yield ratio_figure(f"a fresh Python's first {name}", ours, *peer, 0.33, budget=5)
    ours = python("-m", "xlreliab", "eval", "=CHI2_BOUND(11,3308,0.9)")
    yield ratio_figure("`xlreliab eval`", ours, *peer, 0.6, budget=5)
