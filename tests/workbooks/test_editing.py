"""The user's work in Calc: other inputs, more rows, bad input, and the example cleared."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.hosts.calc.needs import needs_calc
from tests.support import record
from tests.workbooks.editing import NO_VERDICT, NOT_SHOWN, SHOWN
from xlreliab import call
from xlreliab.workbooks import TEMPLATES

pytestmark = needs_calc

TABLES = ("returns", "components", "failure_times", "failed_at", "accept_from", "reject_until")
TABLES += ("times", "status", "counts", "up_times", "down_times")
OTHERS = [name for name in TEMPLATES if not name.startswith(("scheme", "self"))]


def inputs_of(book):
    return [name.removesuffix("_arg") for name in book.names if name.endswith("_arg")]


def lower_p(tested, failed, confidence):
    return stats.beta.ppf(1 - confidence, tested - failed, failed + 1)


@pytest.mark.parametrize("name", ["scheme-01", "scheme-03", "scheme-14", "scheme-16", *OTHERS])
def test_cleared_example_leaves_no_verdict_and_no_result(opened, template, name):
    form, book = opened(name), template(name)
    form.clear(*(table for table in TABLES if table in book.names))
    form.enter(**dict.fromkeys(inputs_of(book)))
    assert "verdict" not in book.names or form["verdict"].startswith(NO_VERDICT)
    in_sight = [n for n, place in book.names.items() if book.cells(place)[0][0] not in book.hidden]
    results = [n for n in in_sight if isinstance(book[n], float) and n not in inputs_of(book)]
    assert results
    assert {n: form[n] for n in results if isinstance(form[n], float) and form[n] != 0} == {}


@pytest.mark.parametrize(
    ("name", "optional"),
    [
        ("scheme-15", "gamma_level repair_time"),
        ("exponential", "downtime mission_time future proportion tolerance_confidence"),
        ("single-plan", "lot_size given_size"),
        ("sequential-time", "given_longest given_reject_at"),
        ("life-data", "known_shape gamma_level"),
    ],
)
def test_no_verdict_while_any_input_is_blank_or_bad(opened, template, name, optional):
    form, book = opened(name), template(name)
    for cell in inputs_of(book):
        if cell in ("item", "report_number"):
            continue
        for bad in (-1, None) if cell == "time_unit" else ("abc", -1, None):
            form.enter(**{cell: bad})
            is_harmless = bad is None and cell in optional.split()
            assert form["verdict"].startswith(book["verdict"] if is_harmless else NO_VERDICT), (
                cell,
                bad,
            )
        form.enter(**{cell: book[cell] if book[cell] != "" else None})
    assert form["verdict"] == book["verdict"]


@pytest.mark.parametrize("code", range(1, 15))
def test_scheme_follows_its_table(opened, code):
    form = opened(f"scheme-{code:02}")
    header, *rows = form.rows("components")
    used = sum(row[0] != "" for row in rows)
    added = {"Name": "New", "Subsystem": 9, "Count": 2, "Total time": 90_000, "Failed": 1}
    added |= {"Branches": 2, "Copies": 1, "Fails at": 1}
    row = [added.get(column) for column in header]
    form.paste("components", [row], top=1 if code == 3 else len(rows))
    form.enter(confidence=0.95, mission_time=400)
    table = [header, row] if code == 3 else [header, *rows[:used], row]
    bound = call("LOWER_P_SYSTEM", code, table, 0.95, "auto", 400)
    assert form["bound"] == approx(bound, rel=1e-12)
    mttf = call("SYSTEM_INDICATOR", code, table, 0.95, "mttf", None, "auto", 400)
    assert form["mttf_bound"] == approx(mttf)
    assert any("New" in label for [label] in form.rows("diagram_labels"))


def test_fifty_elements_and_the_verdict_either_way(opened):
    form = opened("scheme-01")
    form.paste("components", [[f"part {n}", 200 - n, None, 0, None] for n in range(50)])
    assert form["bound"] == approx(0.2 ** (1 / 151))
    assert form["by_zero_failure"] == approx(form["bound"])
    assert sum(label != "" for [label] in form.rows("diagram_labels")) == 50
    assert "folded" in form["warnings"]
    form.unfold("components")
    form.enter(required=0.9893)
    assert form["verdict"].startswith(SHOWN)
    form.enter(required=0.9895)
    assert form["verdict"].startswith(NOT_SHOWN)


def test_own_structure_and_method(opened):
    form = opened("scheme-15")
    form.clear("components")
    form.paste("components", [["pump", 30, None, 2], ["valve", 20, None, 1]])
    form.enter(structure="series(pump, parallel(2*valve))", method="substitution")
    assert form["bound"] == approx(lower_p(30, 2, 0.9) * (1 - (1 - lower_p(20, 1, 0.9)) ** 2))


def test_exact_method_bounds_the_life_too_and_weakest_link_leaves_it_to_auto(opened):
    form = opened("scheme-06", "ru")
    system, life = (6, form.rows("components"), 0.8), form["mttf_bound"]
    form.enter(method="точный")
    assert (
        form["bound"] == form["by_exact"] == approx(call("LOWER_P_SYSTEM", *system, "exact", 1500))
    )
    assert form["mttf_bound"] == approx(call("SYSTEM_INDICATOR", *system, "mttf", None, "exact"))
    assert "Бюлер" in form["mttf_bound_note"]
    assert form["working_is_cut"] == form["mttf_working_is_cut"] == ""
    form.enter(method="слабейшее звено")
    assert form["mttf_bound"] == approx(life)
    assert "комбинированный" in form["mttf_bound_note"]


def test_cause_uses_the_labels_of_the_page(opened):
    form = opened("scheme-01", "ru")
    form.paste("components", [[31]], left=3)
    assert form["bound"] == "#ERROR"
    assert form["bound_note"].startswith("Таблица элементов, строка 2, Число отказов: 31 ")
    assert form["verdict"].startswith("Заключения нет")
    form.paste("components", [[1]], left=3)
    form.enter(confidence=None)
    assert form["bound_note"].startswith("Доверительная вероятность: ")
    form.set_formula("confidence", "=1/0")
    assert "значение ошибки" in form["bound_note"]
    form.enter(confidence=0.8)
    assert form["verdict"].startswith("ТРЕБОВАНИЕ ПОДТВЕРЖДЕНО")


@pytest.mark.parametrize(
    ("name", "cell", "result"),
    [
        ("scheme-03", "method", "bound"),
        ("exponential", "plan", "total_time"),
        ("observation-plan", "law", "nun_mean"),
        ("single-plan", "model", "size"),
        ("sequential-time", "rule", "longest"),
        ("life-data", "law", "bound"),
    ],
)
def test_every_option_of_a_russian_list_is_understood(opened, name, cell, result):
    form = opened(name, "ru")
    for [option] in [*form.rows(f"{cell}_options"), ["unlisted"]]:
        form.enter(**{cell: option})
        assert (f'"{option}"' in form[f"{result}_note"]) == (option == "unlisted")
        assert form.unexplained_errors() == []


def test_exponential_log_from_none_to_more_than_it_holds(opened):
    form = opened("exponential")
    form.clear("failure_times")
    assert form["bound"] == approx(3308 / math.log(10))
    assert (form["estimate"], form["interval_high"], form["prediction_low"]) == ("—", "∞", 0)
    log = [[n / 2021] for n in range(1, 2021)]
    form.paste("failure_times", log[:2000])
    assert form["bound"] == approx(2 * 3308 / stats.chi2.ppf(0.9, 4002))
    assert form["verdict"].startswith(NOT_SHOWN)
    assert "only the first 500" in form["plot_note_1"]
    form.paste("failure_times", log)
    assert "below its yellow cells" in form["total_time_note"]
    assert form["verdict"].startswith(NO_VERDICT)
    form.paste("failure_times", [[None]] * 20, top=2001)
    form.insert_rows("failure_times", 100, 20)
    form.paste("failure_times", log)
    assert form["bound"] == approx(2 * 3308 / stats.chi2.ppf(0.9, 4042))
    form.delete_rows("failure_times", 1, 2018)
    assert form["bound"] == approx(2 * 3308 / stats.chi2.ppf(0.9, 6))


def test_exponential_without_replacement_is_judged_by_the_safe_bound(opened):
    form = opened("exponential")
    form.clear("failure_times")
    form.paste("failure_times", [[120], [340], [800]])
    form.enter(plan="NUT", units=10, end_time=1000)
    assert form["total_time"] == 120 + 340 + 800 + 7 * 1000
    assert form["nut_bound"] == approx(2 * 8260 / stats.chi2.ppf(0.9, 7))
    assert form["bound"] == approx(2 * 8260 / stats.chi2.ppf(0.9, 8))
    form.enter(required=1300)  # between the two
    assert form["verdict"].startswith(NOT_SHOWN)
    form.paste("failure_times", [["12o"]], top=2)
    assert form["total_time_note"].startswith("Log (Moment of failure), row 3: ")


def test_observation_plans(opened):
    form = opened("observation-plan")
    form.enter(units=40, ratio=0.9)
    assert (form["nur_failures_exact"], form["nur_failures_printed"]) == (1, 2)
    assert form["nur_failures_note"].startswith("The print allows too many failures.")
    assert form["nur_units_note"].startswith("The printed size falls short.")
    form.enter(law="weibull")
    assert "[NUT] units N, given κ, §3.4.1: the shape is taken as known" in form["warnings"]
    form.enter(law="exponential", error=0.2, failures=0, gamma_level=0.95)
    assert form["nur_units_exact"] == math.ceil(math.log(0.1) / math.log(0.95))
    r = form["nrr_mean_exact"]
    errors = [2 * n / stats.chi2.ppf(0.1, 2 * n) - 1 for n in (r, r - 1)]
    assert errors[0] <= 0.2 < errors[1]
    assert form["nrr_mean_exact_achieves"] == approx(errors[0])
    assert form["nun_mean_exact"] == r
    form.enter(ratio=None, failures=None)
    assert (form["nut_units_exact"], form["nur_units_exact"]) == ("—", "—")
    form.enter(error=0.01)  # finer than any table
    assert form["nrr_mean_exact"] > 10_000
    assert (form["nrr_mean_printed"], form["nrr_mean_printed_achieves"]) == ("—", "—")
    assert form["nrr_mean_note"].startswith("Printed — none: ")


def test_single_plan_decides(opened):
    form = opened("single-plan")
    form.enter(accept_level=0.95, reject_level=0.85, alpha=0.05)
    n, c = form["size"], form["accept_at_most"]
    assert form["true_alpha"] == approx(stats.binom.sf(c, n, 0.05))
    assert form["true_beta"] == approx(stats.binom.cdf(c, n, 0.15))
    for so_far, failures, verdict in [
        (n, c, "ACCEPT"),
        (n - 1, 0, "CONTINUE"),
        (20, c + 1, "REJECT"),
        (n + 1, 0, NO_VERDICT),
    ]:
        form.enter(so_far=so_far, failures=failures)
        assert form["verdict"].startswith(verdict)


@pytest.mark.parametrize(
    ("name", "first_acceptance", "rounded"),
    [
        ("sequential-pass-fail", math.log(9) / math.log(0.99 / 0.98), math.ceil),
        ("sequential-time", math.log(9) / (1 / 1000 - 1 / 2000), float),
    ],
)
def test_sequential_test_as_it_runs(opened, name, first_acceptance, rounded):
    form = opened(name)
    form.clear("failed_at")
    form.enter(so_far=100, rule="Wald")
    assert form["longest"] == "∞"
    assert form["verdict"].startswith(NO_VERDICT)  # Wald's lines exceed the consumer's risk
    assert form["to_accept"] == approx(rounded(first_acceptance) - 100)
    form.enter(so_far=math.ceil(first_acceptance))
    assert form["decided_at"] == approx(rounded(first_acceptance))
    form.paste("failed_at", [[n] for n in (11, 20, 32, 40, 57)])
    assert (form["decided_at"], form["failures"]) == (40, 4)
    assert form.rows("chart")[1][6:8] == [40, 4]
    form.paste("failed_at", [[5]], top=3)  # out of order
    assert form["verdict"].startswith(NO_VERDICT)
    assert "row 4" in form["failures_note"]
    assert form.rows("chart")[1][0] == approx(first_acceptance)
    form.enter(rule="exact", so_far=100)
    for log, verdict in (([11, 20, 32, 40, 57], "REJECT"), ([11, *[None] * 4], "CONTINUE")):
        form.paste("failed_at", [[n] for n in log])
        assert form["verdict"].startswith(verdict)


def test_typed_plan_by_units_and_by_time(opened):
    form = opened("combined-plans")
    form.clear("accept_from", "reject_until")
    form.paste("accept_from", [[300, None]] * 11 + [[None, 300]])
    assert form["typed_true_beta"] == approx(stats.binom.cdf(10, 300, 0.03))
    form.enter(plan_kind="time", accept_level=40, reject_level=20)
    assert form["typed_true_beta"] == approx(stats.poisson.cdf(10, 300 / 20))
    assert form["single_stage_longest"] == approx(
        record("SINGLE_PLAN_MTTF", 40, 20, 0.1, 0.1)["total_time"], abs=0.01
    )
    assert form["combined_longest"] == "—"
    assert "only for pass/fail" in form["causes"]


def test_life_data_with_500_rows_and_survivors(opened):
    form = opened("life-data")
    lives = 3000 * np.random.default_rng(7).weibull(2.5, 500)
    form.paste(
        "times", [[min(t, 3500), "failure" if t < 3500 else "survivor"] for t in lives.tolist()]
    )
    sample = stats.CensoredData.right_censored(np.minimum(lives, 3500), lives >= 3500)
    shape, _, scale = stats.weibull_min.fit(sample, 2, floc=0, scale=3000)
    fitted = {form[f"parameter_{n}_label"]: form[f"parameter_{n}"] for n in (1, 2)}
    assert fitted == approx({"Scale": scale, "Shape": shape}, rel=1e-4)
    assert form["parameter_2_low"] < shape < form["parameter_2_high"]
    assert form["parameter_3"] == ""
    assert form["censored"] == (lives >= 3500).sum()
    assert form["ranked_1"].startswith("Weibull")
    assert sum(isinstance(row[0], float) for row in form.rows("paper")) == (lives < 3500).sum()
    form.enter(law="exponential")
    assert "REJECTED" in form["fit_p_note"]


def test_redundancy_and_availability(opened):
    form = opened("redundancy")
    form.enter(elements=3, multiplicity=2, shared_spares=1, element_rate=0.001, mission_time=500)
    assert form["whole_standby_mttf"] == approx(1000)
    assert form["each_standby_p"] == approx(stats.poisson.cdf(2, 0.5) ** 3)
    assert form["fractional_mttf"] == approx(1000 / 4 + 1000 / 3)
    form.enter(idle_rate=0.001)  # a waiting unit now fails as a working one does
    for kind in ("whole", "each"):
        assert form[f"{kind}_standby_p"] == approx(form[f"{kind}_active_p"])
    assert form["each_standby_mttf"] == "—"
    form.paste("up_times", [[900, 100]] * 500)
    assert form["bound"] == approx(1 / (1 + stats.f.ppf(0.9, 1000, 1000) / 9))
    assert form["verdict"].startswith(NOT_SHOWN)


@pytest.mark.parametrize(
    ("cells", "row", "value"),
    [
        ("wanted_lower_p", 0, 0.75524),
        ("wanted_russian", 0, "series(?, ?)"),
        ("wanted_ranges", 1, 0),
    ],
)
def test_self_test_fails_on_one_wrong_cell(opened, cells, row, value):
    form = opened("self-test")
    assert form["verdict"] == "PASS"
    passed = form["passed"]
    form.paste(cells, [[value]], top=row)
    assert (form["verdict"], form["passed"]) == ("FAIL", passed - 1)
