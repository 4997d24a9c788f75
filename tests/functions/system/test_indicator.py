"""SYSTEM_INDICATOR, against closed forms, quadrature and an independent search."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from tests.functions.system import exact_oracle, study
from tests.functions.system.oracles import Structure, table
from tests.support import explained, refusal
from xlreliab import call

TIMES = [1000, 3000]
TESTS = table(name=["A", "B"], total_time=TIMES, failed=[1, 2])
PAIR = "parallel(A, B)"


def upper_rates(times, failed, confidence):
    return stats.chi2.ppf(confidence, 2 * np.array(failed) + 2) / (2 * np.array(times))


def test_example_4_of_the_standard():
    tests = table(count=2, total_time=[30000, 15000] * 2, failed=[2, 0, 0, 0], plan="NUT")
    assert call("SYSTEM_INDICATOR", 6, tests, 0.8, "mttf") == pytest.approx(5538, abs=1)


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize(
    ("of", "value"), [("mttf", None), ("rate", None), ("gamma_life", 90), ("availability", 24)]
)
def test_series_follows_its_bound_on_p(of, value, method):
    p = call("LOWER_P_SYSTEM", "series(A, 2*B)", TESTS, 0.9, method, 50)
    found = call("SYSTEM_INDICATOR", "series(A, 2*B)", TESTS, 0.9, of, value, method, 50)
    assert found == pytest.approx(call("INDICATOR", p, 50, of, value), rel=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_substitution_is_the_indicator_at_the_upper_rates(seed):
    random = np.random.default_rng(seed)
    system = Structure(random, most_units=7)
    times, failed = (
        random.uniform(500, 9000, len(system.names)),
        random.poisson(1, len(system.names)),
    )
    tests = table(name=system.names, total_time=times.tolist(), failed=failed.tolist())
    rates = upper_rates(times, failed, 0.9)

    def p(time):
        return 1 - system.q(np.exp(-rates * time))

    mttf = integrate.quad(p, 0, 40 / rates.min(), points=1 / rates, limit=200)[0]
    for of, value, expected in (
        ("mttf", None, mttf),
        ("availability", 30, mttf / (mttf + 30)),
        ("gamma_life", 0.8, optimize.brentq(lambda time: p(time) - 0.8, 0, 1e6)),
        ("rate", None, -math.log(p(400)) / 400),
    ):
        asked = (system.text, tests, 0.9, of, value, "substitution", 400)
        assert call("SYSTEM_INDICATOR", *asked) == pytest.approx(expected, rel=1e-6), of


def test_a_chain_is_bounded_whole():
    """App. 10, §5: S = 1000 and D = 1 + 2/3."""
    rate = upper_rates(1000, 5 / 3, 0.9)
    found = call("SYSTEM_INDICATOR", "parallel(2*series(A, B))", TESTS, 0.9, "mttf")
    assert found == pytest.approx(1.5 / rate)


@pytest.mark.parametrize("structure", study.LIVES)
def test_auto_holds_at_every_true_rate(structure):
    bounds = study.mttf_bounds(structure, "auto", TIMES, 0.8, 6)
    assert study.least_mttf_coverage(structure, bounds, TIMES) >= 0.8


@pytest.mark.parametrize(
    ("structure", "p"),
    [
        (PAIR, lambda a, b: np.exp(-a) + np.exp(-b) - np.exp(-a - b)),
        ("standby(A, B)", lambda a, b: (b * np.exp(-a) - a * np.exp(-b)) / (b - a)),
    ],
)
def test_exact_mean_life_is_that_of_an_independent_search(structure, p):
    """Outcomes rank by the time at which P falls to 1/e: so, by P at that time of the one seen."""
    times, failed = [1000, 1730], [1, 0]
    seen = exact_oracle.ranking_hazards(np.array(times), np.array(failed), True)
    life = optimize.brentq(lambda time: p(*seen * time) - math.exp(-1), 1, 1e5)
    counted = exact_oracle.counted_outcomes(lambda x: 1 - p(*x.T * life), times, failed, True)
    worst = exact_oracle.greatest_risk(
        lambda x: 1 / study.LIVES[structure](*x.T), counted, times, 0.9, True, 200, 1
    )
    tests = table(name=["A", "B"], total_time=times, failed=failed)
    found = call("SYSTEM_INDICATOR", structure, tests, 0.9, "mttf", None, "exact")
    assert found == pytest.approx(1 / worst, rel=1e-6)
    assert found > call("SYSTEM_INDICATOR", structure, tests, 0.9, "mttf")


def test_exact_gamma_life_is_where_the_worst_case_falls_to_gamma():
    working = explained("SYSTEM_INDICATOR", PAIR, TESTS, 0.9, "gamma_life", 0.95, "exact")
    rates = np.array([working[f"worst-case rate of {name}"] for name in "AB"])
    assert np.prod(-np.expm1(-rates * working["result"])) == pytest.approx(0.05)
    assert working["their probability in the worst case"] == pytest.approx(0.1)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_life_follows_the_unit_of_time_and_not_the_mission(method):
    life = call("SYSTEM_INDICATOR", PAIR, TESTS, 0.9, "mttf", None, method)
    for scale, mission in ((1, 0.01), (1, 1e6), (3600, None), (1e-9, None)):
        tests = table(name=["B", "A"], total_time=[3000 * scale, 1000 * scale], failed=[2, 1])
        found = call("SYSTEM_INDICATOR", PAIR, tests, 0.9, "mttf", None, method, mission)
        assert found == pytest.approx(life * scale, rel=1e-7)


def test_pass_fail_tests_last_the_mission():
    tests = table(name=["A"], tested=20, failed=1)
    rate = -math.log(call("LOWER_P", 20, 1, 0.9)) / 100
    found = call("SYSTEM_INDICATOR", "standby(3*A)", tests, 0.9, "mttf", None, None, 100)
    assert found == pytest.approx(3 / rate)
    assert "mission_time" in refusal("SYSTEM_INDICATOR", "standby(3*A)", tests, 0.9, "mttf")


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ((0.9, "rate"), "mean over the mission"),
        ((0.9, "gamma_life"), "needs a value"),
        ((0.9, "mttf", None, "weakest_link"), "bounds only P"),
        ((0.9, "mttf", None, "zero_failure"), "without failures"),
        ((0.7, "mttf"), "at least 0.777"),
    ],
)
def test_refusal_names_its_cause(rest, cause):
    assert cause in refusal("SYSTEM_INDICATOR", PAIR, TESTS, *rest)
