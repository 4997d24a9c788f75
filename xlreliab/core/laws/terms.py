"""The terms in which a law and the code that uses it speak to each other."""

from enum import StrEnum, auto
from typing import NamedTuple, Protocol

# Limits on the number of different times, which keep any one result within seconds.
MAX_ROWS = 200_000
MAX_SLOW_BOUND_ROWS = 50_000
MAX_INTERVALS = MAX_SHIFTED_BOUND_ROWS = 20_000
MAX_NESTED_ROWS = 2000  # where a whole search runs at each trial shift


class Cost(NamedTuple):
    """The most rows for a fit (None: any), a fit by intervals and a likelihood-ratio bound.

    `evaluation` is the work of one P(t), in the units of a system's budget.
    """

    fit_rows: int | None = None
    interval_rows: int = MAX_INTERVALS
    bound_rows: int = MAX_ROWS
    evaluation: int = 50


class Exact(StrEnum):
    """The bounds that need no large sample."""

    CHI_SQUARE = auto()
    CHI_SQUARE_TIMED = auto()
    NO_FAILURES = auto()
    STUDENT = auto()
    NORMAL_KNOWN = auto()
    CONDITIONAL_WEIBULL = auto()
    CONDITIONAL_NORMAL = auto()
    LAND = auto()
    GAMMA_CHI_SQUARE = auto()
    SHIFTED_EXPONENTIAL = auto()


class WeibullForm(NamedTuple):
    """A case of the three-parameter Weibull law (3.55): what is known of it; None is free."""

    scale: float | None
    shape: float | None
    shift: float | None


class Data(Protocol):
    """What a law may ask about a sample."""

    @property
    def failures(self) -> float:
        """The number of failures."""

    @property
    def censored(self) -> float:
        """The number of survivors."""

    @property
    def first_failure(self) -> float:
        """The earliest time by which a unit is known to have failed."""

    @property
    def longest_time(self) -> float:
        """The latest time in the data."""

    @property
    def stopped_at_failures(self) -> bool:
        """Whether every survivor was taken off at a failure."""

    def middle(self, shift: float | None) -> float:
        """The failures' mean time; with a shift, the geometric mean of the times past it."""
