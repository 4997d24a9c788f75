"""A reviewer redoes each sum from the rows of the working, with quantiles from scipy.stats."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from tests.functions.life.oracles import NIST, TABLE_2, Data, loglik, maximise, parameters
from tests.support import explained
from xlreliab import call

COMPLETE = Data.of(TABLE_2)
EXPOSURE = "S = Σ(t − c)^b over all units"
S = "deviation s of x, by N − 1"


def bound(data, law, of, at=None, side=None, method=None):
    times, *rest = data.cells
    return explained("LIFE_BOUND", times, law, of, 0.9, at, side, *rest, method)


def chi_square(rows, end=""):
    quantile = stats.chi2.ppf(rows[f"level of χ²{end}"], rows[f"degrees of freedom{end}"])
    assert rows[f"quantile χ²{end}"] == approx(quantile)
    return quantile


@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize("data", [COMPLETE, NIST])
def test_a_known_shape(data, side):
    rows = bound(data, "weibull3(shape=2; shift=10)", "time", 0.9, side)
    assert rows[EXPOSURE] == approx((data.times - 10) ** 2 @ data.counts)
    scale = (2 * rows[EXPOSURE] / chi_square(rows)) ** (1 / rows["shape b"])
    assert rows["result"] == approx(rows["shift c"] + scale * (-math.log(0.9)) ** 0.5)
    rows = bound(data, "exponential", "rate", None, "two-sided")
    rate = chi_square(rows, f" ({side} bound)") / (2 * rows[EXPOSURE])
    assert rows[f"{side} bound"] == approx(rate)


def test_no_failures():
    rows = bound(Data.of([1000], [0], [10]), "weibull(shape=2)", "p", 500)
    assert rows["result"] == approx(math.exp(-(500**2) * chi_square(rows) / 2 / rows[EXPOSURE]))


def test_a_normal_mean_uses_s_and_cites_its_table():
    rows = bound(COMPLETE, "normal", "mean")
    t = rows["Student's quantile t"]
    assert (t, rows[S]) == approx((stats.t.ppf(0.9, 9), np.std(TABLE_2, ddof=1)))
    assert rows["result"] == approx(rows["mean of x"] - t * rows[S] / math.sqrt(rows["units N"]))
    assert rows["source"].endswith("Samara, 2008), Table 9")
    assert bound(COMPLETE, "normal", "mean", None, "two-sided")["source"].endswith("Table 8")


def test_a_complete_lognormal_sample():
    rows = bound(COMPLETE, "lognormal", "sigma")
    assert rows["result"] == approx(rows[S] * math.sqrt(9 / chi_square(rows)))
    for of, at in [("time", 0.9), ("p", 3000)]:
        rows = bound(COMPLETE, "lognormal", of, at)
        t, delta = rows["noncentral quantile t′"], rows["noncentrality δ"]
        assert t == approx(stats.nct.ppf(0.9, rows["degrees of freedom"], delta))
        redone = math.exp(rows["mean of x"] - t * rows[S] / 10**0.5), special.ndtr(delta / 10**0.5)
        assert redone == approx((rows["result"], at) if of == "time" else (at, rows["result"]))
    rows = bound(COMPLETE, "lognormal", "mean")
    logs = rows["mean of x"] + rows[S] ** 2 / 2 + rows[S] * rows["Land's factor H"] / 3
    assert rows["result"] == approx(math.exp(logs))


def test_one_known_parameter():
    rows = bound(COMPLETE, "normal(sigma=9000)", "mean")
    assert rows["result"] == approx(rows["mean of x"] - rows["normal quantile u"] * 9000 / 10**0.5)
    rows = bound(COMPLETE, "normal(mu=20000)", "time", 0.9)
    sigma = math.sqrt(rows["Σ(x − mu)²"] / chi_square(rows))
    assert rows["result"] == approx(stats.norm.isf(0.9, 20000, sigma))
    rows = bound(COMPLETE, "gamma(shape=2)", "mean")
    assert rows["result"] == approx(2 / (chi_square(rows) / 2 / rows["total time Σt"]))


def test_the_conditional_method():
    w = "quantile w, given this sample"
    for of, at in [("time", 0.9), ("scale", None)]:
        rows = bound(COMPLETE, "weibull", of, at)
        x = rows["fitted location m of x"] + rows[w] * rows["fitted spread d of x"]
        assert rows["result"] == approx(math.exp(x))
    rows = bound(COMPLETE, "weibull", "p", 1000)
    assert rows["result"] == approx(math.exp(-math.exp(rows[w])))
    rows = bound(COMPLETE, "weibull", "shape")
    assert rows["result"] == approx(rows["point estimate"] * rows[w])


@pytest.mark.parametrize("side", ["lower", "upper"])
def test_a_free_shift(side):
    total = "total time T after t₁"
    rows = bound(NIST, "exponential2", "scale", None, side)
    assert rows["result"] == approx(2 * rows[total] / chi_square(rows))
    rows = bound(COMPLETE, "exponential2", "mean", None, side)
    assert rows["result"] == approx(rows["first failure t₁"] + rows["quantile k"] * rows[total])


def test_the_approximate_methods():
    rows = bound(NIST, "weibull", "shape", method="lr")
    floor = rows["maximum log-likelihood"] - chi_square(rows) / 2
    _, top = maximise(
        lambda v: loglik("weibull", {**v, "shape": rows["result"]}, NIST), {"scale": 600}
    )
    assert (rows["log-likelihood at the bound"], top) == approx((floor, floor))
    rows = bound(NIST, "weibull", "p", 100, method="fisher")
    g = rows["estimate g"] - rows["normal quantile u"] * rows["standard error SE"]
    assert rows["result"] == approx(math.exp(-math.exp(-g)))


def test_fits_and_summaries():
    times, *rest = NIST.cells
    rows = explained("LIFE_FIT", times, "weibull", *rest)
    assert rows["scale"] == approx((rows[EXPOSURE] / rows["failures r"]) ** (1 / rows["shape b"]))
    rows = explained("LIFE_FIT", times, "weibull", *rest, "least_squares")
    assert (rows["scale"], rows["shape"]) == approx(
        (math.exp(rows["location m"]), 1 / rows["spread d"])
    )
    rows, fit = explained("LIFE_PAPER", times, "lognormal", *rest), NIST.fit("lognormal")
    assert [rows["location m"], rows["spread d"]] == approx(list(parameters(fit).values()))
    rows = explained("LIFE_SUMMARY", TABLE_2)
    assert rows["skewness"] == approx(rows["central moment m₃"] / rows["central moment m₂"] ** 1.5)
    rows = explained("LIFE_HAZARD", call("LIFE_FIT", TABLE_2, "gamma"), 5000)
    assert rows["result"] == approx(rows["density f(t)"] / rows["reliability P(t)"])


def test_statistics_of_fit():
    for data in (COMPLETE, NIST):
        times, *rest = data.cells
        rows = explained("LIFE_TEST", times, "weibull", "kolmogorov", *rest)
        assert rows["statistic"] == approx(abs(rows["Q by the law"] - rows["Q observed"]))
        p = call("LIFE_P", rows["model"], rows["time of the largest gap"])
        assert rows["Q by the law"] == approx(1 - p)
    rows = explained("LIFE_TEST", TABLE_2, "rayleigh", "bartlett")
    spread = 10 * math.log(rows["Σy over the failures"] / 10) - rows["Σln y over the failures"]
    assert rows["statistic"] == approx(2 * spread / (1 + 11 / 60))
    rows = explained("LIFE_TEST", TABLE_2, "weibull", "mann")
    assert rows["statistic"] == approx(
        rows["sum of the gaps past r/2"] / rows["sum of all the gaps"]
    )


@pytest.mark.parametrize("limits", [(9.5, 10.4), (9.6, 10.9)])
def test_an_output_within_limits(limits):
    rows = explained("PARAMETER_P", [9.8, 10.1, 10, 9.9, 10.3, 10.2, 9.7, 10, 10.1, 9.9], *limits)
    below, above = rows["bound on the share below"], rows["bound on the share above"]
    assert rows["lower"] == approx(1 - below - above)
    assert stats.nct.cdf(-rows["z₁"] * 10**0.5, 9, stats.norm.isf(below) * 10**0.5) == approx(0.9)
    margin = rows["normal quantile u"] * rows["deviation σₚ of p"]
    assert rows["lower_approximate"] == approx(rows["p"] - margin)
