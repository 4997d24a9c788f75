"""The page that plans a system's tests: its components, and how much of each to test."""

from xlreliab.core.text import Language, Text
from xlreliab.workbooks.demonstration import costs
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import Call, call
from xlreliab.workbooks.parts.doubts import Check
from xlreliab.workbooks.parts.report import REPORT, Report
from xlreliab.workbooks.parts.tables import Column, input_table
from xlreliab.workbooks.parts.units import Measured
from xlreliab.workbooks.parts.working import Section, keep_working, step, working_sheet
from xlreliab.workbooks.schemes import drawing
from xlreliab.workbooks.schemes.report import every_column_is_used

_TITLE = Text("Test plan for a system", "План испытаний элементов объекта")
_ROWS_SHOWN = 8
_KINDS = rules.Options(
    {"units": Text("pass/fail", "по числу испытаний"), "time": Text("by time", "по наработке")}
)
_COLUMNS = (
    Column("name", Text("Name", "Элемент"), None),
    Column("cost", Text("Cost", "Стоимость"), rules.POSITIVE),
    Column("tested", Text("Tested", "Испытано"), rules.NON_NEGATIVE),
    Column("total_time", Text("Total time", "Суммарная наработка"), rules.NON_NEGATIVE),
    Column("failed", Text("Failed", "Число отказов"), rules.COUNT),
)
_EXAMPLE = (
    (Text("pump", "насос"), 50, 200, None, 0),
    (Text("valve", "клапан"), 20, 4, None, 0),
    (Text("bypass", "байпас"), 5, 0, None, 0),
    (Text("sensor", "датчик"), 12, 10, None, 0),
)
_STRUCTURE = Text(
    "series(pump, parallel(valve, bypass), kofn(2, 3*sensor))",
    "последовательно(насос; параллельно(клапан; байпас); kизn(2; 3*датчик))",
)


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Report(book, REPORT, (260, 130, 130, 130, 130))
    page.report_title(
        _TITLE,
        Text(
            "RD 50-476-84, §2. The cheapest further tests that demonstrate the required "
            "reliability, if none of them fails.",
            "РД 50-476-84, разд. 2. Самые дешёвые дополнительные испытания, подтверждающие "
            "требуемую ВБР при отсутствии отказов.",
        ),
        Text("Example with made-up data", "Пример с условными данными"),
    )
    _inputs(page)
    _components(page)
    asked = ("structure", "components", "required", "confidence", "planned_time")
    _results(page, call(book, "SYSTEM_TEST_PLAN", *asked))
    page.warnings()
    diagram = call(book, "SYSTEM_DIAGRAM", "structure", "components")
    drawing.block_diagram(page, diagram)
    page.close()
    costs.sheet(book)
    working_sheet(book, Section(_TITLE))
    return book


def _inputs(page: Report) -> None:
    book = page.book
    page.inputs_heading()
    page.wide_input("structure", Text("Structure", "Структура"), _STRUCTURE, 27)
    page.hint(
        Text(
            "Write it with series, parallel and kofn; 3*A is three units of type A. A name with "
            "spaces needs quotes.",
            "Запишите словами «последовательно», «параллельно», «kизn»; 3*А — три элемента типа А. "
            "Имя с пробелами берут в кавычки.",
        )
    )
    page.time_unit()
    page.confidence(0.9)
    page.input(
        "mission_time",
        Measured(Text("Mission time τ", "Заданная наработка τ")),
        1000,
        rules.POSITIVE,
        needed=True,
    )
    page.input(
        "required",
        Text("Required reliability P(τ)", "Требуемая ВБР P(τ)"),
        0.99,
        rules.PROBABILITY,
    )
    page.input(
        "test_kind",
        Text("Kind of tests", "Вид испытаний"),
        "units",
        _KINDS,
        Text(
            "A pass/fail test lasts τ. Tests by time assume constant failure rates.",
            "Каждое испытание длится τ. По наработке — при постоянных интенсивностях отказов.",
        ),
    )
    book.let("by_time", f"1*{_KINDS.chosen(book, 'test_kind_arg', 'time')}")
    is_listed = f"OR(by_time=1,{_KINDS.chosen(book, 'test_kind_arg', 'units')})"
    book.let("planned_time", 'IF(by_time=1,mission_time_arg,"")')
    book.labels["planned_time"] = book.labels["mission_time"]
    unlisted = Text(
        "Kind of tests: choose from the list.", "Вид испытаний: выберите значение из списка."
    )
    page.input_checks.append(Check(f"NOT({is_listed})", unlisted))


def _components(page: Report) -> None:
    book = page.book
    page.heading(
        Text(
            "Components: the cost of testing, and the tests already made",
            "Элементы: стоимость испытаний и уже проведённые испытания",
        )
    )
    page.hint(
        Text(
            "Give the cost of one test; for tests by time, of one unit of time. For earlier tests "
            "give the number tested or, for tests by time, the total time. None may have failed. "
            "With no costs at all, the plan has the fewest tests.",
            "Укажите стоимость одного испытания, а по наработке — единицы наработки. Для прежних "
            "испытаний укажите их число или суммарную наработку. Отказов быть не должно. "
            "Без стоимостей ищется наименьший объём испытаний.",
        )
    )
    rows = [[book.say(name), *figures] for name, *figures in _EXAMPLE]
    input_table(page, "components", _COLUMNS, rows, costs.ROWS, _ROWS_SHOWN)
    book.labels["components"] = book.say(Text("Table of components", "Таблица элементов"))
    book.headers["components"] = [(column.name, book.say(column.header)) for column in _COLUMNS]


def _results(page: Report, plan: Call) -> None:
    book = page.book
    keep_working(book, plan)
    page.doubts.add(costs.keep_plan(book, plan))
    page.doubts.rest_on(plan)
    page.doubts.add(every_column_is_used(book), _times_are_planned_by_time(book, plan))
    page.heading(Text("Further tests, all without failure", "Дополнительные безотказные испытания"))
    costs.table(page, _ROWS_SHOWN, "first")
    more = book.quote(
        Text(
            "More components are on the sheet Costs. ", "Остальные элементы — на листе «Затраты». "
        )
    )
    done = book.quote(
        Text("The tests already made are enough.", "Уже проведённых испытаний достаточно.")
    )
    page.result(
        "total_cost",
        Text("Total cost", "Общая стоимость"),
        plan,
        "length bold",
        value="plan_total",
        note=Formula(f'IF(plan_types>{_ROWS_SHOWN},{more},"")&IF(total_cost=0,{done},"")'),
        tall=True,
    )
    page.figure(
        "bound",
        Text("P(τ) after these tests, lower bound", "ВБР P(τ) по плану, нижняя граница"),
        step(book, Text("bound that these tests give", "граница после этих испытаний")),
        "probability",
    )
    page.figure(
        "equal_cost",
        Text("Cost if all were tested equally", "Стоимость при равных объёмах"),
        step(book, Text("cost of equal tests of all types", "стоимость при равных объёмах")),
        "length",
    )


def _times_are_planned_by_time(book: Book, plan: Call) -> Check:
    """The function asks for a mission time here, which the page seems to have."""
    cause = f'IFERROR(INDEX({plan.english_explanation},1,2)&"","")'
    book.let("plan_refusal", f'IF(ISERROR(plan_total),{cause},"")')
    return Check(
        'AND(by_time=0,LEFT(plan_refusal,12)="mission_time")',
        Text(
            "The table has a total time, so the kind of tests must be “by time”. Change it, or "
            "give the earlier tests as a number.",
            "В таблице есть суммарная наработка, поэтому нужен вид испытаний «по наработке». "
            "Измените его или задайте прежние испытания числом.",
        ),
    )
