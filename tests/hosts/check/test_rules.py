"""What the check and `eval` see, and a function cannot."""

import os
import re
import subprocess
import sys

import pytest

from tests.hosts.check.books import CENSORED, CLOCK, DATE, TIMES, found, shown_as, write_book
from tests.support import DATA, ROOT, warnings_of
from xlreliab import InputError
from xlreliab.cli import main
from xlreliab.formulas import evaluate_formula, review_formula
from xlreliab.formulas.evaluator import Evaluator
from xlreliab.hosts.check.stored import StoredParser
from xlreliab.hosts.check.workbook import Place, Workbook
from xlreliab.hosts.packages import read_parts, zipped

DATES = shown_as(DATE, [45000 + time for time in TIMES])
UP = ["up, h", 410, 980, 220]
DOWN = ["down", *shown_as(CLOCK, [6 / 24, 12 / 24, 3 / 24])]
LIVES = {"A1": ["time", *TIMES], "B1": ["censored", *CENSORED]}
AVAILABILITY = 'RECORD_VALUE(AVAILABILITY_ESTIMATE({}),"availability")'
SCALE = 'RECORD_VALUE(LIFE_FIT({},"weibull",{}),"scale")'
MEAN = 'RECORD_VALUE(LIFE_SUMMARY({}),"mean")'
SYSTEM = {"A1": ["name", "a", "b"], "B1": ["failures", 1, 0]}

MISREAD = {
    "dates": ({"A1": DATES}, MEAN.format("A1:A8"), "times: cell A1 is a date"),
    "one date": ({"A1": [*TIMES, DATES[0]]}, MEAN.format("A:A"), "times: cell A9 is a date"),
    "date through IF": (
        {"A1": DATES},
        'CHI2_BOUND(3,IF(A1="","",A1),0.9)',
        "total_time: cell A1 is a date",
    ),
    "date in a table": (
        {**SYSTEM, "C1": ["total_time", 900, DATES[0]]},
        'LOWER_P_SYSTEM("series(a,b)",A1:C3,0.9,,10)',
        "total_time: cell C3 is a date",
    ),
    "clock beside hours": (
        {"A1": UP, "B1": DOWN},
        AVAILABILITY.format("A2:A4,B2:B4"),
        "down_times: cell B2 is shown as h:mm, so its 6 h count as 0.25 (days), but up_times has",
    ),
    "clock among hours": (
        {"A1": [*TIMES, (1.5, "h:mm:ss")]},
        MEAN.format("A1:A9"),
        "cell A9 is shown as h:mm, so its 36 h count as 1.5",
    ),
    "reversed status": (
        LIVES,
        SCALE.format("A2:A9", "B2:B9"),
        'status: B2:B9 is read without its header "censored" in B1',
    ),
    "header on the left": (
        {"A1": ["up", "downtime"], "B1": [410, 6], "C1": [980, 12]},
        AVAILABILITY.format("B2:C2,B1:C1"),
        "is read without its header",
    ),
    "two units": (
        {"A1": UP, "B1": ["down, min", 360, 720, 180]},
        AVAILABILITY.format("A2:A4,B2:B4"),
        "is read without its header",
    ),
    "rate in FIT": (
        {"A1": ["rate, FIT"], "B1": [200]},
        "STANDBY_MTTF(B1,1)",
        'rate: B1 is read without its header "rate, FIT" in A1',
    ),
}
SOUND = {
    "difference of dates": (
        {"A1": DATES, "B1": DATES[0]},
        MEAN.format("A2:A8-B1"),
        sum(TIMES[1:]) / 7 - 120,
    ),
    "duration in a date's format": ({"A1": shown_as(DATE, TIMES)}, MEAN.format("A1:A8"), 647.5),
    "unit in the format": (
        {"A1": shown_as('0 "hours"', TIMES[:4]), "A5": TIMES[4:]},
        MEAN.format("A1:A8"),
        647.5,
    ),
    "clock times 24": ({"A1": UP, "B1": DOWN}, AVAILABILITY.format("A2:A4,B2:B4*24"), 1610 / 1631),
    "all clocks": ({"B1": DOWN}, MEAN.format("B2:B4"), 7 / 24),
    "status turned round": (LIVES, SCALE.format("A2:A9", "1-B2:B9"), 939.19),
    "plain headers": (
        {"A1": ["Pump hours", *TIMES], "B1": ["failed", *(1 - mark for mark in CENSORED)]},
        SCALE.format("A2:A9", "B2:B9"),
        939.19,
    ),
    "title above the header": (
        {"A1": ["Rate study", "time", *TIMES]},
        MEAN.format("A2:A10"),
        647.5,
    ),
    "labelled total": ({"B1": [*TIMES, 5000], "A9": "Итого"}, MEAN.format("B1:B8"), 647.5),
    "typed total": ({"A1": [*TIMES, sum(TIMES)]}, MEAN.format("A1:A8"), 647.5),
    "ignored dates": (
        {"A1": ["name", "a", "b"], "B1": ["rate", 1e-3, 1e-3], "C1": ["Test date", *DATES[:2]]},
        'SYSTEM_MTTF("series(a,b)",A1:C3)',
        500,
    ),
}


def book(tmp_path, cells, formula):
    return write_book(tmp_path / "book.xlsx", {"S": {**cells, "H20": f"{{={formula}}}"}})


@pytest.mark.parametrize(("cells", "formula", "cause"), MISREAD.values(), ids=MISREAD)
def test_eval_refuses_and_the_check_warns(tmp_path, cells, formula, cause):
    path = book(tmp_path, cells, formula)
    with pytest.raises(InputError) as refused:
        evaluate_formula(f"IFERROR({formula},0)", path)
    assert cause in str(refused.value)
    assert any(": warning: " in line and str(refused.value) in line for line in found(path))


@pytest.mark.parametrize(("cells", "formula", "right"), SOUND.values(), ids=SOUND)
def test_sound_sheet_is_taken_without_a_word(tmp_path, cells, formula, right):
    path = book(tmp_path, cells, formula)
    assert review_formula(formula, path) == (pytest.approx(right, rel=1e-5), [])
    assert found(path) == []


@pytest.mark.parametrize(
    ("cells", "formula", "cause"),
    [
        ({"A1": TIMES}, MEAN.format("A1:A7"), "A1:A7 ends just before A8, which holds 1000"),
        ({"A1": 54, "B1": 187, "C1": 216}, MEAN.format("A1:B1"), "ends just before C1"),
        (
            {"A1": ["name", "a", "b"], "B1": ["rate", 1e-3, 1e-3]},
            "SYSTEM_MTTF(1,A1:B2)",
            "components: the range A1:B2 ends just before B3",
        ),
        ({"A1": DATES}, "LOWER_P(A1,2,0.9)", "tested: cell A1 is a date"),
        ({"A1": DOWN}, "AVAILABILITY(500,A2)", "mtbf has the plain number 500"),
    ],
)
def test_doubtful_sheet_gives_both_a_warning(tmp_path, cells, formula, cause):
    path = book(tmp_path, cells, formula)
    [warning] = review_formula(formula, path).warnings
    assert cause in warning.en
    assert found(path) == [f"S!H20: warning: {warning.en}"]


def test_header_above_a_range_of_a_csv_file_is_refused_too(tmp_path):
    path = tmp_path / "lives.csv"
    path.write_text("time,censored\n" + "".join(map("{},{}\n".format, TIMES, CENSORED)))
    with pytest.raises(InputError, match='without its header "censored"'):
        evaluate_formula(SCALE.format("A2:A9", "B2:B9"), path)


def test_named_column_of_rates_keeps_its_unit(tmp_path):
    path = tmp_path / "rates.csv"
    path.write_text("name,rate (FIT)\npump,200\n")
    assert evaluate_formula("STANDBY_MTTF(rate,1)", path) == pytest.approx(2 / 200e-9)


def test_formula_under_a_range_is_data_unless_it_sums_the_range_up(check):
    cells = {"A1": TIMES, "C1": "=" + MEAN.format("A1:A8")}
    assert check({**cells, "A9": "=AVERAGE(A1:A8)"}) == []
    assert "ends just before A9" in check({**cells, "A9": "=A8+24"})[0]


def test_mean_inside_a_whole_column_is_named(check):
    [line] = check({"A1": TIMES, "A11": "=AVERAGE(A1:A8)", "C1": "=" + MEAN.format("A:A")})
    assert "the formula in A11 sums up the cells around it" in line


def test_number_left_stale_by_manual_calculation_is_named(check):
    def stale(book):
        book.set_calc_mode("manual")
        book.worksheets()[0].write_formula("C1", "=LOWER_P(A1,0,0.9)", None, 0.5)
        book.worksheets()[0].write_formula("C2", "=LOWER_P(A1,0,0.9)", None, 0.1 ** (1 / 20))

    [line] = check({"A1": 20}, stale)
    assert line.startswith("S!C1: warning: LOWER_P: the cell shows 0.5, but its arguments now give")


def test_running_range_that_was_filled_down_is_sound(check):
    formulas = ["=" + MEAN.format(f"A$1:A{row}") for row in range(4, 9)]
    assert check({"A1": TIMES, "B4": formulas}) == []


def test_empty_cell_is_judged_as_its_host_passes_it(tmp_path):
    formulas = ["=LOWER_P(A1,A2,0.9)", '=IF(A2="","",LOWER_P(A1,A2,0.9))', "=AVAILABILITY(A1,2,A2)"]
    path = write_book(tmp_path / "book.xlsx", {"S": {"A1": 20, "C1": formulas}})
    empty = "cell A2 is empty, and Calc passes an empty cell as 0"
    error, warning = found(path)
    assert error == "S!C1: error: LOWER_P: failed: a value is needed, but it is blank"
    assert warning.startswith(f"S!C1: warning: LOWER_P: failed: {empty}")

    parts = read_parts(path)
    parts["docProps/app.xml"] = parts["docProps/app.xml"].replace(
        b"Microsoft Excel", b"LibreOffice"
    )
    path.write_bytes(zipped(parts))
    needed, optional = found(path)
    assert needed == warning
    assert optional.startswith(f"S!C3: warning: AVAILABILITY: time: {empty}")


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("SINGLE_PLAN(0.99,0.97,0.1,0.1)", "only the first is shown"),
        (MEAN.format("A1:A8*24"), "arithmetic takes only one cell of A1:A8"),
    ],
)
def test_formula_that_needs_ctrl_shift_enter_is_told_so(check, formula, cause):
    [line] = check({"A1": TIMES, "C1": f"={formula}"})
    assert cause in line
    assert check({"A1": TIMES, "C1:D25": f"{{={formula}}}"}) == []


def test_eval_prints_the_warnings_of_nested_calls_apart_from_the_result(capsys):
    times = [340, 410, 560, 800, 950, 3060]
    [warning] = warnings_of("LIFE_SUMMARY:ru", times)
    mean = MEAN.format("{" + ";".join(map(str, times)) + "}")
    assert main(["eval", "--language", "ru", f"ROUND({mean}, 0)"]) == 0
    assert capsys.readouterr() == ("1020\n", f"xlreliab: предупреждение: LIFE_SUMMARY: {warning}\n")
    assert main(["eval", f"IF(1 > 2, {mean}, 7)"]) == 0
    assert capsys.readouterr() == ("7\n", "")


def test_redirected_output_is_utf8_whatever_the_code_page():
    """The C locale stands in for Windows' ANSI code page."""
    settings = {
        "LC_ALL": "C",
        "PYTHONUTF8": "0",
        "PYTHONCOERCECLOCALE": "0",
        "PYTHONIOENCODING": "",
    }
    formula = 'RELIAB_EXPLAIN("CHI2_BOUND:ru",11,3308,0.9)'
    command = [sys.executable, "-m", "xlreliab", "eval", formula]
    printed = subprocess.run(
        command, capture_output=True, env=os.environ | settings
    ).stdout.decode()
    assert "χ²" in printed
    assert printed.startswith("результат")


PAIR = {"A1": ["name", "a", "b"], "B1": ["tested", 20, 30], "C1": ["failed", 1, 0]}
REDUNDANT = 'LOWER_P_SYSTEM("parallel(a,b)",A1:C3,0.9)'
MTTF = '=INDICATOR(E1,100,"mttf")'


@pytest.mark.parametrize(
    ("cells", "cure"),
    [
        ({"F1": f'=INDICATOR({REDUNDANT},100,"готовность",5)'}, "SYSTEM_INDICATOR"),
        ({"E1": f"={REDUNDANT}", "F1": '=INDICATOR(E1,100,"gamma_life",50)'}, "SYSTEM_INDICATOR"),
        ({"E3": f"={REDUNDANT}", "E1": '=IF(A1="","",ROUND(E3,4))', "F1": MTTF}, "SYSTEM_IND"),
        ({"E1": "=LOWER_P_PARALLEL(B2:B3,C2:C3,0.9)", "F1": MTTF}, "SYSTEM_INDICATOR"),
        ({"E1": "=LOWER_P_PARALLEL(20,1,0.9,2)", "F1": MTTF}, "SYSTEM_INDICATOR"),
        ({"E1": '=SYSTEM_P(3,{"count","p";2,0.9})', "F1": MTTF}, "SYSTEM_MTTF"),
        (
            {"D5:F13": "{=SYSTEM_BOUNDS(4,A1:C3,0.9)}", "E1": "=E12", "F1": MTTF},
            "SYSTEM_INDICATOR",
        ),
    ],
)
def test_indicator_of_a_redundant_system_is_warned_of(check, cells, cure):
    saved = {at: (text, 0.98) if at in ("E1", "E3") else text for at, text in cells.items()}
    [line] = [line for line in check_with_values(check, PAIR | saved) if "INDICATOR: p" in line]
    assert line.startswith("S!F1: warning:")
    assert f"use {cure}" in line


@pytest.mark.parametrize(
    ("source", "use"),
    [
        ('LOWER_P_SYSTEM("series(a,2*b)",A1:C3,0.9)', MTTF),
        ("LOWER_P_PARALLEL(20,1,0.9)", MTTF),
        (f"IF({REDUNDANT}>0.9,LOWER_P(20,0,0.9),0.9)", MTTF),
        ("E1", MTTF),
        (REDUNDANT, '=INDICATOR(E1,100,"rate")'),
        (REDUNDANT, '=INDICATOR(E1,100,"gamma_life",0.99)'),
    ],
)
def test_indicator_that_is_safe_is_not_warned_of(check, source, use):
    assert check_with_values(check, PAIR | {"E1": (f"={source}", 0.98), "F1": use}) == []


def check_with_values(check, cells):
    """A pair is a formula with its saved value."""

    def save(book):
        for at, content in cells.items():
            if isinstance(content, tuple):
                book.worksheets()[0].write_formula(at, content[0], None, content[1])

    return check({at: c for at, c in cells.items() if not isinstance(c, tuple)}, save)


@pytest.mark.parametrize(("code", "mttf"), [("06", 5538), ("10", 50383)])
def test_formulas_in_the_docs_mend_a_stored_report(code, mttf):
    book = Workbook((DATA / "templates-format-1" / "ru" / f"scheme-{code}.xlsx").read_bytes())
    page = (ROOT / "docs" / "checking.md").read_text(encoding="utf-8")
    results = []
    for text in re.findall(r"(?m)^    (=SYSTEM_INDICATOR.*)", page):
        tree = StoredParser(
            text.replace("(6,", f"({code},"), book, Place("Протокол", 0, 0)
        ).formula()
        results.append(Evaluator(book).value(tree))
    life, gamma_life, availability = results
    assert round(life) == mttf
    assert 0.1 * life < gamma_life < life
    assert availability == pytest.approx(life / (life + 24))


def test_table_of_data_must_fit_its_array(check):
    lives = '{=LOG_LIVES({"A";"B"},{45400;45500},DATE(2024,1,1),DATE(2024,12,31))}'
    assert check({"A1:D5": lives}) == []
    [line] = check({"A1:D4": lives})
    assert "has 5 rows, but its array only 4" in line
