"""Excel's side: the COM server's start beside the first release's, and the cache.

On Windows, which `.ci/wine benchmark` supplies, the real DLL starts the server and carries the
calls. Elsewhere there is no COM: the start is the server's imports, and calls are direct.
"""

import compileall
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path

from pyopenvba.interpreter._values import VBAArray

from tests.benchmarks.timing import ratio_figure
from tests.hosts.excel.com import ON_WINDOWS, call_udf
from tests.hosts.excel.variants import Dispatch
from tests.support import ROOT
from xlreliab.hosts.excel.library import SERVER, Library
from xlreliab.hosts.excel.runtime import installed_runtime, library_name

RELEASE = "7bbbcf1"
STARTER = Path("xlreliab", "hosts", "excel", "starter.py")

_runs = count()


def released(folder):
    """`.ci/wine` has unpacked the release already, since Windows' side has no git."""
    if "XLRELIAB_RELEASE" in os.environ:
        return Path(os.environ["XLRELIAB_RELEASE"])
    archive = subprocess.check_output(["git", "archive", RELEASE, "xlreliab"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def start_job(tree, script, first_call):
    """Starts the server of `tree` by that tree's own starter."""
    compileall.compile_dir(tree / "xlreliab", quiet=1)  # as pip does
    source = (tree / STARTER).read_text(encoding="utf-8")
    from_tree = f"import sys; sys.path.insert(0, {str(tree).replace(os.sep, '/')!r}); "
    assert source.count('"import sys; ') == 1
    source = source.replace('"import sys; ', f'"{from_tree}')  # for a second Python
    script.write_text(f"{from_tree}\n{source}", encoding="utf-8")
    found = replace(installed_runtime(), starter=str(script))

    def through_the_dll():
        # Each command line gets a class of its own; Wine would keep an ended server's.
        command = found.command.replace(" -E ", f" -E -X run{next(_runs)} ")
        library = Library(str(Path(found.library_folder, library_name(64))), command)
        server = Dispatch(library.connect())
        if first_call:
            server.call("CallUDF", SERVER, "compute", request("LOWER_P", 20.0, 2.0, 0.9))
        library.stop()

    def up_to_com():
        run = subprocess.run([sys.executable, "-E", "-P", script, "", ""], capture_output=True)
        assert b"raise_missing_pywin32" in run.stderr, run.stderr

    return through_the_dll if ON_WINDOWS else up_to_com


def request(name, *args):
    return VBAArray([(0, 1)], items=[name, VBAArray([(0, len(args) - 1)], items=list(args))])


def design(p_accept):
    return call_udf(SERVER, "compute", request("SEQUENTIAL_PLAN", p_accept, 0.99, 0.05, 0.05))


def measure():
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        trees = {"ours.py": ROOT, "released.py": released(folder)}
        jobs = [("the COM server's start", False, 0.6), ("that, and its first result", True, 0.75)]
        for job, first_call, most in jobs if ON_WINDOWS else [("the server's imports", False, 0.6)]:
            ours, theirs = (start_job(t, folder / s, first_call) for s, t in trees.items())
            yield ratio_figure(job, ours, f"release {RELEASE}", theirs, most)
    fresh = (0.995 + n * 1e-9 for n in count(1))
    repeated = partial(design, 0.995)
    repeated()
    yield ratio_figure(
        "a repeated `SEQUENTIAL_PLAN`", repeated, "a new one", lambda: design(next(fresh)), 0.5
    )
