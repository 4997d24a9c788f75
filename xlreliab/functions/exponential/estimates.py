"""MTTF_ESTIMATE, and MTTF_BOUND_PASSFAIL for failure times that are not known."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from xlreliab.cells.kinds import Choice, Number
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, step, warning
from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.errors import InputError
from xlreliab.core.exponential import intervals
from xlreliab.core.text import Text
from xlreliab.functions.common import CONFIDENCE, POSITIVE, SIDE
from xlreliab.functions.exponential.shared import (
    ENDS,
    FAILURE_COUNT,
    FAILURES,
    NO_UPPER_MTTF,
    PLAN,
    TOTAL_TIME,
    as_value,
    as_vector,
    end_step,
    evidence_steps,
    of_end,
    standard,
)
from xlreliab.functions.steps import binomial_steps

_SMALL_SAMPLE = 10  # the notes to §5.1.1 and §5.2.1


class _YesOrNo(Choice):
    def read_cell(self, cell: Any, comma: Comma = None) -> str:
        if isinstance(cell, int | float) and cell in (0, 1):  # Calc passes TRUE as 1
            return "yes" if cell else "no"
        return super().read_cell(cell, comma)


def _estimate_vector(failures: Numbers, total_time: Numbers, plan: str, corrected: str) -> Floats:
    divisor = failures + (intervals.correction(plan) if corrected == "yes" else 0)
    return np.where(failures > 0, np.divide(total_time, divisor), np.nan)


@worksheet_function(
    "MTTF_ESTIMATE",
    Text(
        "Point estimate of the MTTF for a constant failure rate: total time over failures "
        "(GOST R 50779.26, §5.1.1, §5.2.1).",
        "Точечная оценка средней наработки до отказа при постоянной интенсивности отказов: "
        "T*/r (ГОСТ Р 50779.26, пп. 5.1.1, 5.2.1).",
    ),
    (
        Arg(
            "failures",
            FAILURES.kind,
            Text("Number of failures r, at least 1.", "Число отказов r, не меньше 1."),
        ),
        TOTAL_TIME,
        PLAN,
        Arg(
            "corrected",
            _YesOrNo({"yes": ("да", "true", "истина", "1"), "no": ("нет", "false", "ложь", "0")}),
            Text(
                "TRUE for the small-sample correction: r + 1 in a test stopped at a set time, "
                "r − 1 in one stopped at a failure. FALSE by default.",
                "ИСТИНА — с поправкой для малых r: r + 1 при ограниченной наработке, r − 1 в "
                "испытаниях с ограниченным количеством отказов. По умолчанию ЛОЖЬ.",
            ),
            default="no",
        ),
    ),
    example=(11, 3308),
    vector=_estimate_vector,
)
def mttf_estimate(failures: float, total_time: float, plan: str, corrected: str) -> Answer:
    intervals.check_plan(failures, plan)
    if failures == 0:
        raise InputError(
            "with no failures there is no point estimate; CHI2_BOUND gives the lower bound",
            "без отказов точечной оценки нет; нижнюю границу находит CHI2_BOUND",
            "failures",
        )
    divisor = intervals.estimate_divisor(failures, plan, corrected == "yes")

    def working() -> Iterator[Step]:
        timed = plan in intervals.TIME_TERMINATED
        formula = "T*/r" if corrected == "no" else "T*/(r + 1)" if timed else "T*/(r − 1)"
        yield method(f"point estimate {formula}", f"точечная оценка {formula}")
        yield standard("5.1.1" if timed else "5.2.1")
        yield from evidence_steps(failures, total_time, plan)
        if divisor < failures:
            yield warning(
                "r − 1 removes the bias of the rate, which is 1/result, but overstates the MTTF: "
                "in a test stopped at a failure T*/r is already unbiased",
                "замена на r − 1 устраняет смещение интенсивности (1/результат), но завышает "
                "среднюю наработку: в испытаниях с ограниченным количеством отказов оценка T*/r "
                "уже не смещена",
            )
        elif timed and corrected == "no" and failures < _SMALL_SAMPLE:
            yield note(
                "with under 10 failures the estimate is biased; `corrected` divides by r + 1",
                "при r меньше 10 оценка смещена; с поправкой (corrected) делят на r + 1",
            )
        yield step("divisor", "делитель", divisor)

    return Answer(total_time / divisor, working)


def _passfail_vector(
    tested: Numbers, failed: Numbers, duration: Numbers, confidence: Numbers, side: str
) -> Floats:
    def bound(risk: Numbers, upper: bool) -> Floats:
        return duration / intervals.passfail_hazards(tested, failed, risk, not upper)

    return as_vector(side, confidence, bound)


@worksheet_function(
    "MTTF_BOUND_PASSFAIL",
    Text(
        "Confidence bound on the MTTF when the failure times are unknown: only how many units "
        "had failed by the end of the test (GOST R 50779.26, §5.1.2.2).",
        "Доверительная граница средней наработки до отказа при неизвестных наработках: известно "
        "лишь, сколько объектов отказало к концу испытаний (ГОСТ Р 50779.26, п. 5.1.2.2).",
    ),
    (
        Arg(
            "tested",
            Number(at_least=1, at_most=intervals.MAX_FAILURES, whole=True),
            Text(
                "Units put on test, n; failed ones are not replaced.",
                "Число объектов n, поставленных на испытания без замены.",
            ),
        ),
        Arg("failed", FAILURE_COUNT, FAILURES.help),
        Arg(
            "duration",
            POSITIVE,
            Text("Length of the test for each unit, t.", "Продолжительность испытаний t."),
        ),
        CONFIDENCE,
        SIDE,
    ),
    example=(20, 2, 1000, 0.9),
    vector=_passfail_vector,
)
def mttf_bound_passfail(
    tested: float, failed: float, duration: float, confidence: float, side: str
) -> Answer:
    ends = ENDS[side]
    risk = (1 - confidence) / len(ends)
    hazards = {end: intervals.passfail_hazard(tested, failed, risk, not end) for end in ends}

    def working() -> Iterator[Step]:
        yield method(
            "t/ln(1/P), with the exact binomial bound for P; formulas (19)–(22)",
            "t/ln(1/P), где P — точная биномиальная граница; формулы (19)–(22)",
        )
        yield standard("5.1.2.2")
        yield step("confidence", "доверительная вероятность", confidence)
        yield step("tested n", "количество объектов n", tested)
        yield step("failed r", "количество отказов r", failed)
        yield step("duration t", "продолжительность испытаний t", duration)
        for end, hazard in hazards.items():
            yield end_step(end, "P over the test", "ВБР за время испытаний", math.exp(-hazard))
        if failed == tested and False in hazards:
            yield note(
                "every unit failed at an unknown time, so nothing bounds the MTTF above 0",
                "все объекты отказали в неизвестные моменты, поэтому нижняя граница равна 0",
            )
        for end in ends:
            yield from binomial_steps(tested, failed, 1 - risk, end, of_end(end))

    cells = [duration / hazard if hazard else NO_UPPER_MTTF for hazard in hazards.values()]
    return Answer(as_value(cells), working)
