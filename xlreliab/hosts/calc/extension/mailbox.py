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

# It gives the worker the memory's file descriptor. The number changes with the messages' form, so
# that an extension and a worker of different releases keep to the pipe.
VARIABLE = "XLRELIAB_MAILBOX_2"
REMINDER = b"\n"
SIZE = 65536

# The places of the worker's flag and of the two messages.
_AWAKE, _REQUEST, _REPLY = 0, 128, SIZE // 2
_ROOM = SIZE // 2 - 256
# The call's number, its length, and a checksum, since a reader may see a write half done.
_HEADER = struct.Struct("<QII")
_pack, _unpack = _HEADER.pack, _HEADER.unpack_from
_REQUEST_BODY, _REPLY_BODY = _REQUEST + _HEADER.size, _REPLY + _HEADER.size
_SECONDS_AWAKE = 0.0005
_LOOKS = (None,) * 1000  # between system calls: longer than a simple call takes


class Mailbox:
    """One end. Calc calls `ask`; the worker calls the rest.

    Each end spells out its reading and writing: helpers would add a tenth to a simple call.
    """

    def __init__(self, descriptor: int) -> None:
        self._memory = mmap.mmap(descriptor, SIZE)
        self._calls = 0
        self._reply = b""

    def ask(self, request: bytes) -> "bytes | None":
        """The reply; nothing if it is late or too long; None if the request was not taken."""
        memory, size = self._memory, len(request)
        if not memory[_AWAKE] or size > _ROOM:
            return None
        self._calls = call = self._calls + 1
        memory[_REQUEST : _REQUEST_BODY + size] = _pack(call, size, crc32(request, call)) + request
        first_byte, end = call & 0xFF, perf_counter() + _SECONDS_AWAKE
        while perf_counter() < end:
            for _ in _LOOKS:
                if memory[_REPLY] == first_byte:
                    number, size, checksum = _unpack(memory, _REPLY)
                    reply = memory[_REPLY_BODY : _REPLY_BODY + size]
                    if number == call and crc32(reply, call) == checksum:
                        return reply
            os.sched_yield()  # the other end may be waiting for this very core
        return b""

    def wake(self) -> None:
        self._memory[_AWAKE] = 1

    def serve(self, answer: Callable[[bytes], bytes], pipe_has_one: Callable[[], Any]) -> None:
        """Answer requests until it is time to read the pipe."""
        end = perf_counter() + _SECONDS_AWAKE
        while True:
            os.sched_yield()
            if self._answer_next(answer):
                end = perf_counter() + _SECONDS_AWAKE
            elif pipe_has_one() or perf_counter() > end:
                self._memory[_AWAKE] = 0
                return

    def late_reply(self, answer: Callable[[bytes], bytes]) -> bytes:
        """To the last request, which may have come just as the worker fell asleep."""
        self._answer_next(answer)
        return self._reply

    def _answer_next(self, answer: Callable[[bytes], bytes]) -> bool:
        memory, call = self._memory, self._calls + 1
        first_byte = call & 0xFF
        for _ in _LOOKS:
            if memory[_REQUEST] == first_byte:
                number, size, checksum = _unpack(memory, _REQUEST)
                request = memory[_REQUEST_BODY : _REQUEST_BODY + size]
                if number == call and crc32(request, call) == checksum:
                    break
        else:
            return False
        reply = whole = answer(request)
        if (size := len(reply)) > _ROOM:
            reply, size = b"", 0
        memory[_REPLY : _REPLY_BODY + size] = _pack(call, size, crc32(reply, call)) + reply
        self._calls, self._reply = call, whole
        return True
