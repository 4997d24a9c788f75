"""Laws with a free shift, on inspections and late entry."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import xlreliab
from tests.functions.life.logs import draw_log
from tests.support import record, refusal, warnings_of
from xlreliab import call

pytestmark = pytest.mark.filterwarnings("ignore::xlreliab.ReliabilityWarning")
DEVIANCE = stats.chi2.ppf(0.9, 1)


def highest_with_p(log, time, p):
    """The log-likelihood over a grid of the models that have this P at this time."""
    first = log.times[log.failed].min()
    shares = np.union1d(np.linspace(0, 1, 150)[:-1], 1 - np.geomspace(1e-7, 0.1, 60))
    starts = log.last_good[log.last_good < first]  # where the likelihood has corners
    shift, shape = np.union1d(first * shares, starts)[:, None], np.geomspace(0.05, 6, 240)
    scale = (time - shift) / (-np.log(p)) ** (1 / shape)
    law = stats.weibull_min(shape[:, None], shift[..., None], scale[..., None])
    reached = law.sf(np.where(log.failed, log.last_good, log.times))
    with np.errstate(all="ignore"):
        logs = np.log(reached - log.failed * law.sf(log.times)) - law.logsf(log.entry)
    return np.nanmax(logs.sum(axis=-1))


@pytest.mark.parametrize(("shape", "late"), [(0.6, 0), (0.8, 0.3), (2.2, 0.3)])
def test_bounds_from_inspections_end_where_a_grid_of_models_does(shape, late):
    truth = stats.weibull_min(shape, 400, 700)
    log = draw_log(truth, 40, np.random.default_rng(1), visits="own", late=late)
    fit = xlreliab.life_fit(law="weibull3", **log.cells)
    assert fit["shape"] == approx(shape, rel=0.5)
    how = {"of": "p", "at": 900, "confidence": 0.9, "side": "two-sided"}
    for end in xlreliab.life_bound(law="weibull3", **how, **log.cells):
        assert 2 * (fit["loglik"] - highest_with_p(log, 900, end)) == approx(DEVIANCE, abs=0.02)


def test_shape_from_inspections_has_a_lower_bound_under_one():
    log = draw_log(stats.weibull_min(0.6, 400, 700), 100, np.random.default_rng(1), visits="own")
    how = {"of": "shape", "confidence": 0.9, "side": "two-sided"}
    low, high = xlreliab.life_bound(law="weibull3", **how, **log.cells)
    assert 0.1 < low < 0.6 < high


def test_shift_that_two_intervals_cannot_settle_is_refused():
    marks = [1, 1, 0], [3, 8, 19], None, [500, 750, None]
    assert "no interior maximum" in str(refusal("LIFE_FIT", [750, 1000, 1000], "weibull3", *marks))


TIMES, ENTRY = [10, 20, 35, 50, 80], [0, 0, 5, 12, 30]


def late_bound(law, of, at=None, times=TIMES, entry=ENTRY):
    return call("LIFE_BOUND", times, law, of, 0.8, at, "two-sided", *[None] * 4, entry)[0]


def test_shifted_exponential_counts_only_the_time_under_observation():
    fit = record("LIFE_FIT", TIMES, "exponential2", *[None] * 4, ENTRY)
    total = 10 + 25 + 38 + 50
    assert (fit["shift"], fit["scale"]) == approx((10, total / 5))
    assert late_bound("exponential2", "scale") == approx(2 * total / stats.chi2.isf([0.1, 0.9], 8))
    # Three units are watched from 5 to 10, and two before.
    low, high = -10 * np.log([0.1, 0.9])
    assert late_bound("exponential2(scale=10)", "shift") == approx(
        [5 - (low - 15) / 2, 10 - high / 3]
    )


@pytest.mark.parametrize(("of", "at", "scales"), [("mean", None, 1), ("time", 0.9, -np.log(0.9))])
def test_its_bounds_are_quantiles_of_simulated_pivots(of, at, scales):
    random = np.random.default_rng(1)
    scale = 123 / random.gamma(4, size=400_000)
    shift = np.interp(scale * random.exponential(size=len(scale)), [0, 15, 25], [10, 5, 0])
    expected = np.quantile(shift + scales * scale, [0.1, 0.9])
    assert late_bound("exponential2", of, at) == approx(expected, rel=5e-3)
    said = warnings_of("LIFE_BOUND", TIMES, "exponential2", of, 0.9, at, *[None] * 5, ENTRY)
    assert any("approximate" in text for text in said)


@pytest.mark.parametrize("units", [5, 3000])
@pytest.mark.parametrize(("of", "at"), [("time", 0.9), ("shift", None), ("p", 1e6 + 300)])
def test_entry_long_before_the_shift_changes_nothing(units, of, at):
    times = 1e6 + np.random.default_rng(1).exponential(700, units)
    from_new = late_bound("exponential2", of, at, times, None)
    assert late_bound("exponential2", of, at, times, np.ones(units)) == approx(from_new, rel=1e-10)
