"""Plan records as users store them: pasted, padded, cut short or edited."""

import json

import pytest

from tests.functions.compliance.oracles import PLANS, levels_of
from tests.hosts.examples import assert_same
from tests.support import DATA, refusal
from xlreliab import CellError, InputError, call
from xlreliab.functions.compliance import axis_titles

# Records that users may hold. They must open in every later release: never regenerate them.
FORMAT_1 = json.loads((DATA / "plan-records-format-1.json").read_text(encoding="utf-8"))
FROM_WINDOWS = json.loads((DATA / "plan-records-windows.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", FORMAT_1)
def test_a_stored_record_of_format_1_still_means_the_same_plan(name):
    plan = FORMAT_1[name]
    (good, bad), quoted = levels_of(plan), dict(plan)
    assert call("TEST_OC", plan, bad) == pytest.approx(quoted["true_beta"], rel=1e-9)
    assert call("TEST_ASN", plan, good) == pytest.approx(quoted["asn_accept"], rel=1e-9)


@pytest.mark.parametrize("name", PLANS)
def test_a_record_keeps_its_keys_and_reads_when_pasted_or_padded(name):
    plan = call(*PLANS[name])
    pasted = [[k, v if isinstance(v, str) else float(f"{v:.15g}")] for k, v in plan]
    padded = pasted + [[CellError("#N/A")] * 2] * 3 + [["", None]] * 3
    assert plan[0][0] == "kind"
    assert [key for key, _ in plan] == [key for key, _ in FORMAT_1[name]]
    assert call("TEST_LIMITS", padded) == call("TEST_LIMITS", plan)


@pytest.mark.parametrize("name", PLANS)
def test_an_edit_of_any_value_is_noticed(name):
    plan = call(*PLANS[name])
    for row, (key, value) in enumerate(plan):
        other = 7 if value == "" else "poisson" if isinstance(value, str) else value * (1 - 1e-9)
        with pytest.raises(InputError, match=r"^plan"):
            call("TEST_LIMITS", [*plan[:row], [key, other], *plan[row + 1 :]])


@pytest.mark.parametrize("name", PLANS)
def test_a_record_that_lacks_any_value_is_refused(name):
    plan = call(*PLANS[name])
    for row in (row for row, (_, value) in enumerate(plan) if value != ""):
        for part in (plan[:row] + plan[row + 1 :], plan[: max(row, 1)]):
            assert "select" in refusal("TEST_LIMITS", part) or row == 0


def test_a_later_format_asks_for_an_upgrade():
    assert "later version" in refusal("TEST_LIMITS", [["kind", "unheard of"], ["format", 2]])


def test_axis_titles_follow_the_kind_of_plan():
    titles = {name: axis_titles(call(*design)) for name, design in PLANS.items()}
    assert titles["single for a lot"] == titles["sequential"] == titles["double sampling"]
    assert titles["typed by time"].x == ("Total operating time", "Суммарная наработка")
    assert len({titles[name] for name in ("single", "single by time", "lot", "normal")}) == 4


@pytest.mark.parametrize("cells", [[], [[]], 5, None, [[1, 2]], [["n", 945]], [["kind", "x"]]])
def test_axis_titles_refuse_what_is_no_plan(cells):
    with pytest.raises(InputError):
        axis_titles(cells)


@pytest.mark.parametrize("name", FROM_WINDOWS)
def test_a_record_made_on_windows_is_the_same_plan_anywhere(name):
    """Its last digits, and so its check, may differ from those of a record made on Linux."""
    limits, own = (call("TEST_LIMITS", plans[name]) for plans in (FROM_WINDOWS, FORMAT_1))
    assert_same(limits, own)
