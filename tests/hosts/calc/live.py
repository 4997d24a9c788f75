"""A running Calc with our extension, for what only a session can show: menus, edits, the wizard."""

import contextlib
import json
import subprocess
import textwrap
from pathlib import Path

from xlreliab.hosts.calc.headless import throwaway_office
from xlreliab.hosts.calc.office import clean_environment


@contextlib.contextmanager
def live_calc(language="en"):
    """Yields `run(source, **values)`, which executes `source` beside Calc and gives `result`."""
    with throwaway_office(language) as office:
        bundled = (office.folder / "python", office.folder / "python.exe")
        python = next((path for path in bundled if path.is_file()), "/usr/bin/python3")
        with subprocess.Popen(
            [python, Path(__file__).with_name("remote.py"), *office.command("soffice")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=clean_environment(),
        ) as remote:

            def run(source, **values):
                print(json.dumps([textwrap.dedent(source), values]), file=remote.stdin, flush=True)
                reply = json.loads(remote.stdout.readline())
                assert "fault" not in reply, reply["fault"]
                return reply["result"]

            yield run
