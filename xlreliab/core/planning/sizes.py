"""The smallest whole number of units or failures that meets a requirement."""

from collections.abc import Callable

from xlreliab.core.errors import InputError
from xlreliab.core.numerics.roots import first_whole

MAX_SIZE = 10**9
# Rounding must not cost a unit. One more unit changes an error by at least 1/(2·MAX_SIZE) of it.
_TIE = 1e-11
_FIRST_GUESS = 100
_REFINEMENTS = 4


def within(achieved: float, allowed: float) -> bool:
    """Whether an error is small enough, up to rounding."""
    return achieved <= allowed * (1 + _TIE)


def smallest_size(error_of: Callable[[int], float], error: float, least: int = 1) -> int:
    """The smallest size whose error is within `error`. Errors fall about as 1/√size."""
    guess = _FIRST_GUESS
    for _ in range(_REFINEMENTS):
        miss = min(max(error_of(guess) / error, 0.3), 100.0)
        guess = min(max(round(guess * miss * miss), least), MAX_SIZE)
    return found(first_whole(lambda size: within(error_of(size), error), least, MAX_SIZE, guess))


def found(size: int | None) -> int:
    """The size that a search found, or the refusal of a plan beyond the limit."""
    if size is None:
        raise InputError(
            f"the plan needs more units or failures than the limit of {MAX_SIZE}; "
            "ease the requirement",
            f"плану нужно больше объектов или отказов, чем предел {MAX_SIZE}; ослабьте требования",
        )
    return size
