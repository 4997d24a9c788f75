"""The report on a system from tests of its elements: one layout for every scheme."""

from xlreliab.core.system.structure import shapes
from xlreliab.core.text import Language, Text
from xlreliab.drawing.blocks import diagram
from xlreliab.functions.common import PLAN_CODE
from xlreliab.functions.system.arguments import COMPONENT_FIELDS
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH, Call, call, is_kept, keep
from xlreliab.workbooks.parts.charts import Axis, Chart, Labels, Series
from xlreliab.workbooks.parts.page import REPORT, WIDTH, Content, Page
from xlreliab.workbooks.parts.tables import Column, folded_table, input_table
from xlreliab.workbooks.parts.verdicts import requirement_verdict
from xlreliab.workbooks.parts.working import (
    WORKING,
    WORKING_WIDTHS,
    keep_working,
    method_and_source,
    warnings,
    working,
)
from xlreliab.workbooks.schemes.catalogue import Scheme

ELEMENT_ROWS = 50

_ROWS_SHOWN = 7
_NAME_PIXELS = 150
_EVIDENCE = ("tested", "total_time", "failed", "plan")
_RULES: dict[str, rules.Rule] = {
    "name": None,
    "subsystem": None,
    "tested": rules.POSITIVE,
    "total_time": rules.POSITIVE,
    "failed": rules.NON_NEGATIVE,
    "plan": rules.options(PLAN_CODE),
    "p": rules.SHARE,
    "p_lower": rules.SHARE,
}
_RUSSIAN_HEADERS = {"p": "оценка ВБР", "copies": "число подсистем", "branches": "число ветвей"}
_METHODS = rules.options_of("LOWER_P_SYSTEM", "method")
_EXPONENTIAL = Text(
    "App. 8: takes the system's life as exponential.",
    "Прил. 8: наработка объекта считается экспоненциальной.",
)
_NOT_EXPONENTIAL = Text(
    "App. 8: takes life as exponential. With redundancy, this can be too optimistic.",
    "Прил. 8: закон считается экспоненциальным. При резервировании оценка может быть завышена.",
)


def build(scheme: Scheme, language: Language) -> Book:
    code, example = f"{scheme.code:02}", scheme.example
    title = Text(f"Scheme {code}. {scheme.title.en}", f"ССН {code}. {scheme.title.ru}")
    estimates = [name for name in ("p", "p_lower") if name in example.columns.split()]
    columns = ["name", *scheme.layout.split(), *_EVIDENCE, *estimates]
    others = len(columns) - 1
    book = Book(title, language)
    page = Page(book, REPORT, [_NAME_PIXELS, *[(WIDTH - _NAME_PIXELS) // others] * others])
    page.report_title(
        title,
        Text(
            f"RD 50-476-84, Table 2. {scheme.lead.en}", f"РД 50-476-84, табл. 2. {scheme.lead.ru}"
        ),
        example.source,
    )
    _inputs(page, scheme)
    _elements(page, scheme, columns)
    system = ("structure" if example.structure else scheme.code, "components")
    bound = call(book, "LOWER_P_SYSTEM", *system, "confidence", "method", "mission_time")
    _results(page, bound, _EXPONENTIAL if scheme.code in shapes.SERIES else _NOT_EXPONENTIAL)
    page.heading(Text("Block diagram", "Структурная схема надёжности"))
    page.charts(205, _diagram(book, call(book, "SYSTEM_DIAGRAM", *system)))
    details = Page(book, WORKING, WORKING_WIDTHS)
    details.title(title)
    _other_methods(
        details, call(book, "SYSTEM_BOUNDS", *system, "confidence", "mission_time", f'"{language}"')
    )
    working(details, 35)
    return book


def _inputs(page: Page, scheme: Scheme) -> None:
    example = scheme.example
    page.inputs_heading()
    if example.structure:
        page.wide_input("structure", Text("Structure", "Структура"), example.structure, 27)
    page.confidence(example.confidence)
    page.input(
        "mission_time",
        Text("Mission time τ", "Заданная наработка τ"),
        example.mission_time,
        rules.POSITIVE,
        Text("Pass/fail tests last this long.", "Столько длится каждое испытание элемента."),
    )
    page.input(
        "required",
        Text("Required reliability P(τ)", "Требуемая ВБР P(τ)"),
        example.required,
        rules.PROBABILITY,
    )
    page.input(
        "method",
        Text("Method", "Метод"),
        "auto",
        _METHODS,
        Text(
            "Auto follows Table 3. Choose before the test.",
            "«Авто» — по табл. 3. Выбирают до испытаний.",
        ),
    )
    page.input(
        "gamma_level",
        Text("γ of the γ-percent life", "γ для гамма-процентной наработки"),
        0.9,
        rules.PERCENT,
        optional=True,
    )
    page.input(
        "repair_time",
        Text("Mean repair time", "Среднее время восстановления"),
        24,
        rules.POSITIVE,
        Text("Optional: for availability.", "Необязательно: для коэффициента готовности."),
        optional=True,
    )


def _elements(page: Page, scheme: Scheme, names: list[str]) -> None:
    page.heading(Text("Tests of the elements", "Результаты испытаний элементов"))
    page.across(
        Text(
            "In each row give the failures, and either the number tested or the total time and "
            "its plan (NRT if blank).",
            "В каждой строке укажите число отказов и либо сколько испытано, либо суммарную "
            "наработку и план (если пусто — [НВТ]).",
        ),
        "hint",
    )
    if "p" in names:
        page.across(
            Text(
                "Or give instead an estimate P and its lower bound at this confidence (App. 5).",
                "Либо вместо этого оценку ВБР и её нижнюю границу при той же доверительной "
                "вероятности (прил. 5).",
            ),
            "hint",
        )
    columns = [
        Column(name, _header(name), _RULES.get(name, rules.POSITIVE_COUNT)) for name in names
    ]
    given = [
        dict(zip(scheme.example.columns.split(), row, strict=True)) for row in scheme.example.rows
    ]
    rows = [[row.get(name) for name in names] for row in given]
    if scheme.code == 3:
        table = input_table(page, columns, rows, 1, 1)
    else:
        table = folded_table(page, columns, rows, ELEMENT_ROWS, _ROWS_SHOWN)
    book = page.book
    book.define("components", table)
    book.labels["components"] = book.say(Text("Table of elements", "Таблица элементов"))
    book.headers["components"] = [(column.name, book.say(column.header)) for column in columns]


def _header(name: str) -> Text:
    russian = _RUSSIAN_HEADERS.get(name, COMPONENT_FIELDS[name].synonyms[0])
    return Text(name.replace("_", " ").capitalize(), russian[0].upper() + russian[1:])


def _results(page: Page, bound: Call, exponential: Text) -> None:
    book = page.book
    keep_working(book, bound)
    page.heading(
        Text(
            "Results: one-sided confidence bounds",
            "Результаты: односторонние доверительные границы",
        )
    )
    page.result(
        "bound",
        Text("Reliability P(τ), lower bound", "ВБР P(τ), нижняя граница"),
        bound,
        "probability main",
        note=method_and_source(book),
    )
    for name, label, style, value in (
        (
            "mttf",
            Text("Mean time to failure, lower", "Средняя наработка до отказа, нижняя"),
            "quantity",
            None,
        ),
        ("rate", Text("Failure rate, upper", "Интенсивность отказов, верхняя"), "rate", None),
        (
            "gamma_life",
            Text("γ-percent life, lower", "Гамма-процентная наработка, нижняя"),
            "quantity",
            "gamma_level",
        ),
        (
            "availability",
            Text("Availability, lower", "Коэффициент готовности, нижняя"),
            "probability",
            "repair_time",
        ),
    ):
        indicator = call(
            book, "INDICATOR", "bound", "mission_time", f'"{name}"', *filter(None, [value])
        )
        when = f'AND(ISNUMBER(bound),{value}<>"")' if value else "ISNUMBER(bound)"
        page.result(f"{name}_bound", label, indicator, style, when=when, note=exponential)
    requirement_verdict(page, "bound", "required")
    warnings(page)


def _diagram(book: Book, source: Call) -> Chart:
    table = book.compute("diagram", f"IFERROR({source},NA())", diagram.MAX_ROWS + 1, 5).body
    labels = table._replace(height=diagram.MAX_LABELS)
    texts = book.compute("diagram_labels", f'IFERROR({labels.strip(4)}&"","")', labels.height)
    hidden = Axis(low=0, high=1, visible=False)
    return Chart(
        Text("Reliability block diagram", "Структурная схема надёжности"),
        hidden,
        hidden,
        [Series(table.strip(0), table.strip(1), width=1)],
        [Labels(labels.strip(2), labels.strip(3), texts)],
    )


def _other_methods(page: Page, bounds: Call) -> None:
    book = page.book
    methods = {key: name for key, name in _METHODS.shown.items() if key != "auto"}
    keep(book, "methods", bounds, 2 * len(methods), 3)
    page.heading(Text("The bound by every method", "Нижняя граница ВБР по каждому методу"))
    page.across(
        Text(
            "For comparison only: reporting whichever is highest would void the confidence level.",
            "Только для сравнения: выбор наибольшей границы нарушает доверительную вероятность.",
        ),
        "hint",
    )
    for key, name in methods.items():
        value, note = (f'VLOOKUP("{key}",methods,{column},0)' for column in (2, 3))
        cells: list[tuple[Content, str]] = [
            (name, "label"),
            (Formula(f"IFERROR(IF(ISNUMBER({value}),{value},{DASH}),{DASH})"), "value probability"),
            (Formula(f'IF({is_kept("methods")},{note},"")'), "note"),
        ]
        book.define(f"by_{key}", page.line(cells, (1, 1, 1), 42)[1])
