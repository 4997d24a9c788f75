"""LOG_LIVES: dates in every form, and the table that feeds the fits."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlreliab
from tests.support import record, refusal, warnings_of
from xlreliab import call
from xlreliab.cells.com import arguments_from_com
from xlreliab.formulas import review_formula

START, END = "2024-01-01", "2024-12-31"
UNITS, DATES = ["A", "B", "A", "C"], ["2024-09-20", "2024-05-02", "2024-03-15", None]
TABLE = [
    ["unit", "time", "status", "age"],
    *(["A", 74, 1, 74], ["A", 189, 1, 263], ["A", 102, 0, 365]),
    *(["B", 122, 1, 122], ["B", 243, 0, 365], ["C", 365, 0, 365]),
]


def ages(dates, start=START, end=END):
    """Of the failures, when each row is another unit."""
    table = call("LOG_LIVES", list(range(len(dates))), dates, start, end)
    return [age for _, _, status, age in table[1:] if status]


def test_table_by_hand():
    assert call("LOG_LIVES", UNITS, DATES, START, END) == TABLE


@pytest.mark.parametrize(
    "date",
    [
        *("2024-03-15", "2024/3/15", "2024.03.15", "20240315", "15.03.2024", "15.3.24", "45366"),
        *("15/03/2024", "3/15/2024", "03/15/24", "15-03-2024", "15.03.2024 г.", "15.03.2024г"),
        *("15 March 2024", "March 15, 2024", "Mar. 15th, 2024", "15-Mar-24", "15MAR2024"),
        *("15th of March, 2024", "Friday, March 15, 2024", "Fri 15 Mar 2024", "2024-Mar-15"),
        *("15 марта 2024", "«15» марта 2024 года", "15 мар. 2024 г.", "15.мар.24", "15,03,2024"),
        *(" 15\u00a0МАРТА 2024 ", "пт, 15 марта 2024", "15.03.2024 0:00", "3/15/2024 12:00 AM"),
        *("2024-03-15T00:00:00Z", "2024-03-15 00:00:00.000", 45366, 45366.0, 20240315),
        *(dt.date(2024, 3, 15), dt.datetime(2024, 3, 15), pd.Timestamp("2024-03-15", tz="UTC")),
    ],
    ids=str,
)
def test_every_usual_spelling(date):
    assert ages([date]) == [74]
    assert ages([date, "2024-01-02"]) == [74, 1]  # at the top, where a header might stand


def test_time_of_day():
    typed = ["15.03.2024 18:00", "3/15/2024 6:00 PM", "March 15, 2024 at 6:00:00 p.m."]
    typed += ["2024-03-15T18:00:00+03:00", "15 марта 2024 г., в 18:00"]
    assert ages([*typed, dt.datetime(2024, 3, 15, 18)]) == [74.75] * 6
    assert ages(["3/15/2024 12:45:36 am"]) == [pytest.approx(74 + 45.6 / 1440)]


@given(st.dates(dt.date(1960, 1, 2), dt.date(2049, 1, 1)))
def test_any_date_reads_back(day):
    russian = "января февраля марта апреля мая июня июля августа сентября октября ноября декабря"
    forms = ("%Y-%m-%d", "%d.%m.%y", "%d %B %Y", "%b %d, %Y", "%d-%b-%y")
    typed = [*map(day.strftime, forms), f"{day.day} {russian.split()[day.month - 1]} {day.year}"]
    assert set(ages(typed, "1960-01-01", "2050-01-01")) == {(day - dt.date(1960, 1, 1)).days}


@pytest.mark.parametrize(
    "text",
    [
        *("31.02.2024", "03.15.2024", "15.03", "March 2024", "March 32, 2024", "Mrach 5, 2024"),
        *("24-03-15", "13/13/2024", "15.03.2024 25:00", "n/a", "15.03.202", True, -1, 1.7e9),
    ],
)
def test_what_is_no_date_is_refused_even_in_the_first_row(text):
    cause = refusal("LOG_LIVES", ["A", "B"], [text, "2024-05-02"], START, END)
    assert cause.startswith("dates, row 1:") and "is not a date" in cause


def test_day_and_month_are_settled_by_the_column_or_refused():
    assert ages(["03/04/2024", "25/04/2024"]) == [93, 115]
    assert ages(["03/04/2024", "04/25/2024"]) == [63, 115]
    assert ages(["04/04/2024", "03.04.2024"]) == [94, 93]
    for others in (["05/06/2024"], ["25.04.2024"], ["25/04/2024", "04/25/2024"]):
        dates = ["03/04/2024", *others]
        cause = refusal("LOG_LIVES", ["A"] * len(dates), dates, START, "31/12/2024")
        assert "ambiguous" in cause and "2024-04-03 or 2024-03-04" in cause
    assert refusal("LOG_LIVES", UNITS, DATES, "02/01/2024", END).startswith("start")


def test_half_converted_column_is_warned_of():
    [text] = warnings_of("LOG_LIVES", list("AB"), [45355, "25/04/2024"], START, END)
    assert "swapped day and month" in text
    assert not warnings_of("LOG_LIVES", list("AB"), [45366, "25/04/2024"], START, END)


@pytest.mark.parametrize(
    ("dates", "start", "end", "cause"),
    [
        (["date", "2023-12-31", None], START, END, "dates, row 2: 2023-12-31 is outside"),
        (["date", None, "2025-01-01"], START, END, "dates, row 3: 2025-01-01 is outside"),
        (["date", 0, None], START, END, "dates, row 2: 0 is outside"),
        (None, END, START, "end: 2024-01-01 is before the start"),
        (None, 0, END, "start: 0 is not a date"),
        (["date", END, END], ["start", START, "2.1.24"], END, 'start, row 3: unit "A" has 2024-01'),
        (["Serial no.", 45366, 45367], START, END, "names serial numbers"),
    ],
)
def test_bad_period(dates, start, end, cause):
    assert cause in refusal("LOG_LIVES", ["unit", "A", "A"], dates, start, end)


def test_own_period_for_each_unit_may_stand_in_one_of_its_rows():
    starts = [None, "2024-02-01", START, "2024-12-01"]
    table = call("LOG_LIVES", UNITS, DATES, starts, END)
    assert [row[3] for row in table[1:]] == [74, 263, 365, 91, 334, 30]
    assert 'unit "C" has no date' in refusal("LOG_LIVES", UNITS, DATES, [*starts[:3], None], END)


def test_duplicate_counts_once_and_is_warned_of():
    args = [*UNITS, "a "], [*DATES, "15 марта 2024"], START, END
    assert call("LOG_LIVES", *args) == TABLE
    [text] = warnings_of("LOG_LIVES", *args)
    assert '"A" is listed twice on 2024-03-15' in text


def test_first_and_last_days_still_feed_the_fits():
    args = ["A"] * 4, [START, "2024-03-15", "2024-07-01", "2024-12-31 18:00"], START, END
    _, time, status, age = map(list, zip(*call("LOG_LIVES", *args), strict=True))
    assert age[1:] == [0.5, 74, 182, 365.75, 365.75]
    assert "half a day" in warnings_of("LOG_LIVES", *args)[0]
    assert record("LIFE_FIT", time, "weibull", status)["failures"] == 4
    assert record("REPAIR_FIT", age, status)["failures"] == 4


def test_names_of_units():
    def units(*names):
        return [row[0] for row in call("LOG_LIVES", list(names), None, START, END)[1:]]

    assert units(1234567890123.0, 1234567890124.0) == ["1234567890123", "1234567890124"]
    assert units(7, "7", "H1", "н1", "1-11", "11-1") == ["7", "H1", "1-11", "11-1"]
    assert "different units" in warnings_of("LOG_LIVES", ["P-1", "P 01"], None, START, END)[0]
    assert "as text" in refusal("LOG_LIVES", [1e17, 2e17], None, START, END)
    assert "totals" in refusal("LOG_LIVES", ["A", "Итого"], [END, None], START, END)
    assert "not the number of units" in refusal("LOG_LIVES", 5, DATES, START, END)
    assert "row 2" in refusal("LOG_LIVES", ["A", None, "B"], DATES[:3], START, END)
    assert "names dates" in refusal("LOG_LIVES", ["Date", 45366], ["Unit", 45367], START, END)


@pytest.mark.parametrize(
    "headers", [("Asset", "Opened"), ("№", "Дата отказа"), ("Pump 2024", "Failed on")]
)
def test_headers_are_not_rows(headers):
    assert call("LOG_LIVES", [headers[0], *UNITS], [headers[1], *DATES], START, END) == TABLE


def test_table_feeds_the_fits_with_its_headers():
    unit, time, status, age = map(list, zip(*TABLE, strict=True))
    assert record("LIFE_FIT", time, "exponential", status)["mean"] == pytest.approx(365)
    fit = record("REPAIR_FIT", age, status, unit)
    assert fit["shape"] == pytest.approx(3 / np.log(365**3 / (74 * 263 * 122)))
    assert (fit["units"], warnings_of("REPAIR_FIT", age, status, unit)) == (3, [])
    assert "not times between failures" in refusal("REPAIR_FIT", time, status, unit)


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(1, 60)), min_size=1, max_size=25))
def test_against_a_plain_loop(orders):
    units, days = zip(*orders, strict=True)
    rows = []
    for unit in dict.fromkeys(units):
        own = [0, *sorted({day for other, day in orders if other == unit}), 60]
        rows += [
            [str(unit), own[at] - own[at - 1], at < len(own) - 1, own[at]]
            for at in range(1, len(own))
        ]
    assert call("LOG_LIVES", units, [45000 + day for day in days], 45000, 45060)[1:] == rows


def test_dates_from_com():
    def real(text):
        return text and dt.datetime.fromisoformat(text).replace(tzinfo=dt.UTC)

    ranges = tuple((unit,) for unit in UNITS), tuple((real(date),) for date in DATES)
    assert call("LOG_LIVES", *arguments_from_com([*ranges, real(START), real(END)])) == TABLE


@pytest.mark.parametrize("zone", [None, "Europe/Moscow"])
def test_dates_from_pandas(zone):
    orders = pd.DataFrame({"pump": UNITS, "date": pd.to_datetime(DATES).tz_localize(zone)})
    for dates in (orders.date, orders.date.dt.date, pd.to_datetime(DATES).to_numpy()):
        lives = xlreliab.log_lives(orders.pump, dates, pd.Timestamp(START), np.datetime64(END))
        assert [list(lives), *lives.to_numpy().tolist()] == TABLE
    assert xlreliab.repair_fit(lives.age, lives.status, lives.unit)["failures"] == 3
    assert xlreliab.life_fit(lives.time, "weibull", lives.status)["censored"] == 3


def test_dates_from_a_russian_csv(tmp_path):
    path = tmp_path / "orders.csv"
    text = "Насос;Дата отказа\nA;20.09.2024\nB;2 мая 2024 г.\nA;15.03.24\nC;\n"
    path.write_bytes(text.encode("cp1251"))
    formula = '=LOG_LIVES([Насос]; [Дата отказа]; "01.01.2024"; "31.12.2024")'
    assert review_formula(formula, path) == (TABLE, [])


def test_real_dates_of_a_workbook_are_for_log_lives_only(tmp_path):
    import openpyxl

    book, path = openpyxl.Workbook(), tmp_path / "orders.xlsx"
    book.active.append(["Pump", "Opened", "Since"])
    for unit, date in zip(UNITS, DATES, strict=True):
        book.active.append([unit, date and dt.date.fromisoformat(date), dt.date(2024, 1, 1)])
    book.save(path)
    for ranges in ("A2:A5, B2:B5, C2", "A:A, B:B, C:C", "Pump, Opened, Since"):
        assert review_formula(f'=LOG_LIVES({ranges}, "{END}")', path) == (TABLE, [])
    with pytest.raises(xlreliab.InputError, match="LOG_LIVES"):
        review_formula("=REPAIR_FIT(B2:B4)", path)
    by_date = "=LOG_LIVES(A:A, B:B, C:C, DATE(2024, 12, 31))"
    assert review_formula(by_date, path) == (TABLE, [])
    book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    book.save(path)
    with pytest.raises(xlreliab.InputError, match="counts days from 1904"):
        review_formula(f'=LOG_LIVES(A:A, B:B, C:C, "{END}")', path)
    assert review_formula("=LOG_LIVES(A:A, B:B, C:C, B2)", path).result[1] == TABLE[1]
    assert review_formula(by_date, path).result == TABLE


def test_years_without_a_failure_before_the_end_are_warned_of():
    [text] = warnings_of("LOG_LIVES", UNITS, DATES, START, "2029-12-31")
    assert "the failures stop on 2024-09-20" in text


@pytest.mark.parametrize("mark", ["—", "-", "нет", "No failures"])
def test_a_dash_for_a_date_is_no_failure(mark):
    assert call("LOG_LIVES", UNITS, [*DATES[:3], mark], START, END) == TABLE


def test_a_printed_log_repeats_its_header():
    units, dates = (
        ["Unit", *UNITS[:2], "Unit", *UNITS[2:]],
        ["Date", *DATES[:2], "Date", *DATES[2:]],
    )
    assert call("LOG_LIVES", units, dates, START, END) == TABLE


def test_swapped_columns_are_not_sent_to_log_lives():
    cause = refusal("LOG_LIVES", ["Date", *DATES[:3]], ["Unit", *UNITS[:3]], START, END)
    assert "check the columns" in cause


def test_ages_without_their_status_draw_a_warning():
    unit, _, status, age = zip(*TABLE, strict=True)
    assert not warnings_of("REPAIR_FIT", age, status, unit)
    for name in ("REPAIR_FIT", "REPAIR_MEAN"):
        assert "mark them in status" in warnings_of(name, age, None, unit)[0]


def test_dates_given_as_lives_draw_a_warning():
    days = [45003, 45020, 45100, 45131, 45200, 45333]
    assert "look like dates" in warnings_of("LIFE_FIT", days, "weibull")[0]
    assert not warnings_of("LIFE_FIT", ["Mileage, km", *days], "weibull")
    assert not warnings_of("LIFE_FIT", [44100, 45200, 44800, 46000, 45500], "weibull")


def test_a_date_is_no_length_of_time():
    law, day = "weibull(scale=1000; shape=2)", dt.date(2025, 1, 1)
    fit = call("REPAIR_FIT", [12, 40, 95, 130])
    for args in (
        ("SPARES_N", law, day, 0.9),
        ("REPLACEMENT_COST", law, 1, 5, day),
        ("REPAIR_FORECAST", fit, day),
        ("FORECAST_FAILURES", [5, 9, 20], "weibull", day, 0.9, [1, 1, 0]),
    ):
        assert "is a date, not a length" in refusal(*args)
    assert call("SPARES_N", law, dt.timedelta(2000), 0.9) == call("SPARES_N", law, 2000, 0.9)
