"""Constant failure rate: intervals, prediction and tolerance from a failure log."""

from xlreliab.core.text import Language, Text
from xlreliab.drawing.charts import BLUE
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import DASH, Call, call
from xlreliab.workbooks.parts.charts import Axis, Chart, Series
from xlreliab.workbooks.parts.kept import entry, keep, keep_steps
from xlreliab.workbooks.parts.logs import IN_THE_LOG, PLOTTED_ROWS, LogColumn, log_sheet, plot_limit
from xlreliab.workbooks.parts.report import RESULTS, Report
from xlreliab.workbooks.parts.styles import GREY
from xlreliab.workbooks.parts.tables import Column
from xlreliab.workbooks.parts.units import YEARS, Measured
from xlreliab.workbooks.parts.working import Section, keep_working, method_and_source, working_sheet

_TITLE = Text("Constant failure rate", "Постоянная интенсивность отказов")
# Appendix A gives only the number of failures in the year; these moments are made up.
_MOMENTS = (0.06, 0.15, 0.21, 0.34, 0.42, 0.47, 0.58, 0.69, 0.77, 0.83, 0.95)
_MOMENT = Text("Moment of failure", "Момент отказа")
_PLANS = rules.options_of("TOTAL_TEST_TIME", "plan")
_IS_CONSTANT = Text("Is the rate constant?", "Постоянна ли интенсивность отказов")
_READY = "ISNUMBER(total_time)"


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Report(book)
    page.report_title(
        _TITLE,
        Text(
            "GOST R 50779.26-2007 (IEC 60605-4), §5–7, App. C.",
            "ГОСТ Р 50779.26-2007 (МЭК 60605-4), разд. 5–7, прил. С.",
        ),
        Text(
            "Example: App. A; the moments of the 11 failures are made up",
            "Пример: прил. А; моменты 11 отказов условные",
        ),
    )
    _inputs(page)
    log_sheet(
        page,
        [LogColumn(Column("failure_times", _MOMENT, rules.POSITIVE))],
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
    page.close()
    working_sheet(
        book,
        Section(Text("Total operating time", "Суммарная наработка"), "time_working", 9, 9),
        Section(
            Text("Lower bound on the MTTF", "Нижняя граница средней наработки"), lines=7, rows=12
        ),
        Section(_IS_CONSTANT, "trend_working", 10, 6),
    )
    return book


def _inputs(page: Report) -> None:
    page.inputs_heading()
    page.time_unit(YEARS)
    page.input(
        "plan",
        Text("Test plan", "План испытаний"),
        "NRT",
        _PLANS,
        Text(
            "R: failed units are replaced; U: they are not. The test ends at a time (T), at a "
            "failure (r) or when all fail (N).",
            "В — с заменой отказавших, Б — без замены. С ограниченной наработкой (Т), с "
            "ограниченным количеством отказов (R) или до отказа всех (Н).",
        ),
    )
    page.input(
        "units",
        Text("Units on test n", "Число объектов n"),
        3308,
        rules.POSITIVE_COUNT,
        IN_THE_LOG,
    )
    page.input(
        "end_time",
        Measured(Text("Length of the test", "Продолжительность испытаний")),
        1,
        rules.POSITIVE,
        Text("Blank if the test ended at a failure.", "Пусто, если испытания закончились отказом."),
        optional=True,
    )
    page.input(
        "downtime",
        Measured(Text("Downtime of all units", "Суммарное время простоев")),
        None,
        rules.NON_NEGATIVE,
        optional=True,
    )
    page.confidence(0.9)
    page.input(
        "required",
        Measured(Text("Required MTTF", "Заданная средняя наработка")),
        150,
        rules.POSITIVE,
        Text("For the verdict.", "Для заключения."),
    )
    page.input(
        "mission_time",
        Measured(Text("Mission time t", "Заданная наработка t")),
        10,
        rules.POSITIVE,
        Text("Optional: for P(t).", "Необязательно: для ВБР P(t)."),
        optional=True,
    )
    page.input(
        "future",
        Measured(
            Text("Future period, for the same n units", "Будущий период для тех же n объектов")
        ),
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
        Text("Tolerance: confidence", "Доверительная вероятность этой доли"),
        0.95,
        rules.CONFIDENCE,
        optional=True,
    )


def _estimates(page: Report) -> None:
    book = page.book

    def bound(side: str, of: str = "mttf", plan: str = "safe_plan") -> Call:
        arguments = ("failures", "total_time", "confidence", f'"{side}"', plan, f'"{of}"')
        return call(book, "CHI2_BOUND", *arguments)

    # The standard's bound for NUT holds less often than stated, so the verdict takes that for NRT.
    is_nut = _PLANS.chosen(book, "plan_arg", "NUT")
    book.let("safe_plan", f'IF({is_nut},"NRT",plan_arg)')
    page.heading(RESULTS)
    total = call(book, "TOTAL_TEST_TIME", "plan", "units", "failure_times", "end_time", "downtime")
    page.doubts.rest_on(total)
    page.doubts.rest_on(bound("lower"), _READY)
    keep_working(book, total, name="time_working", steps=40)
    keep_steps(book, "time_steps", total)
    failures = 'VLOOKUP("failures r",time_steps,2,0)'
    page.figure("failures", Text("Failures r", "Число отказов r"), failures, "whole")
    page.result(
        "total_time",
        Measured(Text("Total operating time T*", "Суммарная наработка T*")),
        total,
        "quantity",
        note=Text("App. C", "Прил. С"),
        tall=True,
    )
    estimate = call(book, "MTTF_ESTIMATE", "failures", "total_time", "plan")
    page.result(
        "estimate",
        Measured(Text("MTTF, point estimate", "Средняя наработка, точечная оценка")),
        estimate,
        "quantity",
        when=f"AND({_READY},failures>0)",
        note="T* / r",
    )
    one_sided = Text("One-sided, §5", "Односторонняя, разд. 5")
    page.result(
        "bound",
        Measured(Text("MTTF, lower bound", "Средняя наработка, нижняя граница")),
        bound("lower"),
        "quantity main",
        when=_READY,
        note=method_and_source(book),
    )
    keep_working(book, bound("lower"), steps=40)
    is_optimistic = Text(
        "2r + 1 degrees of freedom hold less often than stated; the verdict takes 2r + 2.",
        "При 2r + 1 степенях свободы граница завышена; для заключения взято 2r + 2.",
    )
    page.figure(
        "nut_bound",
        Measured(Text("The standard's bound for plan NUT", "Граница по стандарту для плана [НБТ]")),
        f"IF({is_nut},{bound('lower', plan='plan')},{DASH})",
        "quantity",
        Formula(f'IF(ISNUMBER(nut_bound),{book.quote(is_optimistic)},"")'),
    )
    ready, both = "ISNUMBER(bound)", bound("two-sided")
    page.interval(
        "interval",
        Measured(Text("MTTF, two-sided interval", "Средняя наработка, двусторонний интервал")),
        both,
        (f"INDEX({both},1,1)", f'IF(failures=0,"∞",INDEX({both},1,2))'),
        "quantity",
        when=ready,
    )
    page.result(
        "rate_bound",
        Measured(
            Text("Failure rate, upper bound", "Интенсивность отказов, верхняя граница"),
            is_rate=True,
        ),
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
        "safe_plan",
    )
    page.result(
        "p_bound",
        Text("Reliability P(t), lower bound", "ВБР P(t), нижняя граница"),
        p,
        "probability",
        when=f'AND({ready},mission_time_arg<>"")',
        note=one_sided,
    )
    page.requirement_verdict("bound", "required")


def _future(page: Report) -> None:
    book, ready = page.book, 'AND(ISNUMBER(bound),future_arg<>"")'
    page.heading(Text("Failures in the future period", "Число отказов в будущем периоде"))
    both = call(
        book,
        "PREDICT_FAILURES",
        "failures",
        "total_time",
        "units_arg*future_arg",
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
            "units_arg*future_arg",
            "proportion",
            "tolerance_confidence",
            side,
            "safe_plan",
        )
        for side in ('"lower"', '"upper"')
    )
    page.interval(
        "tolerance",
        Text("One-sided tolerance limits, §7", "Односторонние толерантные границы, разд. 7"),
        upper,
        (lower.text, upper.text),
        "whole",
        when=f'AND({ready},proportion_arg<>"",tolerance_confidence_arg<>"")',
    )


def _trend(page: Report) -> None:
    book = page.book
    page.heading(_IS_CONSTANT)
    replaced = ",".join(_PLANS.chosen(book, "plan_arg", plan) for plan in ("NRr", "NRT"))
    book.let("unreplaced", f'IF(OR({replaced}),"",units_arg)')
    book.labels["unreplaced"] = book.labels["units"]
    trend, is_due = (
        call(book, "RATE_TREND", "failure_times", "end_time", "unreplaced"),
        f"AND({_READY},failures>1)",
    )
    keep(book, "trend", trend, 4)
    keep_working(book, trend, "trend", "trend_working", 40)
    page.doubts.rest_on(trend, is_due, may_fail=True)
    found = Text(
        "The rate is NOT constant at the 5% level: the bounds above do not apply.",
        "На уровне 5 % интенсивность НЕ постоянна: границы выше неприменимы.",
    )
    none = Text("No trend at the 5% level.", "На уровне значимости 5 % тренд не обнаружен.")
    note = Formula(
        f'IF(ISNUMBER(trend_p),IF(trend_p<0.05,{book.quote(found)},{book.quote(none)}),"")'
    )
    page.figure(
        "trend_statistic",
        Text("Laplace's statistic", "Статистика Лапласа"),
        f"IF({is_due},{entry('trend', 'statistic')},{DASH})",
        "hundredths",
    )
    page.result(
        "trend_p",
        Text("Laplace's test, p-value", "Критерий Лапласа, p-значение"),
        trend,
        "share",
        value=entry("trend", "p_value"),
        when=is_due,
        note=note,
    )
    page.highlight(book.names["trend_p_note"], f"{book.names['trend_p'].local}<0.05", "bad")
    counts = book.counting(PLOTTED_ROWS)
    moments = book.compute("moments", f"IFERROR(SMALL(failure_times,{counts}),NA())", PLOTTED_ROWS)
    ranks = book.compute("ranks", f"IF(ISNUMBER(moments),{counts},NA())", PLOTTED_ROWS)
    end = Formula(f"IF({_READY},MAX(end_time_arg,failure_times),NA())")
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
    page.charts(125, chart)
    plot_limit(page, "failures")
