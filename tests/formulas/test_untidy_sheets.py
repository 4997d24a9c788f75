"""Every untidy sheet is read rightly or told of, by `eval` and by the check alike."""

import pytest
from pytest import approx

from tests.formulas.untidy_sheets import SHEETS, Sheet, write_book
from tests.support import refusal, warnings_of
from xlreliab import InputError, call
from xlreliab.formulas import evaluate_formula, review_formula
from xlreliab.hosts.check import check_workbook

every_sheet = pytest.mark.parametrize("sheet", SHEETS.values(), ids=range(len(SHEETS)))


def findings(path, sheet, formulas):
    return check_workbook(write_book(path, sheet, formulas)).lines("en")[:-1]


@every_sheet
def test_sound_formula_gives_the_clean_result_and_no_further_word(sheet, tmp_path):
    clean, path = review_formula(sheet.clean), tmp_path / "sheet.xlsx"
    own = tuple(text.en for text in clean.warnings)
    assert [line for line in findings(path, sheet, sheet.right) if not line.endswith(own)] == []
    write_book(path, sheet)
    for formula in (*sheet.right, *sheet.by_name):
        found = review_formula(formula, path)
        assert (found.result, found.warnings) == (approx(clean.result), clean.warnings), formula


@every_sheet
def test_doubtful_formula_is_refused_or_warned_of(sheet, tmp_path):
    path = tmp_path / "sheet.xlsx"
    for formula, words in sheet.told:
        assert words in " ".join(findings(path, sheet, [formula])), formula
        try:
            said = " ".join(text.en for text in review_formula(formula, path).warnings)
        except InputError as error:
            said = str(error)
        assert words in said, formula


def test_rows_merged_whole_and_hidden_rows_without_data_are_sound(tmp_path):
    rows = "Unit | Hours\nA | 410\n\nB | 655\n\nC | 720\n\nD | 980\nE | 1130"
    sheet = Sheet(rows, "", merged=("A2:A3", "B2:B3", "A4:A5", "B4:B5"), hidden=(7,))
    formula = '=LIFE_BOUND(B1:B9,"weibull","mean",0.9)'
    assert findings(tmp_path / "a.xlsx", sheet, [formula]) == []
    right = call("LIFE_BOUND", [410, 655, 720, 980, 1130], "weibull", "mean", 0.9)
    assert evaluate_formula(formula, tmp_path / "a.xlsx") == right


def test_named_column_tells_of_hidden_rows(tmp_path):
    path = write_book(tmp_path / "a.xlsx", SHEETS["filtered"])
    [text] = review_formula('=LIFE_FIT(hours,"weibull",status)', path).warnings
    assert "rows (4, 6)" in text.en


def test_units_in_cells_must_agree_and_are_converted_between_columns():
    assert "row 2" in refusal("LIFE_SUMMARY", [120, "15 min", 340])
    assert "row 1" in refusal("LIFE_SUMMARY", ["2 h", "15 min", "3 h"])
    assert "row 2" in refusal("LIFE_SUMMARY", ["Time, h", "20 min", "15 min"])
    typed = (["300 ч", "500 ч"], ["90 мин", "30 мин"], 0.9)
    assert call("AVAILABILITY_ESTIMATE", *typed) == call(
        "AVAILABILITY_ESTIMATE", [300, 500], [1.5, 0.5], 0.9
    )
    assert "in hours" in warnings_of("AVAILABILITY_ESTIMATE", *typed)[0]


def test_header_of_a_second_page_in_another_unit_is_refused():
    assert "row 4" in refusal("LIFE_SUMMARY", ["Time, h", 4, 9, "Time, min", 30, 75])


def test_dash_for_failures_is_refused_with_its_cure():
    assert "write 0" in refusal("LOWER_P_SERIES", [30, 16], [1, "–"], 0.9)


def test_count_with_a_point_for_thousands_is_not_read_as_a_fraction(tmp_path):
    table = [["name", "tested", "failed"], ["A", "1.300", 1], ["B", 160, 0]]
    assert "write 1300" in refusal("LOWER_P_SYSTEM", 1, table, 0.9)
    assert "write 1300" in refusal("LOWER_P_SERIES", ["1.300", 160], [1, 0], 0.9)
    path = write_book(tmp_path / "a.xlsx", Sheet("tested | hours\n'1.300 | '1.250\n160 | 2", ""))
    assert evaluate_formula("=SUM(hours)", path) == 3.25
    with pytest.raises(InputError, match="write 1300"):
        evaluate_formula("=SUM(tested)", path)


def test_dashes_in_a_row_of_units_are_no_data():
    headed = call("LOWER_P_SERIES", ["tested", "-", 30, 16], ["failed", "-", 1, 0], 0.9)
    assert headed == call("LOWER_P_SERIES", [30, 16], [1, 0], 0.9)
