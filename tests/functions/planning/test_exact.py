"""Each exact plan is the smallest that meets a requirement written out with scipy.stats."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from tests.support import explained, refusal
from xlreliab import call
from xlreliab.core.planning.accuracy import tolerance_margin, weibull_variance
from xlreliab.core.planning.laws import law_of

ERRORS = st.floats(0.002, 0.5)
CONFIDENCES = st.floats(0.6, 0.999)
CVS = st.floats(0.1, 3)
LAWS = st.sampled_from(["weibull", "normal", "lognormal"])


def weibull(cv):
    """The shape and the law with a mean of 1."""
    shape = optimize.brentq(
        lambda b: math.gamma(1 + 2 / b) / math.gamma(1 + 1 / b) ** 2 - 1 - cv**2,
        0.2,
        30,
        xtol=1e-14,
    )
    return shape, stats.weibull_min(shape, scale=1 / math.gamma(1 + 1 / shape))


def chi2_ratio(failures, confidence):
    return 2 * failures / stats.chi2.isf(confidence, 2 * failures)


def by_formula(name, *arguments):
    """The size that the formula alone asks for. The plan itself is never smaller."""
    rows = explained(name, *arguments)
    size = rows.get("N by the formula alone") or rows["r by the formula alone"]
    assert rows["result"] >= size
    return size


def assert_smallest(size, meets, least=1):
    assert meets(size)
    assert size == least or not meets(size - 1)


@given(ERRORS, CONFIDENCES)
def test_exponential_plans_are_minimal(error, confidence):
    size = call("PLAN_N", error, confidence)
    assert_smallest(size, lambda n: chi2_ratio(n, confidence) <= 1 + error)
    assert call("PLAN_R", error, confidence) == size
    assert call("PLAN_N_GAMMA", error, confidence, 90, "exponential", None) == size


@given(ERRORS, CONFIDENCES, CVS, st.none() | st.floats(0.7, 3))
def test_weibull_plans_are_minimal(error, confidence, cv, ratio):
    shape, law = weibull(cv)
    share = 1 if ratio is None else law.cdf(ratio)
    size = by_formula("PLAN_N", error, confidence, "weibull", cv, ratio)
    assert_smallest(size, lambda n: chi2_ratio(n * share, confidence) <= (1 + error) ** shape)


@given(ERRORS, CONFIDENCES, CVS)
def test_normal_and_lognormal_plans_are_minimal(error, confidence, cv):
    size = by_formula("PLAN_N", error, confidence, "normal", cv)
    assert_smallest(size, lambda n: stats.t.ppf(confidence, n - 1) / n**0.5 <= error / cv, least=2)
    spread = math.log(cv**2 + 1)
    formula = spread * (1 + spread / 2) * (stats.norm.ppf(confidence) / error) ** 2
    assert by_formula("PLAN_N", error, confidence, "lognormal", cv) == math.ceil(formula)


def information(scores, density, low, high):
    return integrate.quad_vec(lambda x: np.outer(scores(x), scores(x)) * density(x), low, high)[0]


@pytest.mark.parametrize("ratio", [0.4, 0.8, 1, 1.6])
@pytest.mark.parametrize(("law", "cv"), [("normal", 0.2), ("lognormal", 0.3), ("lognormal", 1.5)])
def test_censored_plans_follow_the_integrated_fisher_information(law, cv, ratio):
    sigma = math.sqrt(math.log1p(cv**2))
    if law == "normal":
        z, gradient = (ratio - 1) / cv, np.array([cv, 0])
    else:
        z = stats.norm.ppf(stats.lognorm.cdf(ratio, sigma, scale=math.exp(-(sigma**2) / 2)))
        gradient = np.array([sigma, sigma**2])
    matrix = information(lambda x: [x, x * x - 1], stats.norm.pdf, -12, z)
    matrix += np.outer([1, z], [1, z]) * stats.norm.pdf(z) ** 2 / stats.norm.sf(z)
    variance = gradient @ np.linalg.inv(matrix) @ gradient
    assert law_of(law, cv).censored_variance(ratio) == pytest.approx(variance, rel=1e-7)
    formula = math.ceil((stats.norm.ppf(0.9) / 0.1) ** 2 * variance)
    complete = by_formula("PLAN_N", 0.1, 0.9, law, cv)
    assert by_formula("PLAN_N", 0.1, 0.9, law, cv, ratio) == max(formula, complete)


@given(ERRORS, CONFIDENCES, LAWS, CVS, st.none() | st.floats(0.9, 3))
def test_plan_error_is_the_inverse_of_plan_n(error, confidence, law, cv, ratio):
    size = call("PLAN_N", error, confidence, law, cv, ratio)
    achieved = call("PLAN_ERROR", size, confidence, law, cv, ratio)
    assert achieved <= error
    assert call("PLAN_N", achieved, confidence, law, cv, ratio) == size
    assert call("PLAN_N", error, confidence, law, cv, 1e9) == call(
        "PLAN_N", error, confidence, law, cv
    )


def tolerance_factor(units, level, z):
    return stats.nct.ppf(level, units - 1, z * units**0.5) / units**0.5


@pytest.mark.parametrize("units", [2, 3, 10, 200, 50_000])
@pytest.mark.parametrize("z", [-2.3, 0, 1.28, 4])
@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.9999])
def test_tolerance_factor_matches_scipy_nct(units, z, confidence):
    expected = tolerance_factor(units, confidence, z)
    assert z + tolerance_margin(units, confidence, z) == pytest.approx(expected, rel=1e-8, abs=1e-9)


@given(st.floats(0.02, 0.5), CONFIDENCES, st.floats(0.05, 0.99), st.floats(0.05, 0.35))
def test_gamma_life_plans_by_the_tolerance_factor_are_minimal(error, confidence, gamma, cv):
    z, sigma = stats.norm.ppf(gamma), math.sqrt(math.log1p(cv**2))

    def margins(units):
        return z - tolerance_factor(units, np.array([confidence, 1 - confidence]), z)

    size = by_formula("PLAN_N_GAMMA", error, confidence, gamma, "normal", cv)
    assert_smallest(size, lambda n: max(abs(margins(n))) * cv / (1 - z * cv) <= error, least=2)
    size = by_formula("PLAN_N_GAMMA", error, confidence, gamma, "lognormal", cv)
    assert_smallest(size, lambda n: max(abs(np.expm1(margins(n) * sigma))) <= error, least=2)


@pytest.mark.parametrize("gamma", [0.3, 0.8, 0.99])
def test_weibull_gamma_life_follows_the_integrated_fisher_information(gamma):
    matrix = information(
        lambda x: [math.expm1(x), x * math.expm1(x) - 1], stats.gumbel_l.pdf, -40, 5
    )
    gradient = np.array([1, stats.gumbel_l.isf(gamma)])
    variance = gradient @ np.linalg.inv(matrix) @ gradient
    assert weibull_variance(gamma) == pytest.approx(variance, rel=1e-7)
    formula = variance * (stats.norm.ppf(0.9) / (weibull(0.5)[0] * math.log(1.1))) ** 2
    assert by_formula("PLAN_N_GAMMA", 0.1, 0.9, gamma, "weibull", 0.5) == math.ceil(formula)


@given(st.floats(0.05, 0.995), CONFIDENCES, st.integers(0, 30) | st.integers(0, 10**6))
def test_units_for_p_are_minimal_by_the_f_quantile_of_appendix_1(p, confidence, r):
    def meets(n):
        quantile = stats.f.ppf(confidence, 2 * r + 2, 2 * (n - r))
        return p * (r + 1) * quantile <= (1 - p) * (n - r)

    size = call("PLAN_N_P", p, confidence, r)
    assert_smallest(size, meets, least=r + 1)
    assert call("PLAN_R_P", p, confidence, size) == r
    if r:
        assert call("PLAN_R_P", p, confidence, size - 1) == r - 1


@pytest.mark.parametrize(
    ("p", "confidence", "units"), [(0.1, 0.9, 1), (0.1, 0.9999, 4), (0.5, 0.75, 2), (0.9, 0.9, 22)]
)
def test_a_requirement_that_is_met_exactly_costs_no_extra_unit(p, confidence, units):
    assert call("PLAN_N_P", p, confidence) == units


@given(ERRORS, CONFIDENCES, CVS, CVS)
def test_availability_plan_is_the_formula_rounded_up(error, confidence, cv, cv_repair):
    formula = (stats.norm.ppf(confidence) / error) ** 2 * ((1 + error) ** 2 * cv**2 + cv_repair**2)
    assert by_formula("PLAN_R_AVAILABILITY", error, confidence, cv, cv_repair) == math.ceil(formula)


@given(ERRORS, CONFIDENCES, CVS, CVS)
def test_availability_plan_is_the_least_that_also_meets_the_f_law(error, confidence, cv, cv_repair):
    def meets(r):
        low, high = stats.f.ppf([1 - confidence, confidence], 2 * r / cv_repair**2, 2 * r / cv**2)
        return low * (1 + error) >= 1 >= high * (1 - error)

    asked = ("PLAN_R_AVAILABILITY", error, confidence, cv, cv_repair)
    assert_smallest(call(*asked), meets, least=by_formula(*asked))


@given(ERRORS, CONFIDENCES, CVS)
def test_normal_plan_is_the_least_whose_mean_is_also_that_near(error, confidence, cv):
    asked = ("PLAN_N", error, confidence, "normal", cv)
    assert_smallest(
        call(*asked),
        lambda n: stats.norm.sf(1 / (1 + error), 1, cv / n**0.5) >= confidence,
        least=by_formula(*asked),
    )


@given(ERRORS, CONFIDENCES, st.integers(1, 500))
def test_nrt_duration_brings_the_failures_with_the_confidence(error, confidence, units):
    time, failures = call("PLAN_T", error, confidence, units, 80), call("PLAN_R", error, confidence)
    assert stats.poisson.sf(failures - 1, units * time / 80) == pytest.approx(confidence)
    working = explained("PLAN_T", error, confidence, units, 80)
    assert working["failures reached with probability β"] == failures


@given(ERRORS, CONFIDENCES, LAWS, st.floats(0.1, 0.2), st.floats(1, 30))
def test_nut_duration_is_the_shortest_that_reaches_the_error(error, confidence, law, cv, times):
    units = math.ceil(call("PLAN_N", error, confidence, law, cv) * times)
    ratio = call("PLAN_T", error, confidence, units, 400, "NUT", law, cv) / 400
    assert call("PLAN_N", error, confidence, law, cv, ratio) <= units
    assert call("PLAN_N", error, confidence, law, cv, ratio * (1 - 1e-6)) > units


@given(
    st.floats(0.5, 0.999), CONFIDENCES, st.integers(6, 300), st.floats(0.5, 5), st.integers(0, 5)
)
def test_a_product_at_the_limit_passes_the_demonstration_at_the_risk(p, confidence, n, shape, r):
    time = call("PLAN_DEMO_TIME", p, 500, confidence, n, shape, r)
    law = stats.weibull_min(shape, scale=500 / (-math.log(p)) ** (1 / shape))
    assert stats.binom.cdf(r, n, law.cdf(time)) == pytest.approx(1 - confidence)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("PLAN_N", 0.1, 0.9, None, 0.5), "cv: the exponential law has a coefficient"),
        (("PLAN_N", 0.1, 0.9, "weibull"), "cv: the weibull law needs"),
        (("PLAN_N", 10, 0.9), "write 0.1 or 10%"),
        (("PLAN_N", 1e-6, 0.9), "limit of 1000000000"),
        (("PLAN_N", 0.1, 0.9, "normal", 0.1, 0.1), "limit of 1000000000"),
        (("PLAN_N", 0.1, 0.9, "normal", 0.1, 0.0), "duration_ratio: must be more than 0"),
        (("PLAN_N_GAMMA", 0.1, 0.9, 99, "normal", 0.5), "99% life below zero"),
        (("PLAN_ERROR", 1, 0.9, "normal", 0.1), "units: the plan brings too few failures"),
        (("PLAN_ERROR", 9, 0.9, "normal", 0.1, 0.1), "duration_ratio: the plan brings too few"),
        (("PLAN_R_P", 0.9, 0.9, 21), "at least 22 are needed"),
        (("PLAN_T", 0.1, 0.9, 8, 100, "NUT", "normal", 0.2), "at least 9 are needed"),
        (("PLAN_T", 0.1, 0.5, 80, 100, "NUT", "normal", 0.2), "sets no duration"),
        (("PLAN_T", 0.1, 0.9, 10**6, 100, "NUT", "normal", 1), "failures at time zero"),
        (("PLAN_T", 0.1, 0.9, 8, 100, "NRT", "normal", 0.2), "use plan NUT"),
        (("PLAN_T", 0.1, 0.9, 8, 100, "NUN"), "not one of: NRT, NUT"),
        (("PLAN_DEMO_TIME", 0.9, 100, 0.9, 3, 1, 3), "failures: must be fewer than the 3 units"),
    ],
)
def test_bad_input_gets_its_cause(arguments, cause):
    assert cause in refusal(*arguments)


def test_options_in_russian():
    assert call("PLAN_N", "10%", 90, "Нормальный", "0,2", None, "таблица") == 8
    assert call("PLAN_T", 0.15, 0.95, 25, 400, "[НБТ]", "нормальное", 0.2, "по таблице") == 400
