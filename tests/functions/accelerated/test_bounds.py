"""ALT_BOUND against a general optimiser, exact theory and its own working."""

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from tests.functions.accelerated.oracles import drawn, maximum, related, standard
from tests.support import explained
from xlreliab import call
from xlreliab.functions.accelerated.arguments import EXAMPLE_MARKS, EXAMPLE_TEST

USE = [55, 8]
Z = stats.norm.ppf(0.95)


def interval(trial, of, at=None, method=None):
    status, counts, _, *ages = trial.marks
    asked = USE, of, 0.9, at, "two-sided"
    return call("ALT_BOUND", *trial.test, *asked, status, counts, method, *ages)[0]


def deviance(trial, of, at, value):
    """Twice the fall of the log-likelihood with the quantity held at this value."""
    (intercept, *slopes), sigma, top = related(trial)
    x, law = trial.x - trial.x_at(USE), standard(trial.law)

    def loglik(free):
        location, first, second, sigma = *free[:3], np.exp(free[3])
        if of in ("time", "p"):
            time, p = (value, at) if of == "time" else (at, value)
            location = np.log(time) - sigma * law.isf(p)
        elif of == "mean":
            location = np.log(value) - special.gammaln(1 + sigma)
        elif of in ("scale", "mu"):
            location = np.log(value) if of == "scale" else value
        second, sigma = value if of == "slope_2" else second, 1 / value if of == "shape" else sigma
        return trial.loglik(location + x @ [first, second], sigma)

    start = [intercept + trial.x_at(USE)[0] @ slopes, *slopes, np.log(sigma)]
    return 2 * (top - maximum(loglik, start)[1])


@pytest.mark.parametrize(
    ("law", "kind", "of", "at"),
    [
        ("weibull", "time", "time", 0.9),
        ("weibull", "late", "mean", None),
        ("weibull", "time", "scale", None),
        ("weibull", "inspected", "shape", None),
        ("lognormal", "inspected", "p", 30_000),
        ("lognormal", "time", "mu", None),
        ("lognormal", "late", "slope_2", None),
    ],
)
def test_lr_bound_is_where_the_profile_falls_by_chi_square(law, kind, of, at):
    trial = drawn(np.random.default_rng(1), "arrhenius_c, power", law, 6, kind=kind)
    lower, upper = interval(trial, of, at, "lr")
    assert lower < upper
    assert [deviance(trial, of, at, end) for end in (lower, upper)] == approx([Z**2] * 2, abs=1e-3)


def test_auto_is_nearly_the_exact_bound_of_a_complete_lognormal_test():
    trial = drawn(np.random.default_rng(2), "arrhenius_c, power", "lognormal", 4)
    trial = trial.rows(trial.failed)
    design = np.column_stack([np.ones(len(trial.times)), trial.x - trial.x_at(USE)])
    (location, slope, _), [squares], *_ = np.linalg.lstsq(design, np.log(trial.times), rcond=None)
    freedom, lever = len(design) - 3, np.sqrt(np.diag(np.linalg.inv(design.T @ design)))
    errors = lever * (squares / freedom) ** 0.5
    levels = stats.t.cdf((np.array(interval(trial, "slope_1")) - slope) / errors[1], freedom)
    assert levels == approx([0.05, 0.95], abs=0.004)
    lead = (np.log(interval(trial, "time", 0.9)) - location) / errors[0]
    levels = stats.nct.cdf(lead, freedom, stats.norm.ppf(0.1) / lever[0])
    assert levels == approx([0.05, 0.95], abs=0.004)


def test_bounds_on_life_p_and_rate_agree_with_one_another():
    trial = drawn(np.random.default_rng(3), "arrhenius_c, power", "exponential", 6, 1.0)
    (shortest, longest), rates = interval(trial, "mean"), interval(trial, "rate")
    assert rates == approx([1 / longest, 1 / shortest], rel=1e-4)
    assert interval(trial, "p", shortest)[0] == approx(np.exp(-1), rel=1e-4)


def test_fisher_bounds_can_be_redone_from_the_working_and_the_record():
    def rows(of, at):
        asked = 55, of, 0.95, at, "lower"
        return explained("ALT_BOUND", *EXAMPLE_TEST, *asked, *EXAMPLE_MARKS, "fisher")

    life, slope = rows("time", 0.9), rows("slope_1", None)
    assert life["result"] == approx(np.exp(life["estimate g"] - Z * life["standard error SE"]))
    assert life["estimate g"] == approx(np.log(life["point estimate"]))
    fit = dict(call("ALT_FIT", *EXAMPLE_TEST, *EXAMPLE_MARKS))
    assert slope["result"] == approx(fit["slope_1"] - Z * fit["slope_1_se"])


def test_working_of_auto_gives_the_root_at_which_the_profile_stands():
    trial = drawn(np.random.default_rng(4), "arrhenius_c, power", "weibull", 4)
    rows = explained("ALT_BOUND", *trial.test, USE, "time", 0.9, 0.9, None, trial.marks[0])
    root = rows["signed root r"]
    assert root**2 == approx(deviance(trial, "time", 0.9, rows["result"]), abs=1e-3)
    assert root + rows["correction r* − r"] == approx(stats.norm.ppf(0.1))


def test_each_row_of_use_gives_its_own_interval():
    trial = drawn(np.random.default_rng(5), "arrhenius_c, power", "weibull", 4)
    asked = "mean", 0.9, None, "two-sided", trial.marks[0]
    first, second = call("ALT_BOUND", *trial.test, [USE, [70, 8]], *asked)
    assert first == approx(interval(trial, "mean"))
    assert second[0] < first[0]
