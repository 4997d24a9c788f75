"""Constant failure rate: intervals, prediction and tolerance from a failure log."""

from xlreliab.core.text import Language, Text
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import Call, call, filled
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.page import REPORT, Page
from xlreliab.workbooks.parts.styles import BLUE, GREY
from xlreliab.workbooks.parts.tables import LOG_ROWS, Column, log_sheet
from xlreliab.workbooks.parts.verdicts import requirement_verdict
from xlreliab.workbooks.parts.working import (
    keep_working,
    method_and_source,
    warnings,
    working_sheet,
)

_TITLE = Text("Constant failure rate", "Постоянная интенсивность отказов")
# Appendix A gives only the number of failures in the year; these moments are made up.
_MOMENTS = (0.06, 0.15, 0.21, 0.34, 0.42, 0.47, 0.58, 0.69, 0.77, 0.83, 0.95)
_PLANS = rules.options_of("TOTAL_TEST_TIME", "plan")
_READY = "ISNUMBER(total_time)"


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Page(book, REPORT)
    page.report_title(
        _TITLE,
        Text(
            "GOST R 50779.26-2007 (IEC 60605-4), §5–7, App. C. Use one unit of time throughout.",
            "ГОСТ Р 50779.26-2007 (МЭК 60605-4), разд. 5–7, прил. С. Единица наработки везде одна.",
        ),
        Text(
            "Example: App. A, time in years; the moments of the 11 failures are made up",
            "Пример: прил. А, наработка в годах; моменты 11 отказов условные",
        ),
    )
    _inputs(page)
    log_sheet(
        book,
        [Column("failure_times", Text("Moment of failure", "Момент отказа"), rules.POSITIVE)],
        [[moment] for moment in _MOMENTS],
        Text(
            "One row for each failure: its time from the start of the test, not since the last "
            "failure. An empty log means no failures.",
            "Одна строка на отказ: время от начала испытаний, а не от предыдущего отказа. "
            "Пустой журнал означает, что отказов не было.",
        ),
    )
    _estimates(page)
    _future(page)
    _trend(page)
    working_sheet(book, Text("Lower bound on the MTTF", "Нижняя граница средней наработки"))
    return book


def _inputs(page: Page) -> None:
    page.inputs_heading()
    page.input(
        "plan",
        Text("Test plan", "План испытаний"),
        "NRT",
        _PLANS,
        Text(
            "R: failed units are replaced; U: they are not. The test ends at a time (T), at a "
            "failure (r) or when all fail (N).",
            "В — с заменой отказавших, Б — без замены. Окончание: по наработке (Т), по числу "
            "отказов (R), по отказу всех (Н).",
        ),
    )
    page.input(
        "units",
        Text("Units on test n", "Количество объектов n"),
        3308,
        rules.POSITIVE_COUNT,
        Text("List the failures on the sheet Log.", "Отказы вносят на лист «Журнал»."),
    )
    page.input(
        "end_time",
        Text("Length of the test", "Продолжительность испытаний"),
        1,
        rules.POSITIVE,
        Text("Blank if the test ended at a failure.", "Пусто, если испытания закончились отказом."),
        optional=True,
    )
    page.input(
        "downtime",
        Text("Downtime of all units", "Суммарное время простоев"),
        None,
        rules.NON_NEGATIVE,
        optional=True,
    )
    page.confidence(0.9)
    page.input(
        "required",
        Text("Required MTTF", "Заданная средняя наработка"),
        150,
        rules.POSITIVE,
        Text("For the verdict.", "Для заключения."),
    )
    page.input(
        "mission_time",
        Text("Mission time t", "Заданная наработка t"),
        10,
        rules.POSITIVE,
        Text("Optional: for P(t).", "Необязательно: для ВБР P(t)."),
        optional=True,
    )
    page.input(
        "future",
        Text("Future period, for the same n units", "Будущий период для тех же n объектов"),
        1,
        rules.POSITIVE,
        Text(
            "Optional: for prediction and tolerance.", "Необязательно: для прогноза числа отказов."
        ),
        optional=True,
    )
    page.input(
        "proportion",
        Text("Tolerance: share of periods", "Толерантные границы: доля периодов"),
        0.9,
        rules.PROBABILITY,
        optional=True,
    )
    page.input(
        "tolerance_confidence",
        Text("Tolerance: confidence", "Толерантные границы: уровень доверия"),
        0.95,
        rules.CONFIDENCE,
        optional=True,
    )


def _estimates(page: Page) -> None:
    book = page.book

    def bound(side: str, of: str = "mttf") -> Call:
        return call(
            book,
            "CHI2_BOUND",
            "failures",
            "total_time",
            "confidence",
            f'"{side}"',
            "plan",
            f'"{of}"',
        )

    page.heading(Text("Results", "Результаты"))
    page.figure(
        "failures",
        Text("Failures r", "Количество отказов r"),
        f"{filled('failure_times')}-1",
        "whole",
    )
    total = call(book, "TOTAL_TEST_TIME", "plan", "units", "failure_times", "end_time", "downtime")
    page.result(
        "total_time",
        Text("Total operating time T*", "Суммарная наработка T*"),
        total,
        "quantity",
        note=Text("App. C", "Прил. С"),
        tall=True,
    )
    estimate = call(book, "MTTF_ESTIMATE", "failures", "total_time", "plan")
    page.result(
        "estimate",
        Text("MTTF, point estimate", "Средняя наработка, точечная оценка"),
        estimate,
        "quantity",
        when=f"AND({_READY},failures>0)",
        note="T* / r",
    )
    one_sided = Text("One-sided, §5", "Односторонняя, разд. 5")
    page.result(
        "bound",
        Text("MTTF, lower bound", "Средняя наработка, нижняя граница"),
        bound("lower"),
        "quantity main",
        when=_READY,
        note=method_and_source(book),
    )
    keep_working(book, bound("lower"))
    ready, both = "ISNUMBER(bound)", bound("two-sided")
    page.interval(
        "interval",
        Text("MTTF, two-sided interval", "Средняя наработка, двусторонний интервал"),
        both,
        (f"INDEX({both},1,1)", f'IF(failures=0,"∞",INDEX({both},1,2))'),
        "quantity",
        when=ready,
    )
    page.result(
        "rate_bound",
        Text("Failure rate, upper bound", "Интенсивность отказов, верхняя граница"),
        bound("upper", "rate"),
        "rate",
        when=ready,
        note=one_sided,
    )
    p = call(
        book,
        "EXP_P_BOUND",
        "failures",
        "total_time",
        "mission_time",
        "confidence",
        '"lower"',
        "plan",
    )
    page.result(
        "p_bound",
        Text("Reliability P(t), lower bound", "ВБР P(t), нижняя граница"),
        p,
        "probability",
        when=f'AND({ready},mission_time<>"")',
        note=one_sided,
    )
    requirement_verdict(page, "bound", "required")
    warnings(page)


def _future(page: Page) -> None:
    book, ready = page.book, 'AND(ISNUMBER(bound),future<>"")'
    page.heading(Text("Failures in the future period", "Количество отказов в будущем периоде"))
    both = call(
        book,
        "PREDICT_FAILURES",
        "failures",
        "total_time",
        "units*future",
        "confidence",
        '"two-sided"',
    )
    page.interval(
        "prediction",
        Text("Two-sided prediction interval, §6", "Двусторонний предикционный интервал, разд. 6"),
        both,
        (f"INDEX({both},1,1)", f"INDEX({both},1,2)"),
        "whole",
        when=ready,
    )
    lower, upper = (
        call(
            book,
            "TOLERANCE_FAILURES",
            "failures",
            "total_time",
            "units*future",
            "proportion",
            "tolerance_confidence",
            side,
            "plan",
        )
        for side in ('"lower"', '"upper"')
    )
    page.interval(
        "tolerance",
        Text("One-sided tolerance limits, §7", "Односторонние толерантные границы, разд. 7"),
        upper,
        (lower.text, upper.text),
        "whole",
        when=f'AND({ready},proportion<>"",tolerance_confidence<>"")',
    )


def _trend(page: Page) -> None:
    book = page.book
    page.heading(Text("Is the rate constant?", "Постоянна ли интенсивность отказов"))
    replaced = f"OR({_PLANS.chosen(book, 'plan', 'NRr')},{_PLANS.chosen(book, 'plan', 'NRT')})"
    trend = call(book, "RATE_TREND", "failure_times", "end_time", f'IF({replaced},"",units)')
    found = Text(
        "The rate is NOT constant at the 5% level: the bounds above do not apply.",
        "На уровне 5 % интенсивность НЕ постоянна: границы выше неприменимы.",
    )
    none = Text("No trend at the 5% level.", "На уровне значимости 5 % тренд не обнаружен.")
    note = Formula(
        f'IF(ISNUMBER(trend_p),IF(trend_p<0.05,{book.quote(found)},{book.quote(none)}),"")'
    )
    page.result(
        "trend_p",
        Text("Laplace's test, p-value", "Критерий Лапласа, p-значение"),
        trend,
        "share",
        value=f"INDEX({trend},2,2)",
        when=f"AND({_READY},failures>1)",
        note=note,
    )
    page.highlight(book.names["trend_p_note"], f"{book.names['trend_p'].local}<0.05", "bad")
    counts = book.counting(LOG_ROWS)
    moments = book.compute("moments", f"IFERROR(SMALL(failure_times,{counts}),NA())", LOG_ROWS)
    ranks = book.compute("ranks", f"IF(ISNUMBER(moments),{counts},NA())", LOG_ROWS)
    end = Formula(f"IF({_READY},MAX(end_time,failure_times),NA())")
    even = book.store("even_flow", [[0, 0], [end, Formula(f"IF({_READY},failures,NA())")]])
    chart = Chart(
        Text("Failures so far against time", "Накопленное число отказов"),
        Axis(Text("Time from the start of the test", "Время от начала испытаний"), low=0),
        Axis(Text("Failures", "Отказы"), low=0),
        [
            Series(moments, ranks, Text("observed", "наблюдения"), BLUE, marker="circle", size=5),
            Series(
                even.strip(0),
                even.strip(1),
                Text("even flow", "равномерный поток"),
                GREY,
                "dash",
                1,
            ),
        ],
    )
    page.charts(150, chart)
