"""REPAIR_FORECAST: what a fitted power-law process expects by a later age."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from xlreliab.cells.dates import Length
from xlreliab.cells.kinds import Kind
from xlreliab.cells.records import Record, record
from xlreliab.cells.registry import Arg, Nested, worksheet_function
from xlreliab.cells.values import wrong_value
from xlreliab.cells.working import Answer, Step, method, note, step
from xlreliab.core.errors import InputError
from xlreliab.core.field.power_law import PowerLaw
from xlreliab.core.life.goodness.screen import LEVEL
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import POSITIVE, PROBABILITY
from xlreliab.functions.life.cautions import late_extrapolation
from xlreliab.functions.life.models import check_format
from xlreliab.functions.repair.growth import CROW, EXAMPLE, FORMAT, rejected_process
from xlreliab.functions.steps import formula

_SAME_AGE = 1e-12


class Fitted(NamedTuple):
    model: PowerLaw
    age: float
    is_rejected: bool


class _Fit(Kind):
    def read(self, value: Any) -> Fitted:
        given = Record(value)
        if "law" in given:
            raise wrong_value(
                "this is a law of life; the record of REPAIR_FIT is expected",
                "это закон наработки; нужна запись функции REPAIR_FIT",
            )
        if "shape" not in given:
            raise wrong_value(
                "the record of REPAIR_FIT is expected, with its shape; select the whole record",
                "нужна запись функции REPAIR_FIT с ключом shape; выделите запись целиком",
            )
        check_format(given, FORMAT)
        shape, scale, age = (given.read(k, POSITIVE) for k in ("shape", "scale", "greatest_age"))
        is_rejected = "fit_p_value" in given and given.read("fit_p_value", PROBABILITY) <= LEVEL
        return Fitted(PowerLaw(shape, scale), age, is_rejected)


@worksheet_function(
    "REPAIR_FORECAST",
    Text(
        "If the trend goes on: one unit's expected failures from the greatest age observed to a "
        "later one, and its MTBF then. A record of failures and mtbf.",
        "Если тренд сохранится: ожидаемое число отказов одного изделия от наибольшей наработки до "
        "заданной и средняя наработка на отказ к тому времени. Запись failures, mtbf.",
    ),
    (
        Arg("fit", _Fit(), Text("The record of REPAIR_FIT.", "Запись функции REPAIR_FIT.")),
        Arg(
            "time",
            Length(above=0),
            Text(
                "The later age, from the start and not from today.",
                "Будущая наработка от начала работы, а не от сегодняшнего дня.",
            ),
        ),
    ),
    example=(Nested("REPAIR_FIT", EXAMPLE), 2000),
    returns="record",
)
def repair_forecast(fit: Fitted, time: float) -> Answer:
    model, age = fit.model, fit.age
    if time < age * (1 - _SAME_AGE):
        given, now, meant = figure(time), figure(age), figure(age + time)
        raise InputError(
            f"{given} is less than the greatest age observed, {now}; for {given} more, write "
            f"{meant}",
            f"{given} меньше наибольшей наработки {now}; для прогноза ещё на {given} введите "
            f"{meant}",
            "time",
        )
    failures = model.failures(min(age, time), time)

    def working() -> Iterator[Step]:
        yield method("the fitted power law, carried on", "продолжение степенного процесса")
        yield CROW
        yield step("shape β", "форма β", model.shape)
        yield step("scale a", "масштаб a", model.scale)
        yield step("greatest age T", "наибольшая наработка T", age)
        yield step("later age t", "будущая наработка t", time)
        yield formula(
            "failures = (t/a)^β − (T/a)^β; MTBF = t/(β·(t/a)^β)",
            "число отказов = (t/a)^β − (T/a)^β; средняя наработка на отказ = t/(β·(t/a)^β)",
        )
        yield note(
            "these are estimates, not bounds; growth goes on only while faults are still mended",
            "это оценки, а не границы; рост надёжности продолжается, лишь пока идут доработки",
        )
        yield from late_extrapolation(time, age)
        if fit.is_rejected:
            yield rejected_process()

    return Answer(record({"failures": failures, "mtbf": model.mtbf(time)}), working)
