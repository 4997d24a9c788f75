"""The figures of the bounds that any likelihood has: lr, r* and Fisher's."""

from collections.abc import Iterator
from contextlib import suppress

from scipy import special

from xlreliab.cells.models import model_text
from xlreliab.cells.working import Step, step
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law
from xlreliab.functions.life.bound_working.case import Case, Ends
from xlreliab.functions.life.working import law_formula
from xlreliab.functions.steps import formula


def likelihood_ratio_figures(case: Case) -> Iterator[Step]:
    yield from ratio_steps(case, case.law, case.fit.loglik)


def corrected_figures(case: Case) -> Iterator[Step]:
    yield from corrected_steps(case, case.law, case.fit.loglik)


def ratio_steps(case: Ends, law: Law, loglik: float) -> Iterator[Step]:
    """`loglik` is the maximum."""
    quantile = float(special.ndtri(case.bounds.risk)) ** 2
    yield formula(
        "the extreme value among all models whose log-likelihood is at least the maximum − χ²/2",
        "крайнее значение по всем моделям с логарифмом правдоподобия не ниже максимума − χ²/2",
    )
    yield law_formula(law.kind)
    yield step("maximum log-likelihood", "максимум логарифма правдоподобия", loglik)
    yield step("degrees of freedom", "число степеней свободы", 1)
    yield step("level of χ²", "уровень χ²", 1 - 2 * case.bounds.risk)
    yield step("quantile χ²", "квантиль χ²", quantile)
    floor = loglik - quantile / 2
    yield step("log-likelihood at the bound", "логарифм правдоподобия на границе", floor)
    yield from _models(case, law)


def corrected_steps(case: Ends, law: Law, loglik: float) -> Iterator[Step]:
    """`loglik` is the maximum."""
    yield formula(
        "r* = ∓u, where r* = r + ln(q/r)/r, and r = ∓√(2·(maximum − log-likelihood at the bound)); "
        "q is Fraser and Reid's if all units left at failures, and otherwise Severini's",
        "r* = ∓u, где r* = r + ln(q/r)/r, r = ∓√(2·(максимум − логарифм правдоподобия на "
        "границе)); q — по Фрейзеру и Рид, если все изделия сняты в моменты отказов, иначе по "
        "Северини",
    )
    yield law_formula(law.kind)
    yield step("maximum log-likelihood", "максимум логарифма правдоподобия", loglik)
    yield case.normal_quantile()
    for side, _ in case.ends():
        correction = case.bounds.ends[side].correction or 0.0
        root = -side * float(special.ndtri(case.bounds.risk)) - correction
        yield case.of_end(side, "correction r* − r", "поправка r* − r", correction)
        yield case.of_end(side, "signed root r", "корень со знаком r", root)
        floor = loglik - root * root / 2
        yield case.of_end(
            side, "log-likelihood at the bound", "логарифм правдоподобия на границе", floor
        )
    yield from _models(case, law)


def _models(case: Ends, law: Law) -> Iterator[Step]:
    for side, end in case.bounds.ends.items():
        if end.parameters is not None:
            with suppress(InputError):  # it may lie outside the range of a model's parameters
                model = model_text(law.model(**end.parameters))
                yield case.of_end(side, "model at the bound", "модель на границе", model)


def fisher_figures(case: Ends) -> Iterator[Step]:
    score = next(iter(case.bounds.ends.values())).score
    assert score is not None
    yield formula(
        "g ∓ u·SE, where g is mu itself, a time of the normal law itself, Φ⁻¹(P) for the normal "
        "and lognormal laws, −ln(−ln P) for the others, or else the logarithm (of a time, past "
        "the shift)",
        "g ∓ u·SE, где g — само мю, сама наработка нормального закона, Φ⁻¹(P) для нормального и "
        "логнормального законов, −ln(−ln P) для прочих, иначе логарифм (наработки — за вычетом "
        "сдвига)",
    )
    yield step("estimate g", "оценка g", score[0])
    yield step("standard error SE", "стандартная ошибка SE", score[1])
    yield case.normal_quantile()
