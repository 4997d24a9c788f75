"""The report on a system from tests of its elements: one layout for every scheme."""

from xlreliab.cells.vocabulary.terms import TERMS
from xlreliab.core.text import Language, Text
from xlreliab.functions.common import PLAN_CODE
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import call
from xlreliab.workbooks.parts.doubts import Check
from xlreliab.workbooks.parts.page import WIDTH
from xlreliab.workbooks.parts.report import BOUNDS, REPORT, Report
from xlreliab.workbooks.parts.tables import Column, filled_in_every_row, input_table
from xlreliab.workbooks.parts.units import Measured
from xlreliab.workbooks.parts.working import (
    Section,
    keep_working,
    method_and_source,
    step,
    working_sheet,
)
from xlreliab.workbooks.schemes import drawing, indicators, methods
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
_HEADERS = {
    "name": Text("Name", "Элемент"),
    "subsystem": Text("Subsystem", "Подсистема"),
    "count": Text("Count", "Количество"),
    "branches": Text("Branches", "Число ветвей"),
    "copies": Text("Copies", "Число подсистем"),
    "fails_at": Text("Fails at", "Число отказов до отказа подсистемы"),
    "tested": Text("Tested", "Испытано"),
    "total_time": Text("Total time", "Суммарная наработка"),
    "failed": Text("Failed", "Число отказов"),
    "plan": Text("Plan", "План"),
    "p": Text("P", "Оценка ВБР"),
    "p_lower": Text("P lower", "Нижняя граница ВБР"),
}
_MULTIPLES = ("count", "branches", "copies", "fails_at")
_IGNORED = Text("ignored columns", "неиспользованные столбцы")
_WITHOUT_ADVICE = (4, 5, 7, 8)
_ADVICE = Text(
    "Auto follows Table 3 of the standard; exact is not in it. Choose before the test.",
    "«Авто» — по табл. 3 стандарта; точного метода в нём нет. Метод выбирают до испытаний.",
)
_NO_ADVICE = Text(
    "Table 3 names no method for this scheme; after failures, auto takes the combined one.",
    "В табл. 3 для этой ССН метода нет; при отказах «авто» выбирает комбинированный.",
)


def build(scheme: Scheme, language: Language) -> Book:
    code, example = f"{scheme.code:02}", scheme.example
    title = Text(f"Scheme {code}. {scheme.title.en}", f"ССН {code}. {scheme.title.ru}")
    estimates = [name for name in ("p", "p_lower") if name in example.columns.split()]
    columns = ["name", *scheme.layout.split(), *_EVIDENCE, *estimates]
    others = len(columns) - 1
    book = Book(title, language)
    page = Report(book, REPORT, [_NAME_PIXELS, *[(WIDTH - _NAME_PIXELS) // others] * others])
    page.report_title(
        title,
        Text(
            f"RD 50-476-84, Table 2. {scheme.lead.en}", f"РД 50-476-84, табл. 2. {scheme.lead.ru}"
        ),
        example.source,
        scheme.hint,
    )
    _inputs(page, scheme)
    _elements(page, scheme, columns)
    system = ("structure" if example.structure else scheme.code, "components")
    _results(page, scheme, system)
    drawing.block_diagram(page, call(book, "SYSTEM_DIAGRAM", *system), scheme.caption)
    page.close()
    title = Text("Lower bound on P(τ)", "Нижняя граница ВБР P(τ)")
    working_sheet(book, Section(title, lines=18, rows=45))
    indicators.sheet(book, scheme)
    methods.sheet(
        book, call(book, "SYSTEM_BOUNDS", *system, "confidence", "mission_time", f'"{language}"')
    )
    return book


def _inputs(page: Report, scheme: Scheme) -> None:
    example = scheme.example
    page.inputs_heading()
    if example.structure:
        page.wide_input("structure", Text("Structure", "Структура"), example.structure, 39)
    page.time_unit()
    page.confidence(example.confidence)
    page.input(
        "mission_time",
        Measured(Text("Mission time τ", "Заданная наработка τ")),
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
        methods.METHODS,
        _NO_ADVICE if scheme.code in _WITHOUT_ADVICE else _ADVICE,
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
        Measured(Text("Mean repair time", "Среднее время восстановления")),
        24,
        rules.POSITIVE,
        Text("Optional: for availability.", "Необязательно: для коэффициента готовности."),
        optional=True,
    )


def _elements(page: Report, scheme: Scheme, names: list[str]) -> None:
    page.heading(Text("Tests of the elements", "Результаты испытаний элементов"))
    book = page.book
    hint = Text(
        "In each row give the failures, and either the number tested or the total time and its "
        "plan (NRT if blank).",
        "В каждой строке укажите число отказов и либо сколько испытано, либо суммарную наработку "
        "и план (если пусто — [НВТ]).",
    )
    other_evidence = Text(
        " Or give an estimate P and its lower bound at this confidence (App. 5).",
        " Либо оценку ВБР и её нижнюю границу при той же доверительной вероятности (прил. 5).",
    )
    page.hint(book.say(hint) + book.say(other_evidence) * ("p" in names))
    columns = [
        Column(name, _HEADERS[name], _RULES.get(name, rules.POSITIVE_COUNT)) for name in names
    ]
    given = [
        dict(zip(scheme.example.columns.split(), row, strict=True)) for row in scheme.example.rows
    ]
    rows = [[row.get(name) for name in names] for row in given]
    checks = [
        filled_in_every_row(
            book,
            "components",
            len(names),
            _HEADERS[name],
            [name, *TERMS[name].synonyms, *TERMS[name].also],
        )
        for name in names
        if name in _MULTIPLES
    ]
    room, shown = (1, 1) if scheme.code == 3 else (ELEMENT_ROWS, _ROWS_SHOWN)
    input_table(page, "components", columns, rows, room, shown, checks)
    book.labels["components"] = book.say(Text("Table of elements", "Таблица элементов"))
    book.headers["components"] = [(column.name, book.say(column.header)) for column in columns]


def _results(page: Report, scheme: Scheme, system: tuple[str | int, str]) -> None:
    book = page.book
    bound = call(book, "LOWER_P_SYSTEM", *system, "confidence", "method", "mission_time")
    keep_working(book, bound)
    page.doubts.rest_on(bound)
    page.doubts.add(every_column_is_used(book))
    page.heading(BOUNDS)
    page.result(
        "bound",
        Text("Reliability P(τ), lower bound", "ВБР P(τ), нижняя граница"),
        bound,
        "probability main",
        note=method_and_source(book),
    )
    indicators.results(page, scheme, system)
    page.requirement_verdict("bound", "required")


def every_column_is_used(book: Book) -> Check:
    ignored = step(book, _IGNORED)
    lead = Text("The table has entries that are not used: ", "В таблице есть неучтённые данные: ")
    cure = Text(
        ". Clear them, or mend their header.", ". Удалите их или исправьте заголовок столбца."
    )
    return Check(f"ISTEXT({ignored})", Formula(f"{book.quote(lead)}&{ignored}&{book.quote(cure)}"))
