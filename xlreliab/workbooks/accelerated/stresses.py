"""The log of an accelerated test, its stresses' inputs, and how the template's calls name them."""

from xlreliab.core.accelerated.relations import MOST_STRESSES, RELATIONS
from xlreliab.core.text import Text
from xlreliab.workbooks.life.sample import COUNTS_COLUMN, STATUS_COLUMN, TIMES_COLUMN
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.doubts import Check, first_fault
from xlreliab.workbooks.parts.logs import LOG, Headers, LogColumn, log_sheet, logged
from xlreliab.workbooks.parts.report import Report
from xlreliab.workbooks.parts.tables import Column

NUMBERS = range(1, MOST_STRESSES + 1)
TEST = ("times", "stresses", "relation", "fitted_law")
MARKS = ("status", "counts")

# Made up: ten units at each of three temperatures, for 3,000 h.
_FAILURES = {
    85: (1450, 2300, 2810),
    105: (520, 840, 1010, 1310, 1480, 1900, 2230, 2650),
    125: (160, 240, 290, 360, 410, 470, 560, 700, 790, 1020),
}
_UNITS, _END = 10, 3000

_NUMBER = rules.Limits("x=x", Text("Enter a number.", "Введите число."))
_LAST_GOOD = Headers(("last_good",), ("good", "previous", "осмотр", "исправ"), is_needed=True)
_ENGLISH = {"arrhenius_c": "Arrhenius °C", "arrhenius_k": "Arrhenius K"}
_RELATIONS = {name: Text(_ENGLISH.get(name, name), one.russian) for name, one in RELATIONS.items()}
_FURTHER = rules.Options({"none": Text("not used", "не используется"), **_RELATIONS})
_HINTS = (
    Text(
        "Arrhenius for a temperature; power for a voltage, a load or humidity.",
        "Для температуры — Аррениуса; для напряжения, механической нагрузки и влажности — "
        "степенная.",
    ),
    Text("In the unit of its column on the sheet Log.", "В единицах её столбца на листе «Журнал»."),
)


def stress_inputs(page: Report) -> None:
    book = page.book
    for n in NUMBERS:
        is_first = n == 1
        page.input(
            f"relation_{n}",
            Text(f"Stress {n}: relation", f"Нагрузка {n}: зависимость"),
            "arrhenius_c" if is_first else "none",
            rules.Options(_RELATIONS) if is_first else _FURTHER,
            _HINTS[0] if is_first else "",
        )
        page.input(
            f"use_{n}",
            Text(f"Stress {n}: level in use", f"Нагрузка {n}: уровень в эксплуатации"),
            55 if is_first else None,
            _NUMBER,
            _HINTS[1] if is_first else "",
            optional=not is_first,
        )
        is_unused = "FALSE" if is_first else _FURTHER.chosen(book, f"relation_{n}_arg", "none")
        book.let(f"has_stress_{n}", f"IF({is_unused},0,1)")
    further = (f'IF(has_stress_{n}=1,";"&relation_{n}_arg,"")' for n in NUMBERS[1:])
    book.let("relation", "&".join(["relation_1_arg", *further]))
    book.store("use", [[Formula(f"use_{n}_arg") for n in NUMBERS]])
    book.labels["relation"] = book.say(Text("Relation", "Зависимость"))
    book.labels["use"] = book.say(Text("Level in use", "Уровень в эксплуатации"))


def stress_log(page: Report) -> None:
    book = page.book
    stresses = (
        Column(f"stress_{n}", Text(f"Stress {n}", f"Нагрузка {n}"), _NUMBER) for n in NUMBERS
    )
    last_good = Column("last_good", Text("Last good", "Исправно при"), rules.NON_NEGATIVE)
    log_sheet(
        page,
        [
            TIMES_COLUMN,
            STATUS_COLUMN,
            *(LogColumn(column, None) for column in stresses),
            COUNTS_COLUMN,
            LogColumn(last_good, _LAST_GOOD),
        ],
        _example(),
        Text(
            "One row for each unit, in any order, with the stresses at which it was tested. Head a "
            "stress with its name, such as Temperature, °C. Like units may share a row. For a "
            "failure found at an inspection, Last good is the time of the one before, or 0.",
            "Одна строка на изделие, в любом порядке, с его нагрузками. В заголовке нагрузки можно "
            "указать её название, например «Температура, °C». Одинаковые строки можно объединить. "
            "Для отказа, найденного при осмотре, «Исправно при» — время прошлого осмотра или 0.",
        ),
    )
    book.define("stresses", book.names["stress_1"]._replace(width=MOST_STRESSES))
    book.labels["stresses"] = f"{book.say(LOG)}, {book.say(Text('stress', 'нагрузка'))}"
    # Messages name the further columns of `stresses` in this way.
    for name in ("stresses", *(f"stresses {n}" for n in NUMBERS[1:])):
        book.faults[name] = "log_fault"
    page.doubts.add_fault(first_fault(book, "stress_fault", _checks(book)))


def _example() -> list[list[float | str | None]]:
    rows: list[list[float | str | None]] = []
    for stress, times in _FAILURES.items():
        rows += [[time, "failure", stress, None, None, None, None] for time in times]
        if left := _UNITS - len(times):
            rows.append([_END, "survivor", stress, None, None, left, None])
    return rows


def _checks(book: Book) -> list[Check]:
    """A function skips an empty column, and would pair the next one with its relation."""
    checks = [
        Check(
            "COLUMNS(stresses)<>3",
            Text(
                "A column has been added or removed among the stresses. Undo the change.",
                "Среди столбцов нагрузок добавлен или удалён столбец. Отмените изменение.",
            ),
        )
    ]
    for n in NUMBERS:
        given = f'({logged(f"stress_{n}")}>0)+(use_{n}_arg<>"")+has_stress_{n}'
        message = Text(
            f"Stress {n} needs all three or none: its relation, its level in use, and numbers "
            "in its column on the sheet Log.",
            f"Для нагрузки {n} задают либо всё сразу, либо ничего: зависимость, уровень в "
            "эксплуатации и числа в её столбце на листе «Журнал».",
        )
        checks.append(Check(f"AND({given}>0,{given}<3)", message))
    in_order = Text(
        "Stress 3 is used, and stress 2 is not. Move it to stress 2.",
        "Нагрузка 3 задана, а нагрузка 2 — нет. Перенесите её на место нагрузки 2.",
    )
    return [*checks, Check("has_stress_3>has_stress_2", in_order)]
