"""The confidence that plans really give: a quick part of `study`, and the cases it leaves out."""

import math

import numpy as np
import pytest
from scipy import special

from tests.functions.planning import study
from tests.support import explained, warnings_of
from xlreliab import call
from xlreliab.core.planning.laws import law_of

RUNS = 10_000
NOISE = 0.012  # three standard errors, and the rounding of the stated figure


def draw(method, size):
    return getattr(np.random.default_rng(17510), method)(size=(RUNS, size))


@pytest.mark.parametrize("family", study.FAMILIES)
def test_every_family_reaches_its_confidence(family):
    plans = list(study.simulated(family, 4000, most=25))
    assert len(plans) >= 10
    assert [plan for plan in plans if study.is_short(plan[0][1], plan[2], 4000)] == []


@pytest.mark.parametrize(
    ("law", "cv", "ratio", "error"),
    [
        ("normal", 0.1, 0.9, 0.2),
        ("normal", 0.1, 0.9, 0.1),
        ("lognormal", 0.7, None, 0.35),
    ],
)
def test_the_formula_alone_falls_short_where_the_plan_holds_with_little_to_spare(
    law, cv, ratio, error
):
    rows = explained("PLAN_N", error, 0.9, law, cv, ratio)
    alone, real = (
        study.real_confidence(
            study.mean_estimates(np.random.default_rng(1), RUNS, int(units), law, cv, ratio), error
        )
        for units in (rows["N by the formula alone"], rows["result"])
    )
    assert alone < 0.9 - NOISE < real < 0.95


def test_known_small_plans():
    assert call("PLAN_R_AVAILABILITY", 0.2, 0.9, 0.1, 1) == 57
    assert call("PLAN_N", 0.2, 0.9, "normal", 0.1, 0.9) == 26
    assert call("PLAN_T", 0.2, 0.9, 20, 1000, "NUT", "normal", 0.1) == pytest.approx(914, abs=0.5)


@pytest.mark.parametrize(("ratio", "stated"), [(None, 0.9), (0.5, 0.76)])
def test_weibull_mean_with_an_estimated_shape_warns_where_it_falls_short(ratio, stated):
    b, asked = law_of("weibull", 0.5).shape, ("PLAN_N", 0.1, 0.9, "weibull", 0.5, ratio)
    end = np.inf if ratio is None else (ratio * math.gamma(1 + 1 / b)) ** b
    log_scale, shape = study.weibull_fit(draw("exponential", call(*asked)), end)
    estimates = np.exp(log_scale / b) * special.gamma(1 + 1 / (b * shape)) / math.gamma(1 + 1 / b)
    assert study.real_confidence(estimates, 0.1) == pytest.approx(stated, abs=NOISE)
    assert bool(warnings_of(*asked)) == (stated < 0.9)


def test_a_product_at_the_limit_passes_the_plan_for_p_at_the_risk():
    failed = (draw("uniform", call("PLAN_N_P", 0.9, 0.9, 5)) > 0.9).sum(1)
    assert np.mean(failed > 5) == pytest.approx(0.91, abs=NOISE)
