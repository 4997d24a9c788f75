"""All nine laws ranked on one sample."""

import math
from dataclasses import dataclass

from xlreliab.core.errors import InputError
from xlreliab.core.life.fit import Fit, aicc, fit_law
from xlreliab.core.life.laws import LAWS
from xlreliab.core.life.mle import MAX_SLOW_ROWS
from xlreliab.core.life.model_text import Law
from xlreliab.core.life.sample import Sample
from xlreliab.core.text import Text


@dataclass(frozen=True)
class Ranking:
    """`ranked` runs from the lowest AICc. `left_out` has the reason for each other law."""

    ranked: list[tuple[Fit, float]]
    left_out: dict[str, Text]


def compare_laws(sample: Sample) -> Ranking:
    sample.check_rows(MAX_SLOW_ROWS, Text("a comparison of laws", "для сравнения законов"))
    ranked, left_out = [], {}
    for name in LAWS:
        try:
            ranked.append(_scored(sample, name))
        except InputError as error:
            left_out[name] = error.cause
    if not ranked:
        raise InputError(*left_out["exponential"])
    return Ranking(sorted(ranked, key=lambda entry: entry[1]), left_out)


def _scored(sample: Sample, name: str) -> tuple[Fit, float]:
    try:
        fit = fit_law(sample, Law(name))
    except ArithmeticError as error:
        raise InputError(
            "the fit is beyond the range of numbers", "оценка выходит за диапазон чисел"
        ) from error
    score = aicc(fit)
    if not math.isfinite(score):
        least = len(fit.law.free) + 2
        raise InputError(
            f"AICc needs at least {least} units", f"для AICc нужно не меньше {least} изделий"
        )
    return fit, score
