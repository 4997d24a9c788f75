"""Explain cell: a live RELIAB_EXPLAIN for the selected formula, on a new sheet."""

import re

from xlreliab import CellError, InputError
from xlreliab.cells.kinds import Choice
from xlreliab.cells.working import ERROR, WARNING
from xlreliab.core.text import Text
from xlreliab.functions import find
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.dialects import Dialect, literal
from xlreliab.hosts.actions.moved_call import MovedCall, our_call
from xlreliab.hosts.actions.steps import Steps
from xlreliab.hosts.links import mistyped_name

_FIRST_ROW, _ROWS = 4, 300
_NOT_CALLED = (
    ERROR,
    Text(
        "the function gave no answer. Most likely an argument holds an error, such as the #N/A of "
        "a table's spare rows: leave those cells out. If none does, run xlreliab doctor",
        "функция не дала ответа. Вероятно, в аргументе есть ошибка, например #Н/Д в лишних строках "
        "таблицы: исключите эти ячейки. Если ошибок нет, выполните xlreliab doctor",
    ),
)
_ONE_CELL = re.compile(r"\$?(?:'(?:[^']|'')*'|\w+)\.\$?[A-Z]+\$?\d+")


def explain_cell(steps: Steps, dialect: Dialect, areas: list[Area]) -> None:
    try:
        found = _call_to_explain(areas, dialect)
    except InputError as error:
        steps.message(*error.cause)
        return
    last = _FIRST_ROW + _ROWS - 1
    steps.sheet("Explanation", "Пояснение")
    # Widths come first, since the heights of wrapped rows follow them.
    steps.width("A1", 36)
    steps.width("B1", 64)
    steps.width("D1:E1", 0)
    steps.text("A1", found.name, "heading")
    steps.text("B1", areas[0].reference(dialect).replace("$", ""))
    steps.text("A2", steps.say("the cell shows", "значение в ячейке"))
    steps.formula("B2", dialect.call("INDEX", areas[0].reference(dialect), 1, 1), "wrapped")
    if dialect.passes_blank_as_zero:
        _warn_of_empty_cells(steps, dialect, found)
    working = dialect.call("RELIAB_EXPLAIN", steps.explained(found.name), *found.arguments)
    # Spare rows hold #N/A, repeat a single row, or are empty after a spill; so these are hidden.
    steps.array(f"D{_FIRST_ROW}:E{last}", working)
    for shown, hidden, instead in zip("AB", "DE", _NOT_CALLED, strict=True):
        first = dialect.call("IFERROR", f"{hidden}{_FIRST_ROW}", literal(steps.say(*instead)))
        steps.formula(f"{shown}{_FIRST_ROW}", first, "wrapped")
        for row in range(_FIRST_ROW + 1, last + 1):
            both = f"D{row}&E{row}"
            spare = dialect.call("OR", f'{both}=""', f"{both}=D{_FIRST_ROW}&E{_FIRST_ROW}")
            value = dialect.call("IF", spare, '""', f"{hidden}{row}")
            steps.formula(f"{shown}{row}", dialect.call("IFERROR", value, '""'), "wrapped")
    steps.page(f"A1:B{last}", "list")


def _call_to_explain(areas: list[Area], dialect: Dialect) -> MovedCall:
    is_unknown = areas and areas[0].values[0][0] == CellError("#NAME?")
    if is_unknown and (cause := mistyped_name(areas[0].formula)):
        en, ru = (text[0].upper() + text[1:] for text in cause)
        raise InputError(en, ru)
    found = our_call(areas[0], dialect) if areas else None
    if found is None:
        raise InputError(
            "Select a cell whose formula calls an xlreliab function, such as LOWER_P.",
            "Выделите ячейку, в формуле которой есть функция xlreliab, например LOWER_P.",
        )
    return found


def _warn_of_empty_cells(steps: Steps, dialect: Dialect, found: MovedCall) -> None:
    lines = []
    for arg, cell in zip(find(found.name).args, found.arguments, strict=False):
        if _ONE_CELL.fullmatch(cell) and not isinstance(arg.cell_kind, Choice) and arg.default != 0:
            text = steps.say(
                f"{arg.name}: the cell is empty, and Calc passes it as 0. ",
                f"{arg.name}: ячейка пуста, а Calc передаёт её как 0. ",
            )
            lines.append(dialect.call("IF", f"ISBLANK({cell})", literal(text), '""'))
    if lines:
        steps.formula(
            "A3", dialect.call("IF", 'B3=""', '""', literal(steps.say(*WARNING))), "warning"
        )
        steps.formula("B3", "&".join(lines), "warning")
