"""Probability paper: the axes on which a law is a straight line (lectures, topic 3.3)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Floats, Numbers


@dataclass(frozen=True)
class Paper:
    """`y` takes the probability of failure. x is the time, or ln(time − shift) if `logarithmic`.

    `shape` is what `y` depends on, if anything. With `starts_late`, the line leaves the time axis
    at a shift, not at 0.
    """

    y: Callable[[Floats], Floats]
    logarithmic: bool = False
    shift: float = 0.0
    shape: float = 1.0
    starts_late: bool = False

    def x(self, time: Numbers) -> Floats:
        """Where a time stands on the paper."""
        return np.asarray(np.log(time - self.shift) if self.logarithmic else time, float)


class PaperLine(NamedTuple):
    """A model as the line y = (x − location)/spread."""

    paper: Paper
    location: float
    spread: float


class LineFreedom(NamedTuple):
    """What is known of a line that is to be fitted; None is free.

    Where the paper itself depends on a free parameter, `search` spans its coordinate.
    """

    location: float | None
    spread: float | None
    search: tuple[float, float] | None = None
