"""Working that the plans for a mean and for a γ-percent life share."""

from collections.abc import Iterator

from scipy import special

from xlreliab.cells.working import Step, note, step, warning
from xlreliab.core.planning.laws import Law, normal_quantile
from xlreliab.core.planning.mean import censored_variance
from xlreliab.core.text import Text
from xlreliab.functions.planning.arguments import LAWS

FEW_FAILURES = 20  # under it, large-sample formulas may miss their confidence
_WIDEST_NORMAL = 0.4  # the largest V that the standard prints for the normal law


def mean_method(law: Law, duration_ratio: float | None) -> Text:
    if law.is_weibull:
        power = "1 + δ" if law.name == "exponential" else "(1 + δ)^b"
        if duration_ratio is None:
            return Text(f"2N/χ²(2N) ≤ {power}", f"2N/χ²(2N) ≤ {power}")
        return Text(
            f"2r/χ²(2r) ≤ {power} for the expected failures r = N·F(T)",
            f"2r/χ²(2r) ≤ {power} для ожидаемого числа отказов r = N·F(T)",
        )
    if duration_ratio is not None:
        return Text(
            "N ≥ (U·V/δ)²·f₂, with f₂ from the censored sample's Fisher information; "
            "never fewer than for plan NUN",
            "N ≥ (U·V/δ)²·f₂, где f₂ — по информации Фишера цензурированной выборки; "
            "не меньше, чем для плана NUN",
        )
    if law.name == "normal":
        return Text("Student's t(N − 1)/√N ≤ δ/V", "по Стьюденту: t(N − 1)/√N ≤ δ/V")
    formula = "N ≥ (U/δ)²·ln(V² + 1)·(1 + ln(V² + 1)/2)"
    return Text(formula, formula)


def requirement_steps(error: float, confidence: float) -> Iterator[Step]:
    yield step("required error δ", "заданная относительная ошибка δ", error)
    yield confidence_step(confidence)


def confidence_step(confidence: float) -> Step:
    return step("confidence β", "доверительная вероятность β", confidence)


def law_steps(law: Law) -> Iterator[Step]:
    yield step("law", "закон распределения", Text(law.name, LAWS.options[law.name][0]))
    yield step("coefficient of variation V", "коэффициент вариации V", law.cv)
    if law.name == "weibull":
        yield step("shape b", "параметр формы b", law.shape)
    elif law.name == "lognormal":
        yield step("σ of ln t", "σ величины ln t", law.sigma)
    elif law.name == "normal" and law.cv > _WIDEST_NORMAL:
        share = f"{100 * special.ndtr(-1 / law.cv):.2g}"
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
    large_sample = law.name == "lognormal" or (law.name == "normal" and duration_ratio is not None)
    if large_sample:
        yield step(
            "normal quantile U", "квантиль нормального закона U", normal_quantile(confidence)
        )
    if duration_ratio is not None:
        yield step("duration ratio κ", "относительная продолжительность κ", duration_ratio)
        yield step("share that fails F(T)", "доля отказавших F(T)", share)
        yield step("expected failures", "ожидаемое число отказов", units * share)
        if large_sample:
            yield step("f₂", "f₂", censored_variance(law, duration_ratio) / law.cv**2)
    if law.name == "weibull":
        # With every failure seen, estimating the shape costs little; with few, a great deal.
        yield (note if duration_ratio is None else warning)(
            "the shape is taken as known from V; if it is estimated too, the error is larger",
            "параметр формы считается известным по V; если его тоже оценивают, ошибка больше",
        )
    if (large_sample or duration_ratio is not None) and units * share < FEW_FAILURES:
        yield few_failures(units * share)


def few_failures(failures: float) -> Step:
    return warning(
        f"the formula assumes many failures, and this plan brings about {failures:.3g}: "
        "the real confidence may be lower",
        f"формула рассчитана на большое число отказов, а этот план даёт около {failures:.3g}: "
        "действительная доверительная вероятность может быть ниже",
    )
