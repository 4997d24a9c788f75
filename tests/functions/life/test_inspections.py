"""Inspections, exact times and late entry in one sample.

The figures marked as SurPyval's are those of its release 0.30 on LOG.
"""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import xlreliab
from tests.functions.life.logs import draw_log
from tests.functions.life.oracles import scipy_law
from tests.support import record, refusal, warnings_of
from xlreliab import call
from xlreliab.core.laws.weibull import Weibull
from xlreliab.core.life.positions import plotting_points
from xlreliab.core.life.turnbull import log_p_variance, turnbull

# Time, status, count, last seen good, age at entry.
LOG = [
    (150, 1, 2, 0, None),
    (210, 1, 1, None, None),
    (300, 1, 3, 150, None),
    (380, 1, 1, None, 100),
    (450, 1, 4, 300, None),
    (520, 1, 2, 260, 120),
    (560, 1, 1, None, None),
    (600, 1, 3, 450, 200),
    (640, 0, 2, None, None),
    (730, 1, 1, None, 400),
    (900, 1, 4, 600, None),
    (870, 1, 1, 500, 350),
    (400, 0, 3, None, 50),
    (1000, 0, 6, None, 250),
]
TIMES, STATUS, COUNTS, LAST_GOOD, ENTRY = map(list, zip(*LOG, strict=True))
MARKS, WATCH = (STATUS, COUNTS), (LAST_GOOD, ENTRY)
# The log-likelihood, and the parameters.
SURPYVAL_FITS = {
    "weibull": (-71.78123248, {"scale": 694.31668, "shape": 1.3439600}),
    "lognormal": (-71.71836778, {"mu": 6.2290856, "sigma": 0.8756590}),
    "normal": (-73.06505199, {"mu": 555.60337, "sigma": 442.52074}),
    "gamma": (-71.69213134, {"shape": 1.6611143, "rate": 0.002549523}),
    "exponential": (-72.56791606, {"rate": 0.001506016}),
    "rayleigh": (-73.74234891, {"sigma": 513.09074}),
}
WEIBULL = scipy_law("weibull")
FUNCTIONS = {
    "LIFE_FIT": ("weibull", *MARKS, None),
    "LIFE_BOUND": ("weibull", "mean", 0.9, None, None, *MARKS, None),
    "LIFE_COMPARE": (*MARKS, None),
    "LIFE_PAPER": ("weibull", *MARKS, None, None),
    "LIFE_EMPIRICAL": (*MARKS, None),
    "LIFE_TEST": ("weibull", "auto", *MARKS),
    "LIFE_DIFFERENCE": (["a", "b"] * 7, "weibull", None, *MARKS),
}


def curve(*args):
    header, *rows = call("LIFE_EMPIRICAL", *args)
    return dict(zip(header, np.array(rows).T, strict=True))


@pytest.mark.parametrize("law", SURPYVAL_FITS)
def test_fit_is_that_of_surpyval(law):
    loglik, parameters = SURPYVAL_FITS[law]
    fit = record("LIFE_FIT", TIMES, law, *MARKS, None, *WATCH)
    assert {name: fit[name] for name in parameters} == approx(parameters, rel=2e-6)
    assert fit["loglik"] == approx(loglik, abs=1e-7)


@pytest.mark.parametrize(
    ("of", "at", "method", "surpyval"),
    [
        ("shape", None, "fisher", [0.93455076, 1.93272368]),
        ("shape", None, "lr", [0.90474677, 1.87938497]),
        ("p", 400, "fisher", [0.4637199, 0.74412771]),
    ],
)
def test_bounds_are_those_of_surpyval(of, at, method, surpyval):
    found = call("LIFE_BOUND", TIMES, "weibull", of, 0.9, at, "two-sided", *MARKS, method, *WATCH)
    assert found[0] == approx(surpyval, rel=1e-6)


def test_laws_are_ranked_by_the_likelihoods_of_surpyval():
    ranked = {row[0]: row[3] for row in call("LIFE_COMPARE", TIMES, *MARKS, None, *WATCH)[1:]}
    assert {law: ranked[law] for law in SURPYVAL_FITS} == approx(
        {law: loglik for law, (loglik, _) in SURPYVAL_FITS.items()}
    )


@pytest.mark.parametrize(
    ("entry", "first", "surpyval"),
    [
        (None, 150, [0.94118, 0.82353, 0.62855, 0.58420, 0.46454, 0.24075]),
        (ENTRY, 50, [0.88235, 0.73529, 0.55342, 0.51856, 0.41019, 0.21254]),
    ],
)
def test_curve_is_turnbulls_of_surpyval(entry, first, surpyval):
    found = curve(TIMES, *MARKS, None, LAST_GOOD, entry)
    assert found["time"].tolist() == [first, 210, 380, 520, 560, 730]
    assert found["p"] == approx(surpyval, abs=1e-5)
    assert found["failures"].sum() == approx(23)
    assert (found["lower"] < found["p"]).all() and (found["p"] < found["upper"]).all()


@pytest.mark.parametrize("how", [{"visits": "own"}, {"visits": "own", "exact": 0.3}])
def test_curve_is_the_maximum_that_a_general_optimiser_finds(how):
    log = draw_log(WEIBULL, 60, np.random.default_rng(4), **how)
    low = np.where(np.isnan(log.last_good), log.times, log.last_good)
    high = np.where(log.failed, log.times, np.inf)
    ages = np.unique([*low, *high])[1:]
    holds = np.where((low == high)[:, None], ages == high[:, None], ages > low[:, None])
    holds &= ages <= high[:, None]

    def loss(weights):
        chances = holds @ weights
        return 60 * weights.sum() - np.log(chances).sum(), 60 - (1 / chances) @ holds

    start, limits = np.full(len(ages), 1 / len(ages)), [(1e-12, 1)] * len(ages)
    best = optimize.minimize(loss, start, jac=True, bounds=limits, tol=1e-12).x
    found = xlreliab.life_empirical(**log.cells)
    assert found["p"].tolist() == approx([best[ages > t].sum() for t in found["time"]], abs=5e-4)


def test_variance_of_the_curve_is_the_inverse_of_the_information():
    steps = turnbull(
        draw_log(WEIBULL, 80, np.random.default_rng(2), visits="own", exact=0.5).sample
    )
    found = log_p_variance(steps)
    total = -np.log(np.append(1, steps.p[: len(found)]))
    information = np.zeros((len(total), len(total)))
    for first, past, count in zip(*steps.spans, strict=True):
        way = np.eye(len(total))[past] - np.eye(len(total))[first]
        information += np.outer(way, way) * count / (4 * np.sinh(way @ total / 2) ** 2)
    assert found == approx(np.diag(np.linalg.inv(information[1:, 1:])))


def test_shared_inspections_give_the_life_table_with_binomial_bounds():
    found = curve([100, 200, 300, 300], [1, 1, 1, 0], [4, 11, 14, 21], 0.8, [0, 100, 200, None])
    assert found["p"] == approx([0.92, 0.70, 0.42])
    assert found["start"].tolist() == [0, 100, 200]
    exact = stats.binomtest(35, 50).proportion_ci(0.8)
    assert (found["lower"][1], found["upper"][1]) == approx(tuple(exact))


def test_a_unit_is_at_risk_only_after_its_entry():
    found = curve([5, 8, 10, 10, 12], [1, 1, 1, 1, 0], None, None, None, [0, 5, 0, 10, 6])
    assert found["at_risk"].tolist() == [2, 3, 3]  # the unit that fails as it enters counts
    assert found["p"] == approx([1 / 2, 1 / 3, 1 / 9])


@pytest.mark.parametrize(
    ("entry", "words"),
    [(3, "no unit was observed at ages from 0 to 3"), ([0, 6, 6, 6], "p stays at 0")],
)
def test_curve_warns_of_ages_that_it_cannot_cover(entry, words):
    said = warnings_of("LIFE_EMPIRICAL", [5, 8, 10, 13], None, None, None, None, entry)
    assert any(words in text for text in said)


@pytest.mark.parametrize(
    "how",
    [{"late": 1.0}, {"visits": "shared"}, {"visits": "own", "late": 1.0, "exact": 0.3}],
    ids=str,
)
def test_points_of_a_true_law_lie_on_its_line(how):
    log = draw_log(WEIBULL, 4000, np.random.default_rng(5), **how)
    log = log._make(column[log.entry > 400] if "late" in how else column for column in log)
    time, q = plotting_points(log.sample, Weibull(1000, 1.8))
    assert np.abs(q - WEIBULL.cdf(time)).max() < 0.06


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        (0, 451, "last_good, row 6: the unit cannot be good at 451, as it had failed by 450"),
        (1, 460, "entry, row 6: observation cannot begin at 460, as it ends at 450"),
        (0, -1, "last_good, row 6: a time cannot be negative"),
    ],
)
def test_a_bad_row_is_named(name, column, value, cause):
    watch = [["last good", *LAST_GOOD], ["age at entry", *ENTRY]]
    watch[column][5] = value
    assert refusal(name, ["hours", *TIMES], *FUNCTIONS[name], *watch).startswith(cause)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_sound_log_draws_no_warning_and_swapped_columns_are_refused(name):
    assert warnings_of(name, TIMES, *FUNCTIONS[name], *WATCH) == []
    swapped = ["age at entry", *ENTRY], ["last good", *LAST_GOOD]
    assert "names ages at the start" in refusal(name, ["hours", *TIMES], *FUNCTIONS[name], *swapped)
