"""What a model says: LIFE_P, LIFE_DENSITY, LIFE_HAZARD, LIFE_TIME and LIFE_MEAN."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from xlreliab.cells.kinds import Kind, Number, Words
from xlreliab.cells.models import find_law, parse_model
from xlreliab.cells.numbers import Comma
from xlreliab.cells.records import Record
from xlreliab.cells.registry import Arg, Nested, worksheet_function
from xlreliab.cells.values import as_grid, is_blank, wrong_value
from xlreliab.cells.working import Answer, Step, method, note, step, warning
from xlreliab.core.errors import InputError
from xlreliab.core.laws import LifeModel
from xlreliab.core.laws.aliases import in_russian
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import ANY_NUMBER, COUNT, NON_NEGATIVE, POSITIVE_COUNT
from xlreliab.functions.life.arguments import EXAMPLE_TIMES
from xlreliab.functions.life.cautions import (
    Remark,
    early_extrapolation,
    late_extrapolation,
    negative_lives,
    share_failed_for_p,
)
from xlreliab.functions.life.working import law_formula, model_step
from xlreliab.functions.steps import lectures

FORMAT = 1
_TEXT_EXAMPLE = "weibull(scale=1000; shape=2)"


@dataclass(frozen=True)
class GivenModel:
    """`extent` is the longest time and the number of units of the data, if a record tells them."""

    model: LifeModel
    extent: tuple[float, float] | None = None


class _Model(Kind):
    def read(self, value: Any) -> GivenModel:
        grid = as_grid(value)
        if isinstance(grid.cells[0], str) and all(map(is_blank, grid.cells[1:])):
            return GivenModel(parse_model(grid.cells[0]))
        if len(grid.cells) == 1 and isinstance(grid.cells[0], int | float):
            raise wrong_value(
                f'the record of LIFE_FIT, or a text such as "{_TEXT_EXAMPLE}", is expected',
                f'нужна запись функции LIFE_FIT или текст вида "{_TEXT_EXAMPLE}"',
            )
        return _read_record(Record(grid))


class _LawName(Words):
    def read_cell(self, cell: Any, comma: Comma = None) -> Any:
        return find_law(super().read_cell(cell))


class _Reliability(Number):
    def out_of_range(self, number: float) -> InputError:
        if not 1 < number < 100:
            return super().out_of_range(number)
        shown, meant = figure(number), figure(max(number, 100 - number) / 100)
        return InputError(
            f"must be at most 1, not {shown}; it is the share that survives, perhaps {meant}",
            f"должно быть не больше 1, а задано {shown}; это доля неотказавших, возможно {meant}",
        )


def check_format(record: Record, latest: int) -> None:
    if "format" in record and record.read("format", POSITIVE_COUNT) > latest:
        raise wrong_value(
            "the record is from a later version of xlreliab; update it",
            "запись создана более новой версией xlreliab; обновите надстройку",
        )


def _read_record(record: Record) -> GivenModel:
    check_format(record, FORMAT)
    if "relation" in record:
        raise wrong_value(
            "this is the record of ALT_FIT; give ALT_MODEL(fit, use), the model at one stress",
            "это запись ALT_FIT; передайте ALT_MODEL(fit, use) — модель при одной нагрузке",
        )
    if "greatest_age" in record:
        raise wrong_value(
            "this is the record of REPAIR_FIT, which is no law of life; REPAIR_FORECAST takes it",
            "это запись REPAIR_FIT, а не закон наработки; её принимает REPAIR_FORECAST",
        )
    kind = record.read("law", _LawName())
    model = kind(**{key: record.read(key, ANY_NUMBER) for key in kind.parameter_names()})
    if not all(key in record for key in ("longest_time", "failures", "censored")):
        return GivenModel(model)
    units = record.read("failures", COUNT) + record.read("censored", COUNT)
    return GivenModel(model, (record.read("longest_time", NON_NEGATIVE), units))


MODEL = Arg(
    "model",
    _Model(),
    Text(
        f'The record of LIFE_FIT, or a text such as "{_TEXT_EXAMPLE}".',
        f'Запись функции LIFE_FIT или текст вида "{_TEXT_EXAMPLE}".',
    ),
)
_AT_TIME = (MODEL, Arg("time", NON_NEGATIVE, Text("Operating time.", "Наработка.")))


def _answer(
    given: GivenModel,
    value: float,
    time: float,
    formula: Text,
    more: Callable[[], Iterator[Step]] | None = None,
    early: Remark = note,
) -> Answer:
    """A curve starts at times before any failure, so there an `early` time is only noted."""

    def working() -> Iterator[Step]:
        yield method(*formula)
        yield lectures("Table 5 and topic 3.3", "табл. 5 и тема 3.3")
        yield model_step(given.model)
        yield step("time t", "наработка t", time)
        yield step(
            "probability of failure Q(t)", "вероятность отказа Q(t)", float(given.model.q(time))
        )
        if given.extent is not None:
            longest, units = given.extent
            yield from late_extrapolation(time, longest)
            yield from early_extrapolation(given.model, time, units, early)
        yield from negative_lives(given.model)
        yield law_formula(type(given.model))
        yield step("reliability P(t)", "ВБР P(t)", float(given.model.p(time)))
        yield step("density f(t)", "плотность f(t)", float(given.model.density(time)))
        yield from more() if more else ()

    return Answer(value, working)


@worksheet_function(
    "LIFE_P",
    Text(
        "Reliability P(t) of a life model: the chance of no failure up to a time.",
        "Вероятность безотказной работы P(t) за заданную наработку по модели.",
    ),
    _AT_TIME,
    example=(Nested("LIFE_FIT", (EXAMPLE_TIMES, "weibull")), 5000),
    vector=lambda given, time: given.model.p(time),
)
def life_p(model: GivenModel, time: float) -> Answer:
    formula = Text("P(t) of the model, a point value", "P(t) по модели, точечное значение")
    return _answer(model, float(model.model.p(time)), time, formula)


@worksheet_function(
    "LIFE_DENSITY",
    Text(
        "Density f(t) of the time to failure of a life model.",
        "Плотность распределения наработки до отказа f(t) по модели.",
    ),
    _AT_TIME,
    example=(_TEXT_EXAMPLE, 500),
    vector=lambda given, time: given.model.density(time),
)
def life_density(model: GivenModel, time: float) -> Answer:
    formula = Text("f(t) = dQ/dt of the model", "f(t) = dQ/dt по модели")
    return _answer(model, float(model.model.density(time)), time, formula)


@worksheet_function(
    "LIFE_HAZARD",
    Text("Failure rate λ(t) of a life model.", "Интенсивность отказов λ(t) по модели."),
    _AT_TIME,
    example=(_TEXT_EXAMPLE, 500),
    vector=lambda given, time: given.model.hazard(time),
)
def life_hazard(model: GivenModel, time: float) -> Answer:
    formula = Text("λ(t) = f(t)/P(t) of the model", "λ(t) = f(t)/P(t) по модели")
    return _answer(model, float(model.model.hazard(time)), time, formula)


@worksheet_function(
    "LIFE_TIME",
    Text(
        "Gamma-percent life: the time that a share p of units survives. p = 0.9 gives B10.",
        "Гамма-процентная наработка: её достигает без отказа доля p изделий.",
    ),
    (
        MODEL,
        Arg(
            "p",
            _Reliability(above=0, at_most=1),
            Text(
                "Reliability, such as 0.9 or 90%.",
                "Вероятность безотказной работы, например 0,9 или 90%.",
            ),
        ),
    ),
    example=(_TEXT_EXAMPLE, 0.9),
    vector=lambda given, p: given.model.time(p),
)
def life_time(model: GivenModel, p: float) -> Answer:
    time = float(model.model.time(p))
    formula = Text("the root of P(t) = p", "корень уравнения P(t) = p")
    return _answer(model, time, time, formula, lambda: share_failed_for_p(p), warning)


@worksheet_function(
    "LIFE_MEAN",
    Text("Mean time to failure of a life model.", "Средняя наработка до отказа по модели."),
    (MODEL,),
    example=(_TEXT_EXAMPLE,),
)
def life_mean(model: GivenModel) -> Answer:
    mean = model.model.mean()
    formula = Text("the model's expected life (1.27)", "математическое ожидание наработки (1.27)")

    def more() -> Iterator[Step]:
        text = model.model.mean_formula
        yield step("mean of the law", "среднее закона", Text(text, in_russian(text)))

    return _answer(model, mean, mean, formula, more)
