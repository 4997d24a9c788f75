"""REPAIR_FIT, REPAIR_FORECAST and REPAIR_MEAN against SurPyval, direct sums and simulation."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, signal, special, stats

from tests.functions.repair.simulation import Fleet, fit_coverage, mean_coverage, staggered
from tests.support import explained, record, refusal, warnings_of
from xlreliab import call
from xlreliab.core.field.histories import histories
from xlreliab.core.field.mean_failures import mean_failures
from xlreliab.functions.repair.growth import EXAMPLE

FLEETS = {
    "time": Fleet((1,), 20),
    "failure": Fleet((1,), 20, at_failure=True),
    "level": Fleet((1,) * 5, 30, 1.7),
    "staggered": Fleet(staggered(8), 40, 1.7),
}


def sample(name):
    return FLEETS[name].cells(np.random.default_rng(3))


@pytest.mark.parametrize("name", FLEETS)
def test_fit_agrees_with_surpyval(name):
    recurrent = pytest.importorskip("surpyval.recurrent")
    times, status, unit = map(np.array, sample(name))
    theirs = recurrent.CrowAMSAA.fit(times, unit + 1, (1 - status).astype(int))
    fit = record("REPAIR_FIT", *sample(name))
    assert [fit["scale"], fit["shape"]] == approx(list(theirs.params), rel=1e-6)
    age = fit["greatest_age"]
    later = record("REPAIR_FORECAST", list(fit.items()), 2 * age)
    assert later["failures"] == approx(theirs.cif(2 * age) - theirs.cif(age), rel=1e-6)
    assert [fit["mtbf"], later["mtbf"]] == approx(1 / theirs.iif(np.array([age, 2 * age])), 1e-6)
    if name != "staggered":
        lower = theirs.mtbf_cb(age, alpha_ci=0.1, bound="lower", method="crow")
        assert fit["mtbf_lower"] == approx(float(np.ravel(lower)[0]), rel=1e-6)
    assert fit["trend_p_value"] == approx(theirs.trend_test("mil_hdbk_189c").p_value)


def test_mean_and_its_variance_agree_with_surpyval():
    recurrent = pytest.importorskip("surpyval.recurrent")
    times, status, unit = map(np.array, sample("staggered"))
    times = np.ceil(times / 20)
    theirs = recurrent.NonParametricCounting.fit(times, unit + 1, (1 - status).astype(int))
    ours = mean_failures(histories(times, status == 1, unit))
    assert ours.mean == approx(theirs.mcf(ours.ages))
    assert ours.variance == approx(theirs.var[np.searchsorted(theirs.x, ours.ages)])


def test_a_reviewer_can_redo_the_fit():
    rows = explained("REPAIR_FIT", *sample("level"))
    n, k, age = rows["failures n"], rows["units k"], rows["greatest age T"]
    depth, counts = rows["W = Σ ln(T/t) over the failures"], np.arange(1, 400)
    assert (rows["shape"], rows["mtbf"]) == approx((n / depth, k * age * depth / n**2))
    logs = counts * math.log(k * rows["x"]) - special.gammaln(counts + 1) - special.gammaln(counts)
    assert special.softmax(logs)[:n].sum() == approx(0.1)
    assert rows["mtbf_lower"] == approx(depth * age / rows["x"])
    limits = stats.chi2.ppf([0.05, 0.95], 2 * n) / rows["S = 2·Σ ln(end/t)"]
    assert [rows["shape_lower"], rows["shape_upper"]] == approx(limits)


@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.99])
@pytest.mark.parametrize("ages", [[300, 900], [50, 180, 220, 400, 700, 950]])
def test_staggered_bound_is_near_the_exact_one_by_convolution(ages, confidence):
    ends = [1000, 600, 600, 250]
    depth = np.log(1000 / np.array(ages)).sum()
    step = depth / 4000
    at_risk = (np.log(1000 / np.array(ends)) < (np.arange(4000)[:, None] + 0.5) * step).sum(1)
    power, densities = at_risk * 1.0, [at_risk[-1]]
    for count in range(2, 30):  # on midpoints, each sum moves by half a step
        power = signal.convolve(power, at_risk * step, method="direct")[:4000]
        densities.append(power[-1 - (count - 1) // 2])
    counts = np.arange(1, 30)

    def miss(log_rate):
        logs = np.log(densities) + counts * log_rate - special.gammaln(counts + 1)
        return special.softmax(logs)[: len(ages)].sum() - (1 - confidence)

    status, unit = [1] * len(ages) + [0] * 4, [0] * len(ages) + [0, 1, 2, 3]
    fit = record("REPAIR_FIT", [*ages, *ends], status, unit, confidence)
    assert fit["mtbf_lower"] == approx(1000 / math.exp(optimize.brentq(miss, -9, 9)), rel=0.03)


def test_nearly_equal_ends_give_the_exact_bound():
    times, status, unit = sample("level")
    exact = record("REPAIR_FIT", times, status, unit)
    assert record("REPAIR_FIT", [*times[:-1], 999.999], status, unit) == approx(exact, rel=1e-4)


@pytest.mark.parametrize("name", FLEETS)
def test_bounds_hold_and_tests_keep_their_level(name):
    held = fit_coverage(FLEETS[name]._replace(shape=1, failures=12), 500)
    assert 0.86 <= held["mtbf"] <= 0.97 and 0.85 <= held["shape"] <= 0.95
    assert 0.05 <= held["trend"] <= 0.15 and 0.05 <= held["fit"] <= 0.15
    assert held["unlike"] <= 0.02


def test_limits_of_the_mean_hold_where_units_differ():
    assert 0.85 <= mean_coverage(Fleet(staggered(30), 150, spread=0.7), 300) <= 0.95


def test_mean_of_one_unit_has_poissons_exact_limits():
    _, *rows = call("REPAIR_MEAN", *EXAMPLE)
    lower, upper = stats.chi2.ppf([0.05, 0.95], [16, 18]) / 2
    assert rows[-1] == approx([890, 1, 8, lower, upper])


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.sampled_from([1e-200, 1e-3, 7.0, 1e200]))
def test_order_of_rows_and_unit_of_time_do_not_matter(seed, factor):
    rng = np.random.default_rng(seed)
    times, status, unit = map(np.array, FLEETS["staggered"].cells(rng))
    order = rng.permutation(len(times))
    usual = record("REPAIR_FIT", times, status, unit)
    other = record("REPAIR_FIT", times[order] * factor, status[order], unit[order])
    for key in ("scale", "mtbf", "mtbf_lower", "greatest_age"):
        other[key] /= factor
    assert other == approx(usual, rel=1e-7)
    assert usual["mtbf_lower"] < usual["mtbf"]


def test_fit_test_has_the_printed_critical_value():
    """Crow's table gives 0.172 at the level 0.1 for 20 failures."""
    from xlreliab.core.field.process_tests import _simulated

    assert np.quantile(_simulated(20), 0.9) == approx(0.172, abs=0.004)


@pytest.mark.parametrize("shape", [0.7, 1, 2])
def test_ages_in_whole_days_do_not_reject_a_true_law(shape):
    times, status, unit = Fleet((1,) * 500, 20_000, shape).rows(np.random.default_rng(5))
    days = np.maximum(np.round(365 * times), 0.5)
    assert record("REPAIR_FIT", days, status * 1.0, unit)["fit_p_value"] > 0.005


def test_doubtful_data_are_warned_of():
    def warned(*args):
        return " ".join(warnings_of("REPAIR_FIT", *args))

    bathtub = [*np.linspace(1, 40, 25), *np.linspace(900, 990, 25), 1000]
    fit = call("REPAIR_FIT", bathtub, [1] * 50 + [0])
    assert "reject the power law" in warned(bathtub, [1] * 50 + [0])
    assert "reject the power law" in warnings_of("REPAIR_FORECAST", fit, 1200)[0]
    assert "times between failures" in warned([12, 28, 55, 35, 130, 1200], list("FFFFFS"))
    assert "look like dates" in warned([45300, 45366, 45412, 45500])
    assert "no end row" in warned([10, 50, 20, 90], None, list("AABB"))
    unlike = Fleet(staggered(30), 400, spread=1).cells(np.random.default_rng(1))
    assert "far more often" in warned(*unlike)
    times, status, unit = Fleet((1,) * 40, 400).cells(np.random.default_rng(1))
    young = [time / 5 if number < 20 else time for time, number in zip(times, unit, strict=True)]
    assert "younger units" in warned(young, status, unit)
    assert warned([655, 12, 890, 40, 1200], list("FFFFS")) == ""


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ((*EXAMPLE, 3), "not the number of units"),
        (([10, 20, 30], list("FSS")), "status, row 3: a second end row"),
        ((["age", 10, 40, 30], ["status", *"FFS"]), "times, row 3: the failure at 40 is after"),
        (([0, 10, 30],), "times, row 1: a failure's age must be more than 0"),
        (([10, 20], list("SS"), list("AB")), "no row is a failure"),
        (([10, 20], None, list("AB")), "needs a failure before the end"),
        (([10, 20, 30], ["F", None, "S"]), "status, row 2: the cell is blank"),
        ((["time between failures", 10, 20],), "add them up"),
        ((["Дата", 45366, 45400],), "LOG_LIVES"),
    ],
)
def test_refusals(args, cause):
    assert cause in refusal("REPAIR_FIT", *args)


def test_russian_headers_and_marks():
    times, status, unit = sample("staggered")
    marks = ["отказ" if failed else "конец" for failed in status]
    russian = ["Наработка, ч", *times], ["Состояние", *marks], ["Изделие", *unit]
    assert call("REPAIR_FIT", *russian) == call("REPAIR_FIT", times, status, unit)


def test_forecast_takes_an_age_and_only_its_own_record():
    fit = call("REPAIR_FIT", *EXAMPLE)
    assert record("REPAIR_FORECAST", fit, 1200) == approx({"failures": 0, "mtbf": 305.1135})
    assert "for 500 more, write 1700" in refusal("REPAIR_FORECAST", fit, 500)
    assert "far extrapolation" in warnings_of("REPAIR_FORECAST", fit, 5000)[0]
    life = call("LIFE_FIT", EXAMPLE[0], "weibull")
    assert "record of REPAIR_FIT" in refusal("REPAIR_FORECAST", life, 5000)
    assert "no law" in refusal("LIFE_P", fit, 100)


def test_the_record_is_no_law_of_life():
    fit = call("REPAIR_FIT", [12, 40, 95, 130])
    assert "REPAIR_FORECAST takes it" in refusal("SPARES_N", fit, 100, 0.9)
