"""The estimates without a law, probability paper, and an output within its limits."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.functions.life.oracles import NIST, TABLE_2, TRUE, draw, parameters, scipy_law
from tests.support import record, refusal
from xlreliab import CellError, call


def columns(name, *args):
    """A table by its headers, without the cells that pad short columns."""
    return {
        header: [cell for cell in cells if cell != "" and not isinstance(cell, CellError)]
        for header, *cells in zip(*call(name, *args), strict=True)
    }


def test_summary_agrees_with_scipy():
    assert record("LIFE_SUMMARY", TABLE_2) == approx(
        {
            "n": 10,
            "mean": 19780,
            "sd": np.std(TABLE_2, ddof=1),
            "cv": stats.variation(TABLE_2, ddof=1),
            "median": 14500,
            "skewness": stats.skew(TABLE_2),
            "excess": stats.kurtosis(TABLE_2),
        }
    )


def test_summary_of_equal_times_has_no_skewness():
    summary = record("LIFE_SUMMARY", [0.1] * 3)
    assert summary["sd"] == 0
    assert isinstance(summary["skewness"], CellError)


def test_interval_table_follows_table_4():
    table = columns("LIFE_TABLE", [0, 100, 300, 400], [10, 30, 10], 50)
    assert table["p"] == approx([0.8, 0.2, 0])
    assert table["density"] == approx([10 / 5000, 30 / 10000, 10 / 5000])
    assert table["hazard"] == approx([10 / 4500, 30 / 5000, 10 / 500])
    assert columns("LIFE_TABLE", [0, 100, 300], [70, 30], 50, True)["flow"] == approx(
        [0.014, 0.003]
    )


@pytest.mark.parametrize(
    ("edges", "failures", "cause"),
    [
        ([0, 200], [1, 2], "edges: 2 intervals need 3 edges"),
        ([0, 200, 200], [1, 2], "edges, row 3: edges must rise"),
        ([0, 100, 200], [30, 30], "failures, row 2: 60 failures so far"),
    ],
)
def test_an_impossible_interval_table_is_refused(edges, failures, cause):
    assert refusal("LIFE_TABLE", edges, failures, 50).startswith(cause)


def test_kaplan_meier_agrees_with_scipy_where_failures_tie_with_survivors():
    data = draw(scipy_law("weibull"), 200, "random", np.random.default_rng(41))
    data = data._replace(times=np.ceil(data.times / 100))
    table = columns("LIFE_EMPIRICAL", *data.cells)
    curve = stats.ecdf(stats.CensoredData.right_censored(data.times, ~data.failed)).sf
    assert table["p"] == approx(curve.evaluate(table["time"]))
    assert table["at_risk"] == [(data.times >= time).sum() for time in table["time"]]


@pytest.mark.parametrize(("cells", "units"), [(NIST.cells, 20), ([TABLE_2, None, None], 10)])
def test_kaplan_meier_bounds_are_binomial_until_a_survivor_leaves(cells, units):
    table = columns("LIFE_EMPIRICAL", *cells, 0.8)
    exact = [stats.binomtest(units - i, units).proportion_ci(0.8) for i in range(1, 11)]
    assert np.transpose([table["lower"], table["upper"]]) == approx(np.array(exact))


@pytest.mark.parametrize(
    ("law", "printed"),
    [
        ("exponential", [0.070, 0.178, 0.301, 0.440, 0.601, 0.794, 1.033, 1.349, 1.811, 2.698]),
        ("weibull", [-2.664, -1.723, -1.202, -0.822, -0.509, -0.230, 0.033, 0.299, 0.594, 0.993]),
        ("normal", [-1.499, -0.982, -0.643, -0.369, -0.121, 0.121, 0.369, 0.643, 0.982, 1.499]),
    ],
)
def test_paper_gives_the_columns_of_table_2(law, printed):
    # The print reads its normal column from a table, at probabilities of three digits.
    paper = columns("LIFE_PAPER", TABLE_2[::-1], law)
    assert paper["time"] == TABLE_2
    assert paper["paper_y"] == approx(printed, abs=3e-3 if law == "normal" else 6e-4)


def test_paper_keeps_its_columns():
    assert " ".join(call("LIFE_PAPER", TABLE_2, "weibull")[0]) == (
        "x y line_x line_y tick_x tick_y tick_label time_tick_x time_tick_y time_tick_label "
        "time probability paper_x paper_y"
    )


def test_ranks_are_adjusted_for_survivors_by_johnsons_rule():
    data = draw(scipy_law("weibull"), 40, "random", np.random.default_rng(42))
    ranks = [0]
    for place, failed in enumerate(data.failed[np.argsort(data.times)]):
        if failed:
            ranks.append(ranks[-1] + (41 - ranks[-1]) / (41 - place))
    i = np.array(ranks[1:])
    rules = {
        "benard": (i - 0.3) / 40.4,
        "mean": i / 41,
        "hazen": (i - 0.5) / 40,
        "exact": stats.beta.median(i, 41 - i),
    }
    times, *rest = data.cells
    for rule, expected in rules.items():
        assert columns("LIFE_PAPER", times, "weibull", *rest, rule)["probability"] == approx(
            expected
        )


@pytest.mark.parametrize("law", TRUE)
def test_the_line_read_against_the_marks_gives_the_fitted_law(law):
    data = draw(scipy_law(law), 80, "random", np.random.default_rng(7), 0.8)
    times, *rest = data.cells
    paper, values = columns("LIFE_PAPER", times, law, *rest), parameters(data.fit(law))
    marks = np.array(paper["time_tick_label"], float)
    chances = np.array([label.rstrip("%") for label in paper["tick_label"]], float) / 100
    for name in ("x", "y", "line_x", "line_y", "tick_y", "time_tick_x"):
        assert -1e-12 <= min(paper[name]) <= max(paper[name]) <= 1 + 1e-12
    assert 3 <= len(marks) <= 12
    assert 3 <= len(chances) <= 15

    def across(time):
        logarithmic = law in ("weibull", "weibull3", "lognormal")
        x, ends = (
            np.log(t - values.get("shift", 0)) if logarithmic else t for t in (time, marks[[0, -1]])
        )
        return (x - ends[0]) / (ends[1] - ends[0])

    assert across(marks) == approx(paper["time_tick_x"])
    assert across(np.array(paper["time"])) == approx(paper["x"])
    line = np.polyfit(paper["line_x"], paper["line_y"], 1)
    heights = np.polyval(line, across(scipy_law(law, values).ppf(chances)))
    assert heights == approx(paper["tick_y"], abs=1e-9)


@pytest.mark.parametrize("law", ["weibull", "lognormal", "exponential"])
def test_a_few_failures_among_thousands_fill_the_height_of_the_plot(law):
    paper = columns("LIFE_PAPER", [230, 334, 423, 500], law, [1, 1, 1, 0], [1, 1, 1, 5000])
    assert max(paper["y"]) - min(paper["y"]) > 0.5


def test_russian_labels_have_a_decimal_comma():
    times = [t / 10**5 for t in TABLE_2]
    assert (
        "0,1" in columns("LIFE_PAPER", times, "weibull", None, None, None, "ru")["time_tick_label"]
    )


VALUES = [9.8, 10.1, 10.0, 9.9, 10.3, 10.2, 9.7, 10.0, 10.1, 9.9]
MEAN, SD = np.mean(VALUES), np.std(VALUES, ddof=1)


def test_chance_within_limits_follows_3_47_and_3_48():
    z1, z2 = (9.6 - MEAN) / SD, (10.5 - MEAN) / SD
    k1, k2 = stats.norm.pdf([z1, z2])
    variance = k1**2 * (1 + z1**2 / 2) + k2**2 * (1 + z2**2 / 2) - 2 * k1 * k2 * (1 + z1 * z2 / 2)
    found = record("PARAMETER_P", VALUES, 9.6, 10.5)
    assert found["p"] == approx(stats.norm.cdf(z2) - stats.norm.cdf(z1))
    expected = found["p"] - stats.norm.ppf(0.9) * (variance / 10) ** 0.5
    assert found["lower_approximate"] == approx(expected)


@pytest.mark.parametrize("limits", [(9.6, None), (None, 10.4)])
def test_one_limit_has_the_noncentral_t_bound(limits):
    lower = record("PARAMETER_P", VALUES, *limits, 0.95)["lower"]
    assert stats.nct.cdf(0.4 / SD * 10**0.5, 9, stats.norm.ppf(lower) * 10**0.5) == approx(0.95)


@pytest.mark.parametrize(
    ("values", "limits", "cause"),
    [
        (VALUES, (None, None), "give a lower limit"),
        (VALUES, (11, 9), "must be more than the lower limit"),
        ([10, 10], (9, 11), "two different values"),
    ],
)
def test_limits_that_make_no_sense_are_refused(values, limits, cause):
    assert cause in refusal("PARAMETER_P", values, *limits)
