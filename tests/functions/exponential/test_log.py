import math

import numpy as np
import pytest

from tests.support import explained, record, refusal
from xlreliab import call
from xlreliab.core.exponential.log import laplace_trend


@pytest.mark.parametrize(
    ("arguments", "total"),
    [
        (("NRT", 1, [200, 650], 1000, [12, 30]), 958),
        (("NRT", 5, [200, 650], 1000, 42), 4958),
        (("NRT", 5, None, 1000), 5000),
        (("NRr", 2, [650, 200, 400]), 1300),
        (("NUT", 5, [200, 650], 1000, 0.0), 3850),
        (("NUT", 5, ["", ""], 1000), 5000),
        (("[НБТ]", 5, ["Наработка", 200, "", 1000], 1000), 4200),
        (("NUr", 5, [650, 200]), 2800),
        (("NUr", 5, [650, 200], 650), 2800),
        (("NUN", 3, [650, 200, 50], 1000), 900),
    ],
)
def test_total_time_in_each_case_of_appendix_c(arguments, total):
    assert call("TOTAL_TEST_TIME", *arguments) == total


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("NUT", 5, ["t", 200, 1200], 1000), "failure_times, row 3: 1200 is after the end"),
        (("NUT", 5, [200]), "end_time: plan NUT ends at a set time"),
        (("NUT", 1, [200, 300], 1000), "2 failures are more than the 1 units"),
        (("NUN", 3, [200, 300]), "until all 3 units fail"),
        (("NRr", 3, None), "ends at a failure"),
        (("NUr", 3, [200], 1000), "use plan NUT"),
        (("NRT", 2, [200], 1000, [1500, 500]), "downtime: 2000 leaves nothing"),
        (("NUT", 5, 0.0, 1000), "one blank cell as 0"),
        (("NUT", 5, [-3], 1000), "more than 0, not -3"),
    ],
)
def test_a_log_that_contradicts_its_plan_is_refused(arguments, cause):
    assert cause in refusal("TOTAL_TEST_TIME", *arguments)


def test_laplace_statistic_for_both_ways_to_stop():
    timed = record("RATE_TREND", [50, 80, 90, 96], 100)
    assert timed["statistic"] == pytest.approx((79 - 50) / (100 / math.sqrt(48)))
    assert timed["p_value"] == pytest.approx(0.04452, abs=1e-5)
    assert record("RATE_TREND", [90, 100, 50, 96, 80]) == pytest.approx(timed)


def test_units_that_are_not_replaced_slow_the_total_time():
    # Three units: the total time is 30 at the first failure, 70 at the second, 90 at the end.
    assert record("RATE_TREND", [10, 30], 50, 3) == pytest.approx(
        record("RATE_TREND", [30, 70], 90)
    )
    assert record("RATE_TREND", [10, 30, 50], 99, 3) == record("RATE_TREND", [10, 30, 50], None, 3)


@pytest.mark.parametrize("replaced", [True, False])
def test_a_constant_rate_is_rejected_as_often_as_the_level_says(replaced):
    lives = np.random.default_rng(6).exponential(size=(6000, 20))
    logs, end, units = (lives.cumsum(axis=1), 8.0, None) if replaced else (lives, 1.5, 20)
    p = [laplace_trend(log[log < end], end, units).p_value for log in logs if log.min() < end]
    assert np.mean(np.array(p) < 0.05) == pytest.approx(0.05, abs=0.01)


def test_trend_says_what_it_found():
    wear = 100 * np.sqrt(np.linspace(0.02, 1, 30))
    assert "rises" in explained("RATE_TREND", wear)["warning"]
    assert "falls" in explained("RATE_TREND", 101 - wear[::-1])["warning"]
    assert "between failures" in explained("RATE_TREND", [5, 1, 9, 2], 10)["warning"]
    assert "at least one failure" in refusal("RATE_TREND", None, 10)
    assert "at least one failure" in refusal("RATE_TREND", [4])
    assert "after the end" in refusal("RATE_TREND", [4, 11], 10)
