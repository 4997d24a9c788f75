"""Fits against a general-purpose optimiser on scipy's laws, and against the lectures' formulas."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.functions.life.oracles import (
    NIST,
    TABLE_2,
    TRUE,
    Data,
    draw,
    grouped_loglik,
    loglik,
    maximise,
    parameters,
    scipy_law,
    text_of,
)
from tests.support import explained, record, refusal
from xlreliab import CellError, call

every_law = pytest.mark.parametrize("law", TRUE)
BENARD = (np.arange(1, 11) - 0.3) / 10.4


@every_law
@pytest.mark.parametrize("plan", ["complete", "failure", "time", "random"])
def test_fit_agrees_with_nelder_mead(law, plan):
    random = np.random.default_rng([len(law), len(plan)])
    for units in (200,) if law in ("weibull3", "truncated_normal") else (12, 200):
        data = draw(scipy_law(law), units, plan, random, 0.7)
        fit = data.fit(law)
        best, height = maximise(lambda values: loglik(law, values, data), TRUE[law])  # noqa: B023
        assert fit["loglik"] == approx(loglik(law, parameters(fit), data), rel=1e-11)
        assert fit["loglik"] >= height - 1e-8
        assert parameters(fit) == approx(best, rel=1e-4)
        fitted = scipy_law(law, parameters(fit))
        assert (fit["mean"], fit["sd"]) == approx((fitted.mean(), fitted.std()))
        assert fit["failures"] == data.counts[data.failed].sum() == units - fit["censored"]


@pytest.mark.parametrize(
    ("law", "name"), [(law, name) for law in TRUE if len(TRUE[law]) > 1 for name in TRUE[law]]
)
def test_fit_with_a_fixed_parameter_agrees_with_nelder_mead(law, name):
    data = draw(scipy_law(law), 60, "random", np.random.default_rng(3), 0.7)
    free = dict(TRUE[law])
    fixed = {name: free.pop(name)}
    best, _ = maximise(lambda values: loglik(law, values | fixed, data), free)
    assert parameters(data.fit(text_of(law, fixed))) == approx(best | fixed, rel=1e-4)


@every_law
def test_grouped_fit_agrees_with_nelder_mead(law):
    truth = scipy_law(law)
    edges = np.round(truth.ppf([0.05, 0.2, 0.35, 0.5, 0.65, 0.8]))
    start, end = np.append(0, edges), np.append(edges, np.inf)
    counts = np.histogram(truth.rvs(400, random_state=4), np.append(start, np.inf))[0]
    fit = record("LIFE_FIT_GROUPED", start.tolist(), [*edges.tolist(), None], counts.tolist(), law)
    best, height = maximise(lambda v: grouped_loglik(law, v, start, end, counts), TRUE[law])
    assert fit["loglik"] == approx(height, abs=1e-7)
    assert parameters(fit) == approx(best, rel=1e-4)


@pytest.mark.parametrize("law", ["weibull", "lognormal", "gamma"])
def test_grouped_rows_may_be_known_times(law):
    times, _, counts = NIST.cells
    assert record("LIFE_FIT_GROUPED", times, [*times[:-1], None], counts, law) == NIST.fit(law)


@pytest.mark.parametrize("law", ["weibull", "normal", "lognormal", "gamma"])
@pytest.mark.parametrize(
    "rows",
    [
        ([0, 100], [100, None], [4, 5]),
        ([0, 100], [100, 200], [4, 5]),
        ([0, 100, 0, 200], [100, None, 200, None], [5, 5, 2, 8]),  # fewer had failed later
    ],
)
def test_groups_that_show_no_scatter_are_refused(law, rows):
    assert "fix the shape" in refusal("LIFE_FIT_GROUPED", *rows, law)


def test_an_interval_that_ends_before_it_starts_names_its_row():
    cause = refusal("LIFE_FIT_GROUPED", [0, 100, 200], [100, 200, 0], [4, 5, 6], "weibull")
    assert cause.startswith("end, row 3: 0 is before the start")


@pytest.mark.parametrize("law", ["weibull", "normal", "lognormal"])
def test_least_squares_is_the_regression_on_the_paper(law):
    x = TABLE_2 if law == "normal" else np.log(TABLE_2)
    y = np.log(-np.log1p(-BENARD)) if law == "weibull" else stats.norm.ppf(BENARD)
    slope, height = np.polyfit(x, y, 1)
    lines = {"least_squares": (1 / slope, -height / slope), "least_squares_x": np.polyfit(y, x, 1)}
    for method, (spread, location) in lines.items():
        expected = (math.exp(location), 1 / spread) if law == "weibull" else (location, spread)
        assert tuple(parameters(Data.of(TABLE_2).fit(law, method)).values()) == approx(expected)


def test_exponential_line_goes_through_the_origin_as_in_figure_14():
    rate = Data.of(TABLE_2).fit("exponential", "least_squares")["rate"]
    assert rate == approx(-np.log1p(-BENARD) @ TABLE_2 / np.dot(TABLE_2, TABLE_2))
    assert rate == approx(0.000045, rel=0.05)  # read off a drawing


@every_law
@pytest.mark.parametrize("method", ["least_squares", "least_squares_x", "quantiles"])
def test_points_on_the_line_give_back_the_law(law, method):
    q = (np.arange(1, 201) - 0.3) / 200.4
    fit = Data.of(scipy_law(law).ppf(q)).fit(law, method)
    assert parameters(fit) == approx(TRUE[law], rel=1e-3 if method == "quantiles" else 1e-5)


@every_law
def test_moments_of_the_fit_are_those_of_the_sample(law):
    times = scipy_law(law).rvs(300, random_state=5)
    fitted = scipy_law(law, parameters(Data.of(times).fit(law, "moments")))
    wanted = times.mean(), times.var(ddof=1), stats.skew(times)
    count = len(TRUE[law])
    assert fitted.stats("mvs")[:count] == approx(wanted[:count])


def test_moments_refuse_survivors():
    times, status, counts = NIST.cells
    assert "survivors" in refusal("LIFE_FIT", times, "weibull", status, counts, "moments")


def test_a_model_that_rules_out_the_data_has_no_likelihood():
    fit = Data.of([50, 500, 510, 520, 530, 700]).fit("exponential2", "moments")
    assert fit["shift"] > 50
    assert isinstance(fit["loglik"], CellError)


def test_working_gives_the_estimates_of_the_lectures():
    steps = explained("LIFE_FIT", TABLE_2, "normal")
    assert steps["sigma by N − 1 (Table 7, 3.73)"] == approx(np.std(TABLE_2, ddof=1))
    assert "negative life" in steps["warning"]
    steps = explained("LIFE_FIT", TABLE_2, "exponential2")
    assert steps["quick shift (N·t₁ − T)/(N − 1)"] == approx((22000 - 19780) / 9)
    assert steps["T/t₁; under 10 suggests a shift (3.56)"] == approx(19780 / 2200)


def test_comparison_ranks_by_aicc_and_notes_what_it_cannot_fit():
    header, *rows = call("LIFE_COMPARE", TABLE_2)
    assert header == ["law", "aicc", "delta", "loglik", "model", "note"]
    assert sorted(row[0] for row in rows) == sorted(TRUE)
    *ranked, left_out = rows
    assert left_out[:5] == ["weibull3", "", "", "", ""]
    assert "no interior maximum" in left_out[5]
    assert [row[1] for row in ranked] == sorted(row[1] for row in ranked)
    for law, aicc, delta, height, model, _ in ranked:
        k, fit = len(TRUE[law]), Data.of(TABLE_2).fit(law)
        assert height == fit["loglik"]
        assert aicc == approx(2 * k - 2 * height + 2 * k * (k + 1) / (10 - k - 1))
        assert delta == approx(aicc - rows[0][1])
        assert call("LIFE_MEAN", model) == approx(fit["mean"])


@pytest.mark.parametrize("law", ["lognormal", "gamma", "weibull3"])
def test_comparison_finds_the_law_of_a_large_sample(law):
    times = scipy_law(law).rvs(3000, random_state=6).tolist()
    assert call("LIFE_COMPARE", times)[1][0] == law


def test_comparison_speaks_russian_and_refuses_data_without_failures():
    assert call("LIFE_COMPARE", TABLE_2, None, None, "ru")[1][5] == "подходит лучше всех"
    assert "no failures" in refusal("LIFE_COMPARE", [10, 20, 30], [0, 0, 0])
