"""Memory that Calc shares with the worker: the quick way for calls that follow close on each other.

A pipe costs more than a simple call does, and waking a sleeping core several times more. So after
each reply the worker stays awake for a moment, and watches this memory. The pipe remains the way
that always works: if no reply comes here soon, Calc sends REMINDER down it, and sleeps on it.
"""

import mmap
import os
import struct
from collections.abc import Callable
from time import perf_counter
from typing import Any
from zlib import crc32

VARIABLE = "XLRELIAB_MAILBOX"  # gives the worker the memory's file descriptor
REMINDER = b"\n"
SIZE = 65536

# The places of the worker's flag and of the two messages.
_AWAKE, _REQUEST, _REPLY = 0, 128, SIZE // 2
_ROOM = SIZE // 2 - 256
# The call's number, its line's length, and a checksum, since a reader may see a write half done.
_HEADER = struct.Struct("<QII")
_SECONDS_AWAKE = 0.0005
_LOOKS = range(400)  # between system calls: about as long as a simple call takes


class Mailbox:
    """One end. Calc calls `ask`; the worker calls the rest."""

    def __init__(self, descriptor: int) -> None:
        self._memory = mmap.mmap(descriptor, SIZE)
        self._calls = 0

    def takes(self, request: bytes) -> bool:
        return self._memory[_AWAKE] == 1 and len(request) <= _ROOM

    def ask(self, request: bytes) -> bytes:
        """The reply, or nothing if it is late or too long."""
        self._calls += 1
        self._write(_REQUEST, request)
        return self._wait(_REPLY, self._calls) or b""

    def wake(self) -> None:
        self._memory[_AWAKE] = 1

    def next_request(self, pipe_has_one: Callable[[], Any]) -> "bytes | None":
        """None when it is time to read the pipe."""
        request = self._wait(_REQUEST, self._calls + 1, pipe_has_one)
        if request is None:
            self._memory[_AWAKE] = 0
        else:
            self._calls += 1
        return request

    def missed_request(self) -> "bytes | None":
        """One that came just as the worker fell asleep."""
        request = self._read(_REQUEST, self._calls + 1)
        self._calls += request is not None
        return request

    def reply(self, reply: bytes) -> None:
        self._write(_REPLY, reply if len(reply) <= _ROOM else b"")

    def _write(self, place: int, line: bytes) -> None:
        message = _HEADER.pack(self._calls, len(line), crc32(line, self._calls)) + line
        self._memory[place : place + len(message)] = message

    def _read(self, place: int, wanted: int) -> "bytes | None":
        number, length, checksum = _HEADER.unpack_from(self._memory, place)
        start = place + _HEADER.size
        line = self._memory[start : start + length]
        return line if number == wanted and crc32(line, number) == checksum else None

    def _wait(
        self, place: int, wanted: int, is_needless: Callable[[], Any] = lambda: False
    ) -> "bytes | None":
        memory, first_byte, end = self._memory, wanted & 0xFF, perf_counter() + _SECONDS_AWAKE
        while True:
            os.sched_yield()  # the other end may be waiting for this very core
            for _ in _LOOKS:
                if memory[place] == first_byte and (line := self._read(place, wanted)) is not None:
                    return line
            if is_needless() or perf_counter() > end:
                return None
