"""Edits that once gave a wrong verdict, and sound ones that must still give the right one."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.hosts.calc.needs import needs_calc
from tests.workbooks.editing import NO_VERDICT, NOT_SHOWN, SHOWN, Form

pytestmark = needs_calc

FAILURES = [[120], [340], [410], [655], [820], [940]]
LIVES = [
    [t, s] for t, s in zip((120, 340, 410, 560, 800, 950, 1000, 1000), "FFFSFFSS", strict=True)
]
LOGS = {
    "exponential": ("failure_times",),
    "sequential-pass-fail": ("failed_at",),
    "sequential-time": ("failed_at",),
    "life-data": ("times", "status", "counts", "last_good", "entry", "groups"),
    "redundancy": ("up_times", "down_times"),
}


def assert_withheld(form, reason):
    assert form["verdict"].startswith((NO_VERDICT, "Заключения нет"))
    assert reason in form["warnings"]


def assert_verdict(form, verdict):
    assert form["warnings"] == ""
    assert form["verdict"].startswith(verdict)


def twenty_units(form):
    form.clear("failure_times")
    form.enter(time_unit="h", units=20, end_time=1000, required=2000)
    return form


def test_row_inserted_under_the_last_of_a_table_is_used(opened):
    form = opened("scheme-01")
    form.paste("components", [["E6", 30, None, 0], ["E7", 30, None, 0]], top=6)
    last = form.place("components").height - 1
    form.insert_rows("components", last, 1)
    form.paste("components", [["E8", 10, None, 3]], top=last)
    assert form["bound"] == approx(0.4667, abs=5e-5)
    assert_verdict(form, NOT_SHOWN)


@pytest.mark.parametrize(
    ("row", "reason"),
    [(-1, "outside the yellow cells"), (0, "above or below"), (99, "above or below")],
)
def test_row_inserted_outside_a_table_withholds(opened, row, reason):
    form = opened("scheme-01")
    row = min(row, form.place("components").height)
    corner = form.place("components").at(row)
    form.insert(corner)
    assert_verdict(form, SHOWN)
    form.write(corner, [["E8", 10, None, 3]])
    assert_withheld(form, reason)


def test_table_must_be_whole_and_in_sight(opened):
    form = opened("scheme-02")
    table = form.place("components")
    for corner, cells, reason in [
        (table.at(2, 1), [[None]], "a blank is not taken as 1"),
        (table.at(0, 1), [[None]], "no header"),
        (table.at(0, 1), [["Each"]], "under the header “Count”"),
        (table.at(0, table.width), [["Spare"], [2], [3]], "beside"),
        (table.at(0), [["E0", 1, 30, None, 1, None]], "header"),
        (table.at(20), [["E9", 1, 5, None, 0]], "folded"),
        (table.at(0, 5), [["Remark"], ["cracked"]], "not used: Remark"),
    ]:
        with form.trying(corner, cells):
            assert_withheld(form, reason)
        assert_verdict(form, SHOWN)


def test_table_pasted_with_its_own_header_in_another_order(opened):
    form = opened("scheme-02", "ru")
    form.clear("components")
    table = [["Отказов", "Кол-во", "Испытано", "Наименование", None, None], [0, 2, 40, "насос"]]
    form.paste("components", [table[0], [*table[1], None, None]], top=0)
    assert form["bound"] == approx(0.2 ** (2 / 40))
    assert_verdict(form, "ТРЕБОВАНИЕ ПОДТВЕРЖДЕНО")
    form.paste("components", [["Примечание"], ["трещина"]], top=0, left=4)
    assert_withheld(form, "неучтённые данные: Примечание")


@pytest.mark.parametrize(
    ("header", "top"), [([], 0), ([], 1), ([["Pump hours"]], 0), ([["Time, h"]], 1)]
)
def test_log_pasted_over_or_under_its_header(opened, header, top):
    form = twenty_units(opened("exponential"))
    form.paste("failure_times", header + FAILURES, top=top)
    assert form["failures"] == 6
    assert form["bound"] == approx(2 * 20_000 / stats.chi2.ppf(0.9, 14))
    assert round(form["bound"]) == 1899
    assert_verdict(form, NOT_SHOWN)


def test_log_in_another_unit_than_the_page_withholds(opened):
    form = twenty_units(opened("exponential"))
    form.paste("failure_times", [["Time, days"], *FAILURES], top=0)
    assert_withheld(form, "another unit of time")
    form.enter(time_unit="days")
    assert_verdict(form, NOT_SHOWN)


def test_word_that_opens_a_log_is_not_dropped_as_a_header(opened):
    form = twenty_units(opened("exponential"))
    form.paste("failure_times", [[None], ["leak"], *FAILURES], top=0)
    assert_withheld(form, "leak")
    form.paste("failure_times", [["Serial no."], [None]], top=0)
    assert_withheld(form, "Serial no.")


@pytest.mark.parametrize(("name", "language"), [*((n, "en") for n in LOGS), ("exponential", "ru")])
def test_entries_beside_or_below_a_log_withhold(opened, name, language):
    form, columns = opened(name, language), LOGS[name]
    reason = "beside or below" if language == "en" else "сбоку от жёлтых ячеек"
    log = form.place(columns[0])
    form.write(log.at(log.height), [[700]])
    assert_withheld(form, reason)
    form.write(log.at(log.height), [[None]])
    assert form["warnings"] == ""
    form.clear(*columns)
    form.write(log.at(1, len(columns)), FAILURES)
    assert_withheld(form, reason)
    form.write(log.at(1), [[number] for number in range(1, 7)])
    assert_withheld(form, reason)


def test_unit_numbers_are_not_taken_as_counts(opened):
    form = opened("life-data")
    form.clear("times", "status")
    numbered = [[*life, number] for number, life in enumerate(LIVES, 101)]
    form.paste("times", [["Hours", "Status", "Unit no."], *numbered], top=0)
    assert_withheld(form, "Unit no.")
    assert form["failures"] == "—"
    form.paste("counts", [["Rig"]], top=0)
    assert_withheld(form, "head it “Units”")
    form.paste("counts", [["Units"]], top=0)
    assert_withheld(form, "101")
    form.clear("counts")
    assert (form["failures"], form["censored"]) == (5, 3)
    fitted = {form[f"parameter_{n}_label"]: form[f"parameter_{n}"] for n in (1, 2)}
    assert fitted == approx({"Scale": 939.19, "Shape": 1.5172}, rel=1e-4)


def test_rate_that_is_not_constant_withholds(opened):
    form = twenty_units(opened("exponential"))
    form.paste("failure_times", [[moment] for moment in range(900, 1000, 10)])
    form.enter(required=500)
    assert form["bound"] > 500
    assert_withheld(form, "do not apply")


def test_law_that_the_data_reject_withholds(opened):
    form = opened("life-data")
    form.paste("times", [[9000 + 100 * n, "failure"] for n in range(20)])
    form.enter(law="exponential", mission_time=500)
    assert form["fit_p"] < 0.001
    assert form["bound"] > 0.85
    assert_withheld(form, "rejects this law")


def test_warning_of_the_plan_withholds_its_decision(opened):
    form = opened("sequential-pass-fail")
    form.clear("failed_at")
    assert_verdict(form, "ACCEPT")
    form.enter(given_longest=300, given_reject_at=5)
    assert_withheld(form, "above the nominal")


@pytest.mark.parametrize(
    ("name", "higher"), [("scheme-06", 0.99), ("exponential", 500), ("redundancy", 0.999)]
)
def test_verdict_follows_the_value_that_the_page_shows(opened, name, higher):
    form = opened(name)
    cell = form.place("required")
    form.cut_and_paste(cell._replace(width=2 if name != "scheme-06" else 1), cell.at(0, 12))
    assert_withheld(form, "Required")
    form.write(cell, [[higher]])
    assert_verdict(form, NOT_SHOWN)
    form.write(cell.at(0, 2), [[0.5]])
    assert_withheld(form, "outside the yellow cells")


@pytest.mark.parametrize(
    ("name", "edit", "reason"),
    [
        ("bound", lambda form, at: form.write(at, [[900]]), "calculated cell"),
        ("units", lambda form, at: form.write(at._replace(column=0), [["Idle"]]), "Units on test"),
        (
            "required",
            lambda form, at: form.cut_and_paste(at.whole_rows, at.at(70).whole_rows),
            "moved",
        ),
        ("required", Form.insert_column, "moved, or added"),
        ("required", Form.delete, "Required MTTF"),
        ("units", Form.hide, "Hidden"),
        ("failure_times", lambda form, at: form.hide(at.at(3)), "Hidden"),
        ("failure_times", Form.insert_column, "moved, or added"),
        ("item", lambda form, at: form.write(at, [["Pump 7"]]), "the example's last row"),
        ("time_unit", lambda form, at: form.write(at, [[None]]), "Unit of time"),
    ],
)
def test_page_that_does_not_show_what_is_used_withholds(opened, name, edit, reason):
    form = opened("exponential")
    edit(form, form.place(name))
    assert_withheld(form, reason)


def test_rows_that_are_not_needed_may_be_deleted(opened):
    form = opened("scheme-06")
    bound = form["bound"]
    for name in ("availability_bound", "repair_time"):
        form.delete(form.place(name))
    form.delete_rows("components", 5, 40)
    form.sort(form.place("components").at(1, 0, 4, 7), ascending=False)
    form.enter(report_number=1207, item="Power supply")
    assert form["bound"] == approx(bound)
    assert_verdict(form, SHOWN)


def test_failures_after_the_decision_are_told(opened):
    form = opened("sequential-pass-fail")
    form.clear("failed_at")
    form.paste("failed_at", [[400], [410], [420]])
    assert (form["failures"], form["later_failures"]) == (0, 3)
    assert_withheld(form, "after")
    form.paste("failed_at", [[n] for n in (10, 20, 30, 40, 50)])
    assert (form["decided_at"], form["later_failures"]) == (40, 1)
    assert_verdict(form, "REJECT")


def test_plot_of_2000_rows_says_that_it_is_cut(opened):
    form = opened("life-data")
    assert form["plot_note_1"] == ""
    lives = stats.expon.ppf((np.arange(2000) + 0.5) / 2000, scale=20_000)
    form.enter(law="exponential")
    form.paste("times", [[life, "failure"] for life in lives.tolist()])
    assert form["failures"] == 2000
    assert form["bound"] == approx(np.exp(-1000 * stats.chi2.ppf(0.9, 4000) / (2 * lives.sum())))
    assert "only the first 500" in form["plot_note_1"]
    assert "only the first 500" in form["plot_note_3"]
    assert_verdict(form, SHOWN)


def test_no_failures_with_a_known_shape_give_a_clean_page(opened):
    form = opened("life-data")
    form.clear("times", "status")
    form.paste("times", [[2000, "survivor", 12]])
    assert_withheld(form, "shape")
    form.enter(known_shape=1.5)
    assert form["bound"] == approx(0.1 ** (1 / (12 * 2**1.5)))
    assert (form["failures"], form["censored"], form["mean_estimate"]) == (0, 12, "—")
    assert form["empty_paper_text"].startswith("No failures")
    assert form["ranking_note"] == ""
    assert all(None not in row for sheet in (0, 2) for row in form.seen(sheet).values())
    assert_verdict(form, SHOWN)


def test_typed_plan_keeps_each_row_by_its_number(opened):
    form = opened("combined-plans")
    form.insert_rows("typed_table", 3, 1)
    form.paste("accept_from", [[240]], top=3)
    assert "numbered 0, 1, 2" in form["warnings"]
    assert form["typed_true_beta"] == "—"
    form.paste("typed_table", [[2]], top=3)
    assert isinstance(form["typed_true_beta"], float)
    form.paste("accept_from", [[160]], top=0)
    assert "header" in form["warnings"]
    assert form["typed_true_beta"] == "—"


def test_warnings_that_overflow_the_page_stand_on_the_working(opened):
    form = opened("exponential", "ru")
    log = form.place("failure_times")
    form.enter(item="Насос", required=None)
    form.write(log.at(1, 1), [[5]])
    form.hide(log.at(2))
    form.write(form.place("bound"), [[900]])
    assert form["warnings"].endswith("на листе «Расчёт».")
    texts = [cell for row in form.seen(2).values() for cell in row if isinstance(cell, str)]
    assert any("сбоку" in text and "свёрнутых" in text for text in texts)
