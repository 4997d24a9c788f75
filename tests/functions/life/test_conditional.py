"""The corrected bounds: against direct integration, exact bounds, SurPyval and each other."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from tests.core.test_likelihood import independent, observe
from tests.functions.life.oracles import NIST, TABLE_2, TRUE, Data, draw, maximise, scipy_law
from tests.support import explained, refusal, warnings_of
from xlreliab import CellError, call
from xlreliab.cells.models import parse_law
from xlreliab.core.life.bounds.band import p_band
from xlreliab.core.life.bounds.methods import R_STAR, Method, life_bounds
from xlreliab.core.life.bounds.target import Target
from xlreliab.core.life.fitting.fit import fit_law
from xlreliab.core.life.sample import grouped_sample, life_sample

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

STOPPED = Data.of([*TABLE_2[:6], TABLE_2[5]], [1] * 6 + [0], [1] * 6 + [4])
MIXED = observe("weibull", 30, 2)


def arguments(rows, law, of, at=None, side="two-sided", method=None):
    """Rows of start, end, count and entry, as LIFE_BOUND takes them."""
    start, end, counts, entry = rows
    failed = np.isfinite(end)
    last_good = [a if a < b < math.inf else None for a, b in zip(start, end, strict=True)]
    columns = np.where(failed, end, start), failed * 1.0, counts, entry
    times, status, counts, entry = (column.tolist() for column in columns)
    confidence = 0.8 if side == "two-sided" else 0.9
    return times, law, of, confidence, at, side, status, counts, method, last_good, entry


def interval(*args, **options):
    return call("LIFE_BOUND", *arguments(*args, **options))[0]


def working(data, law, of, at=None, side="lower", method=None):
    times, *rest = data.cells
    return explained("LIFE_BOUND", times, law, of, 0.9, at, side, *rest, method)


@pytest.mark.parametrize(
    ("law", "of", "at", "side", "expected"),
    [
        ("weibull", "time", 0.9, "lower", 87.4717),
        ("weibull", "p", 100, "lower", 0.884294),
        ("weibull", "mean", None, "lower", 431.625),
        ("weibull", "shape", None, "lower", 1.08845),
        ("lognormal", "time", 0.9, "lower", 91.5740),
        ("lognormal", "p", 100, "lower", 0.887062),
        ("lognormal", "mean", None, "lower", 533.728),
        ("lognormal", "sigma", None, "lower", 0.709301),
    ],
)
def test_the_nist_sample_has_the_bounds_of_a_separate_program(law, of, at, side, expected):
    for method in (None, "conditional", "условный"):
        assert NIST.bound(law, of, at, side, method, 0.9) == approx(expected, rel=2e-5)


def test_the_published_basis_values_of_a_complete_sample():
    # STAT17's B- and A-basis, from the validation vignette of R's cmstatr, with its tolerances.
    data = Data.of([
        137.4438, 139.5395, 150.89, 141.4474, 141.8203, 151.8821, 143.9245, 132.9732, 136.6419,
        138.1723, 148.7668, 143.283, 143.5429, 141.7023, 137.4732, 152.338, 144.1589, 128.5218,
    ])  # fmt: skip
    for law, values, tolerance in [
        ("weibull", [125.441, 109.150], 5e-3),
        ("lognormal", [129.664, 121.710], 5e-4),
    ]:
        found = [data.bound(law, "time", p, "lower", "conditional", 0.95) for p in (0.9, 0.99)]
        assert found == approx(values, rel=tolerance)


def mass_under(bound, d, standard, data):
    """The share of L(m, d)/d on which B10 is under a bound. `data` hold x, and `d` is rough."""
    spread, away = d * np.geomspace(0.1, 100, 70)[:, None], np.linspace(0, 6.5, 131)

    def mass(way):
        life = bound + way * d * np.sinh(away)[:, None, None]
        z = standard.ppf(0.1) + (data.times - life) / spread
        logs = np.where(data.failed, standard.logpdf(z) - np.log(spread), standard.logsf(z))
        return integrate.simpson(np.exp(logs @ data.counts).sum(axis=1) * np.cosh(away), x=away)

    return mass(-1) / (mass(-1) + mass(1))


@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize(("law", "standard"), [("weibull", stats.gumbel_l), ("normal", stats.norm)])
def test_the_workings_level_is_the_mass_under_the_bound(law, standard, side):
    data = draw(scipy_law(law), 14, "random", np.random.default_rng(3))
    rows, scale = working(data, law, "time", 0.9, side), np.log if law == "weibull" else np.array
    m, d, bound = (
        rows["fitted location m of x"],
        rows["fitted spread d of x"],
        scale(rows["result"]),
    )
    assert bound == approx(m + rows["quantile w, given this sample"] * d)
    mass = mass_under(bound, d, standard, data._replace(times=scale(data.times)))
    assert rows["level H"] == approx(mass, abs=2e-4)
    u = rows["normal quantile u"] * (-1 if side == "lower" else 1)
    assert rows["level H"] == approx(stats.norm.cdf(u - rows["shift δ of the level"]))


@pytest.mark.parametrize("law", ["weibull", "lognormal", "exponential"])
def test_r_star_is_close_to_the_exact_bounds_of_a_test_stopped_at_a_failure(law):
    sample, law = life_sample(*STOPPED), parse_law(law)
    method = Method(R_STAR, fit_law(sample, law))
    for target in (Target("time", 0.9), Target("p", 5000), *map(Target, law.free)):
        exact, plain = (
            np.array(life_bounds(sample, law, target, 0.8, "two-sided", name).values)
            for name in ("auto", "lr")
        )
        found = [method.bounds(target)(side, 0.1).value for side in (-1, 1)]
        assert np.abs(found - exact).max() < 0.07 * np.abs(plain - exact).max()


@pytest.mark.parametrize("side", ["lower", "upper"])
def test_severinis_r_star_is_redone_from_its_definition(side):
    rows = explained("LIFE_BOUND", *arguments(MIXED, "weibull", "shape", side=side))
    held = {"shape": rows["result"]}
    best, top = maximise(lambda v: independent("weibull", v, MIXED), TRUE["weibull"])
    other, low = maximise(lambda v: independent("weibull", v | held, MIXED), {"scale": 1000})
    peak, there = np.log([best["shape"], best["scale"]]), np.log([rows["result"], other["scale"]])

    def units(point):
        values = dict(zip(("shape", "scale"), np.exp(point), strict=True))
        return independent("weibull", values, (*MIXED[:2], np.eye(30), MIXED[3]))

    def slopes(f, point):
        return np.array([(f(point + step) - f(point - step)) / 2e-4 for step in 1e-4 * np.eye(2)])

    def information(point):
        return -slopes(lambda p: slopes(units, p) @ MIXED[2], point)

    scores = slopes(units, peak) * MIXED[2]
    way = np.array([scores @ (units(there) - units(peak)), scores @ slopes(units, there)[1]])
    q = np.linalg.det(way) / np.linalg.det(scores @ slopes(units, peak).T)
    q *= math.sqrt(np.linalg.det(information(peak)) / information(there)[1, 1])
    r = math.copysign(math.sqrt(2 * (top - low)), q)
    assert abs(r + math.log(q / r) / r) == approx(stats.norm.ppf(0.9), abs=1e-4)
    assert (rows["signed root r"], rows["log-likelihood at the bound"]) == approx(
        (r, low), abs=1e-4
    )


def test_fishers_bounds_on_mixed_rows_are_surpyvals():
    surpyval = pytest.importorskip("surpyval")
    start, end, counts, entry = MIXED
    flags = np.where(start == end, 0, np.where(np.isinf(end), 1, 2))
    x = np.column_stack([np.maximum(start, entry).clip(1e-9), np.where(flags == 1, start, end)])
    model = surpyval.Weibull.fit(x=x, c=flags, n=counts.astype(int), tl=entry)
    for ours, theirs in [("scale", "alpha"), ("shape", "beta")]:
        expected = model.param_cb(theirs, alpha_ci=0.2).ravel()
        assert interval(MIXED, "weibull", ours, method="fisher") == approx(expected, rel=1e-4)


@pytest.mark.parametrize("law", ["weibull", "gamma", "truncated_normal", "weibull(scale=1000)"])
def test_on_mixed_rows_time_and_p_are_one_curve_whatever_the_unit_and_order(law):
    life = interval(MIXED, law, "time", 0.8)[0]
    assert interval(MIXED, law, "p", life)[0] == approx(0.8, rel=1e-5)
    start, end, counts, entry = (np.repeat(part, MIXED[2].astype(int))[::-1] for part in MIXED)
    apart = 1e9 * start, 1e9 * end, np.ones(len(counts)), 1e9 * entry
    assert interval(apart, law.replace("1000", "1e12"), "time", 0.8)[0] == approx(1e9 * life, 1e-5)


def test_narrow_intervals_and_early_entry_tend_to_plain_data():
    times, failed, counts = NIST
    ends = np.where(failed, times, np.inf)
    narrow = np.where(failed, times - 1e-3, times), ends, counts, 0 * times
    for rows in (narrow, (times, ends, counts, 0 * times + 1e-6)):
        assert interval(rows, "gamma", "mean") == approx(NIST.bound("gamma", "mean"), rel=1e-4)
        assert interval(rows, "weibull", "time", 0.9) == approx(
            NIST.bound("weibull", "time", 0.9), rel=0.02
        )


@pytest.mark.parametrize("failures", [0, 3])
def test_with_a_known_shape_late_entry_only_shortens_the_exposure(failures):
    times, entry = np.array([300.0, 500, 900, 1000]), np.array([0.0, 450, 200, 700])
    rows = times, np.where(np.arange(4) < failures, times, np.inf), np.ones(4), entry
    args = arguments(rows, "weibull(shape=2)", "scale", side="lower")
    steps, exposure = explained("LIFE_BOUND", *args), np.sum(times**2 - entry**2)
    assert steps["result"] == approx((2 * exposure / stats.chi2.ppf(0.9, 2 * failures + 2)) ** 0.5)
    taken_off = steps["S₀ = Σ(entry − c)^b, which is taken off S"]
    assert steps["S = Σ(t − c)^b over all units"] - taken_off == approx(exposure)
    assert "warning" not in steps


def test_late_entry_that_leaves_the_shape_open_still_bounds_the_scale_from_above():
    entry = np.array([200.0, 300, 350, 420, 500, 560, 640, 700])
    times = entry + np.array([140, 800, 190, 700, 250, 600, 360, 650])
    rows = times, np.where([0, 0, 0, 1, 0, 1, 0, 1], np.inf, times), np.ones(8), entry
    assert interval(rows, "weibull", "shape", method="lr")[0] == 0
    scale = {"scale": interval(rows, "weibull", "scale", method="lr")[1]}
    _, low = maximise(lambda v: independent("weibull", v | scale, rows), {"shape": 1})
    _, top = maximise(lambda v: independent("weibull", v, rows), TRUE["weibull"])
    assert 2 * (top - low) == approx(stats.chi2.ppf(0.8, 1), rel=1e-4)


def test_units_that_were_never_watched_give_no_bound():
    rows = np.array([5.0, 7]), np.full(2, np.inf), np.ones(2), np.array([5.0, 7])
    assert "no unit has run" in refusal("LIFE_BOUND", *arguments(rows, "exponential", "mean"))


def test_bad_inspections_and_entries_name_their_row():
    args = [10, 20, 30], "weibull", "mean", 0.9, None, None, None, None, None
    assert refusal("LIFE_BOUND", *args, [5, 25, 20]).startswith("last_good, row 2")
    assert refusal("LIFE_BOUND", *args, None, [0, 0, 31]).startswith("entry, row 3")


@pytest.mark.parametrize("law", ["weibull", "lognormal", "gamma"])
@pytest.mark.parametrize("plan", ["stopped", "inspected"])
def test_intervals_widen_with_the_confidence(law, plan):
    random = np.random.default_rng(9)
    for _ in range(3):
        times, failed, counts = draw(scipy_law(law), 8, "random", random, 0.6)
        start = np.where(failed & (plan == "inspected"), times // 100 * 100, times)
        ends = np.where(failed, np.where(start < times, start + 100, times), np.inf)
        sample, target = grouped_sample(start, ends, counts), Target("time", 0.9)
        lower, upper = np.transpose(
            [
                life_bounds(sample, parse_law(law), target, level, "two-sided").values
                for level in (0.01, 0.3, 0.9, 0.999)
            ]
        )
        assert (np.diff([*lower[::-1], *upper]) > 0).all()


def test_a_side_that_the_data_leave_open_has_no_bound():
    data = draw(stats.truncnorm(0, np.inf, 0, 500), 100, "time", np.random.default_rng(5), 0.6)
    low, high = data.bound("truncated_normal", "sigma")
    assert isinstance(high, CellError)
    assert low == approx(data.bound("truncated_normal", "sigma", method="lr")[0], rel=0.02)


def test_survivors_taken_off_at_several_failures_need_no_shift():
    data = Data.of([*TABLE_2[:4], TABLE_2[0], TABLE_2[3]], [1] * 4 + [0] * 2, [1] * 4 + [2, 3])
    rows = working(data, "lognormal", "time", 0.9)
    assert rows["method"].startswith("exact: Lawless")
    assert "warning" not in rows
    logs = data._replace(times=np.log(data.times))
    mass = mass_under(math.log(rows["result"]), rows["fitted spread d of x"], stats.norm, logs)
    assert mass == approx(0.1, abs=2e-4)


def test_many_survivor_times_under_a_normal_law_take_r_star():
    data = draw(scipy_law("lognormal"), 260, "random", np.random.default_rng(4), 0.1)
    assert "r*" in working(data, "lognormal", "time", 0.9)["method"]
    rounded = data._replace(times=np.where(data.failed, data.times, np.round(data.times / 4) * 4))
    assert "Lawless" in working(rounded, "lognormal", "time", 0.9)["method"]
    assert data.bound("lognormal", "time", 0.9) == approx(
        rounded.bound("lognormal", "time", 0.9), rel=5e-3
    )


@pytest.mark.parametrize(
    ("data", "law", "cause"),
    [
        (Data.of([100, 500], [1, 0], [1, 9]), "weibull", "so few failures"),
        (
            draw(scipy_law("weibull3"), 40, "complete", np.random.default_rng(11)),
            "weibull3",
            "shift",
        ),
    ],
)
def test_where_there_is_no_correction_auto_is_lr_and_warns(data, law, cause):
    times, *rest = data.cells
    assert data.bound(law, "time", 0.9) == data.bound(law, "time", 0.9, method="lr")
    assert "less often than stated" in working(data, law, "time", 0.9)["warning"]
    assert cause in refusal("LIFE_BOUND", times, law, "mean", 0.9, None, None, *rest, "conditional")


@pytest.mark.parametrize(("law", "warns"), [("truncated_normal", True), ("normal", False)])
def test_a_truncated_normal_bound_warns_only_near_the_exponential_limit(law, warns):
    data = draw(scipy_law(law), 20, "time", np.random.default_rng(2))
    steps = working(data, "truncated_normal", "time", 0.9)
    assert ("from its limit, exponential" in steps.get("warning", "")) == warns


def test_a_gamma_shapes_bounds_cut_the_right_tails_of_its_exact_statistic():
    def statistic(times):
        return np.log(times.mean(axis=-1)) - np.log(times).mean(axis=-1)

    data, random = Data.of(TABLE_2), np.random.default_rng(6)
    low, high = (
        np.mean(statistic(random.gamma(shape, size=(100_000, 10))) < statistic(data.times))
        for shape in data.bound("gamma", "shape")
    )
    assert (low, high) == approx((0.1, 0.9), abs=0.004)


def test_only_the_very_end_of_a_timed_test_warns_of_the_count():
    times, *rest = NIST.cells
    for at, count in [(100, 0), (450, 0), (500, 1), (560, 0)]:
        found = warnings_of("LIFE_BOUND", times, "weibull", "p", 0.9, at, None, *rest)
        assert ["LOWER_P" in text for text in found] == [True] * count
    assert "warning" not in working(STOPPED, "gamma", "p", STOPPED.times[-1])


@pytest.mark.parametrize(
    ("law", "count", "tolerance"),
    [
        ("weibull", 9, 1e-7),
        ("lognormal", 150, 1e-6),
        ("gamma", 9, 1e-6),
        ("rayleigh", 9, 1e-12),
        ("weibull3(shift=450)", 9, 1e-7),
        ("weibull3", 9, 2e-3),
    ],
)
def test_a_band_is_the_bound_at_each_time(law, count, tolerance):
    data = draw(scipy_law("weibull3"), 60, "time", np.random.default_rng(11), 0.8)
    times = np.linspace(1500, 300, count)
    band = np.array(p_band(life_sample(*data), parse_law(law), times, 0.8))
    for place in (0, count // 2, -2, -1):
        assert band[:, place] == approx(data.bound(law, "p", times[place]), abs=tolerance)
