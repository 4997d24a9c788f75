"""How large a plan may be. Each limit keeps the slowest formula on such a plan to seconds."""

from xlreliab.core.errors import InputError

MAX_SINGLE_FAILURES = 5_000  # the rejection number of a single plan
MAX_SEQUENTIAL_FAILURES = 2_000  # that of a truncated sequential plan
MAX_GAP = 100  # failures, or sigmas for the normal plan, between a plan's two lines
MAX_UNTRUNCATED_FAILURES = 8_000  # how far an untruncated plan may have to be followed
MAX_COMBINED_FAILURES = 300
MAX_TYPED_ROWS = 300
MAX_UNITS = 10**12
MAX_LOT = 1_000_000
MAX_LOT_DEFECTS = 500  # in a sequential plan for a lot
MAX_LOT_GAP = 60
MAX_LEVELS = 250  # different levels in one formula
MAX_LOG_ROWS = 100_000
SMALLEST_RISK = 1e-6
SMALLEST_TIME, LARGEST_TIME = 1e-30, 1e30


def too_large(limit: int, en: str, ru: str) -> InputError:
    """The refusal of a plan that needs more than `limit` of something."""
    return InputError(
        f"the plan needs more than the limit of {limit} {en}; "
        "move the levels apart or allow larger risks",
        f"план выходит за предел: больше {limit} {ru}; разнесите уровни или увеличьте риски",
    )


def too_many_failures(limit: int) -> InputError:
    """The refusal of a plan whose rejection number passes `limit`."""
    return too_large(limit, "failures", "отказов")


def too_many_units() -> InputError:
    """The refusal of a plan that is too long."""
    return too_large(MAX_UNITS, "observations", "наблюдений")


def too_wide(limit: int) -> InputError:
    """The refusal of a plan whose boundaries lie too far apart."""
    return too_large(limit, "failures between its boundaries", "отказов между границами")
