"""The statistics of the goodness-of-fit tests, their refusals and their power."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from tests.functions.life.oracles import NIST, TABLE_2, TRUE, Data, draw, parameters, scipy_law
from tests.support import explained, refusal
from xlreliab.core.life.goodness.mann import expected_spacings


def sample(law, units, plan="complete"):
    return draw(scipy_law(law), units, plan, np.random.default_rng(21), 0.7)


@pytest.mark.parametrize("law", TRUE)
def test_kolmogorov_statistic_is_that_of_scipy(law):
    data = sample(law, 100)
    fitted = scipy_law(law, parameters(data.fit(law)))
    plain, ours = stats.kstest(data.times, fitted.cdf), data.test(law, "kolmogorov")
    assert ours["statistic"] == approx(plain.statistic)
    assert ours["p_value"] < plain.pvalue + 0.01  # a fit brings the law closer to the data


@pytest.mark.parametrize("units", [15, 100, 3000])
def test_kolmogorov_without_fitting_has_the_classical_p_value(units):
    data = sample("weibull", units)
    expected = stats.kstest(data.times, scipy_law("weibull").cdf).pvalue
    found = data.test("weibull(scale=1000; shape=1.8)", "kolmogorov")["p_value"]
    assert found == approx(expected, abs=0.05)


def test_kolmogorov_with_fitting_agrees_with_the_bootstrap_of_scipy():
    data = sample("weibull", 30)
    options = {"statistic": "ks", "n_mc_samples": 20_000, "random_state": 1}
    expected = stats.goodness_of_fit(stats.norm, data.times, **options)
    found = data.test("normal", "kolmogorov")["p_value"]
    assert found == approx(expected.pvalue, abs=0.06)  # scipy's sigma divides by n − 1


def test_kolmogorov_with_survivors_measures_from_the_kaplan_meier_curve():
    data = sample("weibull", 60, "random")
    curve = stats.ecdf(stats.CensoredData.right_censored(data.times, ~data.failed)).cdf
    law = scipy_law("weibull", parameters(data.fit("weibull")))
    places = np.concatenate([data.times, data.times * (1 - 1e-12)])
    expected = np.abs(curve.evaluate(places) - law.cdf(places)).max()
    assert data.test("weibull", "kolmogorov")["statistic"] == approx(expected)


def test_a_fixed_scale_is_rejected_by_the_number_of_failures_alone():
    data = Data.of([*np.linspace(10, 490, 30), 500], [1] * 30 + [0], [1] * 30 + [970])
    assert data.test("exponential", "kolmogorov")["p_value"] > 0.5
    assert data.test("exponential(rate=0.0002)", "kolmogorov")["p_value"] < 0.01


def test_a_model_that_expects_thousands_more_failures_is_not_simulated():
    args = [356, 622, 679, 521, 1044], "normal(mu=1000)", "kolmogorov", [1, 1, 1, 0, 0]
    assert "does not fit" in refusal("LIFE_TEST", *args, [1, 1, 1, 10**4, 10**4])


def test_bartlett_statistic_is_formula_3_16():
    statistic = 20 * (math.log(np.mean(TABLE_2)) - np.log(TABLE_2).mean()) / (1 + 11 / 60)
    found = Data.of(TABLE_2).test("exponential", "bartlett")
    assert found["statistic"] == approx(statistic)
    assert found["p_value"] == approx(2 * stats.chi2.cdf(statistic, 9), abs=0.02)
    assert Data.of(np.sqrt(TABLE_2)).test("rayleigh", "bartlett") == approx(found)


def mean_of_order_statistic(i, n):
    def moment(x):
        return (
            x * stats.beta.pdf(-math.expm1(-math.exp(x)), i, n - i + 1) * math.exp(x - math.exp(x))
        )

    return integrate.quad(moment, -40, 4, points=[-8, -4, -1, 0, 1])[0]


def test_mann_statistic_is_formula_3_64_with_integrated_spacings():
    spacings = np.diff([mean_of_order_statistic(i, 10) for i in range(1, 8)])
    assert expected_spacings(7, 10) == approx(spacings)
    leaps = np.diff(np.log(TABLE_2[:7])) / spacings
    data = Data.of([*TABLE_2[:7], TABLE_2[6]], [1] * 7 + [0], [1] * 7 + [3])
    assert data.test("weibull", "mann")["statistic"] == approx(leaps[3:].sum() / leaps.sum())


def test_pearson_statistic_is_formula_3_9_on_the_classes_shown():
    data = sample("weibull", 200)
    steps = explained("LIFE_TEST", data.cells[0], "weibull", "pearson")
    classes = [text.split() for label, text in steps.items() if label.startswith("class ")]
    observed, expected = np.array([(words[0], words[2]) for words in classes], float).T
    assert observed.sum() == 200
    oracle = stats.chisquare(observed, expected * 200 / expected.sum(), ddof=2)
    assert (steps["statistic"], steps["p_value"]) == approx(tuple(oracle), rel=0.01)
    assert steps["degrees of freedom"] == len(classes) - 3


@pytest.mark.parametrize("plan", ["complete", "failure", "time"])
@pytest.mark.parametrize(
    ("true", "law", "test"),
    [
        ("lognormal", "weibull", "kolmogorov"),
        ("lognormal", "normal", "pearson"),
        ("weibull", "exponential", "bartlett"),
        ("exponential2", "weibull", "mann"),
    ],
)
def test_a_wrong_law_is_rejected_and_the_p_value_repeats(true, law, test, plan):
    data = sample(true, 400, plan)
    assert data.test(law, test)["p_value"] < 0.05
    assert data.test(law, test) == data.test(law, test)


@pytest.mark.parametrize(
    ("data", "law", "test", "cause"),
    [
        (sample("weibull", 100, "random"), "weibull", "mann", "taken off together"),
        (NIST, "weibull", "bartlett", "bartlett tests exponential"),
        (NIST, "normal", "mann", "mann tests weibull"),
        (Data.of([1, 2, 3]), "weibull", "kolmogorov", "at least 4 failures"),
        (Data.of([1, 2, 3, 4], None, [9] * 4), "weibull", "kolmogorov", "use pearson"),
        (Data.of([1, 2, 3, 4], None, [9] * 4), "weibull", "mann", "use pearson"),
        (
            Data.of(np.ceil(sample("exponential", 2000).times / 10)),
            "exponential",
            "bartlett",
            "use pearson",
        ),
    ],
)
def test_a_p_value_that_would_not_be_valid_is_refused_for_a_test_that_runs(data, law, test, cause):
    times, *rest = data.cells
    message = refusal("LIFE_TEST", times, law, test, *rest)
    assert cause in message
    assert message.endswith("; use pearson")
    assert 0 <= data.test(law, "pearson")["p_value"] <= 1


@pytest.mark.parametrize(
    ("law", "test", "enough"),
    [
        ("weibull", "pearson", 50),
        ("weibull", "kolmogorov", 40),
        ("exponential", "bartlett", 20),
        ("weibull", "mann", 20),
    ],
)
def test_working_notes_a_sample_too_small_for_the_test(law, test, enough):
    times = sample(law, enough).cells[0]
    assert not {"warning", "note"} & explained("LIFE_TEST", times, law, test).keys()
    assert "too small" in explained("LIFE_TEST", times[1:], law, test)["note"]
