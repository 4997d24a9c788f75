"""The sheet Laws: the fitted law's curves, and all the laws ranked."""

from xlreliab.core.text import Text
from xlreliab.drawing.charts import BLUE, RED
from xlreliab.workbooks.life.sample import HAS_NO_FAILURES, LAWS, MARKS, TIME, WATCH
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import call
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.kept import chart_table, column_number, entry, is_kept, keep
from xlreliab.workbooks.parts.logs import PLOTTED_ROWS, plot_limit
from xlreliab.workbooks.parts.page import Content, Page

_CURVE_POINTS = 80


def sheet(book: Book) -> None:
    page = Page(book, Text("Laws", "Законы"), (200, 95, 95, 390))
    page.continuation_title(
        Text("The fitted law, and the others", "Выбранный закон и его сравнение с другими")
    )
    unfitted = Text(
        "There are no failures, so no law is fitted, plotted or ranked.",
        "Отказов нет, поэтому законы не оцениваются, не строятся и не сравниваются.",
    )
    page.across(Formula(f'IF({HAS_NO_FAILURES},{book.quote(unfitted)},"")'), "lead bold", 13.5)
    page.heading(Text("Reliability and failure rate", "ВБР и интенсивность отказов"))
    page.charts(240, *_curves(book), spans=(3, 1))
    plot_limit(page, "empirical_points")
    _ranking(page)


def _curves(book: Book) -> tuple[Chart, Chart]:
    end = f"MAX(1.05*{entry('fit', 'longest_time')},mission_time_arg)"
    steps = book.counting(_CURVE_POINTS)
    times = book.compute("curve_times", f"IFERROR({steps}/{_CURVE_POINTS}*{end},0)", _CURVE_POINTS)
    p, hazard = (
        book.compute(
            name, f"IFERROR({call(book, function, 'fit', 'curve_times')},NA())", _CURVE_POINTS
        )
        for name, function in (("curve_p", "LIFE_P"), ("curve_hazard", "LIFE_HAZARD"))
    )
    empirical = call(book, "LIFE_EMPIRICAL", "times", *MARKS, '""', *WATCH)
    seen = chart_table(book, "empirical", "LIFE_EMPIRICAL", empirical, PLOTTED_ROWS + 1, "p")
    book.let("empirical_points", f"COUNT({seen.column('time')})")
    reliability, rate = (
        Text("Reliability P(t)", "ВБР P(t)"),
        Text("Failure rate λ(t)", "Интенсивность отказов λ(t)"),
    )
    law = Text("fitted law", "закон")
    observed = Series(
        seen.column("time", PLOTTED_ROWS),
        seen.column("p", PLOTTED_ROWS),
        Text("estimate without a law", "оценка без выбора закона"),
        BLUE,
        marker="circle",
        size=5,
    )
    return (
        Chart(
            reliability,
            Axis(TIME, low=0),
            Axis(reliability, 0, 1),
            [Series(times, p, law, RED), observed],
        ),
        Chart(
            rate,
            Axis(TIME, low=0),
            Axis(rate, low=0, number_format="0.0E+0"),
            [Series(times, hazard, law, RED)],
        ),
    )


def _ranking(page: Page) -> None:
    book = page.book
    ranking = call(book, "LIFE_COMPARE", "times", *MARKS, f'"{book.language}"', *WATCH)
    keep(book, "ranking", ranking, len(LAWS.shown) + 1, column_number("LIFE_COMPARE", "note"))
    book.store("law_names", [[key, book.say(name)] for key, name in LAWS.shown.items()])
    page.heading(
        Text(
            "The laws ranked by AICc, the best first",
            "Законы по критерию Акаике (AICc), начиная с лучшего",
        )
    )
    page.across(
        Text(
            "Laws less than 2 apart fit about equally well. The physics of the failures "
            "decides between them.",
            "Законы с разностью меньше 2 подходят почти одинаково. Выбор между ними определяет "
            "физика отказов.",
        ),
        "remark",
    )
    headers = (
        Text("Law", "Закон"),
        Text("AICc", "AICc"),
        Text("Difference", "Разность"),
        Text("Note", "Примечание"),
    )
    page.line([(header, "header") for header in headers], [1] * 4)
    for place in range(1, len(LAWS.shown) + 1):
        law, aicc, delta, note = (
            f"INDEX(ranking,{place + 1},{column_number('LIFE_COMPARE', header)})"
            for header in ("law", "aicc", "delta", "note")
        )
        cells: list[tuple[Content, str]] = [
            (Formula(f'IFERROR(VLOOKUP({law},law_names,2,0),"")'), "label"),
            (Formula(aicc), "value hundredths"),
            (Formula(delta), "value hundredths"),
            (Formula(note), "note"),
        ]
        book.define(f"ranked_{place}", page.line(cells, [1] * 4, 42)[0])
    cause = Formula(f'IF(OR({is_kept("ranking")},{HAS_NO_FAILURES}),"",{ranking.cause})')
    book.define("ranking_note", page.across(cause, "warning error", 24).cell(0))
