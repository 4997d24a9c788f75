"""Working that the plans for a mean and for a γ-percent life share."""

from collections.abc import Iterator

from xlreliab.cells.working import Step, note, step, warning
from xlreliab.core.planning.accuracy import normal_quantile
from xlreliab.core.planning.laws import EXPONENTIAL, Figures, Law, Normal, NormalOnSomeScale
from xlreliab.core.text import figure

FEW_FAILURES = 20  # under it, large-sample formulas may miss their confidence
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
    """The law and the plan for a mean, and how far its formula can be trusted."""
    yield step("plan", "план наблюдений", "NUN" if duration_ratio is None else "NUT")
    yield from law_steps(law)
    share = law.failed_share(duration_ratio)
    large_sample = law.mean_is_asymptotic(censored=duration_ratio is not None)
    if large_sample:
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
    if (large_sample or duration_ratio is not None) and units * share < FEW_FAILURES:
        yield few_failures(units * share)


def mean_quantiles(
    units: float, confidence: float, law: Law = EXPONENTIAL, duration_ratio: float | None = None
) -> Iterator[Step]:
    failures = units * law.failed_share(duration_ratio)
    return as_steps(law.mean_quantiles(failures, confidence, duration_ratio is not None))


def few_failures(failures: float) -> Step:
    count = figure(failures, ".3g")
    return warning(
        f"the formula assumes many failures, and this plan brings about {count}: "
        "the real confidence may be lower",
        f"формула рассчитана на большое число отказов, а по этому плану их около {count}: "
        "фактическая доверительная вероятность может быть ниже",
    )
