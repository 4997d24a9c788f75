"""Calc's end of the worker: starts it on first use, times it out, and starts it again."""

import contextlib
import os
import subprocess
import sys
import tempfile
import threading
import time
from binascii import a2b_base64, b2a_base64
from typing import IO

from . import mailbox

SECONDS_ALLOWED = 60.0
# After a failure the other cells fail at once, instead of each waiting in its turn.
SECONDS_OF_REST = 5.0

_CURE = (
    "Close LibreOffice, run `xlreliab doctor` in a terminal, and then `xlreliab install`.",
    "Закройте LibreOffice, выполните в терминале `xlreliab doctor`, затем `xlreliab install`.",
)


class WorkerError(Exception):
    """Its two arguments give the cause and the cure in English and in Russian."""

    @property
    def cause(self) -> list[str]:
        return [said.replace(cure, "").strip() for said, cure in zip(self.args, _CURE)]  # noqa: B905


class Client:
    def __init__(
        self, command: list[str], allowed: float = SECONDS_ALLOWED, rest: float = SECONDS_OF_REST
    ) -> None:
        self._command, self._allowed, self._rest = command, allowed, rest
        self._process: subprocess.Popen[bytes] | None = None
        self._log: IO[bytes] | None = None
        self._mailbox: mailbox.Mailbox | None = None
        self._lock = threading.Lock()
        self._deadline: float | None = None
        self._timed_out = False
        self._failure: WorkerError | None = None
        self._resting_until = 0.0

    def call(self, request: bytes) -> bytes:
        """A cell's packed call, to its packed result."""
        with self._lock:
            reply = self._mailbox and self._mailbox.ask(request)
            return reply or a2b_base64(self._by_pipe(b2a_base64(request), reply is not None))

    def ask(self, request: bytes) -> bytes:
        """The request and the reply are each one line, with its end."""
        with self._lock:
            return self._by_pipe(request, is_posted=False)

    def close(self) -> str:
        """End the worker, and give the last line that it wrote about itself."""
        process, log, self._process, self._log = self._process, self._log, None, None
        self._mailbox = None
        if process is None or log is None:
            return ""
        process.kill()
        process.wait()
        for pipe in (process.stdin, process.stdout):
            with contextlib.suppress(OSError):
                assert pipe
                pipe.close()
        with log:
            log.seek(0)
            return log.read().decode(errors="replace").strip().rpartition("\n")[2][:150]

    def _by_pipe(self, request: bytes, is_posted: bool) -> bytes:
        """A request that `is_posted` is in the mailbox already."""
        if self._failure and time.monotonic() < self._resting_until:
            raise WorkerError(*self._failure.args)
        try:
            return self._ask(mailbox.REMINDER if is_posted else request, request)
        except WorkerError as failure:
            self._failure, self._resting_until = failure, time.monotonic() + self._rest
            raise

    def _ask(self, first: bytes, afresh: bytes) -> bytes:
        last_words = ""
        for request in (first, afresh):  # a worker that was killed while idle gets one fresh start
            reply = self._exchange(self._process or self._start(), request)
            if reply.endswith(b"\n"):
                return reply
            last_words = self.close()
            if self._timed_out:
                raise WorkerError(
                    f"Python gave no answer in {self._allowed:g} s and was stopped. "
                    "Press Ctrl+Shift+F9 to try again.",
                    f"Python не ответил за {self._allowed:g} с и был остановлен. "
                    "Нажмите Ctrl+Shift+F9, чтобы повторить.",
                )
        raise WorkerError(
            f"Python stopped: {last_words} {_CURE[0]}",
            f"Python остановился: {last_words} {_CURE[1]}",
        )

    def _exchange(self, process: "subprocess.Popen[bytes]", request: bytes) -> bytes:
        assert process.stdin and process.stdout
        self._deadline = time.monotonic() + self._allowed
        try:
            process.stdin.write(request)
            process.stdin.flush()
            return process.stdout.readline()
        except OSError:
            return b""
        finally:
            self._deadline = None

    def _start(self) -> "subprocess.Popen[bytes]":
        self._timed_out = False
        log = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the worker
        try:
            process = self._spawn(log)
        except OSError as error:
            log.close()
            raise WorkerError(
                f"Python cannot start from {self._command[0]}: {error.strerror}. {_CURE[0]}",
                f"Python не запускается из {self._command[0]}: {error.strerror}. {_CURE[1]}",
            ) from error
        self._process, self._log = process, log
        threading.Thread(target=self._watch, args=(process,), daemon=True).start()
        return process

    def _spawn(self, log: IO[bytes]) -> "subprocess.Popen[bytes]":
        # LibreOffice points these at its own libraries, which the user's Python must not load.
        foreign = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH")
        environment = {key: value for key, value in os.environ.items() if key not in foreign}
        with tempfile.TemporaryFile() as memory:
            shared = []
            if sys.platform != "win32":  # there the worker could not watch its pipe meanwhile
                memory.write(bytes(mailbox.SIZE))
                memory.flush()
                shared.append(memory.fileno())
                environment[mailbox.VARIABLE] = str(memory.fileno())
                self._mailbox = mailbox.Mailbox(memory.fileno())
            return subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                env=environment,
                pass_fds=shared,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )

    def _watch(self, process: "subprocess.Popen[bytes]") -> None:
        """A pipe has no timeout on Windows, so a thread ends a worker that is late."""
        while process is self._process:
            deadline = self._deadline
            if deadline is not None and time.monotonic() > deadline and process is self._process:
                self._timed_out = True
                process.kill()
                return
            time.sleep(min(0.5, self._allowed / 4))
