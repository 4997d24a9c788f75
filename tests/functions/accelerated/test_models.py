"""ACCELERATION_FACTOR, ALT_MODEL, ALT_CURVE and ALT_PAPER."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.functions.accelerated.oracles import X, drawn
from tests.support import refusal
from xlreliab import CellError, call
from xlreliab.drawing import stress_charts
from xlreliab.functions.accelerated.arguments import EXAMPLE_MARKS, EXAMPLE_TEST

# As the first release with these functions wrote it; never edit it.
FORMAT_1 = [
    *(["law", "weibull"], ["relation", "arrhenius_c"], ["intercept", -14.25281847077795]),
    *(["slope_1", 0.698250841942369], ["shape", 2.25828000196226], ["loglik", -76.4576869347989]),
    *(["failures", 10], ["censored", 4], ["shape_p_value", 0.97230637696806]),
    *(["relation_p_value", 0.9097937325958414], ["slope_1_se", 0.12306182653391784]),
    *(["format", 1], ["shape_p_corrected", 0.986], ["relation_p_corrected", 0.927]),
    *(["lowest_1", 85.0], ["highest_1", 125.0]),
]


def test_factors_of_several_stresses_multiply_and_each_row_gives_one():
    heat = math.exp(0.9 * (X["arrhenius_c"](30) - X["arrhenius_c"](85)))
    peck = ("arrhenius_c, power", [[30, 60]])
    assert call("ACCELERATION_FACTOR", *peck, [85, 85], [0.9, 3]) == approx(heat * (85 / 60) ** 3)
    rows = call("ACCELERATION_FACTOR", *peck, [[85, 60], [30, 120], [85, None]], [[0.9, 3]])
    assert rows == [[approx(heat)], [approx(8)], [CellError("#VALUE!")]]
    grid = call("ACCELERATION_FACTOR", "linear", 1, [2, 3], [[0.5, 1]])
    assert np.log(grid) == approx(np.array([[0.5, 1], [1, 2]]))
    assert "2 numbers in a row" in refusal("ACCELERATION_FACTOR", *peck, 85, [0.9, 3])


def test_stored_record_opens_with_the_padding_of_a_taller_array():
    padded = [*FORMAT_1, [CellError("#N/A")] * 2]
    assert call("LIFE_TIME", call("ALT_MODEL", padded, 55), 0.9) == approx(12622.65356)
    keys = [key for key, _ in call("ALT_FIT", *EXAMPLE_TEST, *EXAMPLE_MARKS)]
    assert keys[: len(FORMAT_1)] == [key for key, _ in FORMAT_1]
    assert "later version" in refusal("ALT_MODEL", [*FORMAT_1[:11], ["format", 2]], 55)
    assert "record of ALT_FIT" in refusal("ALT_MODEL", call("LIFE_FIT", [3, 5, 9], "weibull"), 55)


@pytest.mark.parametrize("law", ["weibull", "lognormal", "exponential", "rayleigh"])
def test_model_feeds_life_functions_and_a_system_and_agrees_with_the_curve(law):
    trial = drawn(np.random.default_rng(1), "arrhenius_c, power", law)
    fit = call("ALT_FIT", *trial.test, *trial.marks)
    values, use = dict(fit), [55, 8]
    scale = math.exp(
        values["intercept"] + trial.x_at(use)[0] @ [values["slope_1"], values["slope_2"]]
    )
    shape = {"exponential": 1, "rayleigh": 2}.get(law, values.get("shape"))
    true = stats.weibull_min(shape, 0, scale) if shape else stats.lognorm(values["sigma"], 0, scale)
    model = call("ALT_MODEL", fit, [use])
    assert call("LIFE_P", model, 9000) == approx(true.sf(9000))
    system = call("SYSTEM_P", "series(2*A)", [["name", "life"], ["A", model]], 9000)
    assert system == approx(true.sf(9000) ** 2)
    header, row, _ = call("ALT_CURVE", fit, [use, [85, 10]])
    assert header == ["stress_1", "stress_2", "time_0.9", "time_0.5", "time_0.1"]
    assert row == approx([*use, *true.isf([0.9, 0.5, 0.1])])
    assert call("ALT_CURVE", fit, use, 0.99)[1] == approx([*use, true.isf(0.99)])


def columns_of(*args):
    table = zip(*call("ALT_PAPER", *args), strict=True)
    return {
        name: [c for c in cells if c != "" and c != CellError("#N/A")] for name, *cells in table
    }


def times_at(columns, axis, shares):
    """Read off an axis by its labels, as a reader does."""
    marks = zip(columns[axis], columns[axis[:-1] + "label"], strict=True)
    places, times = zip(*((at, float(text)) for at, text in marks if text.strip()), strict=True)
    return np.exp(np.polyval(np.polyfit(places, np.log(times), 1), shares))


@pytest.mark.parametrize("law", ["weibull", "exponential"])
def test_both_plots_can_be_read_off_their_axes(law):
    test = (*EXAMPLE_TEST[:3], law)
    columns, fit = columns_of(*test, 55, *EXAMPLE_MARKS), call("ALT_FIT", *test, *EXAMPLE_MARKS)
    assert tuple(columns) == stress_charts.COLUMNS[: len(columns)]
    assert [columns[f"key_label_{n}"][0] for n in (1, 2, 4)] == ["use 55", "85", "125"]
    assert times_at(columns, "time_tick_x", columns["x_4"]) == approx([160, 290, 410, 700])
    assert columns["probability"][:2] == approx([0.7 / 6.4, 1.7 / 6.4])
    lowest = float(columns["tick_label"][0].rstrip("%")) / 100
    foot = call("LIFE_TIME", call("ALT_MODEL", fit, 55), 1 - lowest)
    assert times_at(columns, "time_tick_x", columns["line_x"][0]) == approx(foot)
    _, in_use, hottest = call("ALT_CURVE", fit, [55, 125])
    assert times_at(columns, "life_tick_y", columns["life_y_1"]) == approx(in_use[1:])
    assert times_at(columns, "life_tick_y", columns["curve_y_2"]) == approx([in_use[2], hottest[2]])
    marks = dict(zip(columns["stress_tick_label"], columns["stress_tick_x"], strict=True))
    assert (columns["life_x_1"][0], columns["life_x_3"][0]) == approx((marks["55"], marks["105"]))


def test_other_stresses_are_moved_to_use_and_many_levels_are_pooled():
    trial = drawn(np.random.default_rng(1), "arrhenius_c, power", "lognormal", 70)
    columns = columns_of(*trial.test, [55, 5], *trial.marks[:2])
    factor = 4 ** dict(call("ALT_FIT", *trial.test, *trial.marks))["slope_2"]
    harshest = trial.times[(trial.stresses == [125, 20]).all(axis=1) & trial.failed]
    shown = times_at(columns, "life_tick_y", columns["life_y_7"])
    assert (len(shown), len(columns["x_7"]), columns["group"].count("125 / 20")) == (50, 50, 50)
    assert shown[[0, -1]] == approx(factor * np.sort(harshest)[[0, -1]])
    trial = drawn(np.random.default_rng(1), "power, linear, arrhenius_c", "weibull", 3)
    columns = columns_of(*trial.test, [5, -2, 55], *trial.marks[:2])
    assert (len(columns["x_2"]), "x_3" in columns) == (trial.failed.sum(), False)
