"""Pearson's chi-square test (3.8–3.10). It takes any sample that can be fitted."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from xlreliab.core.errors import InputError
from xlreliab.core.life.fitting.fit import Fit
from xlreliab.core.life.fitting.mle import maximum_likelihood
from xlreliab.core.life.goodness.classes import Classes, counted_classes
from xlreliab.core.life.goodness.exposure import exposure_classes
from xlreliab.core.life.goodness.rounding import READINGS, Reading, has_ties, unrounded
from xlreliab.core.life.goodness.verdict import Verdict, is_coarse

_ODDS_OF_NEAREST = 3  # another reading of the rounding must give a p-value this many times as large


@dataclass(frozen=True, kw_only=True)
class PearsonVerdict(Verdict):
    """`reading` is how equal times were taken to be rounded, if there are any."""

    classes: Classes
    reading: Reading | None


@np.errstate(all="ignore")
def pearson_test(fit: Fit) -> PearsonVerdict:
    """Coarse times do not say which way they were rounded, so the law has the benefit of that."""
    tried: dict[Reading, Classes] = {"nearest": _classes(fit, "nearest")}
    merit: dict[Reading, float] = {"nearest": _ODDS_OF_NEAREST * tried["nearest"].p_value}
    if is_coarse(fit.sample) and merit["nearest"] < 1:
        for reading in READINGS[1:]:
            tried[reading] = _classes(fit, reading)
            merit[reading] = tried[reading].p_value if tried[reading].freedom else 0.0
    best = max(READINGS, key=lambda reading: merit.get(reading, 0.0))
    classes, way = tried[best], best if has_ties(fit.sample) else None
    statistic, p_value = classes.statistic, classes.p_value
    return PearsonVerdict(fit, statistic, p_value, 0, classes.terms, classes=classes, reading=way)


def _classes(fit: Fit, reading: Reading) -> Classes:
    sample, law, model = unrounded(fit.sample, reading, is_coarse(fit.sample)), fit.law, fit.model
    if counted := counted_classes(sample, law, model, as_given=not len(fit.sample.failed)):
        return counted
    if has_ties(fit.sample):
        with suppress(InputError):  # the steps alone may not pin the law down
            model = maximum_likelihood(sample, law)
    return exposure_classes(sample, law, model)
