"""Replies to calls that a sheet repeats, such as a plan nested in several formulas.

Every worksheet function is pure, so a reply never goes stale.
"""

from collections import OrderedDict
from collections.abc import Callable
from time import perf_counter

_ENTRY_BYTES = 200  # what Python spends on an entry besides its two texts


class Cache:
    """Keeps the replies last used, up to `most_bytes` together with their requests.

    A reply that took under `least_seconds` is not kept, so that thousands of quick calls cannot
    push out the slow ones.
    """

    def __init__(self, least_seconds: float = 0.001, most_bytes: int = 32_000_000) -> None:
        self._least_seconds, self._most_bytes = least_seconds, most_bytes
        self._replies: OrderedDict[bytes, bytes] = OrderedDict()
        self._bytes = 0

    def reply(self, answer: Callable[[bytes], bytes], request: bytes) -> bytes:
        """`answer(request)`, which is called only if its reply is not kept."""
        if request in self._replies:
            self._replies.move_to_end(request)
            return self._replies[request]
        start = perf_counter()
        reply = answer(request)
        if perf_counter() - start >= self._least_seconds:
            self._keep(request, reply)
        return reply

    def _keep(self, request: bytes, reply: bytes) -> None:
        size = _size(request, reply)
        if size > self._most_bytes // 4:
            return
        self._replies[request] = reply
        self._bytes += size
        while self._bytes > self._most_bytes:
            self._bytes -= _size(*self._replies.popitem(last=False))


def _size(request: bytes, reply: bytes) -> int:
    return len(request) + len(reply) + _ENTRY_BYTES
