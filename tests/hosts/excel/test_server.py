import subprocess
import sys

_HANGING_SERVER = """
import time, xlwings
from xlreliab.hosts.excel import server
xlwings.serve = lambda clsid: None
server.SECONDS_ALLOWED = 0.5
server.serve("")
server.call = lambda *args: 1.0
server.compute("LOWER_P", ())
time.sleep(1)
print("idle", flush=True)
server.call = lambda *args: time.sleep(60)
server.compute("LOWER_P", ())
print("late")
"""


def test_server_that_hangs_ends_itself_but_an_idle_one_stays():
    run = subprocess.run([sys.executable, "-c", _HANGING_SERVER], capture_output=True, text=True)
    assert (run.returncode, run.stdout.split()) == (1, ["idle"])
