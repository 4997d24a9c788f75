"""LIFE_BOUND."""

import math
from collections.abc import Iterator

from xlreliab.cells.kinds import Choice
from xlreliab.cells.models import parse_law
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, no_value, note, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law
from xlreliab.core.laws.aliases import PARAMETER_SYNONYMS
from xlreliab.core.life.bounds.methods import R_STAR, SHIFTED, Bounds, life_bounds
from xlreliab.core.life.bounds.target import Target
from xlreliab.core.life.sample import Sample
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import ANY_NUMBER, CONFIDENCE, SIDE
from xlreliab.functions.life import arguments as shared
from xlreliab.functions.life.arguments import (
    COUNTS,
    ENTRY,
    LAST_GOOD,
    LAW,
    STATUS,
    TIMES,
    read_sample,
)
from xlreliab.functions.life.bound_working import METHODS
from xlreliab.functions.life.bound_working.case import Case
from xlreliab.functions.life.cautions import (
    doubts_of_fit,
    early_extrapolation,
    few_failures,
    late_extrapolation,
    near_the_limiting_law,
    negative_lives,
    rests_on_the_count,
    share_failed_for_p,
)
from xlreliab.functions.life.working import law_steps, model_step, sample_steps
from xlreliab.functions.steps import lectures

_LIKE_A_P = 100  # data this long make a time under 1 look like a probability
_SIDES = {
    "lower": Text("one-sided, lower", "односторонняя нижняя"),
    "upper": Text("one-sided, upper", "односторонняя верхняя"),
    "two-sided": Text("two-sided, equal risks", "двусторонняя, с равными рисками"),
}
_UNBOUNDED = no_value(
    "the data set no finite bound on this side at this confidence",
    "с этой стороны по этим данным нет конечной границы при такой доверительной вероятности",
)

OF = Arg(
    "of",
    Choice(
        {
            "mean": ("средняя наработка", "среднее", "средняя", "средний ресурс", "mttf"),
            "p": ("ВБР", "вероятность безотказной работы", "вероятность", "reliability"),
            "time": ("гамма-процентная наработка", "наработка", "ресурс", "время", "gamma_life"),
            **PARAMETER_SYNONYMS,
        }
    ),
    Text(
        "What to bound: mean, p (at a time), time (at a p), or a parameter such as shape.",
        "Что оценивать: средняя наработка, ВБР (за наработку at), наработка (при ВБР at) "
        "или параметр, например форма.",
    ),
)
AT = Arg(
    "at",
    ANY_NUMBER,
    Text(
        "The time, for a bound on p; the p, such as 0.9, for a bound on time.",
        "Наработка — для границы ВБР; ВБР, например 0,9, — для границы наработки.",
    ),
    default=None,
)
METHOD = Arg(
    "method",
    Choice(
        {
            "auto": ("авто", "автоматически"),
            "lr": ("отношение правдоподобия", "ОП", "likelihood ratio"),
            "fisher": ("Фишера", "Фишер", "информация Фишера", "wald"),
            "conditional": ("условный", "условный метод", "Лоулесса", "lawless"),
        }
    ),
    Text(
        "auto (default: exact where possible, else conditional), conditional (holds with few "
        "failures), lr (likelihood ratio) or fisher.",
        "авто (по умолчанию: точный, где он есть, иначе условный), условный (верен и при малом "
        "числе отказов), отношение правдоподобия (ОП) или Фишера.",
    ),
    default="auto",
)


@worksheet_function(
    "LIFE_BOUND",
    Text(
        "Confidence bound on P(t), gamma-percent life, mean life or a parameter of a fitted law. "
        "With a fixed shape it needs no failures.",
        "Доверительная граница ВБР, гамма-процентной или средней наработки либо параметра закона. "
        "При заданной форме работает и без отказов.",
    ),
    (TIMES, LAW, OF, CONFIDENCE, AT, SIDE, STATUS, COUNTS, METHOD, LAST_GOOD, ENTRY),
    example=(shared.EXAMPLE_TIMES, "weibull", "time", 0.9, 0.9),
    max_broadcast=500,
    doubts=shared.doubts_of_rows,
)
def life_bound(
    times: Floats,
    law: str,
    of: str,
    confidence: float,
    at: float | None,
    side: str,
    status: Floats | None,
    counts: Floats | None,
    method: str,
    last_good: Floats | None,
    entry: Floats | None,
) -> Answer:
    target = read_target(of, at)
    sample = read_sample(times, status, counts, last_good, entry)
    chosen = parse_law(law)
    check_of(chosen, of)
    bounds = life_bounds(sample, chosen, target, confidence, side, method)
    return Answer(
        bound_cells(bounds, chosen, of),
        lambda: _working(Case(bounds, sample, chosen, target), confidence, side),
    )


def read_target(of: str, at: float | None) -> Target:
    """From the arguments `OF` and `AT`."""
    if at is None and of in ("p", "time"):
        en, ru = ("a time", "наработка") if of == "p" else ("a p", "ВБР")
        raise InputError(
            f"a bound on {of} needs {en} here",
            f"для границы показателя «{_russian(of)}» здесь нужна {ru}",
            "at",
            code="#VALUE!",
        )
    return Target(of, at or 0)


def check_of(law: Law, of: str) -> None:
    if of not in ("mean", "p", "time", *law.kind.parameter_names()):
        names = (*law.free, "mean", "p", "time")
        known, russian = ", ".join(names), ", ".join(map(_russian, names))
        raise InputError(
            f"{law.name} has no {of}; choose one of: {known}",
            f"у закона {law.russian} нет параметра «{_russian(of)}»; допустимы: {russian}",
            "of",
            code="#VALUE!",
        )


def bound_cells(bounds: Bounds, law: Law, of: str) -> Cell | list[list[Cell]]:
    """One bound, or a row of two."""
    cells = [_cell(value, law, of) for value in bounds.values]
    return [cells] if len(cells) > 1 else cells[0]


def _cell(value: float, law: Law, of: str) -> Cell:
    if of == "shape" and law.has_free_shift and value == 0:
        return no_value(
            "the data allow a shape of 1 or less, where a free shift leaves no bound; "
            "fix the shift",
            "данные допускают форму не больше 1, и при неизвестном сдвиге границы нет; "
            "задайте сдвиг",
        )
    return value if math.isfinite(value) else _UNBOUNDED


def _working(case: Case, confidence: float, side: str) -> Iterator[Step]:
    sample, law, target, bounds = case.sample, case.law, case.target, case.bounds
    used = METHODS[bounds.method]
    yield method(*used.name)
    yield lectures(*used.clauses(case))
    yield from question_steps(target, confidence, side)
    yield from law_steps(law)
    yield from sample_steps(sample)
    if bounds.fit is not None:
        yield model_step(bounds.fit.model)
        yield step("point estimate", "точечная оценка", target.estimate(bounds.fit.model))
        yield from negative_lives(bounds.fit.model)
        yield from doubts_of_fit(bounds.fit)
    yield from _doubts_of_target(sample, law, target, bounds)
    yield from _cautions(sample, law, target, bounds)
    yield step("risk of each side", "риск с каждой стороны", bounds.risk)
    yield from used.figures(case)


def question_steps(target: Target, confidence: float, side: str) -> Iterator[Step]:
    yield step("side", "граница", _SIDES[side])
    yield step("confidence", "доверительная вероятность", confidence)
    yield step("bound on", "показатель", Text(target.of, _russian(target.of)))
    if target.of in ("p", "time"):
        yield step(
            *(("at time", "за наработку") if target.of == "p" else ("at p", "при ВБР")), target.at
        )


def _doubts_of_target(sample: Sample, law: Law, target: Target, bounds: Bounds) -> Iterator[Step]:
    yield from doubts_of_at(target, sample.longest_time)
    if target.of not in ("p", "time", "mean"):
        return
    time = bounds.values[0] if bounds.fit is None else target.estimate(bounds.fit.model)
    time = target.at if target.of == "p" else time
    # To know the shape is to vouch for the law beyond the data, though not for any mission.
    say = note if len(law.free) == 1 else warning
    if math.isfinite(time):
        yield from late_extrapolation(
            time, sample.longest_time, warning if target.of == "p" else say
        )
    if bounds.fit is not None and time <= sample.longest_time:
        yield from early_extrapolation(bounds.fit.model, time, sample.units, say)


def doubts_of_at(target: Target, longest: float) -> Iterator[Step]:
    if target.of == "time":
        yield from share_failed_for_p(target.at)
    if target.of == "p" and 0.5 <= target.at < 1 and longest > _LIKE_A_P:
        yield time_like_a_p(target.at)


def time_like_a_p(at: float) -> Step:
    shown = figure(at)
    return warning(
        f"at = {shown} is read as a time, but looks like a p; for the life at that p, bound "
        "time and not p",
        f"at = {shown} прочитано как наработка, но похоже на ВБР; чтобы найти наработку при "
        "такой ВБР, выберите показатель «наработка»",
    )


def _russian(of: str) -> str:
    assert isinstance(OF.kind, Choice)
    return OF.kind.options.get(of, (of,))[0]


def _cautions(sample: Sample, law: Law, target: Target, bounds: Bounds) -> Iterator[Step]:
    yield from few_failures(bounds.method, sample, law)
    if bounds.fit is not None and bounds.method in (SHIFTED, R_STAR):
        yield from near_the_limiting_law(bounds.fit)
        if target.of in ("p", "time"):
            times = [target.at] if target.of == "p" else bounds.values
            yield from rests_on_the_count(bounds.fit, times)
    if bounds.method == "lr" and law.has_free_shift:
        yield warning(
            "with a free shift the bound may hold much less often than stated, and shapes under 1 "
            "may be left out; fix the shift, or use weibull",
            "при неизвестном сдвиге граница может выполняться намного реже заявленного, а формы "
            "меньше 1 могут не учитываться; задайте сдвиг или выберите закон без сдвига",
        )
    yield from negative_bound(target, bounds)
    if law.fixed:
        yield note(
            "the bound takes the fixed parameters as exactly known",
            "заданные параметры считаются известными точно",
        )


def negative_bound(target: Target, bounds: Bounds) -> Iterator[Step]:
    if target.of in ("time", "mean") and bounds.values[0] < 0:
        yield warning(
            "the bound is negative, so the data show no positive life at this confidence",
            "граница отрицательна: при такой доверительной вероятности данные не подтверждают "
            "никакой наработки",
        )
