"""AVAILABILITY and AVAILABILITY_ESTIMATE: a product that is repaired."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from xlreliab.cells.columns import Column
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.values import wrong_value
from xlreliab.cells.working import Answer, Step, method, note, step, warning
from xlreliab.core import redundancy
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.exponential.log import laplace_trend
from xlreliab.core.text import Text
from xlreliab.functions.common import CONFIDENCE_LEVEL, NON_NEGATIVE, POSITIVE
from xlreliab.functions.exponential.shared import trend_verdict
from xlreliab.functions.steps import f_steps, formula, lectures

_MOSTLY_DOWN = warning(
    "repairs take longer than the work between them: are the two swapped, or in different units?",
    "восстановление дольше наработки между отказами: не переставлены ли они и в одних ли они "
    "единицах?",
)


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
            yield lectures("(1.35)")
        else:
            yield method(
                "at a time, for constant failure and repair rates",
                "в заданный момент, при постоянных интенсивностях отказов и восстановления",
            )
            yield lectures("(1.36)")
            steady = float(redundancy.availability(mtbf, mttr))
            yield step("steady state", "стационарный коэффициент готовности", steady)
        yield step("steady share of downtime", "коэффициент простоя", 1 / (1 + mtbf / mttr))
        if time == 0:
            yield note(
                "at time 0 the product works; leave time out for the steady state",
                "в момент 0 изделие работоспособно; для стационарного значения не задавайте время",
            )
        yield step("mtbf T₀", "средняя наработка на отказ T₀", mtbf)
        yield step("mttr", "среднее время восстановления Tв", mttr)
        if time is not None:
            yield step("time t", "время t", time)
            yield formula(
                "K + (1 − K)·exp(−t/mtbf − t/mttr), where K is the steady state",
                "Kг + (1 − Kг)·exp(−t/T₀ − t/Tв), где Kг — стационарный коэффициент",
            )
        if mttr > mtbf:
            yield _MOSTLY_DOWN

    return Answer(float(redundancy.availability(mtbf, mttr, time)), steps)


def _repairs(down_times: Floats) -> Floats:
    """The downtimes, without the blank beside a last, unfinished run."""
    finished = down_times[:-1] if np.isnan(down_times[-1]) else down_times
    for index in np.flatnonzero(np.isnan(finished)).tolist():
        error = wrong_value(
            "the cell is blank; only the last run may have no downtime",
            "ячейка пуста; без времени восстановления может быть только последняя наработка",
            index,
        )
        error.argument = "down_times"
        raise error
    return finished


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
            Text(
                "Working time before each failure; then the last run, if the unit still works.",
                "Наработка до каждого отказа; затем последняя наработка, если изделие работает.",
            ),
        ),
        Arg(
            "down_times",
            Column(NON_NEGATIVE, blank=math.nan, may_end_early=True),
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
    repairs = _repairs(down_times)
    found = redundancy.estimate_availability(up_times, repairs, confidence)
    running = len(up_times) > len(repairs)

    def steps() -> Iterator[Step]:
        yield method(
            "share of working time; the bound is exact for exponential up and down times",
            "доля времени работы; граница точна при экспоненциальных наработке и восстановлении",
        )
        yield lectures(
            "(1.32)–(1.35) for the estimates; the bound is by the F law",
            "(1.32)–(1.35) для оценок; граница — по закону F",
        )
        yield step("failures n", "число отказов n", found.cycles)
        if not running:
            yield step("quantile F(2n, 2n)", "квантиль F(2n, 2n)", found.f_quantile)
        yield step("total up time", "суммарная наработка", up_times.sum())
        yield step("total downtime", "суммарное время восстановления", repairs.sum())
        yield from f_steps(*found.degrees, confidence)
        yield formula(
            "lower = 1/(1 + F·(ν₁/ν₂)·total downtime/total up time)",
            "нижняя граница = 1/(1 + F·(ν₁/ν₂)·суммарное время восстановления/суммарная наработка)",
        )
        if running:
            yield note(
                "the last run has no downtime, so it counts as unfinished, and ν₁ = 2n + 2",
                "у последней наработки нет времени восстановления, поэтому она считается "
                "незавершённой, и ν₁ = 2n + 2",
            )
        if found.mttr > found.mtbf:
            yield _MOSTLY_DOWN
        moments = up_times.cumsum()
        with suppress(InputError):  # too few failures for a trend
            end = moments[-1] if running else None
            yield trend_verdict(laplace_trend(moments[: found.cycles], end, None))

    keys = ("mtbf", "mttr", "availability", "lower")
    entries = {key: getattr(found, key) for key in keys}
    return Answer(record({**entries, "confidence": confidence}), steps)
