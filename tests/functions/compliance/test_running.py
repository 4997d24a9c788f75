"""Decisions, charts and curves."""

import math

import numpy as np
import pytest

from tests.functions.compliance.oracles import PLANS, levels_of, limits_of, run_tests
from tests.support import record, refusal
from xlreliab import CellError, call

COUNTING = [name for name in PLANS if name != "normal"]
SERIES = ("accept", "reject", "path", "decision", "label")


def decision(name, *log):
    return tuple(record("TEST_DECISION", call(*PLANS[name]), *log).values())


def chart(plan, *log):
    header, *rows = call("TEST_CHART", plan, *log)
    assert header == [f"{name}_{axis}" for name in SERIES for axis in "xy"]
    assert len(rows) < 1100
    return {
        name: [tuple(row[2 * i : 2 * i + 2]) for row in rows if row[2 * i] != CellError("#N/A")]
        for i, name in enumerate(SERIES)
    }


@pytest.mark.parametrize(
    ("failed_at", "so_far", "expected"),
    [
        (None, 0, ("continue", 0, 0, 217)),
        (["", None, ""], 216, ("continue", 216, 0, 1)),
        (0.0, 217, ("accept", 217, 0, 0)),
        ([217], 217, ("continue", 217, 1, 69)),
        (["failed at", 120, 260, "", ""], 300, ("continue", 300, 2, 55)),
        ([218, 219, 220, 221, 222, 223, 224], 999, ("accept", 217, 0, 0)),
        ([10, 20, 30, 60], 5000, ("reject", 60, 4, "")),
        ([10, 20, 30, 61], 61, ("continue", 61, 4, 433)),
    ],
)
def test_the_first_crossing_decides(failed_at, so_far, expected):
    assert decision("sequential", failed_at, so_far) == expected


def test_the_last_observation_of_a_single_plan_counts():
    n, c = 60, 5
    assert decision("single", [*range(1, c), n], n) == ("accept", n, c, 0)
    assert decision("single", [*range(1, c + 1), n], n) == ("reject", n, c + 1, "")


def test_a_time_copied_from_the_limits_accepts():
    plan = call(*PLANS["sequential by time"])
    for failures, accept_from, _ in call("TEST_LIMITS", plan)[1:4]:
        standing = record("TEST_DECISION", plan, [99] * failures, float(f"{accept_from:.15g}"))
        assert standing["decision"] == "accept"


def test_a_normal_plan_decides_by_the_lives():
    to_accept = 250**2 * math.log(0.95 / 0.1) / 200
    assert decision("normal", [1300, 900], None) == (
        "continue",
        2,
        2,
        pytest.approx(to_accept + 1100),
    )
    assert decision("normal", [1300, 900, 1804, 10], None) == ("accept", 3, 3, 0)
    assert decision("normal", [600, 690], 0) == ("reject", 2, 2, "")


@pytest.mark.parametrize("name", COUNTING)
def test_random_logs_end_where_the_limits_say_and_the_chart_shows_it(name):
    plan, random = call(*PLANS[name]), np.random.default_rng(5)
    accept, reject = limits_of(plan)
    level, size = np.mean(levels_of(plan)), (25, len(accept) - 1)
    if "time" in name or "late" in name:
        logs = random.exponential(level, size).cumsum(axis=1)
    else:
        logs = random.geometric(0.075 if name == "lot" else 1 - level, size).cumsum(axis=1)
    for log, accepted, length in zip(logs, *run_tests(accept, reject, logs), strict=True):
        seen = log[log <= length].tolist()
        standing, drawn = record("TEST_DECISION", plan, seen, length), chart(plan, seen, length)
        assert standing["decision"] == ("accept" if accepted else "reject")
        assert drawn["decision"] == drawn["path"][-1:] == [(length, len(seen))]
        assert drawn["path"][0] == (0, 0)
        assert (np.diff(drawn["path"], axis=0) >= 0).all()


@pytest.mark.parametrize(
    ("name", "failed_at", "so_far", "cause"),
    [
        ("sequential", ["n", 50, "", 40], 60, "failed_at, row 4: the log is out of order"),
        ("sequential", [50, 50], 60, "failed_at, row 2: the log is out of order"),
        ("sequential", [50, 70], 60, "so_far: 60 is less than the last failure, at 70"),
        ("sequential", [50.5], 60, "failed_at, row 1: 50.5 is not a whole number"),
        ("sequential", [50], 60.5, "so_far: 60.5 is not a whole number"),
        ("sequential", [50], None, "so_far: a value is needed"),
        ("sequential by time", 0.0, 60, "a failure cannot come at 0"),
        ("normal", [900, 0], None, "failed_at, row 2: a failure cannot come at 0"),
        ("lot", [], 101, "so_far: 101 is more than the lot of 100"),
    ],
)
def test_a_bad_log_is_refused_with_its_cause(name, failed_at, so_far, cause):
    assert cause in refusal("TEST_DECISION", call(*PLANS[name]), failed_at, so_far)


def test_the_chart_has_the_lines_their_truncation_and_the_stepped_path():
    plan = call(*PLANS["sequential"])
    drawn, (a, r0, n0) = chart(plan, [120, 260], 300), (value for _, value in plan[1:4])
    np.testing.assert_allclose(drawn["accept"], [(n0, 0), (1638, a * (1638 - n0)), (1638, 22)])
    np.testing.assert_allclose(drawn["reject"], [(0, r0), ((22 - r0) / a, 22), (1638, 22)])
    assert drawn["path"] == [(0, 0), (119, 0), (120, 1), (259, 1), (260, 2), (300, 2)]
    assert drawn["decision"] == []
    assert (
        chart(plan, [120, 260])["path"]
        == chart(plan, [120, 260], 0.0)["path"]
        == drawn["path"][:-1]
    )


def test_the_chart_of_a_typed_plan_is_its_stairs():
    drawn = chart(call(*PLANS["double sampling"]))
    assert drawn["accept"] == [(50, 0), (100, 0), (100, 4)]
    assert drawn["reject"] == [(0, 3), (50, 3), (50, 4), (100, 4)]


@pytest.mark.parametrize("name", COUNTING)
def test_each_label_is_in_its_zone(name):
    drawn = chart(call(*PLANS[name]))
    x, y = np.array(drawn["label"]).T
    below = y < np.interp(x, *np.array(drawn["accept"]).T, left=0)
    above = y > np.interp(x, *np.array(drawn["reject"]).T)
    assert (below.tolist(), above.tolist()) == ([True, False, False], [False, False, True])


def test_the_labels_of_a_normal_plan_are_in_their_zones():
    drawn = chart(call(*PLANS["normal"]), [1300, 900])
    accept, middle, reject = (y for _, y in drawn["label"])
    assert accept > drawn["accept"][0][1] > middle > drawn["reject"][0][1] > reject
    assert drawn["path"] == [(0, 0), (1, 0), (1, 200), (2, 200), (2, 0)]


@pytest.mark.parametrize("failures", [500, 30_000])
def test_a_long_log_is_followed_to_its_end_and_drawn_within_the_rows(failures):
    plan = call(*PLANS["untruncated by time"])
    log = (np.arange(1, failures + 1) / dict(plan)["slope"]).tolist()
    drawn = chart(plan, log)
    assert (drawn["path"][-1], drawn["decision"]) == ((log[-1], failures), [])
    assert drawn["accept"][-1][0] > log[-1]
    assert failures > 500 or len(drawn["path"]) == 2 * failures + 1
    assert chart(call(*PLANS["normal"]), [1100] * failures)["path"][-1] == (failures, 0)


@pytest.mark.parametrize(
    "design", [*PLANS.values(), ("SEQUENTIAL_PLAN", 0.99, 0.3, 0.05, 0.01)], ids=str
)
def test_the_curve_spans_the_operating_characteristic(design):
    plan = call(*design)
    header, *rows = call("TEST_CURVE", plan)
    assert (header, len(rows)) == (["level", "acceptance", "expected_length"], 41)
    levels, acceptance, lengths = np.array([r for r in rows if r[0] != CellError("#N/A")]).T
    assert len(levels) == 41 or "lot_size" in dict(plan)
    assert (np.diff(levels) > 0).all()
    assert acceptance.min() < 0.011
    assert acceptance.max() > 0.989
    assert all(np.isclose(levels, own, rtol=1e-12).any() for own in levels_of(plan))
    assert np.ravel(call("TEST_OC", plan, levels)) == pytest.approx(acceptance)
    assert call("TEST_ASN", plan, levels[3]) == pytest.approx(lengths[3])


def test_a_bad_level_spoils_only_its_own_cell():
    plan = call(*PLANS["lot"])
    [cells] = call("TEST_OC", plan, [[0, 2.5, 101, "x", 100]])
    assert cells == [1, CellError("#NUM!"), CellError("#NUM!"), CellError("#VALUE!"), 0]
    assert "level: must be at most 1, not 99" in refusal("TEST_OC", call(*PLANS["single"]), 99)
    assert "limit of 250" in refusal("TEST_OC", call(*PLANS["single"]), np.linspace(0, 1, 999))
