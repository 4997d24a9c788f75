"""Compliance tests (GOST R 27.403-2009; lectures, section 4)."""

from xlreliab.functions.compliance import (
    characteristic,
    running,
    sequential,
    sequential_special,
    single,
    tabular,
)
from xlreliab.functions.compliance.titles import AxisTitles, axis_titles

__all__ = [
    "AxisTitles",
    "axis_titles",
    "characteristic",
    "running",
    "sequential",
    "sequential_special",
    "single",
    "tabular",
]
