"""What the Python functions take and return."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

if TYPE_CHECKING:
    import pandas as pd

# A list, an array or a Series; NaN and None in it are blanks.
Values: TypeAlias = Iterable[Any]
# A DataFrame, a mapping of columns, or rows under a header row.
Rows: TypeAlias = "pd.DataFrame | Mapping[str, Any] | Iterable[Iterable[Any]]"


class Interval(NamedTuple):
    """A two-sided interval. An end that is unbounded is `inf`."""

    lower: float
    upper: float
