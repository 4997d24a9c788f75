"""The built wheel works by itself, away from the checkout."""

import os
import subprocess
import sys
import zipfile

from tests.support import ROOT

_USE = """
import os, xlreliab
from xlreliab.cli import main
from xlreliab.hosts.calc.oxt import build_oxt
from xlreliab.hosts.excel.xlam import build_xlam
assert xlreliab.__file__.startswith(os.environ["PYTHONPATH"])
assert build_xlam() and build_oxt()
assert main(["eval", '=PLAN_N(0.05,0.9,"weibull",0.5,,"table")']) == 0
assert main(["new", "scheme-01", "--language", "ru"]) == 0
"""


def test_wheel_holds_all_that_it_needs(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    [wheel] = tmp_path.glob("*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    done = subprocess.run(
        [sys.executable, "-c", _USE],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(tmp_path / "site")},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.stdout.split() == ["200", "Записан", "файл", "scheme-01.xlsx"], done.stderr
