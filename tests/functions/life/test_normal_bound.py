"""NORMAL_BOUND against scipy.stats, LIFE_BOUND and RD 50-476-84."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.functions.life.oracles import TABLE_2, Data
from tests.support import explained, refusal, warnings_of
from xlreliab import call

LEVELS = np.array([0.05, 0.95])


def test_example_5_of_rd_50_476_84():
    args = 6, 321, math.sqrt(2767.7), "p", 0.9, 200
    assert call("NORMAL_BOUND", *args) == approx(0.877, abs=5e-4)  # printed: 0.888
    assert warnings_of("NORMAL_BOUND", *args) == []


@pytest.mark.parametrize("n", [2, 3, 7, 40, 5000])
@pytest.mark.parametrize("scale", [1e-60, 1, 1e60])
def test_bounds_are_student_chi_square_and_noncentral_t(n, scale):
    def interval(of, at=None):
        return np.array(call("NORMAL_BOUND", n, 50 * scale, 4 * scale, of, 0.9, at, "two-sided")[0])

    root = math.sqrt(n)
    assert interval("mean") / scale == approx(stats.t.ppf(LEVELS, n - 1, 50, 4 / root))
    assert interval("sigma") / scale == approx(4 * np.sqrt((n - 1) / stats.chi2.isf(LEVELS, n - 1)))
    factors = stats.nct.isf(LEVELS, n - 1, stats.norm.ppf(0.99) * root) / root
    assert interval("time", 0.99) / scale == approx(50 - 4 * factors)
    centres = stats.norm.ppf(interval("p", 44 * scale)) * root
    assert stats.nct.sf(1.5 * root, n - 1, centres) == approx(LEVELS)


@pytest.mark.parametrize(("of", "at"), [("p", 9000), ("time", 0.7), ("mu", None), ("sigma", None)])
def test_it_equals_the_bound_from_the_times_themselves(of, at):
    summary = 10, np.mean(TABLE_2), np.std(TABLE_2, ddof=1)
    found = call("NORMAL_BOUND", *summary, of, 0.8, at, "two-sided")[0]
    assert found == approx(Data.of(TABLE_2).bound("normal", of, at), rel=1e-9)


def test_the_working_redoes_the_sum():
    rows = explained("NORMAL_BOUND", 6, 321, 52.6, "time", 0.9, 0.9)
    t = stats.nct.ppf(0.9, rows["degrees of freedom"], rows["noncentrality δ"])
    spread = rows["deviation s of x, by N − 1"] / math.sqrt(rows["units N"])
    assert rows["result"] == approx(rows["mean of x"] - t * spread)


@pytest.mark.parametrize(
    ("args", "words"),
    [
        ((6, 321, 2767.7, "mean", 0.9), "if it is the variance"),
        ((6, 52.6, 321, "mean", 0.9), "order of mean and sd"),
        ((6, 321, 52.6, "time", 0.9, 0.1), "for B10"),
        ((6, 321, 52.6, "p", 0.9, 0.9), "looks like a p"),
        ((6, 321, 52.6, "p", 0.9, 50), "far extrapolation"),
        ((2, 321, 100, "time", 0.9, 0.9), "the bound is negative"),
    ],
)
def test_doubtful_input_warns(args, words):
    assert words in " ".join(warnings_of("NORMAL_BOUND", *args))


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ((1, 321, 52.6, "mean", 0.9), "n: "),
        ((52.6, 321, 6, "mean", 0.9), "n: "),
        ((6, 321, 0, "mean", 0.9), "sd: "),
        ((6, 321, 52.6, "shape", 0.9), "of: normal has no shape"),
        ((6, 321, 52.6, "p", 0.9), "at: a bound on p needs a time"),
        ((6, 321, 52.6, "time", 0.9, 200), "at: a bound on time needs a p"),
    ],
)
def test_bad_input_names_its_argument(args, cause):
    assert refusal("NORMAL_BOUND", *args).startswith(cause)
