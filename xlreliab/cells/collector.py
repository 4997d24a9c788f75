"""Pausing Python's collector of cycles while a call makes many objects."""

import gc


class CollectorPaused:
    """It goes over them again and again, which can double the time of a large call."""

    __slots__ = ("_was_on",)

    def __enter__(self) -> None:
        self._was_on = gc.isenabled()
        gc.disable()

    def __exit__(self, *_: object) -> None:
        if self._was_on:
            gc.enable()
