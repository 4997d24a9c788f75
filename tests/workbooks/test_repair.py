"""Work orders, and the templates for growth and spares, with untidy data in real Calc."""

import datetime as dt

import numpy as np
from pytest import approx
from scipy import stats

from tests.hosts.calc.needs import needs_calc
from tests.hosts.check.books import DATE, found, shown_as, write_book
from tests.support import record
from tests.workbooks.editing import NO_VERDICT, NOT_SHOWN, SHOWN

ORDERS = {
    "A1": ["Work orders, 2024", None, "Насос", "Н-1", "Н-2", "н-1 ", "Н-1", "Н-3"],
    "B3": ["Дата", *shown_as(DATE, [dt.date(2024, 9, 20)]), "2 мая 2024 г.", "15.03.24", 45600],
    "D1": shown_as(DATE, [dt.date(2024, 1, 1), dt.date(2024, 12, 31)]),
    "F1:I8": "{=LOG_LIVES(A1:A40,B1:B40,D1,D2)}",
    "K1": '=RECORD_VALUE(REPAIR_FIT(I1:I8,H1:H8,F1:F8),"shape")',
    "K2": '=RECORD_VALUE(LIFE_FIT(G1:G8,"exponential",H1:H8),"mean")',
    "K3": '=INDEX(LOG_LIVES(A3:A8,B3:B8,D1,"31.12.2024"),2,4)',
}
AGES = [74, 263, 308, 365, 122, 365, 365]


@needs_calc
def test_work_orders_go_to_a_fit_in_calc(calc, tmp_path):
    path = write_book(tmp_path / "orders.xlsx", {"S": ORDERS})
    rows = calc(
        """
        orders = load(path)
        orders.calculateAll()
        result = orders.Sheets[0].getCellRangeByName("I1:K8").DataArray
        orders.store()
        orders.close(True)
        """,
        path=str(path),
    )
    assert [row[0] for row in rows] == ["age", *AGES]
    shape = 4 / np.log(365**4 / (74 * 263 * 308 * 122))
    assert [row[2] for row in rows[:3]] == approx([shape, 3 * 365 / 4, 74])
    assert found(path) == []


def test_check_tells_dates_for_log_lives_from_dates_as_lives(tmp_path):
    cells = {"A1": list("ABC"), "B1": [*shown_as(DATE, [45366, 45400]), "1.5.2024"]}
    cells |= {"D1:G7": '{=LOG_LIVES(A1:A3,B1:B3,"1.1.2024","31.12.2024")}'}
    cells |= {"D9:G13": '{=LOG_LIVES(A1:A2,B1:B2,"1.1.2024","31.12.2024")}'}
    cells |= {"I1": '=RECORD_VALUE(LIFE_FIT(B1:B2,"exponential"),"mean")'}
    as_lives, left_out = found(write_book(tmp_path / "book.xlsx", {"S": cells}))
    assert "I1" in as_lives and "use LOG_LIVES" in as_lives
    assert "D9" in left_out and "ends just before B3" in left_out


def replace_log(form, rows):
    form.paste("times", [[*row, None, None, None][:3] for row in rows + [[]] * (30 - len(rows))])


@needs_calc
def test_growth_with_pasted_logs(opened):
    form, ages = opened("growth"), [12, 40, 95, 130, 260, 410, 655, 890]
    replace_log(form, [["Hours", "Event"], *([age, "F"] for age in ages), ["1 200", "End"]])
    assert form["bound"] == approx(155.8436) and form["verdict"].startswith(NOT_SHOWN)
    assert "RARER" in form.seen(0)[form.place("trend_p").row][4]
    form.enter(required=150, later_age=500)
    assert form["verdict"].startswith(SHOWN) and "write 1700" in form["later_failures_note"]
    for rows, reason in (
        ([*([gap, "F"] for gap in np.diff([0, *ages]).tolist()), [1200, "S"]], "not in order"),
        ([[45000 + age, "F"] for age in ages], "look like dates"),
        ([[age, "F"] for age in (*range(1, 40, 3), *range(900, 990, 7))], "rejects the power law"),
    ):
        replace_log(form, rows)
        assert form["verdict"].startswith(NO_VERDICT) and reason in form["warnings"]


@needs_calc
def test_spares_in_russian(opened):
    form = opened("spares", "ru")
    assert form["best_age"] == approx(493.047)
    form.enter(model="экспоненциальный(среднее=1 000)", required=95)
    assert form["needed"] == stats.poisson.ppf(0.95, 20)
    assert form["verdict"].startswith("ЗАПАС МАЛ")
    assert (form["best_age"], form["failure_cost"]) == ("—", approx(0.5))
    assert "невыгодна" in form["best_age_note"]
    for model in ("логнормальный(μ=7; σ=0,5)", "нормальный(μ=1000; σ=150)"):
        form.enter(model=model)
        assert form["best_age"] == approx(record("REPLACEMENT_AGE", model, 100, 500)["age"])
    form.enter(cost_failure=None)
    assert (form["best_age"], form["best_age_note"], form["warnings"]) == ("—", "", "")
    form.enter(model="Вейбулла(форма=2)")
    assert form["verdict"].startswith("Заключения нет") and "не задано" in form["warnings"]
