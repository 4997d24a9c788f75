"""Input that is taken, though it may well mean something else."""

import numpy as np
import pytest
from scipy import stats

from tests.support import explained, record, refusal, warnings_of
from xlreliab import call

PLAN = call("SEQUENTIAL_PLAN", 0.99, 0.98, 0.1, 0.1)
TIMED_PLAN = call("SEQUENTIAL_PLAN_MTTF", 2000, 1000, 0.1, 0.1)
KNOWN = [["name", "p", "rate"], ["A", 0.99, None], ["B", None, 1e-4]]
TESTS = [["name", "tested", "failed", "total_time"], ["A", 50, 1, None], ["B", None, 1, 9000]]
BOUNDS = [["name", "p_lower"], ["A", 0.9], ["B", 0.95]]
TRUE = [["name", "total_time", "true_p"], ["A", 2000, 0.9]]
TWO_STAGES = ([5, 10, ""], ["", "", 10])
WEAR = [900, 920, 940, 960, 980, 990]

DOUBTFUL = [
    (("PLAN_N_P", 0.01, 0.95), "is 0.99 meant?"),
    (("PLAN_R_P", 0.1, 0.9, 50), "is 0.9 meant?"),
    (("PLAN_DEMO_TIME", 0.05, 1000, 0.9, 10), "is 0.95 meant?"),
    (("PLAN_N_GAMMA", 0.1, 0.9, 0.1, "weibull", 0.3), "for B10, by which that share has failed"),
    (("SYSTEM_TEST_N", "series(A, B)", 0.001, 0.9), "is 0.999 meant?"),
    (("SYSTEM_P", "A", [["name", "p"], ["A", 0.02]]), "is 0.98 meant?"),
    (("SYSTEM_IMPORTANCE", "A", [["name", "p"], ["A", 0.02]]), "is 0.98 meant?"),
    (("LOWER_P_SYSTEM", "A", [["name", "p_lower"], ["A", 0.03]], 0.9), "is 0.97 meant?"),
    (("SYSTEM_BOUNDS", "A", [["name", "p", "tested"], ["A", 0.03, 100]], 0.9), "is 0.97 meant?"),
    (("SYSTEM_COVERAGE", "A", [["name", "tested", "true_p"], ["A", 9, 0.1]], 0.9), "is 0.9 meant?"),
    (("EQUIVALENT_TEST", 0.05, 0.01, 0.9), "is 0.95 meant?"),
    (("INDICATOR", 0.01, 1000, "mttf"), "is 0.99 meant?"),
    (("INDICATOR", 0.9, 1000, "gamma_life", 0.1), "write 0.9"),
    (("STANDBY_P", 0.01, 10, 1, 1, 0, 0.02), "is 0.98 meant?"),
    (("STANDBY_MTTF", 0.01, 1, 1, 0, 0.02), "is 0.98 meant?"),
    (("TOLERANCE_FAILURES", 11, 3308, 3308, 0.1, 0.95, "upper"), "is 0.9 meant?"),
    (("SINGLE_PLAN", 0.05, 0.01, 0.05, 0.1), "p_accept = 0.99 and p_reject = 0.95"),
    (("SINGLE_PLAN", 0.99, 0.05, 0.05, 0.1), "is 0.95 meant?"),
    (("SEQUENTIAL_PLAN", 0.2, 0.1, 0.1, 0.1), "p_accept = 0.9 and p_reject = 0.8"),
    (("COMBINED_PLAN", 0.3, 0.1, 0.1, 0.1), "p_accept = 0.9 and p_reject = 0.7"),
    (("CUSTOM_PLAN", "units", *TWO_STAGES, 0.08, 0.02), "accept_level = 0.98"),
    (("TEST_OC", PLAN, 0.015), "is 0.985 meant?"),
    (("TEST_ASN", PLAN, 0.015), "is 0.985 meant?"),
    (("TEST_DECISION", PLAN, 8, 300), "If it is the number of failures"),
    (("TEST_DECISION", TIMED_PLAN, 8, 3000), "If it is the number of failures"),
    (("TEST_CHART", PLAN, [[8]], 300), "If it is the number of failures"),
    (("TEST_DECISION", PLAN, [120, 260, 410, 450], 500), "2 in the log, after 355"),
    (("TEST_CHART", PLAN, [120, 260, 410], 500), "1 in the log, after 355"),
    (("SYSTEM_P", "series(A, B)", KNOWN, [10, 100, 1000]), "along the range: A"),
    (("LOWER_P_SYSTEM", "series(A, B)", TESTS, 0.9, None, [10, 100]), "along the range: A"),
    (("LOWER_P_SYSTEM", "series(A, B)", BOUNDS, [0.8, 0.9]), "along the range: A, B"),
    (("SYSTEM_COVERAGE", "A", TRUE, 0.9, None, [50, 100]), "along the range: A"),
    (("INDICATOR", 0.9, [100, 1000], "mttf"), "p holds for one time only"),
    (("CHI2_BOUND", 11, 3308, 0.9, None, None, "rate"), "optimistic end"),
    (("CHI2_BOUND", 5, 3308, 0.9, None, "NUT"), "confidence of only 0.86"),
    (("PREDICT_FAILURES", 11, 1, 1, 0.9), "ask for the upper limit"),
    (("TOLERANCE_FAILURES", 11, 3308, 3308, 0.9, 0.95), "ask for the upper limit"),
    (("RATE_TREND", WEAR, 1000), "the rate rises"),
    (("TOTAL_TEST_TIME", "NRT", 20, WEAR, 1000), "the rate rises"),
    (("TOTAL_TEST_TIME", "NUT", 20, WEAR, 1000), "the rate rises"),
    (("TOTAL_TEST_TIME", "NRr", 1, [300, 100, 400, 200]), "times between failures"),
    (("AVAILABILITY_ESTIMATE", [5000, 90, 40, 20, 9, 4], [1] * 6), "the rate rises"),
    (("AVAILABILITY_ESTIMATE", [6, 12, 3], [410, 980, 220]), "swapped"),
    (("AVAILABILITY", 20, 1000), "swapped"),
    (("PLAN_R", 0.2, 0.9, "table"), "falls short"),
]
SOUND = [
    ("PLAN_N_P", 0.5, 0.95),
    ("PLAN_R", 0.2, 0.9),
    ("PLAN_DEMO_TIME", 0.9, 1000, 0.9, 2),
    ("TEST_OC", PLAN, [0.0, 0.1, 0.5, 0.99]),
    ("TEST_DECISION", PLAN, [8, None], 100),
    ("TEST_DECISION", PLAN, 120, 200),
    ("TEST_DECISION", PLAN, [5, 9, 20, 31, 38, 55], 60),
    ("TEST_DECISION", PLAN, None, 100),
    ("TEST_DECISION", PLAN, 0, 100),
    ("SYSTEM_P", "series(A, B)", KNOWN, 100),
    ("SYSTEM_P", "B", [KNOWN[0], KNOWN[2]], [10, 100]),
    ("LOWER_P_SYSTEM", "series(A, B)", TESTS, [0.8, 0.9], None, 100),
    ("INDICATOR", [0.99, 0.9], [100, 1000], "mttf"),
    ("CHI2_BOUND", 500, 1e6, 0.9, None, "NUT"),
    ("CHI2_BOUND", 11, 3308, 0.9, "two-sided", None, "rate"),
    ("PREDICT_FAILURES", 11, 1, 1, 0.9, "lower"),
    ("RATE_TREND", [820, 410, 120], 1000),
    ("TOTAL_TEST_TIME", "NRT", 20, None, 1000),
    ("MTTF_BOUND_PASSFAIL", 5, 5, 100, 0.9),
]


@pytest.mark.parametrize(("case", "meaning"), DOUBTFUL, ids=[case[0] for case, _ in DOUBTFUL])
def test_doubtful_input_is_warned_of_in_both_languages(case, meaning):
    name, *args = case
    found = warnings_of(name, *args)
    assert any(meaning in text for text in found), found
    assert len(warnings_of(f"{name}:ru", *args)) == len(found)


@pytest.mark.parametrize("case", SOUND, ids=lambda case: case[0])
def test_its_sound_neighbour_is_not(case):
    assert warnings_of(*case) == []


def test_failures_after_a_rejection_are_noted():
    working = explained("TEST_DECISION", PLAN, [5, 9, 20, 31, 38, 55], 60)
    assert (working["decision"], working["at"]) == ("reject", 31)
    assert "2 in the log, after 31" in working["note"]


def test_bounds_side_by_side_warn_only_against_the_recommended_one():
    weak = [["name", "tested", "failed"], ["A", 20, 2], ["B", 20, 1]]
    assert warnings_of("LOWER_P_SYSTEM", "parallel(A, B)", weak, 0.9, "weakest_link")
    assert warnings_of("SYSTEM_BOUNDS", "parallel(A, B)", weak, 0.9) == []


@pytest.mark.parametrize("name", ["SINGLE_PLAN", "SEQUENTIAL_PLAN", "COMBINED_PLAN"])
def test_levels_given_as_probabilities_of_failure_are_offered_as_reliabilities(name):
    assert "p_accept = 0.99 and p_reject = 0.95" in refusal(name, 0.01, 0.05, 0.05, 0.1)
    assert "= 0,99 и p_reject = 0,95" in explained(f"{name}:ru", 0.01, 0.05, 0.05, 0.1)["ошибка"]
    assert "wrong order" in refusal(name, 0.95, 0.99, 0.05, 0.1)


def test_other_levels_are_offered_too():
    assert "reject_level = 0.92" in refusal("CUSTOM_PLAN", "units", *TWO_STAGES, 0.02, 0.08)
    assert "are 2000 and 1000" in refusal("SINGLE_PLAN_MTTF", 0.0005, 0.001, 0.1, 0.1)


@pytest.mark.parametrize("down", [[6, 12, 3], [6, 12, 3, None]])
def test_availability_log_may_end_with_the_unit_running(down):
    found = record("AVAILABILITY_ESTIMATE", [410, 980, 220, 500], down)
    assert found["availability"] == pytest.approx(0.99015, abs=5e-6)
    assert (found["mtbf"], found["mttr"]) == pytest.approx((2110 / 3, 7))
    assert found["lower"] == pytest.approx(1 / (1 + 21 / 2110 * 8 / 6 * stats.f.ppf(0.9, 8, 6)))


def test_only_the_last_downtime_may_be_missing():
    cause = refusal("AVAILABILITY_ESTIMATE", [410, 980, 220], [6, None, 3])
    assert cause.startswith("down_times, row 2:")
    assert refusal("AVAILABILITY_ESTIMATE", [410, 980, 220, 500], [6, 12]).startswith("down_times")


def test_bound_from_a_log_that_ends_running_holds_its_confidence():
    random, held = np.random.default_rng(3), []
    for _ in range(600):
        moments = random.exponential(100, 40).cumsum()
        up = np.diff([0, *moments[moments < 500], 500])
        down = [*random.exponential(5, len(up) - 1), None]
        if len(up) > 1:
            held.append(record("AVAILABILITY_ESTIMATE", up, down)["lower"] <= 100 / 105)
    assert 0.9 <= np.mean(held) < 0.97
