"""Rows that sum up the others, and would count as one more unit or observation."""

import math
import re
from bisect import bisect
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal

from xlreliab.cells.vocabulary.units import plain_spelling

Summary = Literal["total", "statistic", "extreme"]

_LABELS: dict[Summary, str] = {
    "total": r"(?:(?:grand|sub|overall|system|[\w-]+) ?-?)?totals?(?: (?:for|of) .*| failures| "
    r"time| hours)?|sum|overall|[σ∑]|(?:(?:общий|промежуточный) |под)?(?:итого?|итоги|всего)"
    r"(?: .*)?|сумма(?:рно)?|в целом",
    "statistic": r"mean|average|avg|median|st(?:d|and\w+)?[. ]*dev\w*(?:\.[sp])?|"
    r"variance|среднее(?: (?:знач|арифм|квадр).*)?|ср\.? ?знач\w*|в среднем|медиана|ско|"
    r"ст(?:анд\w*)?[. ]*откл\w*|дисперсия|"
    r"(?:mean|average|median) (?:life|time|hours|cycles|value)\b.*|c\.?v\.?|std\.? ?err\w*|"
    r"coef\w*\.? of variation.*|коэф\w*\.? вариации.*|"
    r"средн\w+ (?:ресурс|наработка|время|срок|пробег).*",
    "extreme": r"min(?:imum)?|max(?:imum)?|count|n|ave|std|sd|мин(?:имум)?|макс(?:имум)?|"
    r"количество|кол-во|ср|сред",
}
_FEWEST_ROUND_TERMS = 3
_MOST_SUMMARIES = 200  # one that is found refuses the file, so a few are enough to look at


@lru_cache(maxsize=4096)
def summary_label(text: str) -> Summary | None:
    """An `extreme`, such as Max, may as well be a level of load: its numbers must bear it out."""
    label = plain_spelling(text[:80]).strip(" :.=")
    return next((sort for sort, pattern in _LABELS.items() if re.fullmatch(pattern, label)), None)


def summary_rows(rows: Sequence[Sequence[Any]]) -> list[int]:
    """The rows of data that are labelled as totals or statistics of the others.

    At the foot a label is enough. Higher up "total" may be a kind of failure, so there its numbers
    must bear it out.
    """
    texts = {cell for row in rows for cell in row if type(cell) is str}
    labels = {text: sort for text in texts if (sort := summary_label(text))}
    if not labels:
        return []
    numbered = [at for at, row in enumerate(rows) if any(isinstance(cell, float) for cell in row)]
    sorts = {at: {labels.get(cell) for cell in rows[at] if type(cell) is str} for at in numbered}
    labelled = [at for at in numbered if sorts[at] - {None}]
    last_datum = max(set(numbered) - set(labelled), default=numbered[-1] - 1 if numbered else 0)
    data = [at for at in numbered if not sorts[at] - {None}]
    return [
        at
        for at in labelled[-_MOST_SUMMARIES:]
        if (at > last_datum and sorts[at] & {"total", "statistic"})
        or _sums_up(rows, at, data, labelled, "extreme" in sorts[at])
    ]


def _sums_up(
    rows: Sequence[Sequence[Any]], at: int, data: list[int], labelled: list[int], is_extreme: bool
) -> bool:
    """Whether a number of this row follows from the block above it, or from all the data."""
    previous = max((other for other in labelled if other < at), default=-1)
    block = data[bisect(data, previous) : bisect(data, at)]
    for lines in (block, data) if at in (labelled[0], labelled[-1]) else (block,):
        for column, value in enumerate(rows[at]):
            cells = (rows[line][column] for line in lines if column < len(rows[line]))
            others = [cell for cell in cells if isinstance(cell, float)]
            if not isinstance(value, float):
                continue
            if is_extreme:
                varied = len(set(others)) >= _FEWEST_ROUND_TERMS and at > data[-1]
                if varied and value in (min(others), max(others), len(others)):
                    return True
            elif sum(map(bool, others)) > 1 and (
                is_sum(value, others) or is_unlikely_mean(value, others)
            ):
                return True
    return False


def is_sum(value: float, others: Sequence[float]) -> bool:
    return math.isclose(value, sum(others), rel_tol=1e-9)


def is_unlikely_sum(value: float, others: Sequence[float]) -> bool:
    """A sum that chance would seldom give: 100, 200, 300 is none."""
    terms = sum(map(bool, others))
    enough = terms >= _FEWEST_ROUND_TERMS or (terms > 1 and _is_unround(value))
    return enough and is_sum(value, others)


def is_unlikely_mean(value: float, others: Sequence[float]) -> bool:
    varied = len(set(others)) >= _FEWEST_ROUND_TERMS and value not in others
    return varied and _is_unround(value) and is_sum(value * len(others), others)


def _is_unround(value: float) -> bool:
    return float(f"{value:.2g}") != value
