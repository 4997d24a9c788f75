"""The extension's end of the worker, with the real worker and with ones that misbehave."""

import json
import math
import sys
from base64 import b64decode, b64encode
from marshal import loads as unpacked

import pytest

from xlreliab import InputError, call
from xlreliab.functions import all_functions
from xlreliab.hosts.calc.extension.client import Client, WorkerError
from xlreliab.hosts.calc.extension.packing import error_number, error_value, packed
from xlreliab.hosts.calc.oxt import worker_command

REQUEST = packed(("LOWER_P", (20.0, 2.0, 0.9)))
SLEEPY = """
import sys, time
for line in sys.stdin:
    time.sleep(float(line))
    print("awake", flush=True)
"""


@pytest.fixture
def start():
    clients = []
    yield lambda *args, **limits: clients.append(Client(*args, **limits)) or clients[-1]
    for client in clients:
        client.close()


def test_killed_worker_is_started_again(start):
    client = start(worker_command(sys.executable))
    assert unpacked(client.call(REQUEST)) == ((call("LOWER_P", 20, 2, 0.9),),)
    client._process.kill()
    assert unpacked(client.call(REQUEST)) == ((call("LOWER_P", 20, 2, 0.9),),)


def test_extension_of_the_first_release_is_still_answered(start):
    client = start(worker_command(sys.executable))
    assert float(client.ask(b'["LOWER_P",[20,2,0.9]]\n')) == call("LOWER_P", 20, 2, 0.9)
    assert json.loads(client.ask(b'["LOWER_P",[20,21,0.9]]\n')) == {"error": "#NUM!"}


def test_extension_without_this_mailbox_is_answered_by_the_pipe(start):
    client = start(worker_command(sys.executable))
    for _ in range(2):
        reply = client.ask(b64encode(REQUEST) + b"\n")
        assert unpacked(b64decode(reply)) == ((call("LOWER_P", 20, 2, 0.9),),)


@pytest.mark.parametrize("function", all_functions(), ids=lambda function: function.name)
def test_error_in_a_single_cell_is_never_read_as_a_value(function):
    """Single cells are read as they come, so each reader must leave an error to the long way."""
    for read in filter(None, function.cell_readers):
        for error in (error_value("#N/A"), math.inf):
            with pytest.raises(InputError):
                read(error)


def test_error_in_a_table_is_passed_on_in_its_own_cell(start):
    tested = ((20.0,), (error_value("#N/A"),))
    client = start(worker_command(sys.executable))
    (good,), (bad,) = unpacked(client.call(packed(("LOWER_P", (tested, ((2.0,),), 0.9)))))
    assert (good, error_number(bad)) == (call("LOWER_P", 20, 2, 0.9), 32767)


def test_worker_imports_nothing_from_the_workbooks_folder(start, tmp_path, monkeypatch):
    (tmp_path / "numpy.py").write_text("raise SystemExit('the wrong numpy')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert unpacked(start(worker_command(sys.executable)).call(REQUEST))[0][0] > 0


def test_hanging_worker_is_stopped_and_the_next_call_works(start):
    client = start([sys.executable, "-c", SLEEPY], allowed=2, rest=0)
    with pytest.raises(WorkerError, match="no answer in 2 s"):
        client.ask(b"600\n")
    assert client.ask(b"0\n").strip() == b"awake"


def test_moved_python_names_its_cure(start, tmp_path):
    with pytest.raises(WorkerError, match=r"cannot start from .*gone.*xlreliab install"):
        start(worker_command(str(tmp_path / "gone"))).call(REQUEST)


def test_worker_that_cannot_load_gives_its_last_words_and_is_not_started_for_each_cell(
    start, tmp_path
):
    starts = tmp_path / "starts"
    client = start([sys.executable, "-c", f"open({str(starts)!r}, 'a').write('.'); import absent"])
    for _ in range(5):
        with pytest.raises(WorkerError, match="No module named 'absent'"):
            client.call(REQUEST)
    assert starts.read_text() == ".."
