"""What a function cannot see: the formats of its cells, and what stands around its ranges.

`eval` and the workbook check both apply RULES. A new rule is a function and one more entry.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from xlreliab.core.text import Text
from xlreliab.formulas.rules import appearance, formats, neighbours
from xlreliab.formulas.rules.use import Use

__all__ = ["RULES", "Rule", "Use"]


class Rule(NamedTuple):
    """The check gives a warning for each text that `find` yields. `eval` stops if `refuses`."""

    find: Callable[[Use], Iterable[Text]]
    refuses: bool = False


RULES = (
    Rule(formats.dates_as_times, refuses=True),
    Rule(formats.dates_as_other_numbers),
    Rule(formats.typed_date_beside_1904, refuses=True),
    Rule(formats.mixed_time_formats, refuses=True),
    Rule(formats.typed_time_beside_clock),
    Rule(neighbours.header_left_out, refuses=True),
    Rule(neighbours.data_left_out),
    Rule(appearance.hidden_data),
    Rule(appearance.merged_data),
    Rule(appearance.other_rows_inside),
)
