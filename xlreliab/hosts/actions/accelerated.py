"""The two plots of an accelerated test, as live formulas on a new sheet."""

from typing import NamedTuple

from xlreliab import InputError, call
from xlreliab.cells.numbers import number_or_none
from xlreliab.cells.values import is_blank
from xlreliab.cells.vocabulary.headers import read_header
from xlreliab.core.accelerated.relations import MOST_STRESSES, Relation
from xlreliab.core.text import Text
from xlreliab.drawing import stress_charts
from xlreliab.functions.accelerated.scales import likely_relation
from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.chart_sheet import ChartSheet
from xlreliab.hosts.actions.dialects import Dialect, literal
from xlreliab.hosts.actions.following import follow
from xlreliab.hosts.actions.steps import Steps

_LAW = Text("weibull", "Вейбулла")
_SELECT = Text(
    "Select a column of times, and then one to three adjacent columns of stresses. A column of "
    "status may stand among them, and one of counts under a header such as Count.",
    "Выделите столбец наработок, а за ним от одного до трёх соседних столбцов нагрузок. Среди них "
    "могут быть столбец состояний и столбец с заголовком «Количество».",
)
_COUNT_TERMS = frozenset(("count", "maybe_count"))
_INPUT_COLUMNS = "BCD"


class _Selection(NamedTuple):
    """`marks` are the status and the counts, by name, as far as there are any."""

    times: Area
    stresses: list[Area]
    marks: dict[str, Area]


def accelerated_plots(steps: Steps, dialect: Dialect, areas: list[Area]) -> None:
    try:
        selection = _sorted_out([column for area in areas for column in area.columns()])
        relations = [
            likely_relation(_header(column), _numbers(column), is_first=at == 0)
            for at, column in enumerate(selection.stresses)
        ]
        mildest = [min(_numbers(column)) for column in selection.stresses]
        _try(selection, relations, mildest)
    except InputError as error:
        steps.offer(error.cause, "accelerated-test")
        return
    sheet = ChartSheet(steps, dialect, Text("Accelerated test", "Ускоренные испытания"))
    relation, use = _inputs(sheet, relations, mildest)
    stresses = {f"stress_{n}": column for n, column in enumerate(selection.stresses, 1)}
    data = follow(sheet, {"times": selection.times, **stresses, **selection.marks})
    steps.name("stresses", ":".join(dict.fromkeys(("stress_1", f"stress_{len(stresses)}"))))
    steps.text("A5", steps.say("Times", "Наработки"))
    steps.formula("B5", data.shown)
    marks = (name if name in selection.marks else '""' for name in ("status", "counts"))
    arguments = ("times", "stresses", relation, "$B$2", use, *marks, '""', literal(steps.language))
    paper = dialect.call("ALT_PAPER", *arguments)
    table = sheet.table(paper, stress_charts.ROWS, len(stress_charts.COLUMNS))
    sheet.show(sheet.warnings("ALT_PAPER", *arguments))
    title = sheet.words("Accelerated test: ", "Ускоренные испытания, закон: ")
    failed = sheet.words("No plot: see the error below", "Графиков нет: см. ошибку внизу")
    drawn = f"{title}&$B$2&{sheet.notices(53)}"
    steps.formula("A1", dialect.call("IF", f"ISERROR({table(0).cell()})", failed, drawn), "heading")
    life = stress_charts.life_chart(table, sheet.grid)
    sheet.draw(stress_charts.levels_chart(table, sheet.grid), "A7:I30", "A1")
    sheet.draw(life, "A31:I52", sheet.helper(literal(sheet.said(life.description))).cell())
    sheet.finish()


def _inputs(sheet: ChartSheet, relations: list[Relation], mildest: list[float]) -> tuple[str, str]:
    """The cells of the relations and of the levels in use. Only the user knows the latter."""
    steps = sheet.steps
    steps.width("A1:D1", 14)
    for row, label in enumerate((("Law", "Закон"), ("Relation", "Зависимость")), 2):
        steps.text(f"A{row}", steps.say(*label))
    steps.text("A4", steps.say("In use", "Эксплуатация"))
    steps.text("B2", steps.say(*_LAW), "input")
    columns = _INPUT_COLUMNS[: len(relations)]
    for column, relation, level in zip(columns, relations, mildest, strict=True):
        steps.text(f"{column}3", steps.say(relation.name, relation.russian), "input")
        steps.formula(f"{column}4", repr(level), "input")
    untouched = (f"${c}$4={level!r}" for c, level in zip(columns, mildest, strict=True))
    sheet.warn_if(
        sheet.dialect.call("AND", *untouched),
        sheet.words(
            "the line in use is that of the lowest stresses tested. Type the levels in use into "
            "row 4, and check the relations in row 3",
            "за эксплуатацию приняты наименьшие нагрузки испытаний. Введите уровни в эксплуатации "
            "в строку 4 и проверьте зависимости в строке 3",
        ),
    )
    # With a spare cell, an empty one does not reach the function as 0 in Calc.
    return f"$B$3:${columns[-1]}$3", "$B$4:$D$4"


def _sorted_out(columns: list[Area]) -> _Selection:
    if len(columns) < 2 or min(column.height for column in columns) < 2:
        raise InputError(*_SELECT)
    times, *others = columns
    stresses: list[Area] = []
    marks: dict[str, Area] = {}
    for column in others:
        name = _mark_held(column)
        if name is None:
            stresses.append(column)
        elif marks.setdefault(name, column) is not column:
            raise InputError(*_SELECT)
    places = [(column.sheet, column.row, column.column - at) for at, column in enumerate(stresses)]
    if len(set(places)) != 1 or len(stresses) > MOST_STRESSES:
        raise InputError(*_SELECT)
    return _Selection(times, stresses, marks)


def _mark_held(column: Area) -> str | None:
    """Whether it is the status or the counts. A stress of only 0 and 1 needs a stress's header."""
    terms = read_header(_header(column)).terms
    if "stress" not in terms and not terms.isdisjoint(_COUNT_TERMS):
        return "counts"
    numbers = set(_numbers(column))
    return "status" if not numbers or (numbers <= {0, 1} and "stress" not in terms) else None


def _header(column: Area) -> str:
    first = next((cell for [cell] in column.values if not is_blank(cell)), "")
    return first if isinstance(first, str) and number_or_none(first) is None else ""


def _numbers(column: Area) -> list[float]:
    numbers = (number_or_none(cell) for [cell] in column.values)
    return [float(number) for number in numbers if number is not None]


def _try(selection: _Selection, relations: list[Relation], use: list[float]) -> None:
    """Raises what the sheet's own formula would."""
    lines = zip(*(column.values for column in selection.stresses), strict=False)
    stresses = [[cell for [cell] in line] for line in lines]
    marks = (selection.marks.get(name) for name in ("status", "counts"))
    names = ", ".join(relation.name for relation in relations)
    test = selection.times.values, stresses, names, _LAW.en, [use]
    call("ALT_PAPER", *test, *(mark and mark.values for mark in marks))
