"""What was read about a system, as its working shows it, and what is doubtful in that."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from xlreliab.cells.systems.components import COLUMN_NAMES, DATA_COLUMNS, LAYOUT_COLUMNS, Component
from xlreliab.cells.systems.schemes import layout_columns
from xlreliab.cells.systems.structure_text import in_both_languages
from xlreliab.cells.working import Step, note, step, warning
from xlreliab.core.errors import InputError
from xlreliab.core.system.structure.blocks import Node, has_standby
from xlreliab.core.text import Text
from xlreliab.functions.steps import LOW_RELIABILITY, doubt_p
from xlreliab.functions.system.arguments import Components

LISTED = 100
_LONGEST_STRUCTURE = 1000
_DATA = {
    "tested": Text("tests N", "число испытаний N"),
    "failed": Text("failures d", "число отказов d"),
    "total_time": Text("total time S", "суммарная наработка S"),
    "plan": Text("plan", "план испытаний"),
    "p": Text("given p", "заданная ВБР"),
    "p_lower": Text("given lower bound", "заданная нижняя граница ВБР"),
    "rate_upper": Text("upper bound on the rate", "верхняя граница интенсивности"),
    "mttf_lower": Text("lower bound on the MTTF", "нижняя граница средней наработки"),
    "rate": Text("rate λ", "интенсивность отказов λ"),
    "mttf": Text("MTTF", "средняя наработка"),
    "life": Text("law", "закон наработки"),
    "true_p": Text("true p", "истинная ВБР"),
    "count": Text("units n", "число элементов n"),
}


def refuse_standby(node: Node) -> None:
    """No method of the standard bounds a cold reserve."""
    if has_standby(node):
        raise InputError(
            "RD 50-476-84 gives no bound for standby(...); write parallel(...), which is on the "
            "safe side, or predict with SYSTEM_P",
            "в РД 50-476-84 нет границы для блока замещение(...); напишите параллельно(...), что "
            "идёт в запас, или выполните расчёт функцией SYSTEM_P",
            "structure",
        )


def element_step(label: Text, name: str, value: float | str) -> Step:
    return step(f"{label.en} of {name}", f"{label.ru}: {name}", value)


def datum_step(column: str, name: str, value: float | str) -> Step:
    return element_step(_DATA[column], name, value)


def row_steps(rows: Sequence[Component], used: Sequence[Sequence[str]]) -> Iterator[Step]:
    """The values that were read for each type; `used` has their columns."""
    for row, columns in zip(rows[:LISTED], used, strict=False):
        yield from (datum_step(c, row.name, getattr(row, c)) for c in row.filled(columns))
    doubts = (
        doubt
        for row, columns in zip(rows, used, strict=True)
        for column in row.filled([c for c in columns if c in ("p", "p_lower", "true_p")])
        for doubt in doubt_p(f"P({row.name[:40]})", getattr(row, column), LOW_RELIABILITY)
    )
    yield from islice(doubts, 3)


def held_fixed(rows: Sequence[Component], argument: str) -> Iterator[Step]:
    """A warning for rows whose data hold at one value of an argument that was given as a range."""
    if rows:
        names = some([row.name for row in rows])
        yield warning(
            f"{argument} is a range, but the data of these rows hold for one value of it only, "
            f"and stay the same along the range: {names}",
            f"аргумент {argument} задан диапазоном, а данные этих строк относятся лишь к одному "
            f"его значению и вдоль диапазона не меняются: {names}",
        )


def some(names: Sequence[str]) -> str:
    return ", ".join(names[:10]) + "…" * (len(names) > 10)


def only_first(count: int) -> Iterator[Step]:
    if count > LISTED:
        yield note(
            f"the first {LISTED} of {count} elements are listed",
            f"показаны первые {LISTED} элементов из {count}",
        )


def structure_step(node: Node) -> Step:
    texts = in_both_languages(node)
    cut = (text[:_LONGEST_STRUCTURE] + "…" * (len(text) > _LONGEST_STRUCTURE) for text in texts)
    return step("structure", "структура", Text(*cut))


def structure_steps(
    structure: int | str, components: Components, used: Iterable[Iterable[str]]
) -> Iterator[Step]:
    """What was read, and what was not; `used` has the columns read for each type."""
    system = components.system(structure)
    yield structure_step(system.written)
    if system.unused:
        names = some(system.unused)
        yield warning(
            f"the structure does not name these rows of the table: {names}",
            f"в структуре нет этих строк таблицы: {names}",
        )
    layout = layout_columns(structure) if isinstance(structure, int) else []
    skipped = {c for row in components.rows for c in row.filled(LAYOUT_COLUMNS) if c not in layout}
    for row, read in zip(system.types, used, strict=True):
        skipped |= set(row.filled()) - set(read)
    ignored = [c for c in (*DATA_COLUMNS, *LAYOUT_COLUMNS) if c in skipped]
    unknown = [header[:40] for header in components.unknown_headers[:20]]
    if ignored or unknown:
        russian = [COLUMN_NAMES[column] for column in ignored]
        columns = Text(", ".join(ignored + unknown), ", ".join(russian + unknown))
        yield step("ignored columns", "неиспользованные столбцы", columns)
