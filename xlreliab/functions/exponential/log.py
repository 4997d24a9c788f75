"""TOTAL_TEST_TIME and RATE_TREND: from a log of failure times."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.kinds import Number
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, source, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.exponential import log
from xlreliab.core.exponential.intervals import TIME_TERMINATED
from xlreliab.core.text import Text
from xlreliab.functions.common import NON_NEGATIVE, PLAN_CODE, POSITIVE, POSITIVE_COUNT
from xlreliab.functions.exponential.shared import trend_verdict
from xlreliab.functions.steps import formula

_FEW_FAILURES = 6


class _FailureTime(Number):
    def out_of_range(self, number: float) -> InputError:
        if number:
            return super().out_of_range(number)
        return InputError(
            "must be more than 0; for no failures omit it or select several blank cells, "
            "since Calc passes one blank cell as 0",
            "должно быть больше 0; если отказов нет, пропустите аргумент или выделите несколько "
            "пустых ячеек: одну пустую ячейку Calc передаёт как 0",
        )


_FAILURE_TIMES = Column(_FailureTime(above=0))


def _order_steps(times: Floats) -> Iterator[Step]:
    gaps = np.diff(times)
    if (gaps < 0).any() and (gaps > 0).any():  # a log may be sorted either way
        yield warning(
            "the times are not in order; if they are times between failures, add them up first, "
            "and if not, sort them",
            "моменты не упорядочены; если это наработки между отказами, нужны их нарастающие "
            "суммы, а если нет — упорядочьте их",
        )


def _listed(times: Floats | None) -> Floats:
    return np.empty(0) if times is None else times


@worksheet_function(
    "TOTAL_TEST_TIME",
    Text(
        "Operating time summed over all units, T*, from a log of failures "
        "(GOST R 50779.26, App. C).",
        "Суммарная наработка за время испытаний T* по журналу отказов (ГОСТ Р 50779.26, прил. С).",
    ),
    (
        Arg(
            "plan",
            PLAN_CODE,
            Text(
                "NRT or NRr if failed units are replaced or repaired, else NUT, NUr or NUN. "
                "T: stopped at a set time; r or N: at a failure.",
                "NRT или NRr, если отказавшие объекты заменяют или восстанавливают, иначе NUT, NUr "
                "или NUN. T — с ограниченной наработкой; r или N — с ограниченным "
                "количеством отказов.",
            ),
        ),
        Arg(
            "units",
            POSITIVE_COUNT,
            Text("Units put on test at the start.", "Число объектов в начале испытаний."),
        ),
        Arg(
            "failure_times",
            _FAILURE_TIMES,
            Text(
                "Time of each failure from the start of the test, in any order; blank for none.",
                "Моменты отказов от начала испытаний, в любом порядке; пусто, если отказов нет.",
            ),
            may_be_blank=True,
        ),
        Arg(
            "end_time",
            POSITIVE,
            Text(
                "When the test was stopped; needed for NRT and NUT.",
                "Момент окончания испытаний; нужен для NRT и NUT.",
            ),
            default=None,
        ),
        Arg(
            "downtime",
            Column(NON_NEGATIVE, group="downtime"),
            Text(
                "Repair and idle time summed over all units, or a range of such times to add up.",
                "Время ремонта и простоя всех объектов: сумма или диапазон слагаемых.",
            ),
            default=None,
        ),
    ),
    example=("NUT", 10, [120, 340, 800], 1000),
    max_broadcast=500,
)
def total_test_time(
    plan: str,
    units: float,
    failure_times: Floats | None,
    end_time: float | None,
    downtime: Floats | None,
) -> Answer:
    times = _listed(failure_times)
    time = log.total_test_time(plan, units, times, end_time, float(_listed(downtime).sum()))

    def working() -> Iterator[Step]:
        if plan in ("NRT", "NRr"):
            clause = "C.1" if units == 1 else "C.2"
            yield method(
                "units × length of the test, less downtime",
                "число объектов × продолжительность испытаний, за вычетом простоев",
            )
        else:
            clause = "C.3"
            yield method(
                "times to failure plus the survivors' times, less downtime",
                "наработки до отказа плюс наработки неотказавших объектов, за вычетом простоев",
            )
        yield source(
            f"GOST R 50779.26-2007, App. {clause}", f"ГОСТ Р 50779.26-2007, прил. {clause}"
        )
        yield step("plan", "план испытаний", plan)
        yield step("units n", "количество объектов n", units)
        yield step("failures r", "количество отказов r", len(times))
        yield step("end of the test", "момент окончания испытаний", time.end_time)
        if clause == "C.3":
            yield step("time of the failed units", "наработка отказавших", time.of_failed)
            yield step("time of the survivors", "наработка неотказавших", time.of_running)
        yield step("downtime", "время простоев", time.downtime)
        if plan == "NRr" and units == 1:  # only there does the order change the result
            yield from _order_steps(times)
        timed, replaced = plan in TIME_TERMINATED, clause != "C.3"
        with suppress(InputError):  # too few failures for a trend
            trend = log.laplace_trend(
                times, end_time if timed else None, None if replaced else units
            )
            yield trend_verdict(trend)

    return Answer(time.total, working)


@worksheet_function(
    "RATE_TREND",
    Text(
        "Laplace's check that the failure rate is constant: a record of statistic and p_value. "
        "A small p_value means a trend: rising if the statistic is positive.",
        "Проверка постоянства интенсивности отказов по критерию Лапласа: запись statistic, "
        "p_value. Малое p_value означает тренд; при положительной статистике — рост.",
    ),
    (
        Arg(
            "failure_times",
            _FAILURE_TIMES,
            Text(
                "Time of each failure from the start of the test, not the time between failures.",
                "Моменты отказов от начала испытаний, а не наработки между отказами.",
            ),
            may_be_blank=True,
        ),
        Arg(
            "end_time",
            POSITIVE,
            Text(
                "When the test was stopped; omit it if the test ended at the last failure.",
                "Момент окончания испытаний; не указывают, если они закончились последним отказом.",
            ),
            default=None,
        ),
        Arg(
            "units",
            POSITIVE_COUNT,
            Text(
                "Units put on test, only if failed ones are NOT replaced or repaired.",
                "Число объектов — только для испытаний БЕЗ замены и восстановления.",
            ),
            default=None,
        ),
    ),
    example=([150, 420, 610, 980, 1230, 1490, 1770], 2000),
    returns="record",
)
def rate_trend(failure_times: Floats | None, end_time: float | None, units: float | None) -> Answer:
    times = _listed(failure_times)
    trend = log.laplace_trend(times, end_time, units)

    def working() -> Iterator[Step]:
        yield method(
            "Laplace's test over the total operating time; two-sided normal p-value",
            "критерий Лапласа по суммарной наработке; двустороннее p по нормальному закону",
        )
        yield source(
            "Laplace's trend test. GOST R 50779.26-2007 calls for such a check, but gives none: "
            "it refers to GOST R IEC 60605-6",
            "критерий тренда Лапласа. ГОСТ Р 50779.26-2007 требует такой проверки, но не приводит "
            "её, а ссылается на ГОСТ Р МЭК 60605-6",
        )
        yield step("failures used", "учтено отказов", trend.failures_used)
        yield step(
            "mean position of a failure (0.5 with no trend)",
            "среднее положение отказа (без тренда 0,5)",
            trend.mean_position,
        )
        yield trend_verdict(trend)
        if trend.failures_used < _FEW_FAILURES:
            yield note(
                "with so few failures the p-value is rough, and even a strong trend may not show",
                "при столь малом числе отказов p-значение грубо, и даже сильный тренд незаметен",
            )
        if units is None:
            yield from _order_steps(times)
        else:
            yield step("units n", "число объектов n", units)
        yield step("end of the test", "момент окончания испытаний", end_time or times.max())
        yield formula(
            "statistic = (mean position − 1/2)·√(12·failures used); a failure's position is the "
            "total operating time before it, as a share of the whole",
            "статистика = (среднее положение − 1/2)·√(12·учтено отказов); положение отказа — "
            "доля всей суммарной наработки, набранная к этому отказу",
        )

    return Answer(record({"statistic": trend.statistic, "p_value": trend.p_value}), working)
