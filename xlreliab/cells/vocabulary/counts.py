"""Counts typed as texts that no number parser can settle alone."""

import re

from xlreliab.cells.values import quoted, wrong_value

_GROUPED = re.compile(r"\s*([1-9][0-9]{0,2})\.([0-9]{3})\s*")


def refuse_grouped_count(cell: object) -> None:
    """As a count, the text 1.300 is rather thirteen hundred than 1.3."""
    if isinstance(cell, str) and (found := _GROUPED.fullmatch(cell)):
        whole, decimal = found[1] + found[2], f"{found[1]}.{found[2]}0"
        raise wrong_value(
            f"{quoted(cell)} is ambiguous: write {whole} or {decimal}",
            f"{quoted(cell)} неоднозначно: введите {whole} или {decimal}",
        )
