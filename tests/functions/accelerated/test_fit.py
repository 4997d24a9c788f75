"""ALT_FIT against a general optimiser, and under changes that must not matter."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import xlreliab
from tests.functions.accelerated.oracles import drawn, regression, related
from tests.support import explained, record, refusal
from xlreliab import call
from xlreliab.functions.accelerated.arguments import EXAMPLE_MARKS, EXAMPLE_TEST

RELATIONS = ("arrhenius_c", "arrhenius_k, power", "power, linear, arrhenius_c")
TIMES, STRESSES, *_ = EXAMPLE_TEST


def fit_of(trial):
    return record("ALT_FIT", *trial.test, *trial.marks)


def slopes_of(fit):
    return [fit[key] for key in ("slope_1", "slope_2", "slope_3") if key in fit]


@pytest.mark.parametrize("kind", ["time", "inspected", "late"])
@pytest.mark.parametrize(
    ("law", "sigma"),
    [("weibull", None), ("lognormal", None), ("exponential", 1), ("lognormal(sigma=0.7)", 0.7)],
)
def test_fit_is_the_optimisers_maximum(law, sigma, kind):
    rng = np.random.default_rng(len(law + kind))
    trial = drawn(rng, RELATIONS[len(law + kind) % 3], law, 6, kind=kind)
    fit, (coefficients, spread, top) = fit_of(trial), related(trial, sigma)
    assert [fit["intercept"], *slopes_of(fit)] == approx(coefficients, rel=1e-4, abs=1e-4)
    assert fit.get("sigma", 1 / fit.get("shape", 1)) == approx(spread, rel=1e-4)
    assert fit["loglik"] == approx(top, abs=1e-6)
    assert fit["failures"] == trial.counts @ trial.failed


@pytest.mark.parametrize("sigma", [1e-6, 0.01, 0.5, 5])
def test_complete_lognormal_test_is_least_squares_however_steep_the_law(sigma):
    trial = drawn(np.random.default_rng(1), RELATIONS[1], "lognormal", 5, sigma)
    trial = trial.rows(trial.failed)
    design = np.column_stack([np.ones(len(trial.times)), trial.x])
    coefficients, [squares], *_ = np.linalg.lstsq(design, np.log(trial.times), rcond=None)
    errors = np.sqrt(squares / len(design) * np.diag(np.linalg.inv(design.T @ design)))
    rows = explained("ALT_FIT", *trial.test)
    assert [rows["intercept"], *slopes_of(rows)] == approx(coefficients, abs=1e-6 * sigma)
    assert rows["sigma"] == approx((squares / len(design)) ** 0.5, rel=1e-6)
    shown = [rows[key] for key in ("standard error of the intercept", "slope_1_se", "slope_2_se")]
    assert shown == approx(errors, rel=1e-5)


@pytest.mark.parametrize(("law", "kind"), [("weibull", "inspected"), ("lognormal", "late")])
def test_p_values_are_likelihood_ratio_tests_over_the_levels_that_fail(law, kind):
    trial = drawn(np.random.default_rng(4), "arrhenius_c, power", law, 9, kind=kind)
    _, level = np.unique(trial.stresses, axis=0, return_inverse=True)
    spared = level.ravel() == 0
    trial = trial._replace(
        failed=trial.failed & ~spared, last_good=np.where(spared, np.nan, trial.last_good)
    )
    fit, rest, level = fit_of(trial), trial.rows(~spared), level.ravel()[~spared]
    common = regression(rest, 1.0 * (level[:, None] == np.arange(1, 6)))[2]
    parts = (rest.rows(level == at) for at in range(1, 6))
    separate = sum(regression(part, np.ones((len(part.times), 1)))[2] for part in parts)
    assert fit["shape_p_value"] == approx(stats.chi2.sf(2 * (separate - common), 4), rel=1e-4)
    gain = common - related(rest)[2]
    assert fit["relation_p_value"] == approx(stats.chi2.sf(2 * gain, 2), rel=1e-4)


def test_corrected_test_of_the_relation_is_that_of_lack_of_fit():
    trial = drawn(np.random.default_rng(7), "arrhenius_c, power", "lognormal", 3, 0.2)
    logs, design = np.log(trial.times), np.column_stack([np.ones(18), trial.x])
    pure = 3 * logs.reshape(6, 3).var(axis=1).sum()
    lack = np.linalg.lstsq(design, logs, rcond=None)[1][0] - pure
    expected = stats.f.sf(lack / 3 / (pure / 12), 3, 12)
    assert record("ALT_FIT", *trial.test)["relation_p_corrected"] == approx(expected, rel=1e-4)


def test_p_value_without_a_degree_of_freedom_is_blank():
    two = record("ALT_FIT", TIMES[3:], STRESSES[3:], "arrhenius_c", "weibull")
    assert (two["shape_p_value"] > 0.5, two["relation_p_value"]) == (True, "")
    known = record("ALT_FIT", *EXAMPLE_TEST[:3], "weibull(shape=2)", *EXAMPLE_MARKS)
    assert (known["shape"], known["shape_p_value"]) == (2, "")
    lone = record("ALT_FIT", [900, 200, 300, 410], [85, 125, 125, 125], "arrhenius_c", "weibull")
    assert lone["shape_p_value"] == ""


@pytest.mark.parametrize(("per_hour", "per_volt"), [(1e-60, 1e9), (3.6e12, 1e-12)])
def test_units_of_time_and_stress_change_nothing(per_hour, per_volt):
    trial = drawn(np.random.default_rng(2), "power, linear", "weibull", kind="inspected")
    scaled = trial._replace(
        times=trial.times * per_hour,
        last_good=trial.last_good * per_hour,
        stresses=(trial.stresses + np.array([0, 1e4])) * per_volt,
    )
    plain, fit = fit_of(trial), fit_of(scaled)
    assert (fit["slope_1"], fit["slope_2"] * per_volt) == approx(slopes_of(plain), rel=1e-6)
    for key in ("shape", "slope_1_se", "shape_p_value", "relation_p_value"):
        assert fit[key] == approx(plain[key], rel=1e-5)


def test_order_of_rows_counts_and_scale_of_temperature_change_nothing():
    plain, (status, counts) = record("ALT_FIT", *EXAMPLE_TEST, *EXAMPLE_MARKS), EXAMPLE_MARKS
    times, stresses, status = (np.repeat(c, counts)[::-1] for c in (TIMES, STRESSES, status))
    fit = record("ALT_FIT", times, stresses + 273.15, "arrhenius_k", "weibull", status)
    for key in ("intercept", "slope_1", "shape", "loglik", "relation_p_value"):
        assert fit[key] == approx(plain[key], rel=1e-5)
    rounded = [stress + 1e-13 * (at % 2) for at, stress in enumerate(STRESSES)]
    assert explained("ALT_FIT", TIMES, rounded, *EXAMPLE_TEST[2:])["levels of stress"] == 3


@pytest.mark.parametrize("each", [5, 20])
def test_every_unit_may_have_its_own_stress(each):
    rng = np.random.default_rng(3)
    trial = drawn(rng, "arrhenius_c", "weibull", each)
    trial = trial._replace(stresses=trial.stresses + rng.normal(size=(3 * each, 1)))
    assert slopes_of(fit_of(trial)) == approx(related(trial)[0][1:], rel=1e-4)


def test_stresses_are_read_with_headers_blank_rows_spare_columns_and_on_their_side():
    trial = drawn(np.random.default_rng(5), "arrhenius_c, power", "weibull", 3)
    times, stresses, *names = trial.test
    plain = call("ALT_FIT", *trial.test)
    untidy = [["Температура, °C", "U, В", "Spare"], [None] * 3, *([*s, None] for s in stresses)]
    russian = "Аррениуса °С; степенная"
    assert call("ALT_FIT", ["Наработка, ч", None, *times], untidy, russian, "Вейбулла") == plain
    assert call("ALT_FIT", [times], trial.stresses.T.tolist(), *names) == plain
    assert call("ALT_FIT", times, stresses, [["arrhenius_c", "power", None]], "weibull") == plain
    untidy[4][1] = None
    said = refusal("ALT_FIT", ["h", None, *times], untidy, *names)
    assert said.startswith("stresses 2, row 5: the cell is blank")


def test_python_takes_a_frame_of_stresses_with_its_headers():
    trial = drawn(np.random.default_rng(5), "arrhenius_c, power", "weibull")
    frame = pd.DataFrame(trial.stresses, columns=["temperature", "voltage"])
    fit = xlreliab.alt_fit(pd.Series(trial.times), frame, trial.relation, "weibull", trial.failed)
    assert fit == fit_of(trial)
    assert isinstance(xlreliab.alt_model(fit, [55, 8]), str)
    assert xlreliab.alt_model(fit, frame).index.equals(frame.index)
    with pytest.warns(xlreliab.ReliabilityWarning) as caught:
        xlreliab.alt_fit(trial.times, frame.iloc[:, ::-1], trial.relation, "weibull", trial.failed)
    assert any('"voltage" is read as a temperature' in str(one.message) for one in caught)


def test_working_gives_each_level_and_its_factor():
    rows = explained("ALT_FIT", *EXAMPLE_TEST, *EXAMPLE_MARKS)
    assert (rows["units at 85"], rows["failures at 85"], rows["failures at 125"]) == (6, 2, 4)
    factor = call("ACCELERATION_FACTOR", "arrhenius_c", 85, 125, rows["slope_1"])
    assert rows["acceleration factor at 125"] == approx(factor)
