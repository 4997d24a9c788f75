"""Staying awake for the next line on a pipe. Both Calc's end and the worker do."""

import os
import select
import sys
import time
from collections.abc import Callable
from typing import IO

# Waking a sleeping core can take several times as long as the call that it is woken for.
_SECONDS_AWAKE = 0.0005


def short_wait_on(pipe: IO[bytes]) -> Callable[[], None]:
    """A function that returns once the pipe has something to read, or it is time to sleep on it."""
    if sys.platform == "win32":  # its pipes cannot be polled
        return lambda: None
    watched = select.poll()
    watched.register(pipe, select.POLLIN)

    def wait() -> None:
        end = time.perf_counter() + _SECONDS_AWAKE
        while time.perf_counter() < end:
            os.sched_yield()  # the other end may be waiting for this very core
            if watched.poll(0):
                return

    return wait
