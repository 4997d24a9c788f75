"""AVAILABILITY and AVAILABILITY_ESTIMATE: a product that is repaired."""

from collections.abc import Iterator

from xlreliab.cells.columns import Column
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, source, step
from xlreliab.core import redundancy
from xlreliab.core.arrays import Floats
from xlreliab.core.text import Text
from xlreliab.functions.common import CONFIDENCE_LEVEL, NON_NEGATIVE, POSITIVE


@worksheet_function(
    "AVAILABILITY",
    Text(
        "Availability in the steady state, or at a time after a start in working order.",
        "Коэффициент готовности: стационарный или в заданный момент после начала работы.",
    ),
    (
        Arg("mtbf", POSITIVE, Text("Mean time between failures.", "Средняя наработка на отказ.")),
        Arg("mttr", POSITIVE, Text("Mean time to repair.", "Среднее время восстановления.")),
        Arg(
            "time",
            NON_NEGATIVE,
            Text(
                "Time since the start; the steady state if omitted.",
                "Время от начала работы; если не задано — стационарный коэффициент.",
            ),
            default=None,
        ),
    ),
    example=(1000, 20),
    vector=redundancy.availability,
)
def availability(mtbf: float, mttr: float, time: float | None) -> Answer:
    def steps() -> Iterator[Step]:
        if time is None:
            yield method("mtbf / (mtbf + mttr)", "Kг = T₀ / (T₀ + Tв)")
            yield source("lectures, (1.35)", "лекции, (1.35)")
        else:
            yield method(
                "at a time, for constant failure and repair rates",
                "в заданный момент, при постоянных интенсивностях отказов и восстановления",
            )
            yield source("lectures, (1.36)", "лекции, (1.36)")
            steady = float(redundancy.availability(mtbf, mttr))
            yield step("steady state", "стационарный коэффициент готовности", steady)
        yield step("steady share of downtime", "коэффициент простоя", 1 / (1 + mtbf / mttr))
        if time == 0:
            yield note(
                "at time 0 the product works; leave time out for the steady state",
                "в момент 0 изделие работоспособно; для стационарного значения не задавайте время",
            )

    return Answer(float(redundancy.availability(mtbf, mttr, time)), steps)


@worksheet_function(
    "AVAILABILITY_ESTIMATE",
    Text(
        "Availability from a log of up and down times, with its lower confidence bound: a record.",
        "Оценка коэффициента готовности по наработкам и временам восстановления и её нижняя "
        "доверительная граница: запись.",
    ),
    (
        Arg(
            "up_times",
            Column(NON_NEGATIVE),
            Text("Working time before each failure.", "Наработка до каждого отказа."),
        ),
        Arg(
            "down_times",
            Column(NON_NEGATIVE),
            Text("Downtime after each failure.", "Время восстановления после каждого отказа."),
        ),
        Arg(
            "confidence",
            CONFIDENCE_LEVEL,
            Text(
                "Confidence level of the lower bound (default 0.9).",
                "Доверительная вероятность нижней границы (по умолчанию 0,9).",
            ),
            default=0.9,
        ),
    ),
    example=([410, 980, 220, 1350, 640], [6, 12, 3, 20, 9], 0.9),
    returns="record",
)
def availability_estimate(up_times: Floats, down_times: Floats, confidence: float) -> Answer:
    found = redundancy.estimate_availability(up_times, down_times, confidence)

    def steps() -> Iterator[Step]:
        yield method(
            "share of working time; the bound is exact for exponential up and down times",
            "доля времени работы; граница точна при экспоненциальных наработке и восстановлении",
        )
        yield source("lectures, (1.32)–(1.35)", "лекции, (1.32)–(1.35)")
        yield step("failures n", "число отказов n", found.cycles)
        yield step("quantile F(2n, 2n)", "квантиль F(2n, 2n)", found.f_quantile)

    keys = ("mtbf", "mttr", "availability", "lower")
    entries = {key: getattr(found, key) for key in keys}
    return Answer(record({**entries, "confidence": confidence}), steps)
