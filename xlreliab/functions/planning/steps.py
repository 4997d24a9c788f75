"""Working that the plans for a mean and for a γ-percent life share."""

from collections.abc import Iterator

from xlreliab.cells.working import Step, note, step, warning
from xlreliab.core.planning.accuracy import normal_quantile, relative_error
from xlreliab.core.planning.laws import EXPONENTIAL, Figures, Law, Normal, NormalOnSomeScale
from xlreliab.core.planning.spread import Accuracy
from xlreliab.core.text import Text, figure

_WIDEST_NORMAL = Normal(0.4)  # the largest V that the standard prints for the normal law


def requirement_steps(error: float, confidence: float) -> Iterator[Step]:
    yield step("required error δ", "заданная относительная ошибка δ", error)
    yield confidence_step(confidence)


def reliability_steps(p: float, confidence: float) -> Iterator[Step]:
    yield step("required P", "заданная ВБР P", p)
    yield confidence_step(confidence)


def confidence_step(confidence: float) -> Step:
    return step("confidence β", "доверительная вероятность β", confidence)


def as_steps(figures: Figures) -> Iterator[Step]:
    return (Step(label, value) for label, value in figures)


def law_steps(law: Law) -> Iterator[Step]:
    yield step("law", "закон распределения", law.name)
    yield step("coefficient of variation V", "коэффициент вариации V", law.cv)
    yield from as_steps(law.parameters())
    if law.negative_share > _WIDEST_NORMAL.negative_share:
        share = figure(100 * law.negative_share, ".2g")
        yield warning(
            f"a normal law with this V has {share}% of negative lives; weibull or lognormal fits "
            "better",
            f"при нормальном законе с таким V {share} % наработок отрицательны; лучше подходит "
            "закон Вейбулла или логнормальный",
        )


def mean_steps(
    units: float, confidence: float, law: Law, duration_ratio: float | None
) -> Iterator[Step]:
    """The law and the plan for a mean."""
    yield step("plan", "план наблюдений", "NUN" if duration_ratio is None else "NUT")
    yield from law_steps(law)
    share = law.failed_share(duration_ratio)
    if law.mean_is_asymptotic(censored=duration_ratio is not None):
        yield step(
            "normal quantile U", "квантиль нормального закона U", normal_quantile(confidence)
        )
    if duration_ratio is not None:
        yield step("duration ratio κ", "относительная продолжительность κ", duration_ratio)
        yield step("share that fails F(T)", "доля отказавших F(T)", share)
        yield step("expected failures", "ожидаемое число отказов", units * share)
        if isinstance(law, NormalOnSomeScale):
            yield step("f₂", "f₂", law.censored_variance(duration_ratio) / law.cv**2)
    if law.assumes_shape:
        # With every failure seen, estimating the shape costs little; with few, a great deal.
        yield (note if duration_ratio is None else warning)(
            "the shape is taken as known from V; if it is estimated too, the error is larger",
            "параметр формы считается известным по V; если его тоже оценивают, ошибка больше",
        )


def mean_quantiles(
    units: float, confidence: float, law: Law = EXPONENTIAL, duration_ratio: float | None = None
) -> Iterator[Step]:
    failures = units * law.failed_share(duration_ratio)
    yield from as_steps(law.mean_quantiles(failures, confidence, duration_ratio is not None))
    yield from real_steps(law.mean_accuracy(units, confidence, duration_ratio))


def real_steps(accuracy: Accuracy) -> Iterator[Step]:
    """The formula's error beside the one that a sample of this size really keeps."""
    low, high = (1 + relative_error(end) for end in accuracy.spread)
    yield step("δ by the formula", "δ по формуле", accuracy.by_formula)
    yield step(
        "estimate over true value at the level 1 − β, q₁",
        "отношение оценки к истинному значению, квантиль уровня 1 − β, q₁",
        low,
    )
    yield step(
        "estimate over true value at the level β, q₂",
        "отношение оценки к истинному значению, квантиль уровня β, q₂",
        high,
    )
    yield step(
        "real δ = max(1/q₁ − 1; 1 − 1/q₂)",
        "фактическая δ = max(1/q₁ − 1; 1 − 1/q₂)",
        accuracy.spread.error,
    )


def and_really(formula: Text) -> Text:
    """A formula's requirement, with the one that the plan must meet too."""
    return Text(
        f"{formula.en}; the real δ at this size is no larger either",
        f"{formula.ru}; фактическая δ при таком объёме тоже не больше заданной",
    )
