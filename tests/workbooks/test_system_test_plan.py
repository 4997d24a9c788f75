"""The template that plans a system's tests, and a single plan of a given size, edited in Calc."""

import math

from pytest import approx

from tests.hosts.calc.needs import needs_calc
from xlreliab import call

pytestmark = needs_calc


def planned(form, name="all_rows"):
    return {row[0]: (row[1], row[3]) for row in form.rows(name) if row[0]}


def test_own_untidy_table_by_time(opened):
    form = opened("system-test-plan", "ru")
    form.clear("components")
    table = [
        ["Наименование", "Цена, тыс. руб.", "Число отказов", "Наработка, ч", None],
        [" Блок питания", "0,5", 0, 20000, None],
        ["ПЛК", 2, None, None, None],
    ]
    form.paste("components", table, top=0)
    form.enter(structure="параллельно(ПЛК; «Блок питания»)", required=0.9999, mission_time=100)
    assert "нужен вид испытаний «по наработке»" in form["warnings"]
    assert planned(form) == {}
    form.enter(test_kind="по наработке")
    _, *rows = call("SYSTEM_TEST_PLAN", form["structure"], table, 0.9999, 0.9, 100)
    assert planned(form) == planned(form, "first_rows") == {n: (m, c) for n, m, c in rows}
    assert (form["warnings"], form["total_cost"]) == ("", approx(sum(row[2] for row in rows)))
    assert 0.9999 <= form["bound"] < 0.99991
    dearest = max(rows, key=lambda row: row[2])
    assert form.rows("cost_labels")[0][2].startswith(dearest[0])
    assert form.rows("cost_bars")[1][0] == approx(dearest[2] / form["total_cost"])


def test_doubts_are_told_and_a_long_plan_is_whole(opened):
    form = opened("system-test-plan")
    for row, column, value, said in [
        (2, 4, 1, '"valve" has had failures'),
        (2, 1, None, "taken as 1: valve"),
        (5, 0, "fan", "fan"),
    ]:
        with form.trying(form.place("components").at(row, column), [[value]]):
            assert said in form["warnings"]
            assert (planned(form) == {}) == (column == 4)
    form.enter(required=0.5)
    assert (form["total_cost"], form["warnings"]) == (0, "")
    assert "already made are enough" in form["total_cost_note"]
    names = [f"e{number}" for number in range(14)]
    form.unfold("components")
    form.paste("components", [[name, 1 + at, None, None, None] for at, name in enumerate(names)])
    form.enter(structure=f"series({', '.join(names)})", required=0.9)
    tests = math.ceil(math.log(0.1) / math.log(0.9))
    assert planned(form) == {name: (tests, tests * (1 + at)) for at, name in enumerate(names)}
    assert (form["total_cost"], form["warnings"]) == (tests * 105, "")
    assert "More components" in form["total_cost_note"]


def test_single_plan_of_a_given_size(opened):
    form = opened("single-plan")
    form.enter(given_size=1200, so_far=1200, failures=17)
    assert (form["size"], form["accept_at_most"]) == (1200, 17)
    assert form["verdict"].startswith("ACCEPT")
    form.enter(given_size=500, so_far=500, failures=2)
    assert form["verdict"].startswith("No verdict")
    assert "a sample of 945 keeps both" in form["warnings"]
