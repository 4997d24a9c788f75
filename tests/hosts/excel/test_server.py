import subprocess
import sys

import pytest

from xlreliab import call
from xlreliab.hosts.cache import Cache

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
server.compute("LOWER_P", (2.0,))
print("late")
"""


def test_server_that_hangs_ends_itself_but_an_idle_one_stays():
    run = subprocess.run([sys.executable, "-c", _HANGING_SERVER], capture_output=True, text=True)
    assert (run.returncode, run.stdout.split()) == (1, ["idle"])


@pytest.fixture
def server(in_process, monkeypatch):
    """The server, with the functions that it has really called in `called`."""
    from xlreliab.hosts.excel import server

    def counted(name, *args):
        server.called.append(name)
        return call(name, *args)

    monkeypatch.setattr(server, "called", [], raising=False)
    monkeypatch.setattr(server, "call", counted)
    monkeypatch.setattr(server, "_cache", Cache(least_seconds=0))
    return server


def test_wizard_designs_a_nested_plan_once_however_many_keys_are_typed(server):
    for typed in ("3", "30", "300", "30", "300"):
        plan = server.compute("SEQUENTIAL_PLAN", (0.99, 0.97, 0.1, 0.1))
        server.compute("TEST_DECISION", (tuple(map(tuple, plan)), 120.0, float(typed)))
    assert server.called == ["SEQUENTIAL_PLAN", *["TEST_DECISION"] * 3]


def test_refusal_is_kept_too_and_true_is_not_one(server):
    answers = [server.compute("LOWER_P", (20.0, failed, 0.9)) for failed in (1.0, True, True)]
    assert answers == [[[call("LOWER_P", 20, 1, 0.9)]], [["\x012015"]], [["\x012015"]]]
    assert len(server.called) == 2
