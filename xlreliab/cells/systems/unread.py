"""What a table of components says that its structure would not count, or count wrongly."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from xlreliab.cells.columns.headings import is_numbering
from xlreliab.cells.numbers import number_or_none
from xlreliab.cells.systems.components import Component
from xlreliab.cells.systems.further import FURTHER_FIELDS
from xlreliab.cells.systems.schemes import layout_columns
from xlreliab.cells.tables import Unread
from xlreliab.cells.values import is_blank, quoted
from xlreliab.cells.vocabulary.summaries import summary_label
from xlreliab.cells.vocabulary.units import NO_UNIT
from xlreliab.cells.working import Step, warning
from xlreliab.core.errors import InputError
from xlreliab.core.system.structure.blocks import Block, Node, unit_counts

# The numbers without which a scheme is a simpler one; of a pair, either will do.
_DEFINING = {
    ("count",): (2, 3, 5, 6, 12),
    ("branches",): (9, 13, 14),
    ("fails_at",): (12,),
    ("count", "copies"): (8, 11, 14),
}
_LARGEST_LIKELY_COUNT = 1900  # beyond it lie years and part numbers


def check_scheme_table(code: int, rows: Sequence[Component], unread: Sequence[Unread]) -> None:
    """A scheme counts every row, and takes a number that it does not find as 1."""
    _refuse_totals(rows, unread)
    headed = [c for c in unread if c.header.text and c.header.terms.isdisjoint(FURTHER_FIELDS)]
    for columns, codes in _DEFINING.items():
        if headed and code in codes and not any(row.filled(columns) for row in rows):
            raise _not_known(code, columns, headed)
    for name in layout_columns(code):
        if name == "subsystem" or any(row.filled((name,)) for row in rows):
            continue
        doubtful = [c for c in unread if _may_be_layout(c) and (name == "count" or not _counts(c))]
        if doubtful:
            raise _not_known(code, (name,), doubtful)


def check_text_table(written: Node, rows: Sequence[Component], unread: Sequence[Unread]) -> None:
    """A text alone says how many units there are, so the table must not say otherwise."""
    columns: list[tuple[str, Sequence[float | None]]] = [("count", [row.count for row in rows])]
    if not any(row.count for row in rows):
        counting = (column for column in unread if _counts(column) and _may_be_layout(column))
        columns = [(c.header.text, list(map(number_or_none, c.cells))) for c in counting]
    for header, counts in columns:
        for row, count, units in _contradicted(written, rows, counts):
            name = quoted(row.name)
            raise row.error(
                f"the table has {count:.0f} of {name}, but the structure has {units}; write "
                f"{count:.0f}*{row.name} there, use a scheme code, or leave this column out",
                f"в таблице элементов {name} — {count:.0f}, а в структуре — {units}; напишите в "
                f"ней {count:.0f}*{row.name}, задайте шифр ССН или исключите этот столбец",
                header,
            )


def text_table_remarks(
    written: Node, rows: Sequence[Component], unread: Sequence[Unread]
) -> Iterator[Step]:
    for column in unread if not any(row.count for row in rows) else ():
        counts = list(map(number_or_none, column.cells))
        if _may_be_layout(column) and any(_contradicted(written, rows, counts)):
            yield warning(
                f"the whole numbers under {quoted(column.header.text)} were not used; if they "
                "count the units, write them in the structure as n*name",
                f"целые числа под заголовком {quoted(column.header.text)} не использованы; если "
                "это числа элементов, запишите их в структуре как n*имя",
            )


def _contradicted(
    written: Node, rows: Sequence[Component], counts: Sequence[float | None]
) -> Iterator[tuple[Component, float, int]]:
    """A count may be of the whole system, or of one of its blocks."""
    listed: dict[str, list[tuple[Component, float]]] = defaultdict(list)
    for row, count in zip(rows, counts, strict=True):
        if count is not None:
            listed[row.name].append((row, count))
    totals = unit_counts(written) if listed else Counter()
    differ = {n for n in totals.keys() & listed if sum(c for _, c in listed[n]) != totals[n]}
    within = _block_counts(written, differ) if differ else {}
    # A table for a scheme code multiplies its counts by these.
    repeated = any(row.filled(("branches", "copies")) for row in rows)
    for name in filter(differ.__contains__, listed):
        for row, count in listed[name]:
            if count not in within[name] and not (repeated and totals[name] >= count):
                yield row, count, totals[name]


def _block_counts(written: Node, names: set[str]) -> dict[str, set[int]]:
    found: dict[str, set[int]] = defaultdict(set)
    waiting = [written]
    while waiting:
        node = waiting.pop()
        if not isinstance(node, Block):
            continue
        own = Block(node.kind, tuple(p for p in node.parts if not isinstance(p[0], Block)))
        for counts in (unit_counts(node), unit_counts(own)):
            for name in counts.keys() & names:
                found[name].add(counts[name])
        waiting.extend(part for part, _ in node.parts)
    return found


def _counts(column: Unread) -> bool:
    return "maybe_count" in column.header.terms or column.header.spelled == "count"


def _may_be_layout(column: Unread) -> bool:
    """Whether it holds whole numbers, not all 1, under a header that does not explain them."""
    numbers = [number_or_none(cell) for cell in column.cells if not is_blank(cell)]
    whole = [n for n in numbers if n is not None and n >= 0 and n % 1 == 0]
    if len(whole) < len(numbers) or max(whole, default=0) <= 1:
        return False
    header = column.header
    if _counts(column):
        return "description" not in header.terms and "failure_count" not in header.terms
    explained = bool(header.terms - {"number"}) or header.unit != NO_UNIT
    numbering = is_numbering(whole, 2) and (whole[0] == 1 or len(whole) > 2)
    return not explained and not numbering and min(whole) < _LARGEST_LIKELY_COUNT


def _refuse_totals(rows: Sequence[Component], unread: Sequence[Unread]) -> None:
    for row in rows:
        others = [column.cells[row.index] for column in unread] + [row.subsystem]
        for label in [row.name] if row.named else others:
            if isinstance(label, str) and summary_label(label) in ("total", "statistic"):
                raise row.error(
                    f"{quoted(label)} seems to sum up the other rows, and would count as one more "
                    "element; leave the row out of the range, or rename the element",
                    f"строка {quoted(label)} похожа на итоговую и была бы учтена как ещё один "
                    "элемент; исключите её из диапазона или переименуйте элемент",
                )


def _not_known(code: int, columns: Sequence[str], unread: Sequence[Unread]) -> InputError:
    headers = ", ".join(quoted(column.header.text) for column in unread[:5])
    return InputError(
        f"scheme {code:02} needs {' or '.join(columns)}, but no row gives it, and these "
        f"headers are not known: {headers}; rename the one that is meant, leave out those that "
        f"are not, or write 1 under {columns[0]}",
        f"для ССН {code:02} нужен столбец {' или '.join(columns)}, но он не заполнен, а "
        f"эти заголовки не распознаны: {headers}; переименуйте нужный, исключите лишние или "
        f"введите 1 в столбце {columns[0]}",
        "components",
        code="#VALUE!",
    )
