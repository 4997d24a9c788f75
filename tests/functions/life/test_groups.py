"""LIFE_DIFFERENCE, and the probability plot's bands and groups."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import xlreliab
from tests.functions.life import levels
from tests.functions.life.oracles import NIST, TRUE, draw, scipy_law
from tests.support import explained, record, refusal, warnings_of
from xlreliab import CellError, call
from xlreliab.drawing.paper_chart import PLOT_COLUMNS, table_width

OLD, NEW = [410, 560, 640, 790, 880, 1050], [720, 930, 1150, 1290, 1480, 1810, 990]
TIMES, GROUPS = OLD + NEW, ["old"] * 6 + ["new"] * 7
STATUS = [1, 1, 0, 1, 1, 1, 1, 0, 1, 1, 1, 0, 1]


def difference(law="weibull", *rest, times=TIMES, groups=GROUPS):
    return record("LIFE_DIFFERENCE", times, groups, law, *rest)


def paper(*args):
    columns = zip(*call("LIFE_PAPER", *args), strict=True)
    return {
        name: [c for c in cells if c != "" and type(c) is not CellError] for name, *cells in columns
    }


def test_lognormal_lives_agree_with_students_test():
    found, student = difference("lognormal"), stats.ttest_ind(np.log(NEW), np.log(OLD))
    ends = np.exp(student.confidence_interval(0.9))
    assert [found["lower"], found["upper"]] == approx(ends, rel=3e-3)
    assert found["ratio"] == approx(stats.gmean(NEW) / stats.gmean(OLD))
    assert found["p_value"] == approx(student.pvalue, rel=0.05)
    bartlett = stats.bartlett(np.log(NEW), np.log(OLD)).pvalue
    assert found["shape_p_value"] == approx(bartlett, abs=0.04)


def test_exponential_lives_agree_with_the_f_law():
    found, ratio = difference("exponential"), np.mean(NEW) / np.mean(OLD)
    ends = ratio / stats.f.ppf([0.95, 0.05], 14, 12)
    assert [found["ratio"], found["lower"], found["upper"]] == approx([ratio, *ends], rel=2e-3)
    assert found["shape_p_value"] == ""


def test_weibull_ratio_maximises_the_likelihood_with_survivors():
    times, failed, new = np.array(TIMES), np.array(STATUS, bool), np.arange(13) >= 6

    def loss(logs):
        law = stats.weibull_min(np.exp(logs[0]), scale=np.exp(logs[1] + logs[2] * new))
        return -np.where(failed, law.logpdf(times), law.logsf(times)).sum()

    best = optimize.minimize(loss, [1, 7, 0.5])
    rows = explained("LIFE_DIFFERENCE", TIMES, GROUPS, "weibull", None, STATUS)
    assert rows["ratio"] == approx(math.exp(best.x[2]), rel=1e-5)
    assert rows["loglik with two scales"] == approx(-best.fun)
    assert rows["p_value"] == approx(2 * stats.norm.sf(rows["corrected root r*"]))
    assert rows["conclusion"].endswith('"new" lives longer than "old"')


def test_log_rank_is_that_of_scipy_with_ties_and_survivors():
    times, alive = np.round(TIMES, -2), np.array(STATUS) == 0
    pair = (stats.CensoredData.right_censored(times[at], alive[at]) for at in np.s_[:6, 6:])
    found = difference("weibull", None, STATUS, times=times.tolist())
    assert found["log_rank_p_value"] == approx(stats.logrank(*pair).pvalue)


def test_inspections_that_both_groups_share_rank_as_ties():
    found_at = np.ceil(np.array(TIMES) / 300) * 300
    shared = difference("weibull", None, None, None, (found_at - 300).tolist(), times=found_at)
    assert shared["log_rank_p_value"] == approx(difference(times=found_at)["log_rank_p_value"])
    own = difference("weibull", None, None, None, [t - 300 for t in TIMES])
    assert "same ages" in own["log_rank_p_value"].cause.en


@pytest.mark.parametrize("law", ["weibull", "gamma", "weibull(shape=3)"])
@pytest.mark.parametrize("factor", [1e-9, 1e12])
def test_ratio_follows_the_second_groups_scale_and_the_order_of_the_groups(law, factor):
    plain = difference(law)
    scaled = difference(law, times=OLD + [t * factor for t in NEW])
    turned = difference(law, times=TIMES[::-1], groups=GROUPS[::-1])
    for key, other in (("ratio", "ratio"), ("lower", "upper")):
        assert scaled[key] == approx(plain[key] * factor, rel=1e-5)
        assert turned[other] == approx(1 / plain[key], rel=1e-4)
    assert scaled["p_value"] < 1e-9
    assert (turned["first_group"], turned["p_value"]) == ("new", approx(plain["p_value"], rel=1e-3))


def test_interval_ends_at_1_where_the_p_value_is_its_risk():
    assert difference("weibull", 1 - difference()["p_value"])["lower"] == approx(1, abs=1e-4)


def test_equal_groups_are_told_apart_no_more_often_than_the_level():
    *shares, answered = levels.rejected("difference", "weibull", 5, {}, 30)
    assert max(shares) < 0.1 + 3 * math.sqrt(0.09 / 30)
    assert answered == 1


def test_different_shapes_draw_a_warning():
    times = [*OLD, 3, 40, 260, 900, 2700, 8000, 31000]
    assert "shapes differ" in warnings_of("LIFE_DIFFERENCE", times, GROUPS, "weibull")[0]


@pytest.mark.parametrize(
    ("groups", "law", "status", "cause"),
    [
        (GROUPS, "weibull", [1] * 6 + [0] * 7, 'groups, row 7: the group "new" has no failure'),
        ([*GROUPS[:-1], "nwe"], "weibull", None, 'groups, row 13: "nwe" is one group too many'),
        ([*GROUPS[:-1], None], "weibull", None, "groups, row 13: the cell is blank"),
        (["old"] * 13, "weibull", None, "a comparison needs two groups"),
        (GROUPS, "normal", None, "no single ratio"),
        (GROUPS, "weibull3", None, "no single ratio"),
        (GROUPS, "weibull(scale=900)", None, "only the shape may be fixed"),
    ],
)
def test_bad_groups_are_refused(groups, law, status, cause):
    assert cause in refusal("LIFE_DIFFERENCE", TIMES, groups, law, None, status)


def test_headers_case_and_numbers_name_the_same_groups():
    untidy = ["Design", *(f" {name.upper()}" if i % 2 else name for i, name in enumerate(GROUPS))]
    assert difference(times=["Hours", *TIMES], groups=untidy)["ratio"] == difference()["ratio"]
    assert xlreliab.life_difference(TIMES, [2] * 6 + [1] * 7, "weibull")["second_group"] == "1"
    assert "names a status" in refusal(
        "LIFE_DIFFERENCE", ["Hours", *TIMES], ["Status", *STATUS], "weibull"
    )


@pytest.mark.parametrize("law", ["weibull", "lognormal", "exponential"])
def test_band_is_the_two_sided_bound_at_each_time(law):
    times, *marks = NIST.cells
    table = paper(times, law, *marks, None, None, None, None, 0.8)
    for time, low, high in list(
        zip(*(table[name][::-1] for name in ("band_time", "q_lower_1", "q_upper_1")), strict=False)
    )[::8]:
        assert NIST.bound(law, "p", time) == approx([1 - high, 1 - low], abs=2e-4)
    for edge, side in (("lower", -1), ("upper", 1)):
        x, y = np.array(table[f"{edge}_x_1"]), np.array(table[f"{edge}_y_1"])
        line = np.polyval(np.polyfit(table["line_x"], table["line_y"], 1), x)
        assert (side * (y - line) > 0).all()
        assert min(*x, *y) >= -1e-12 and max(*x, *y) <= 1 + 1e-12


@pytest.mark.parametrize("law", TRUE)
def test_each_groups_line_read_against_the_marks_is_its_own_fit(law):
    random = np.random.default_rng(7)
    parts = [k * draw(scipy_law(law), 80, "complete", random).times for k in (1, 1.5)]
    groups = ["a"] * 80 + ["b"] * 80
    table = paper(np.concatenate(parts), law, *[None] * 7, groups)
    assert list(table)[: len(PLOT_COLUMNS)] == list(PLOT_COLUMNS)
    assert (len(table), table["group"]) == (table_width(2), groups)
    for at, times in enumerate(parts, 1):
        alone = paper(times, law)
        assert table["probability"][80 * at - 80 : 80 * at] == alone["probability"]
        model = call("LIFE_FIT", times, law)
        # Where the law's Q is that of a point, the line is as high as that point.
        height = np.interp(table[f"x_{at}"][40], table[f"line_x_{at}"], table[f"line_y_{at}"])
        q = np.interp(height, table[f"y_{at}"], alone["probability"])
        assert q == approx(1 - call("LIFE_P", model, alone["time"][40]), abs=0.01)


def test_key_holds_the_parameters_in_either_language():
    args = TIMES, "weibull", None, None, None
    fit = record("LIFE_FIT", OLD, "weibull")
    english = f"old: scale {fit['scale']:.4g}, shape {fit['shape']:.4g}"
    assert paper(*args, "en", None, None, None, GROUPS)["key_label_1"] == [english]
    assert paper(*args, "ru", None, None, None, GROUPS)["key_label_1"][0].startswith(
        "old: масштаб 799,"
    )


def test_a_group_that_cannot_be_fitted_is_named():
    cause = refusal("LIFE_PAPER", [*TIMES, 500], "weibull", *[None] * 7, [*GROUPS, "odd"])
    assert cause.startswith('groups, row 14: group "odd": the only failure')
