"""The self-test: every function's own example, against the result that it gave when built."""

import re
from collections.abc import Iterator
from typing import Any

from xlreliab import __version__
from xlreliab.cells.registry import Nested
from xlreliab.cells.values import CellError
from xlreliab.core.errors import InputError
from xlreliab.core.text import Language, Text
from xlreliab.functions import FAMILIES, call, example_arguments, family_functions
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH
from xlreliab.workbooks.parts.page import Content, Page
from xlreliab.workbooks.self_test_checks import OF_CELLS, Check, LongColumn, Typed

_TITLE = Text("Self-test of the installation", "Самопроверка установки")
_TOLERANCE = "1E-6"  # relative: other versions of scipy differ in the last digits
_NEAR_ZERO = "1E-12"
_LONG_NUMBER = re.compile(r"\d{6}")
_ANY, _ERROR = "(any)", "(error)"
# Both spreadsheets compute this on opening, and neither on an edit, as they would NOW().
_ON_OPENING = 'LEN(HYPERLINK("","1"))'
_LONGEST_REPORT = 240


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Page(book, Text("Self-test", "Самопроверка"), (330, 170, 170, 110))
    page.title(
        _TITLE,
        Text(
            "Calls every function of xlreliab and compares each cell of its result with the "
            "expected one. There is nothing to fill in. After an upgrade, make a new self-test.",
            "Вызывает каждую функцию xlreliab и сравнивает каждую ячейку результата с ожидаемой. "
            "Заполнять ничего не нужно. После обновления создайте эту книгу заново.",
        ),
    )
    # A stored PASS would show without the add-in, so the file holds the state before any call.
    book.store("is_running", [[Formula(_ON_OPENING, cached=0)]])
    groups = dict(_groups())
    count = sum(map(len, groups.values()))
    outcomes = [
        (Text("PASS", "PASS: проверка пройдена"), "good"),
        (Text("FAIL", "FAIL: проверка не пройдена"), "bad"),
    ]
    waiting = Text(
        "NOT RUN: enable editing and calculation",
        "ПРОВЕРКА НЕ ВЫПОЛНЯЛАСЬ: разрешите редактирование и вычисления",
    )
    page.verdict(f"IF(is_running=1,IF(passed={count},1,2),0)", outcomes, waiting)
    tally = Text(f"Checks passed, of {count}", f"Пройдено проверок из {count}")
    advice = Text(
        "After a FAIL, run xlreliab doctor in a terminal.",
        "При FAIL выполните в терминале xlreliab doctor.",
    )
    total = Formula(f'IF(is_running=1,SUMPRODUCT(1*(outcomes="PASS")),{DASH})')
    book.define(
        "passed",
        page.line([(tally, "label"), (total, "value bold"), (advice, "note")], (1, 1, 2))[1],
    )
    _report(page, [check for checks in groups.values() for check in checks])
    page.across(None, "", 6)
    headers = (
        Text("Function", "Функция"),
        Text("Expected (first number)", "Ожидается (первое число)"),
        Text("Computed", "Получено"),
        Text("Check", "Итог"),
    )
    top = page.line([(header, "header") for header in headers], [1] * 4)[3]
    for title, checks in groups.items():
        page.heading(title)
        for check in checks:
            _row(page, check)
    column = book.define("outcomes", top._replace(height=page.row - top.row).body)
    for word, style in (("PASS", "good"), ("FAIL", "bad")):
        page.highlight(column, f'{column.cell(0).local.replace("$", "")}="{word}"', style)
    return book


def _report(page: Page, checks: list[Check]) -> None:
    """One cell to copy into a letter: the versions, and each failed check with its error type."""
    book, failed = page.book, '""'
    for check in checks:  # a chain, since Excel 2016 has no TEXTJOIN
        fault = f'IFERROR(":"&ERROR.TYPE(INDEX(got_{check.name},1,1)),"")'
        own = f'IF(outcome_{check.name}="PASS",""," {check.name}"&{fault})'
        book.store(f"failed_{check.name}", [[Formula(f'IF(is_running=1,{failed}&{own},"")')]])
        failed = f"failed_{check.name}"
    host = '&", "&'.join(f'IFERROR(INFO("{topic}"),"?")' for topic in ("release", "osversion"))
    text = (
        f'"xlreliab {__version__}, "&LEFT({host},80)&", "&1/2&": "&passed&"/{len(checks)}"'
        f'&IF({failed}="","","; FAIL"&{failed})'
    )
    label = Text(
        "To report a fault, copy this cell and send it with what xlreliab doctor prints",
        "Чтобы сообщить о сбое, пришлите текст этой ячейки и вывод xlreliab doctor",
    )
    report = Formula(f"IF(is_running=1,LEFT({text},{_LONGEST_REPORT}),{DASH})")
    cells: list[tuple[Content, str]] = [(label, "label small wrap"), (report, "note")]
    book.define("report", page.line(cells, (1, 3), 45)[1].cell(0))


def _groups() -> Iterator[tuple[Text, list[Check]]]:
    for family, title in FAMILIES.items():
        yield (
            title,
            [Check(f.name.lower(), f.name, f.name, f.example) for f in family_functions(family)],
        )
    yield (
        Text("Between the cells and the add-in", "Обмен между ячейками и надстройкой"),
        list(OF_CELLS),
    )


def _row(page: Page, check: Check) -> None:
    book, got, wanted = page.book, f"got_{check.name}", f"wanted_{check.name}"
    expected = _expected(_computed(book, got, check.function, check.args))
    book.store(wanted, expected)
    is_near = (
        f"IFERROR(ISNUMBER({got})*(ABS({got}-{wanted})<={_TOLERANCE}*ABS({wanted})+{_NEAR_ZERO}),0)"
    )
    is_same = f'(IFERROR({got}&"","{_ERROR}")={wanted}&"")+({wanted}="{_ANY}")'
    wrong = f"wrong_{check.name}"
    book.compute(
        wrong, f"IF(is_running=1,SUM(1*(IF(ISNUMBER({wanted}),{is_near},{is_same})=0)),NA())"
    )
    numbers = (
        (r, c)
        for r, row in enumerate(expected)
        for c, cell in enumerate(row)
        if not isinstance(cell, str)
    )
    row, column = next(numbers, (0, 0))
    first = f"INDEX({got},{row + 1},{column + 1})"
    if expected[row][column] == _ERROR:
        first = f'IFERROR({first},"{_ERROR}")'
    # Without the add-in every call is an error, but #NAME? (type 5) is not a refusal.
    error_type = f"IFERROR(ERROR.TYPE(INDEX({got},1,1)),0)"
    is_bound = f"{error_type}={check.error_type}" if check.error_type else f"{error_type}<>5"
    cells: list[tuple[Content, str]] = [
        (check.label, "label small"),
        (Formula(f"INDEX({wanted},{row + 1},{column + 1})"), "value small"),
        (Formula(f"IF(is_running=1,{first},{DASH})"), "value small"),
        (
            Formula(
                f'IF(is_running=1,IF(IFERROR(AND({wrong}=0,{is_bound}),FALSE),"PASS","FAIL"),{DASH})'
            ),
            "value small bold",
        ),
    ]
    book.define(f"outcome_{check.name}", page.line(cells, [1] * 4, 15)[3])


def _computed(book: Book, name: str, function: str, args: tuple[Any, ...]) -> list[list[Any]]:
    """Puts the call under `name`, in a range of just its size, and gives its result here."""
    try:
        result = call(function, *example_arguments(tuple(map(_value, args))))
    except InputError as error:
        result = [[CellError(error.code)]]
    rows = result if isinstance(result, list) else [[result]]
    written = ",".join(_argument(book, f"{name}_{at}", arg) for at, arg in enumerate(args, 1))
    book.compute(name, f"IF(is_running=1,{function}({written}),NA())", len(rows), len(rows[0]))
    return rows


def _value(arg: Any) -> Any:
    if isinstance(arg, LongColumn):
        return arg.values
    return arg.value if isinstance(arg, Typed) else arg


def _argument(book: Book, name: str, arg: Any) -> str:
    if isinstance(arg, Typed):
        return arg.text
    if isinstance(arg, LongColumn):
        top = book.store(f"{name}_top", [[value] for value in arg.values])
        book.define(name, top._replace(height=arg.height))
    elif isinstance(arg, Nested):
        _computed(book, name, arg.name, arg.args)
    elif isinstance(arg, list):
        book.store(name, [row if isinstance(row, list) else [row] for row in arg])
    else:
        return book.quote(arg or "") if isinstance(arg, str | None) else repr(arg).upper()
    return name


def _expected(rows: list[list[Any]]) -> list[list[float | str]]:
    """A record's checksum, and the digits inside a text, may differ with the last digit."""
    return [
        [row[0], _ANY] if row[0] == "check" else [_expected_cell(cell) for cell in row]
        for row in rows
    ]


def _expected_cell(cell: Any) -> float | str:
    if isinstance(cell, CellError):
        return _ERROR
    if isinstance(cell, str):
        return _ANY if _LONG_NUMBER.search(cell) else cell
    return float(cell)
