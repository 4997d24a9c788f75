"""The warranty template in Calc, with triangles pasted as their keepers have them."""

from pytest import approx

from tests.hosts.calc.needs import needs_calc
from xlreliab import call

_ = None
SHIPPED = [900, 1400, 1500, 1200]
BARE = [[3, 1, 6, 4], [_, 2, 7, 3], [_, _, 4, 5], [_, _, _, 2]]
# The months are dates, as Calc stores them.
PASTED = [
    ["Возвраты насосов", _, "Месяц возврата", _, _, _, _],
    ["Месяц отгрузки", "Отгружено, шт.", 45261, 45292, 45323, 45352, "Всего"],
    [45231, 900, 3, 1, 6, 4, 14],
    [45261, "1 400", "-", 2, "7", 3, 12],
    [45292, 1500, "-", "-", 4, 5, 9],
    [45323, 1200, "-", "-", "-", 2, 2],
    ["Итого", 5000, 3, 3, 17, 14, 37],
]


def shown(form):
    return [form[name] for name in ("expected", "lower", "upper")]


@needs_calc
def test_pasted_triangle_is_used_whole_or_the_page_says_why(opened):
    form = opened("warranty", "ru")
    form.enter(item="Насос", periods=3, to_ship=None)
    form.paste("returns", PASTED, 0)
    assert form["doubts"] != ""  # the rest of the example is still there

    form.paste("returns", [row + [_] * 7 for row in PASTED] + [[_] * 14] * 6, 0)
    times, *marks = map(list, zip(*call("WARRANTY_LIVES", SHIPPED, BARE), strict=True))
    right = call("FORECAST_TABLE", times, "weibull", 1, 3, 0.9, *marks)[-1][2:]
    assert (form["doubts"], shown(form)) == ("", approx(right))

    with form.trying(form.place("returns").at(5, 2), [[1]]):
        assert shown(form) == ["#ERROR", "—", "—"]
        assert "строка 6" in form["warnings"]
    form.enter(periods=49)
    assert shown(form) == ["#ERROR", "—", "—"]
    assert "48" in form["expected_note"]


@needs_calc
def test_quarters_are_not_forecast_as_months(opened):
    form = opened("warranty", "ru")
    form.enter(item="Насос", periods=3, to_ship=None)
    quarters = [f"{n} кв. 2024" for n in (1, 2, 3, 4)] + ["1 кв. 2025"]
    lots = zip(quarters, SHIPPED, BARE, strict=False)
    rows = [["Партия", "Отгружено", *quarters[1:]], *([q, n, *back] for q, n, back in lots)]
    form.paste("returns", [row + [_] * 8 for row in rows] + [[_] * 14] * 8, 0)
    assert shown(form) == ["#ERROR", "—", "—"]
    assert "с другим шагом" in form["expected_note"]
    form.enter(time_unit="Квартал")
    assert form["doubts"] == ""
    assert form["expected"] > 0
