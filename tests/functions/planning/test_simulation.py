"""The confidence that plans really give, as docs/planning.md states it.

A plan holds on one side if the true value is at most (1 + δ) times the estimate, and on the other
if it is at least (1 − δ) times. The worse side counts, for δ = 0.1 and β = 0.9.
"""

import math

import numpy as np
import pytest
from scipy import special, stats

from xlreliab import call
from xlreliab.core.planning.laws import law_of

RUNS = 10_000
NOISE = 0.012  # three standard errors, and the rounding of the stated figure


def confidence(estimates, truth=1.0):
    return min(np.mean(truth <= 1.1 * estimates), np.mean(truth >= 0.9 * estimates))


def draw(method, size, *parameters):
    return getattr(np.random.default_rng(17510), method)(*parameters, size=(RUNS, size))


def censored_normal_fit(sample, end):
    """μ and σ by Newton's method in (μ/σ, 1/σ); NaN for a sample with under two failures."""
    seen = sample < end
    r, x, xx = seen.sum(1), (sample * seen).sum(1), (sample**2 * seen).sum(1)
    enough, left = r >= 2, sample.shape[1] - r
    r, x, xx, left = r[enough], x[enough], xx[enough], left[enough]
    a, h = np.zeros(len(r)), np.ones(len(r))
    for _ in range(60):
        z = h * end - a
        hazard = np.exp(stats.norm.logpdf(z) - special.log_ndtr(-z))
        slope = left * hazard * (hazard - z)
        by_a, by_h = h * x - a * r + left * hazard, r / h - h * xx + a * x - left * hazard * end
        aa, ah, hh = r + slope, -x - slope * end, r / h**2 + xx + slope * end**2
        step_a, step_h = np.array([hh * by_a - ah * by_h, aa * by_h - ah * by_a]) / (
            aa * hh - ah**2
        )
        damping = np.minimum(1, 0.5 * h / np.maximum(-step_h, 1e-300))
        a, h = a + damping * step_a, h + damping * step_h
    assert np.abs(step_h / h).max() < 1e-6
    fit = np.full((2, len(sample)), np.nan)
    fit[:, enough] = a / h, 1 / h
    return fit


def weibull_fit(sample, end=np.inf):
    """Scale and shape by maximum likelihood, for a sample that is standard exponential."""
    seen, logs = sample < end, np.log(np.minimum(sample, end))
    target, shape = (logs * seen).sum(1) / seen.sum(1), np.ones(len(sample))
    for _ in range(6):
        weights = np.exp(shape[:, None] * logs)
        total = weights.sum(1)
        mean, square = (weights * logs).sum(1) / total, (weights * logs**2).sum(1) / total
        shape -= (mean - 1 / shape - target) / (square - mean**2 + 1 / shape**2)
    return (total / seen.sum(1)) ** (1 / shape), shape


@pytest.mark.parametrize(
    ("cv", "ratio", "stated"), [(1, None, 0.9), (0.5, None, 0.9), (1, 0.5, 0.91), (2, 0.5, 0.91)]
)
def test_weibull_mean_with_a_known_shape(cv, ratio, stated):
    law = law_of("weibull", cv)
    powers = draw("exponential", call("PLAN_N", 0.1, 0.9, "weibull", cv, ratio))  # (t/scale)^b
    end = np.inf if ratio is None else (ratio * math.gamma(1 + 1 / law.shape)) ** law.shape
    estimates = (np.minimum(powers, end).sum(1) / (powers < end).sum(1)) ** (1 / law.shape)
    assert confidence(estimates) == pytest.approx(stated, abs=NOISE)


@pytest.mark.parametrize(("ratio", "stated"), [(None, 0.9), (0.5, 0.76)])
def test_weibull_mean_with_an_estimated_shape(ratio, stated):
    b = law_of("weibull", 0.5).shape
    end = np.inf if ratio is None else (ratio * math.gamma(1 + 1 / b)) ** b
    units = call("PLAN_N", 0.1, 0.9, "weibull", 0.5, ratio)
    scale, shape = weibull_fit(draw("exponential", units), end)
    estimates = scale ** (1 / b) * special.gamma(1 + 1 / (b * shape))
    assert confidence(estimates, math.gamma(1 + 1 / b)) == pytest.approx(stated, abs=NOISE)


@pytest.mark.parametrize(
    ("law", "cv", "ratio", "stated"),
    [
        ("normal", 0.2, None, 0.91),
        ("normal", 0.3, 0.9, 0.9),
        ("normal", 0.1, 0.9, 0.66),
        ("lognormal", 0.7, None, 0.88),
        ("lognormal", 0.7, 0.8, 0.9),
    ],
)
def test_normal_and_lognormal_mean(law, cv, ratio, stated):
    lives = law_of(law, cv)
    sample = draw("normal", call("PLAN_N", 0.1, 0.9, law, cv, ratio))
    mu, sigma = censored_normal_fit(sample, 9 if ratio is None else lives.normal_score(ratio))
    s = math.sqrt(math.log1p(cv**2))
    estimates = 1 + cv * mu if law == "normal" else np.exp(s * mu + s**2 * (sigma**2 - 1) / 2)
    assert confidence(estimates) == pytest.approx(stated, abs=NOISE)


@pytest.mark.parametrize(
    ("law", "stated"), [("normal", 0.9), ("lognormal", 0.93), ("weibull", 0.91)]
)
def test_90_percent_life(law, stated):
    lives, z = law_of(law, 0.3), stats.norm.ppf(0.9)
    units = call("PLAN_N_GAMMA", 0.1, 0.9, 0.9, law, 0.3)
    if law == "weibull":
        scale, shape = weibull_fit(draw("exponential", units))
        estimates = (scale * (-math.log(0.9)) ** (1 / shape - 1)) ** (1 / lives.shape)
    else:
        sample = draw("normal", units)
        miss = sample.mean(1) - z * sample.std(1, ddof=1) + z
        estimates = (
            1 + 0.3 * miss / (1 - 0.3 * z) if law == "normal" else np.exp(lives.sigma * miss)
        )
    assert confidence(estimates) == pytest.approx(stated, abs=NOISE)


def test_availability():
    failures = call("PLAN_R_AVAILABILITY", 0.1, 0.9, 0.4, 0.6)
    random = np.random.default_rng(17510)
    up, repair = (random.gamma(failures / v**2, v**2, RUNS) for v in (0.4, 0.6))
    assert confidence(repair / up) == pytest.approx(0.89, abs=NOISE)


def test_duration_with_replacement():
    total_time = 10 * call("PLAN_T", 0.1, 0.9, 10, 1)
    assert confidence(total_time / draw("poisson", 1, total_time)) == pytest.approx(0.93, abs=NOISE)


def test_a_product_at_the_limit_passes_the_plan_for_p_at_the_risk():
    failed = (draw("uniform", call("PLAN_N_P", 0.9, 0.9, 5)) > 0.9).sum(1)
    assert np.mean(failed > 5) == pytest.approx(0.91, abs=NOISE)
