"""Tests of fit on data as they come: their sums, their power, and that one always runs."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import xlreliab
from tests.functions.life.logs import ROUNDINGS, draw_log
from tests.functions.life.oracles import TRUE, scipy_law
from tests.support import explained, record, refusal, warnings_of
from xlreliab import InputError, call
from xlreliab.cells.models import parse_law
from xlreliab.core.life.fitting.fit import fit_law
from xlreliab.core.life.goodness.pearson import pearson_test

GRID = [500.0 * k for k in range(1, 12)]
ON_THE_GRID = [6, 10, 13, 14, 14, 12, 10, 8, 5, 4, 4]


@pytest.mark.parametrize("stray", [2537, 2750, 2501, 480, 5800])
def test_one_time_off_the_grid_does_not_reject_the_law(stray):
    counts = [count - (time == 2500) for time, count in zip(GRID, ON_THE_GRID, strict=True)]
    assert record("LIFE_TEST", GRID, "weibull", "pearson", None, ON_THE_GRID)["p_value"] > 0.95
    found = record("LIFE_TEST", [*GRID, stray], "weibull", "pearson", None, [*counts, 1])
    assert found["p_value"] > 0.9


def test_counts_between_edges_are_tested_as_the_lectures_do():
    edges, counts = [0, 50, 100, 200, 400, 800, 1600], np.array([19, 17, 30, 44, 49, 32, 8])

    def chances(mean):
        return -np.diff(stats.expon.sf([*edges, np.inf], scale=mean))

    mean = optimize.minimize_scalar(lambda m: -counts @ np.log(chances(m)), bounds=(100, 999)).x
    rest = [1] * 6 + [0], counts.tolist(), [*edges[:-1], None]
    found = record("LIFE_TEST", [*edges[1:], 1600], "exponential", "pearson", *rest)
    expected = stats.chisquare(counts, 199 * chances(mean), ddof=1)
    assert (found["statistic"], found["p_value"]) == approx(tuple(expected), rel=1e-4)
    assert found["statistic"] == approx(0.008, abs=5e-4)


def test_likelihood_ratio_form_is_the_poisson_deviance_of_the_exposures():
    log = draw_log(scipy_law("exponential"), 150, np.random.default_rng(1), "random", late=0.5)
    classes = pearson_test(fit_law(log.sample, parse_law("exponential"))).classes
    fence = np.array([0, *classes.edges, np.inf])
    exposure = np.diff(np.clip(fence, log.entry[:, None], log.times[:, None])).sum(axis=0)
    observed = np.histogram(log.times[log.failed], fence)[0]
    expected = exposure * observed.sum() / exposure.sum()
    assert (classes.observed, classes.expected) == (approx(observed), approx(expected))
    deviance = stats.power_divergence(observed, expected, lambda_=0).statistic
    assert classes.statistic * classes.terms[2] == approx(deviance, rel=1e-5)
    assert classes.freedom == len(observed) - 1
    rows = explained(
        "LIFE_TEST", log.times, "exponential", "pearson", 1.0 * log.failed, None, None, log.entry
    )
    gain = rows["gain of free rates"] - rows["gain of the law"]
    assert rows["statistic"] == approx(2 * gain / rows["divisor for small classes"])


@pytest.mark.parametrize(
    "how",
    [
        {"rounding": "to 100", "ends": "random"},
        {"visits": "shared", "ends": "random"},
        {"visits": "own"},
        {"late": 0.5},
    ],
    ids=str,
)
def test_a_wrong_law_is_rejected_and_fits_warn_of_it(how):
    log = draw_log(scipy_law("lognormal"), 2000, np.random.default_rng(3), **how)
    with pytest.warns(xlreliab.ReliabilityWarning, match="clearly reject"):
        found = xlreliab.life_test(law="weibull", test="auto", **log.cells)
    assert (found["test"], found["p_value"] < 0.001) == ("pearson", True)
    with pytest.warns(xlreliab.ReliabilityWarning, match="clearly reject"):
        xlreliab.life_fit(law="exponential", **log.cells)


def any_log(random):
    law = str(random.choice(list(TRUE)))
    log = draw_log(
        scipy_law(law),
        int(random.choice([1, 2, 3, 5, 8, 20, 60])),
        random,
        ends=random.choice(["none", "time", "random"]),
        rounding=random.choice(list(ROUNDINGS)),
        visits=random.choice([None, None, "shared", "own", "one"]),
        exact=random.choice([0, 0.3]),
        late=random.choice([0, 0, 0.5]),
    )
    scale = 10.0 ** random.choice([-9, 0, 0, 12])
    times, last_good, entry = (
        [None if math.isnan(t) else t * scale for t in column.tolist()]
        for column in (log.times, log.last_good, log.entry)
    )
    return law, times, (1.0 * log.failed).tolist(), last_good, entry


@pytest.mark.parametrize("seed", range(4))
def test_whatever_can_be_fitted_can_be_tested(seed):
    random = np.random.default_rng(seed)
    for _ in range(15):
        law, times, status, *watch = any_log(random)
        try:
            call("LIFE_FIT", times, law, status, None, None, *watch)
        except InputError:
            assert "use pearson" not in refusal(
                "LIFE_TEST", times, law, "mann", status, None, *watch
            )
            continue
        assert 0 <= record("LIFE_TEST", times, law, "pearson", status, None, *watch)["p_value"] <= 1


def test_data_that_cannot_contradict_a_law_say_so():
    args = [100, 200, 200], "weibull", "auto", [1, 1, 0], [20, 30, 50], [0, 100, None]
    assert record("LIFE_TEST", *args)["p_value"] == 1
    assert "no evidence" in warnings_of("LIFE_TEST", *args)[0]


def test_auto_is_kolmogorov_where_that_is_valid():
    times = [54, 187, 216, 240, 244, 335]
    assert call("LIFE_TEST", times, "gamma", "auto") == call("LIFE_TEST", times, "gamma", "ks")


@pytest.mark.parametrize("failures", [[30, 200, 450, 900, 2500], [900, 1500, 2000, 3000, 3300]])
def test_truncated_normal_among_many_survivors_is_judged_as_on_few_rows(failures):
    def outcome(ages, count):
        status = [1] * 5 + [0] * len(ages)
        counts = [1] * 5 + [count] * len(ages)
        table = call("LIFE_COMPARE", [*failures, *ages], status, counts)
        return next(row[3] for row in table if row[0] == "truncated_normal")

    many, few = (((np.arange(rows) + 0.5) * 5000 / rows).tolist() for rows in (2000, 200))
    assert outcome(many, 1) == approx(outcome(few, 10), abs=1e-3)
