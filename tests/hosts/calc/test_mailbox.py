"""Every call gets its own reply, once, whichever way it goes."""

import random
import sys
import time

import pytest

from xlreliab.hosts.calc.extension import mailbox
from xlreliab.hosts.calc.extension.client import Client, WorkerError

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="there is only the pipe there")

# A request is `seconds length text`. The reply counts the calls, and is padded to that length.
WORKER = """
import itertools, os, sys, time
from xlreliab.hosts.calc import worker
from xlreliab.hosts.calc.extension import mailbox
mailbox._SECONDS_AWAKE = float(sys.argv[1])
calls = itertools.count()
def answer(line):
    seconds, length, text = line.split()
    if float(seconds):
        time.sleep(float(seconds))
    return (b"%d %s" % (next(calls), text)).ljust(int(length)) + b"\\n"
worker.serve(sys.stdin.buffer, sys.stdout.buffer, answer, int(os.environ[mailbox.VARIABLE]))
"""


@pytest.fixture
def awake():
    """A client whose worker has answered once, and does not fall asleep."""
    client = Client([sys.executable, "-c", WORKER, "60"])
    client.call(b"0 0 first\n")
    yield client
    client.close()


@pytest.mark.parametrize("seconds_awake", ["0", "0.0002", "60"])
def test_slow_long_and_late_calls_keep_their_order(seconds_awake):
    chance, client = random.Random(1), Client([sys.executable, "-c", WORKER, seconds_awake])
    try:
        for number in range(600):
            text = b"x" * chance.choice([1, 1, 1, 100, mailbox.SIZE]) + b"%d" % number
            seconds, length = chance.choice([0, 0, 0, 0.001]), chance.choice([0, 0, mailbox.SIZE])
            reply = client.call(b"%f %d %s\n" % (seconds, length, text))
            assert reply.split() == [b"%d" % number, text]
            if chance.random() < 0.2:
                time.sleep(chance.random() * 0.0004)
    finally:
        client.close()


def test_quick_call_needs_no_pipe(awake, monkeypatch):
    monkeypatch.setattr(mailbox, "_SECONDS_AWAKE", 60)
    awake._process.stdout.close()
    assert awake.call(b"0 0 second\n") == b"1 second\n"


def test_request_that_comes_as_the_worker_falls_asleep_is_answered():
    client = Client([sys.executable, "-c", WORKER, "0"])
    try:
        client.call(b"0 0 first\n")
        time.sleep(0.2)
        client._mailbox.wake()
        assert client.call(b"0 0 second\n") == b"1 second\n"
    finally:
        client.close()


def test_worker_killed_while_awake_is_started_again(awake):
    awake._process.kill()
    assert awake.call(b"0 0 second\n") == b"0 second\n"


def test_worker_that_hangs_while_awake_is_stopped(awake):
    awake._allowed = 0.2
    with pytest.raises(WorkerError, match="no answer"):
        awake.call(b"600 0 second\n")


def test_half_written_message_is_not_read(tmp_path):
    (tmp_path / "memory").write_bytes(bytes(mailbox.SIZE))
    with (tmp_path / "memory").open("r+b") as memory:
        calc, worker = mailbox.Mailbox(memory.fileno()), mailbox.Mailbox(memory.fileno())
    worker.wake()
    calc.ask(b"LOWER_P 20 2\n")
    place = calc._memory.find(b"20")
    calc._memory[place] = ord("3")
    assert worker.late_reply(bytes.lower) == b""
    calc._memory[place] = ord("2")
    assert worker.late_reply(bytes.lower) == b"lower_p 20 2\n"
