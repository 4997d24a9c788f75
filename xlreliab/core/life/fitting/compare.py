"""All the laws ranked on one sample."""

import math
from dataclasses import dataclass

from xlreliab.core.errors import InputError
from xlreliab.core.laws import LAWS, Law
from xlreliab.core.laws.terms import MAX_ROWS
from xlreliab.core.life.fitting.fit import Fit, aicc, fit_law
from xlreliab.core.life.sample import Sample
from xlreliab.core.text import Text


@dataclass(frozen=True)
class Ranking:
    """`ranked` runs from the lowest AICc. `left_out` has the reason for each other law."""

    ranked: list[tuple[Fit, float]]
    left_out: dict[str, Text]


def compare_laws(sample: Sample) -> Ranking:
    """Each law fitted by maximum likelihood."""
    sample.check_rows(MAX_ROWS, Text("a comparison of laws", "для сравнения законов"))
    ranked, refusals = [], {}
    for name, kind in LAWS.items():
        try:
            ranked.append(_scored(sample, Law(kind)))
        except InputError as error:
            refusals[name] = error
    if not ranked:
        raise next(iter(refusals.values()))  # the simplest law asks least of the data
    left_out = {name: error.cause for name, error in refusals.items()}
    return Ranking(sorted(ranked, key=lambda entry: entry[1]), left_out)


def _scored(sample: Sample, law: Law) -> tuple[Fit, float]:
    fit = fit_law(sample, law)
    score = aicc(fit)
    if not math.isfinite(score):
        least = len(fit.law.free) + 2
        raise InputError(
            f"AICc needs at least {least} units", f"для AICc нужно не меньше {least} изделий"
        )
    return fit, score
