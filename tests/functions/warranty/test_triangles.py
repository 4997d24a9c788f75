"""One set of returns, kept in every way that we know of, gives one table or says why not."""

import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlreliab
from tests.support import record, refusal, warnings_of
from xlreliab import CellError, call

_ = None
SHIPPED = [100, 140, 150, 120]
BARE = [[3, 1, 5, 2], [_, 2, 4, 3], [_, _, 4, 1], [_, _, _, 2]]
BY_AGE = [[3, 1, 5, 2], [2, 4, 3, _], [4, 1, _, _], [2, _, _, _]]
LIVES = [
    ["time", "status", "count", "last_good"],
    *([1, 1, 11, 0], [2, 1, 6, 1], [3, 1, 8, 2], [4, 1, 2, 3]),
    *([1, 0, 118, ""], [2, 0, 145, ""], [3, 0, 131, ""], [4, 0, 89, ""]),
]
FIRSTS = [
    datetime.datetime(*month, 1)
    for month in ((2023, 11), (2023, 12), (2024, 1), (2024, 2), (2024, 3))
]
MONDAYS = [datetime.date(2023, 12, 18) + datetime.timedelta(7 * week) for week in range(5)]


def serial(date):
    return float(date.toordinal() - datetime.date(1899, 12, 30).toordinal())


CALENDARS = {
    "names": ["Nov", "Dec", "Jan", "Feb", "Mar"],
    "names and years": ["Nov-23", "Dec-23", "Jan-24", "Feb-24", "Mar-24"],
    "long names": ["November 2023", "December 2023", "January 2024", "February 2024", "March 2024"],
    "russian": ["ноябрь", "декабрь", "январь", "февраль", "март"],
    "russian, short": ["нояб.23", "дек.23", "янв.24", "февр.24", "мар.24"],
    "russian, years": [
        "Ноябрь 2023 г.",
        "Декабрь 2023 г.",
        "Январь 2024 г.",
        "Февраль 2024 г.",
        "Март 2024 г.",
    ],
    "quarters": ["Q3 2023", "Q4 2023", "Q1 2024", "Q2 2024", "Q3 2024"],
    "russian quarters": [
        "III кв. 2023",
        "IV кв. 2023",
        "I кв. 2024",
        "2 кв. 2024",
        "3 квартал 2024",
    ],
    "dates": FIRSTS,
    "stored dates": [serial(date) for date in FIRSTS],
    "ends of months": [serial(date) - 1 for date in FIRSTS],
    "weeks": MONDAYS,
    "stored weeks": [serial(date) for date in MONDAYS],
    "typed weeks": [f"{date.day} {date:%b}" for date in MONDAYS],
    "american weeks": [f"{date:%m/%d/%Y}" for date in MONDAYS],
    "numbered weeks": ["W51", "W52", "W1", "W2", "W3"],
    **{
        form: [format(date, form) for date in FIRSTS]
        for form in ("%Y-%m", "%m.%Y", "%d.%m.%Y", "%m/%d/%Y", "%d/%m/%y", "%Y-%m-%d", "%m/%y")
    },
    "year and month": [202311, 202312, 202401, 202402, 202403],
    "numbers": [1, 2, 3, 4, 5],
    "numbers of months": [11, 12, 1, 2, 3],
    "years": [2019, 2020, 2021, 2022, 2023],
    "periods": [f"Период {n}" for n in range(1, 6)],
}


def headed(calendar, rows=BARE, corner="Lot"):
    return [
        [corner, *calendar[1:]],
        *([lot, *row] for lot, row in zip(calendar, rows, strict=False)),
    ]


def filled(rows, mark):
    return [[mark if cell is None else cell for cell in row] for row in rows]


def with_totals(rows):
    rows = [[*row, sum(filter(None, row))] for row in rows]
    return [*rows, [sum(filter(None, column)) for column in zip(*rows, strict=True)]]


def assert_read(shipped, returns):
    assert call("WARRANTY_LIVES", shipped, returns) == LIVES
    assert warnings_of("WARRANTY_LIVES", shipped, returns) == []


@pytest.mark.parametrize("mark", [None, "", 0, "-", "—", "x"])
def test_anything_may_stand_under_the_diagonal(mark):
    assert_read(SHIPPED, filled(BARE, mark))


@pytest.mark.parametrize("mark", [None, 0])
@pytest.mark.parametrize("calendar", CALENDARS.values(), ids=CALENDARS)
def test_headings_and_labels(calendar, mark):
    table = headed(calendar, filled(BARE, mark))
    assert_read(["Shipped", *SHIPPED], table)
    assert_read(SHIPPED, [row[1:] for row in table])
    if calendar != CALENDARS["numbers of months"]:
        assert_read(SHIPPED, table[1:])


@pytest.mark.parametrize("calendar", ["russian", "stored dates", "numbers"])
def test_whole_block_with_title_shipments_totals_and_shares(calendar):
    months, sums = CALENDARS[calendar], with_totals(BARE)
    lots = zip([*months[:4], "Итого"], [*SHIPPED, 510], sums, strict=True)
    block = [
        ["Возвраты насосов за 2024 г.", *[_] * 8],
        [_, _, "Месяц возврата", *[_] * 6],
        ["Месяц отгрузки", "Отгружено, шт.", *months[1:], "Всего", "Доля, %", "Примечание"],
        *([lot, n, *row, row[-1] / n, "см. акт" if n == 140 else _] for lot, n, row in lots),
        [_] * 9,
        ["Составил: ОТК", *[_] * 8],
    ]
    assert_read([row[1] for row in block], block)
    assert_read(SHIPPED, block)


@pytest.mark.parametrize("total", [[], [510]])
def test_totals_without_labels(total):
    assert_read([*SHIPPED, *total], with_totals(BARE))
    assert_read([*SHIPPED, *total], [row[:-1] for row in with_totals(BARE)])
    assert_read([*SHIPPED, *total], with_totals(BARE)[:-1])


@pytest.mark.parametrize("title", ["Returns 2024", "Total returns", "Возвраты за март"])
def test_title_over_a_bare_triangle(title):
    assert_read(SHIPPED, [[title, _, _, _], *BARE])


def test_totals_before_the_returns():
    left = [[row[0], n, *row[1:]] for row, n in zip(NAMED, ["Total", 11, 9, 5, 2], strict=True)]
    assert_read(SHIPPED, left)
    assert_read([510, *SHIPPED], [NAMED[0], ["Total", 3, 3, 13, 8], *NAMED[1:]])


def test_years_over_months_and_a_subtotal():
    block = [
        [_, 2023, 2024, _, _],
        [_, "Dec", "Jan", "Feb", "Mar"],
        *(["Nov", *BARE[0]], ["Dec", *BARE[1]], ["Total 2023", 3, 3, 9, 5], [_] * 5),
        *(["Jan", *BARE[2]], ["Feb", *BARE[3]]),
    ]
    assert_read([_, "Sold", 100, 140, 240, _, 150, 120], block)


@pytest.mark.parametrize("calendar", ["names", "dates", "quarters"])
def test_newest_first(calendar):
    top, *rows = headed(CALENDARS[calendar])
    assert_read(SHIPPED[::-1], [top, *rows[::-1]])
    assert_read(SHIPPED, [[row[0], *row[:0:-1]] for row in (top, *rows)])


@pytest.mark.parametrize("mark", [None, 0, "-"])
def test_column_for_the_period_of_shipment(mark):
    months = CALENDARS["names"]
    rows = filled([[lot, _, *row] for lot, row in zip(months, BARE, strict=False)], mark)
    assert_read(SHIPPED, [[_, *months], *rows])


def test_returns_in_the_period_of_shipment_are_of_age_1():
    months = CALENDARS["names"][:4]
    assert_read(SHIPPED, [[_, *months], *([m, *row] for m, row in zip(months, BARE, strict=True))])


def test_months_yet_to_come_are_not_counted():
    table = [[*row, _, _] for row in headed(CALENDARS["names"])]
    table[0][-2:] = "Apr", "May"
    assert_read([*SHIPPED, _], [*table, ["Mar", *[_] * 6]])
    assert_read([*SHIPPED, _, _], [*([*row, _] for row in BARE), [_] * 5, [_] * 5])


def test_month_without_a_shipment_is_told_by_the_labels():
    table = headed(CALENDARS["names"])
    del table[2]
    lives = call("WARRANTY_LIVES", [100, 150, 120], table)
    assert lives[1:5] == [[1, 1, 9, 0], [2, 1, 2, 1], [3, 1, 5, 2], [4, 1, 2, 3]]
    assert [row[:3] for row in lives[5:]] == [[1, 0, 118], [2, 0, 145], [4, 0, 89]]


def test_lot_just_shipped_survives_at_age_0():
    lives = call("WARRANTY_LIVES", [*SHIPPED, 90], [*BARE, [_] * 4])
    assert lives == [*LIVES[:5], [0, 0, 90, ""], *LIVES[5:]]


def test_columns_that_are_ages():
    assert_read(SHIPPED, BY_AGE)
    assert_read(SHIPPED, filled(BY_AGE, "-"))
    table = headed(CALENDARS["russian"], BY_AGE)
    assert_read(SHIPPED, [["Месяц эксплуатации", 1, 2, 3, 4], *table[1:]])
    zeros = [[f"age {n}" for n in range(1, 5)], *filled(BY_AGE, 0)]
    assert call("WARRANTY_LIVES", SHIPPED, zeros) == LIVES
    assert "yet to come" in warnings_of("WARRANTY_LIVES", SHIPPED, zeros)[0]


def test_first_lot_that_looks_like_a_numbering():
    lives = call("WARRANTY_LIVES", [50, 60, 70], [[1, 2, 3], [_, 2, 1], [_, _, 4]])
    assert [row[2] for row in lives[1:4]] == [7, 3, 3]


def changed(rows, row, column, cell):
    rows = [list(line) for line in rows]
    rows[row][column] = cell
    return rows


NAMED = headed(CALENDARS["names"])


@pytest.mark.parametrize(
    ("shipped", "returns", "cause"),
    [
        (SHIPPED, changed(BARE, 2, 1, 1), "row 3: in column 2, returns (1) come before"),
        (SHIPPED, changed(NAMED, 3, 2, 1), "row 4: in column 3, returns (1) come before"),
        (SHIPPED, filled(BY_AGE, 0), "come before"),
        (SHIPPED, [list(row) for row in zip(*BARE, strict=True)], "come before"),
        ([100, 8, 150, 120], BARE, "row 2: 9 returns are more than the 8 shipped"),
        (SHIPPED, changed(BARE, 0, 0, "3o"), 'row 1: in column 1, "3o" is not a number'),
        (SHIPPED, changed(BARE, 1, 2, 0.04), "0.04 is not a whole number"),
        (SHIPPED, changed(BARE, 1, 2, -1), "at least 0"),
        (SHIPPED, changed(BARE, 1, 2, CellError("#REF!")), "#REF!"),
        (SHIPPED[:3], BARE, "rows for 4 lots, but shipped has 3"),
        (SHIPPED[1:], NAMED, "rows for 4 lots, but shipped has 3"),
        ([*SHIPPED, 90], BARE, "rows for 4 lots, but shipped has 5"),
        ([100, _, 150, 120], BARE, "write 0 if nothing was shipped"),
        ([*SHIPPED, 9, 9], [*BARE, [_] * 4, [_] * 4], "future_shipped"),
        (CALENDARS["stored dates"][:4], BARE, "dates"),
        (["Shipped, thousands", *SHIPPED], BARE, "scaled"),
        (SHIPPED, changed(NAMED, 0, 0, "Cumulative returns"), "running totals"),
        (SHIPPED, changed(NAMED, 0, 3, "Jan"), "same period"),
        ([10] * 1001, [[0]] * 1001, "limit of 1000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(shipped, returns, cause):
    assert cause in refusal("WARRANTY_LIVES", shipped, returns)


def steady(lots, cell):
    """A triangle whose cell for a lot, an age and a period is given."""
    return [[cell(i, j - i + 1, j) if j >= i else _ for j in range(lots)] for i in range(lots)]


def uneven(lot, age, period):
    return 5 + (lot + 2 * age) % 3


@pytest.mark.parametrize(
    ("shipped", "returns", "words"),
    [
        ([900] * 6, steady(6, lambda i, age, j: 3 * age + i % 2), "running totals"),
        ([900] * 9, steady(9, lambda i, age, j: uneven(i, age, j) * (age <= 4)), "after age 4"),
        ([900] * 8, steady(8, lambda i, age, j: uneven(i, age, j) if j < 7 else 1), "periods (1)"),
        (SHIPPED, [[_, *row] for row in BARE], "period of shipment"),
        (SHIPPED, changed(NAMED, 0, 4, "Mrach"), '"Mrach" names no period'),
        (SHIPPED, changed(NAMED, 2, 0, "Dce"), 'label "Dce" names no period'),
        ([100, 150, 120], [BARE[0], *BARE[2:]], "row 2: from here on the lots begin with blanks"),
        (SHIPPED, changed(NAMED, 0, 4, "Apr"), "skip periods (1)"),
        (SHIPPED, [[*row, _] for row in changed(BARE, 0, 1, _)], "yet to come"),
        ([*SHIPPED, 510], [*BARE, [_] * 4], "sum of the others"),
        ([*SHIPPED, 90], [row[:3] for row in (BY_AGE[0], *BY_AGE)], "known only to age 3"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_doubtful_triangles_are_told(shipped, returns, words):
    assert words in " ".join(warnings_of("WARRANTY_LIVES", shipped, returns))


def test_warranty_ends_the_watch():
    returns = steady(9, lambda i, age, j: uneven(i, age, j) * (age <= 4))
    lives = call("WARRANTY_LIVES", [900] * 9, returns, 4)
    assert [row[0] for row in lives[1:]] == [1, 2, 3, 4] * 2
    assert sum(row[2] for row in lives[1:]) == 8100
    assert warnings_of("WARRANTY_LIVES", [900] * 9, returns, 4) == []


def test_wear_is_seldom_taken_for_running_totals_and_running_totals_are_seen():
    rng, told = np.random.default_rng(3), []
    for _run in range(40):
        own = np.triu(rng.poisson(12 * np.maximum(np.arange(1, 7) - np.arange(6)[:, None], 0)))
        both = (warnings_of("WARRANTY_LIVES", [5000] * 6, t.tolist()) for t in (own, own.cumsum(1)))
        told.append(["running totals" in " ".join(texts) for texts in both])
    wrongly, rightly = np.sum(told, axis=0)
    assert wrongly <= 4
    assert rightly >= 39


@settings(max_examples=60)
@given(st.data())
def test_random_sparse_triangle_is_read_rightly_or_told(data):
    lots = data.draw(st.integers(2, 4))
    numbers = steady(4, lambda *_: data.draw(st.sampled_from([0, 0, 1, 2, 3])))[:lots]
    zero, under = data.draw(st.sampled_from([(0, _), (0, 0), (_, _), (0, "-"), ("-", _)]))
    rows = [[under if c is None else c or zero for c in row] for row in numbers]
    if calendar := data.draw(st.sampled_from([None, "names", "stored dates", "numbers"])):
        rows = headed(CALENDARS[calendar], rows)
        left = data.draw(st.integers(0, 1))
        rows = [row[left:] for row in rows]
    try:
        lives = call("WARRANTY_LIVES", SHIPPED[:lots], rows)
    except xlreliab.InputError:
        assert zero != 0
        return
    right = [sum(row[i + k] for i, row in enumerate(numbers) if i + k < 4) for k in range(4)]
    if [row[2] for row in lives if row[1] == 1] != right:
        assert warnings_of("WARRANTY_LIVES", SHIPPED[:lots], rows)


def test_table_feeds_the_fit_with_its_headers():
    time, status, count, last_good = map(list, zip(*LIVES, strict=True))
    args = (time, "weibull", status, count, "mle", last_good)
    grouped = ([0, 1, 2, 3, 1, 2, 3, 4], [1, 2, 3, 4, _, _, _, _], count[1:], "weibull")
    assert record("LIFE_FIT", *args) == pytest.approx(record("LIFE_FIT_GROUPED", *grouped))
    assert warnings_of("LIFE_FIT", *args) == []


def test_pivot_table_from_python():
    months = pd.period_range("2023-11", periods=5, freq="M")
    pivot = pd.DataFrame(BARE, months[:4].rename("sold"), months[1:], dtype=float)
    for returns in (pivot, pd.DataFrame(BARE), pivot.to_numpy()):
        lives = xlreliab.warranty_lives(pd.Series(SHIPPED, name="shipped"), returns)
        assert lives["count"].tolist() == [row[2] for row in LIVES[1:]]
    columns = {"status": lives.status, "counts": lives["count"], "last_good": lives.last_good}
    assert xlreliab.forecast_failures(lives.time, "weibull", 1, **columns)["lower"] > 0


@pytest.mark.parametrize("title", ["Months in service", "Возраст, мес."])
@pytest.mark.parametrize("lots", [("Q1 2024", "Q2 2024"), ("Jan 2024", "Apr 2024")])
def test_quarterly_lots_that_are_followed_by_months(title, lots):
    returns = [
        [None, title, *[None] * 5],
        [None, 1, 2, 3, 4, 5, 6],
        [lots[0], 3, 1, 4, 2, 5, 3],
        [lots[1], 2, 4, 1, None, None, None],
    ]
    assert call("WARRANTY_LIVES", [500, 400], returns)[-2:] == [[3, 0, 393, ""], [6, 0, 482, ""]]
    assert not warnings_of("WARRANTY_LIVES", [500, 400], returns)
    assert ["months in a period", 1] in call(
        "RELIAB_EXPLAIN", "WARRANTY_LIVES", [500, 400], returns
    )
    returns[0][1] = "Years in service"
    assert "whole number of columns" in warnings_of("WARRANTY_LIVES", [500, 400], returns)[0]


@pytest.mark.parametrize(
    "rows", [[[2, 5, 4], [3, 4, None], [1, None, None]], [[2, 5, 4], [None, 3, 4], [None, None, 1]]]
)
@pytest.mark.parametrize(
    "days", [("01-22", "01-29", "02-05"), ("01-30", "01-31", "02-01"), ("01-28", "02-03", "03-15")]
)
def test_dated_lots_under_numbered_columns(rows, days):
    lots = [f"2024-{day}" for day in days]
    returns = [["Lot", 1, 2, 3], *([lot, *row] for lot, row in zip(lots, rows, strict=True))]
    table = call("WARRANTY_LIVES", [1000, 1200, 900], returns)
    assert [row[2] for row in table[1:]] == [6, 9, 4, 899, 1193, 989]
