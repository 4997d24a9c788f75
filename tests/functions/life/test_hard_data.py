"""Data that make a fit silently wrong if it is careless: each is fitted rightly or refused."""

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.functions.life.oracles import (
    NIST,
    TABLE_2,
    TRUE,
    Data,
    draw,
    loglik,
    maximise,
    parameters,
    scipy_law,
)
from tests.support import explained, refusal
from xlreliab import InputError, call

every_law = pytest.mark.parametrize("law", TRUE)
WITH_SCATTER = [law for law in TRUE if len(TRUE[law]) > 1]
METHODS = ["mle", "least_squares", "least_squares_x", "quantiles"]


def few_failures(survivors):
    return Data.of([230, 334, 423, 990, 1009, 1510, 2050], [1] * 6 + [0], [1] * 6 + [survivors])


def weibull_quantiles(shape):
    return 100 * (-np.log(np.arange(1, 21) / 21)) ** (1 / shape)


def sample_of(law):
    return draw(scipy_law(law), 80, "random", np.random.default_rng(7), 0.8)


@pytest.mark.parametrize("survivors", [300, 5000, 10**9])
def test_weibull_on_a_flat_likelihood_is_the_root_found_with_40_digits(survivors):
    data = few_failures(survivors)
    with mpmath.workdps(40):
        rows = [(mpmath.mpf(t), c) for t, c in zip(data.times, data.counts, strict=True)]

        def total(shape):
            return sum(c * t**shape for t, c in rows)

        def score(shape):
            aged = sum(c * t**shape * mpmath.log(t) for t, c in rows) / total(shape)
            return 1 / shape + sum(mpmath.log(t) for t, _ in rows[:6]) / 6 - aged

        shape = mpmath.findroot(score, 1)
        expected = {"scale": float((total(shape) / 6) ** (1 / shape)), "shape": float(shape)}
    assert parameters(data.fit("weibull")) == approx(expected, rel=1e-11)


@pytest.mark.parametrize("law", ["normal", "lognormal", "gamma", "exponential", "rayleigh"])
@pytest.mark.parametrize("survivors", [300, 5000, 10**7])
def test_other_laws_reach_the_top_of_a_flat_likelihood(law, survivors):
    data = few_failures(survivors)
    fit = data.fit(law)
    start = {name: 0.7 * value for name, value in parameters(fit).items()}
    best, height = maximise(lambda values: loglik(law, values, data), start)
    assert fit["loglik"] >= height - 1e-7
    assert parameters(fit) == approx(best, rel=1e-3)


def in_units(law, values, unit):
    if law == "lognormal":
        return {"mu": values["mu"] + np.log(unit), "sigma": values["sigma"]}
    powers = {"shape": 0, "rate": -1}
    return {name: value * unit ** powers.get(name, 1) for name, value in values.items()}


@every_law
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_of_time_moves_no_shape_bound_or_p_value(law, unit):
    data = sample_of(law)
    other = data._replace(times=data.times * unit)
    for method in METHODS[:2]:
        expected = in_units(law, parameters(data.fit(law, method)), unit)
        assert parameters(other.fit(law, method)) == approx(expected, rel=1e-6, abs=0)
    assert other.bound(law, "p", 900 * unit) == approx(data.bound(law, "p", 900), rel=1e-6)
    if law in ("weibull", "normal", "exponential2"):
        assert other.test(law, "kolmogorov") == approx(data.test(law, "kolmogorov"))


@given(st.integers(-80, 80))
def test_weibull_shape_keeps_twelve_digits_in_any_unit(power):
    shape = NIST._replace(times=NIST.times * 10.0**power).fit("weibull")["shape"]
    assert shape == approx(NIST.fit("weibull")["shape"], rel=1e-12)


@pytest.mark.parametrize("law", WITH_SCATTER)
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("times", "status", "cause"),
    [
        ([100, 200, 300], [0, 0, 0], "no failures"),
        ([500, 500, 500], [1, 1, 1], "all failure times are equal"),
        ([0.3, 0.1 + 0.2, 0.3], [1, 1, 1], "all failure times are equal"),
        ([100, 200, 300], [0, 0, 1], "the only failure is the longest time"),
        ([300, 300, 300], [0, 0, 1], "the only failure is the longest time"),
    ],
)
def test_no_finite_maximum_is_refused_and_points_to_the_shape(law, method, times, status, cause):
    message = refusal("LIFE_FIT", times, law, status, None, method)
    assert cause in message
    assert "fix the shape" in message or "a fixed shape" in message


def test_a_fixed_shape_answers_where_a_free_one_cannot():
    assert Data.of([500] * 3).fit("weibull(shape=2)")["scale"] == approx(500)
    last = Data.of([100, 200, 300], [0, 0, 1])
    assert last.fit("weibull(shape=2)")["scale"] == approx(140_000**0.5)


@pytest.mark.parametrize(
    ("times", "advice"),
    [
        (TABLE_2, "weibull3(shift=…)"),
        (1000 + weibull_quantiles(0.6), "weibull3(shift=…)"),
        ([20, 70, 85, 90, 94, 97, 99, 100], "use weibull"),
    ],
)
def test_weibull3_without_an_interior_maximum_is_refused(times, advice):
    data = Data.of(times)
    message = refusal("LIFE_FIT", data.cells[0], "weibull3")
    assert "no interior maximum" in message
    assert advice in message
    shifts = data.times.min() * (1 - np.geomspace(1, 1e-6, 30))
    heights = [Data.of(data.times - shift).fit("weibull")["loglik"] for shift in shifts]
    rises = np.diff(heights) > 0
    assert not (rises[:-1] & ~rises[1:]).any()


def test_truncated_normal_is_refused_where_it_runs_off_to_the_exponential():
    assert "no maximum" in refusal("LIFE_FIT", weibull_quantiles(0.6).tolist(), "truncated_normal")


@pytest.mark.parametrize(
    ("name", "rest"),
    [
        ("LIFE_FIT", ["normal"]),
        ("LIFE_BOUND", ["weibull", "mean", 0.9]),
        ("LIFE_TEST", ["weibull", "mann"]),
        ("LIFE_PAPER", ["weibull"]),
        ("LIFE_COMPARE", []),
        ("LIFE_EMPIRICAL", []),
        ("LIFE_SUMMARY", []),
    ],
)
@pytest.mark.parametrize(("time", "cause"), [(0, "at time 0"), (-5, "cannot be negative")])
def test_a_bad_time_is_named_by_its_row_in_the_range(name, rest, time, cause):
    if (name, time) == ("LIFE_SUMMARY", 0):  # it needs no law, so a zero is a value like any other
        assert dict(call(name, ["hours", 30, None, 10, time, 20]))["mean"] == 15
        return
    message = refusal(name, ["hours", 30, None, 10, time, 20], *rest)
    assert message.startswith("times, row 5: ")
    assert cause in message


@pytest.mark.parametrize("law", ["weibull", "lognormal", "gamma", "truncated_normal"])
def test_a_survivor_at_time_zero_and_a_count_of_zero_change_nothing(law):
    data = Data.of([0, 7, *NIST.times], [0, 1, *NIST.failed], [3, 0, *NIST.counts])
    assert parameters(data.fit(law)) == approx(parameters(NIST.fit(law)), rel=1e-6)
    assert data.bound(law, "time", 0.9) == approx(NIST.bound(law, "time", 0.9), rel=1e-6)


@every_law
def test_order_ties_and_counts_are_the_same_data(law):
    drawn = draw(scipy_law(law), 400, "random", np.random.default_rng(8), 0.8)
    rows = np.column_stack([np.ceil(drawn.times / 100) * 100, drawn.failed])
    shuffled = Data.of(*np.random.default_rng(9).permutation(rows).T)
    distinct, counts = np.unique(rows, axis=0, return_counts=True)
    counted = Data.of(*distinct.T, counts)
    assert len(counts) < 100
    for method in METHODS[:2]:
        expected = parameters(counted.fit(law, method))
        assert parameters(shuffled.fit(law, method)) == approx(expected, rel=1e-6)
    assert shuffled.bound(law, "mean") == approx(counted.bound(law, "mean"), rel=1e-6)


@every_law
def test_ten_billion_units_are_never_expanded_into_rows(law):
    data = sample_of(law)
    many = data._replace(counts=data.counts * 1e8)
    fit = many.fit(law)
    assert parameters(fit) == approx(parameters(data.fit(law)), rel=1e-6)
    low, high = many.bound(law, "mean")
    assert (low, high) == approx((fit["mean"], fit["mean"]), rel=1e-3)
    assert low < high
    times, status, counts = many.cells
    assert len(call("LIFE_PAPER", times, law, status, counts)) < 100


def test_status_is_read_in_words_letters_and_both_languages():
    times, _, counts = NIST.cells
    for failed, survived in [("F", "S"), ("отказ", "снят"), (True, False), ("1", "С"), (None, "C")]:
        status = ["status", *[failed] * 10, survived]
        fit = call("LIFE_FIT", ["t", *times], "Вейбулла", status, ["n", *[None] * 10, counts[-1]])
        assert dict(fit) == NIST.fit("weibull")


@pytest.mark.parametrize("mark", [2, -1, 0.5, "-1", "x", None])
def test_an_unclear_status_names_its_row(mark):
    assert refusal("LIFE_FIT", [1, 2, 3], "weibull", [1, mark, 0]).startswith("status, row 2")


def test_a_fit_to_few_failures_says_so_and_its_mean_warns():
    times, status, counts = few_failures(5000).cells
    notes = explained("LIFE_FIT", times, "weibull", status, counts)["note"]
    assert "so few failures" in notes
    assert "far extrapolation" in notes
    fit = call("LIFE_FIT", times, "weibull", status, counts)
    assert "far extrapolation" in explained("LIFE_MEAN", fit)["warning"]


ROWS = st.tuples(st.integers(1, 50).map(lambda k: k**3), st.booleans(), st.integers(1, 1000))


@given(st.lists(ROWS, min_size=2, max_size=8), st.sampled_from(WITH_SCATTER))
def test_any_fit_that_is_given_is_a_local_maximum(rows, law):
    data = Data.of(*zip(*rows, strict=True))
    try:
        fit = data.fit(law)
    except InputError:
        return
    values = parameters(fit)
    top = loglik(law, values, data)
    assert fit["loglik"] == approx(top, rel=1e-8)
    for name in values:
        for factor in (0.9999, 1.0001):
            assert not loglik(law, values | {name: values[name] * factor}, data) > top + 1e-6


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (
            ("LIFE_BOUND", [1, 2], "lognormal(mu=-1e6)", "time", 0.9, 0.9),
            "no maximum|too far apart",
        ),
        (
            ("LIFE_BOUND", [1, 2], "normal(sigma=1e-300)", "mu", 0.9, *[None] * 4, "fisher"),
            "too far",
        ),
        (("LIFE_FIT", [1e49, 1e86], "truncated_normal(sigma=1e-300)"), "no maximum"),
        (
            ("LIFE_FIT_GROUPED", [0, 1e-91], [1e-91, 2e-91], [5, 5], "weibull(scale=1e300)"),
            "no max",
        ),
        (("LIFE_PAPER", [1e98], "gamma(shape=1e-5; rate=1e-5)"), "too far apart"),
        (("LIFE_PAPER", [10, 20, 50], "weibull3(shape=1)"), "use exponential2"),
    ],
)
def test_input_beyond_the_arithmetic_is_refused_with_its_cause(args, cause):
    with pytest.raises(InputError, match=cause):
        call(*args)
