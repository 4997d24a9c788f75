"""Growth and fleets: the power-law process, with the present MTBF against a requirement."""

from xlreliab.core.text import Language, Text
from xlreliab.workbooks.parts import rules
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.calls import Call, call
from xlreliab.workbooks.parts.doubts import Check
from xlreliab.workbooks.parts.kept import entry, is_kept, keep
from xlreliab.workbooks.parts.logs import IN_THE_LOG, LogColumn, log_sheet
from xlreliab.workbooks.parts.report import REPORT, RESULTS, Report
from xlreliab.workbooks.parts.tables import Column
from xlreliab.workbooks.parts.units import Measured
from xlreliab.workbooks.parts.working import Section, keep_working, step, working_sheet
from xlreliab.workbooks.repair.growth_charts import ROWS, growth_charts

_TITLE = Text("Reliability growth and repaired fleets", "Рост надёжности и ремонтируемые изделия")
_RECORD_ROWS = 20
_LEVEL = 0.1  # of the tests of trend and fit
_STATUS = rules.Options(
    {"failure": Text("failure", "отказ"), "end": Text("end of observation", "конец наблюдения")}
)
# Each unit's ages at failure, and then the age that it has reached.
_EXAMPLE = {
    101: (12, 40, 95, 130, 260, 410, 655, 890, 1200),
    102: (25, 58, 170, 330, 720, 1000),
    103: (7, 76, 215, 505, 800),
}


def build(language: Language) -> Book:
    book = Book(_TITLE, language)
    page = Report(book, REPORT, (200, 120, 70, 70, 160, 160))
    page.report_title(
        _TITLE,
        Text(
            "The power-law process (Crow–AMSAA), for one unit or several like ones that are "
            "repaired after each failure.",
            "Степенной процесс (модель Кроу) для одного или нескольких восстанавливаемых изделий.",
        ),
        Text("Example: three prototypes; all made up", "Пример: три опытных образца; всё условное"),
    )
    _inputs(page)
    _log(page)
    fit = call(book, "REPAIR_FIT", *ROWS)
    keep(book, "fit", fit, _RECORD_ROWS)
    keep_working(book, fit, "fit", steps=80)
    page.doubts.rest_on(fit)
    _mtbf(page, fit)
    _trend(page)
    _forecast(page)
    growth_charts(page)
    page.close()
    working_sheet(book, Section(Text("The fit and its bounds", "Оценки и их границы"), rows=8))
    return book


def _inputs(page: Report) -> None:
    page.inputs_heading()
    page.time_unit()
    page.confidence(0.9)
    page.input(
        "required",
        Measured(Text("Required MTBF", "Требуемая средняя наработка на отказ")),
        200,
        rules.POSITIVE,
        IN_THE_LOG,
    )
    page.input(
        "later_age",
        Measured(Text("Age to forecast for", "Наработка, до которой нужен прогноз")),
        2000,
        rules.POSITIVE,
        Text(
            "Optional. Count it from the start, not from today.",
            "Необязательно. Отсчитывается от начала работы, а не от сегодняшнего дня.",
        ),
        optional=True,
    )


def _log(page: Report) -> None:
    log_sheet(
        page,
        [
            LogColumn(Column("times", Text("Age", "Наработка"), rules.NON_NEGATIVE)),
            LogColumn(Column("status", Text("Status", "Состояние"), _STATUS), None),
            LogColumn(Column("unit_ids", Text("Unit", "Изделие"), None), None),
        ],
        [
            [age, "end" if age == ages[-1] else "failure", unit]
            for unit, ages in _EXAMPLE.items()
            for age in ages
        ],
        Text(
            "A row for each failure, with the unit's age from its start, and a row for the age "
            "that each unit has reached. For one unit, leave Unit blank. LOG_LIVES turns dates "
            "into ages: paste its columns age, status and unit here, in that order, as values.",
            "Строка на каждый отказ, с наработкой от начала работы, и строка с достигнутой "
            "наработкой каждого изделия. Если изделие одно, его не указывают. Даты переводит в "
            "наработки LOG_LIVES: вставьте сюда значения её столбцов: четвёртого, третьего и "
            "первого.",
        ),
    )


def _mtbf(page: Report, fit: Call) -> None:
    book = page.book
    page.heading(RESULTS)
    design = step(book, Text("observation", "наблюдение"))
    page.result(
        "bound",
        Measured(
            Text(
                "Present MTBF, lower bound",
                "Достигнутая средняя наработка на отказ, нижняя граница",
            )
        ),
        fit,
        "quantity main",
        value=entry("fit", "mtbf_lower"),
        note=Formula(f'IFERROR({book.quote(Text("Crow: ", "По Кроу: "))}&{design},"")'),
    )
    page.figure(
        "mtbf",
        Measured(Text("Present MTBF, estimate", "То же, точечная оценка")),
        entry("fit", "mtbf"),
        "quantity",
    )
    page.figure(
        "greatest_age",
        Measured(Text("At the greatest age observed", "При наибольшей наработке")),
        entry("fit", "greatest_age"),
        "quantity",
    )
    page.pair(
        Text("Units, failures", "Число изделий, число отказов"),
        {key: entry("fit", key) for key in ("units", "failures")},
        "whole",
    )
    page.requirement_verdict("bound", "required")


def _trend(page: Report) -> None:
    book = page.book
    page.heading(Text("Trend and forecast", "Тренд и прогноз"))
    page.pair(
        Text("Shape β, scale a", "Форма β, масштаб a"),
        {key: entry("fit", key) for key in ("shape", "scale")},
        "quantity",
        Text(
            "A unit expects (t/a)^β failures by age t.", "К наработке t ожидается (t/a)^β отказов."
        ),
    )
    page.pair(
        Text("Shape β, two-sided interval", "Форма β, двусторонний интервал"),
        {key: entry("fit", key) for key in ("shape_lower", "shape_upper")},
        "quantity",
    )
    none, growth, wear = (
        book.quote(Text(f"At the level 0.1 {en}.", f"На уровне 0,1 {ru}."))
        for en, ru in (
            ("no trend is shown", "тренд не обнаружен"),
            ("failures are getting RARER", "отказы становятся РЕЖЕ"),
            ("failures are getting MORE FREQUENT", "отказы становятся ЧАЩЕ"),
        )
    )
    statistic = step(book, Text("S = 2·Σ ln(end/t)", "S = 2·Σ ln(конец/t)"))
    degrees = step(book, Text("degrees of freedom", "число степеней свободы"))
    trend = f"IF(trend_p>{_LEVEL},{none},IF({statistic}>{degrees},{growth},{wear}))"
    page.figure(
        "trend_p",
        Text("Test of trend, p-value", "Критерий тренда, p-значение"),
        entry("fit", "trend_p_value"),
        "share",
        Formula(f'IF(ISNUMBER(trend_p),{trend},"")'),
    )
    is_rejected = f"IFERROR(1*fit_p<{_LEVEL},FALSE)"
    cure = Text(
        "The Cramér–von Mises test rejects the power law at the level 0.1, so its bound does not "
        "apply. Look at the chart of failures for a change of course, and judge each phase apart.",
        "Критерий Крамера — Мизеса отвергает степенной процесс на уровне 0,1, и его граница "
        "неприменима. Найдите излом на графике отказов и оцените каждый этап отдельно.",
    )
    page.doubts.add(Check(is_rejected, cure))
    rejected, stands = (
        book.quote(Text(f"At the level 0.1 the law is {en}.", f"На уровне 0,1 модель {ru}."))
        for en, ru in (("REJECTED", "ОТВЕРГАЕТСЯ"), ("not rejected", "не отвергается"))
    )
    found = entry("fit", "fit_p_value")
    page.figure(
        "fit_p",
        Text("Test of fit, p-value", "Критерий согласия, p-значение"),
        f"IF(ISNUMBER({found}),{found},NA())",
        "share",
        Formula(f'IF(ISNUMBER(fit_p),IF({is_rejected},{rejected},{stands}),"")'),
    )


def _forecast(page: Report) -> None:
    book = page.book
    forecast = call(book, "REPAIR_FORECAST", "fit", "later_age")
    keep(book, "forecast", forecast, 4)
    page.result(
        "later_failures",
        Text("One unit's further failures by that age", "Ещё отказов у одного изделия по прогнозу"),
        forecast,
        "quantity",
        value=entry("forecast", "failures"),
        when=f'AND({is_kept("fit")},later_age_arg<>"")',
        note=Text("An estimate, if the trend goes on.", "Оценка, если тренд сохранится."),
    )
    page.figure(
        "later_mtbf",
        Measured(Text("MTBF at that age", "Средняя наработка на отказ по прогнозу")),
        entry("forecast", "mtbf"),
        "quantity",
    )
