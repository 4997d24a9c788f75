import contextlib
import datetime
import random
import subprocess
import sys

import openpyxl
import pytest
import xlsxwriter

from xlreliab import InputError
from xlreliab.formulas import evaluate_formula, files

ROWS = [
    ["Элемент", "Tested", "failed", "Наработка, ч"],
    ["насос", 30, 1, 1200.5],
    ["реле", 16, 0, 2.125],
]


@pytest.fixture
def on(tmp_path):
    def evaluate(content, formula):
        path = tmp_path / "данные 1.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return evaluate_formula(formula, path)

    return evaluate


def saved(separator, decimal):
    def field(cell):
        text = str(cell).replace(".", decimal)
        return f'"{text}"' if separator in text else text

    return [separator.join(map(field, row)) for row in ROWS]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251"])
@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("decimal", ".,")
@pytest.mark.parametrize("title", [[], ["Протокол 7, стенд 2", ""]])
def test_every_way_of_saving_gives_the_same_table(on, encoding, separator, decimal, title):
    lines = saved(separator, decimal)
    content = "\r\n".join([*title, *lines[:2], separator * 3, lines[2], ""]).encode(encoding)
    assert on(content, "=ЭЛЕМЕНТ:наработка") == ROWS
    assert on(content, "=LOWER_P_SERIES(B:B,C:C,0.8)") == on(
        content, "=LOWER_P_SERIES({30;16},{1;0},0.8)"
    )


@pytest.mark.parametrize(
    ("content", "formula", "expected"),
    [
        ("time\n1,5\n2,25\n", "=SUM(time)", 3.75),
        ("Наработка, ч\n1,5\n2,25\n", "=SUM(A:A)", 3.75),
        ("1,5\n2\n", "=SUM(A:A)", 3.5),
        ("a,b\n1,5\n2,25\n", "=SUM(a)", 3),
        ("1,5\n2,25\n", "=SUM(A:A)&B2", "325"),
        ("a;b\n1,500;2\n", "=a", 1.5),
        ('a,b\n"1,500","12,000.5"\n', "=a", 1500),
        ("a;b\n1\u00a0500;90%\n", "=a*b", 1350),
        ("sep=|\na|b\n1|2\n", "=B2", 2),
        ("a,b\n1,2,\n3,4,\n", "=SUM(b)", 6),
        ("name,life\nA,weibull(scale=9;shape=2)\n", "=life", "weibull(scale=9;shape=2)"),
        ("Total time,x\n7,1\n", "=[total time]+total_time", 14),
        ("t1,t2\n7,1\n", "=[t1]&$A$1", "7t1"),
        ("a,b\n1,2\n", "=COUNTA(A1:B99)", 4),
    ],
)
def test_a_file_is_read_as_it_is_meant(on, content, formula, expected):
    assert on(content, formula) == expected


@pytest.mark.parametrize(
    ("content", "formula", "expected"),
    [
        ("1,5\n2,25\n", "=SUM(A:A)", "may be one number or two"),
        ("a\tb\n1,500\t2\n", "=SUM(a)", 'cell A2: "1,500" is ambiguous'),
        ("a;b\n1.500;2,5\n", "=LOWER_P(a,0,0.9)", 'cell A2: "1.500" is ambiguous'),
        ("a,b\n1,2\n1,200,3\n", "=SUM(a)", "row 3: 3 values stand under 2 headers"),
        ("a,b,c\n1,200,3,\n1,2,\n", "=SUM(a)", "row 2: 4 values"),
        ("t1,t2\n7,1\n", "=SUM(t1)", r"write \[t1\] for the header"),
        ("a,A\n7,1\n", "=a", "two columns"),
        ("a,b\n7,1\n", "=time", 'its headers are "a", "b"'),
        ("a,b\n7,1\n", "=SUM(D:D)", "end at column B"),
        ("a;b\n7;#Н/Д\n", "=SUM(b)", "cell B2 holds the error #Н/Д"),
        ("Title\n\nn,r\n5,1\n\n3,4\n", "=LOWER_P_SERIES(n,r,0.9)", "failed, row 6: 4 is more"),
        ("n\nbroken\n5\n", "=LOWER_P_SERIES(n,{0;0},0.9)", '"broken" is not a number'),
        ('a,b\n"7,1\n', "=a", "quotation mark"),
        ("", "=A1", "empty"),
        ("n\nn/a\n5\n", "=SUM(n)", '"n/a" is not a number'),
        ("n\n4\nabout 5\n", "=SUM(A:A)", '"about 5" is not a number'),
        ("a;n\nx;4\nИтого:;4\n", "=SUM(n)", "row 3 holds totals"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", "=A1", "neither .xlsx nor text"),
        (b"\xd0\xcf\x11\xe0", "=A1", "save it as a plain .xlsx"),
        (b"PK\x03\x04damaged", "=A1", "not a readable .xlsx"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(on, content, formula, expected):
    with pytest.raises(InputError, match=expected):
        on(content, formula)


def test_a_missing_unreadable_or_huge_file_is_named(on, tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"absent\.csv: there is no such file"):
        evaluate_formula("=1", tmp_path / "absent.csv")
    with pytest.raises(InputError, match="cannot be read"):
        evaluate_formula("=1", tmp_path)
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 4)
    with pytest.raises(InputError, match="is larger than"):
        on("1\n2\n3\n", "=1")


def test_a_workbook_gives_what_its_cells_store(tmp_path):
    path = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Empty")
        sheet = book.add_worksheet("Мои данные")
        sheet.write_column(
            "A1", ["Title", "time", 1.5000000001], book.add_format({"num_format": "[h]:mm"})
        )
        sheet.write_column(
            "B2", ["when", datetime.date(2024, 1, 2), 30], book.add_format({"num_format": 14})
        )
        sheet.write_column("C2", ["typed", "0,9"])
        sheet.write_formula("D3", "=1/0", None, "#DIV/0!")
    assert evaluate_formula("=time:typed", path)[1:] == [[1.5000000001, 45293, 0.9], ["", 30, ""]]
    assert evaluate_formula("='мои данные'!B4", path) == 30
    with pytest.raises(InputError, match="cell D3 holds the error #DIV/0!"):
        evaluate_formula("=LOWER_P(10,D3,0.9)", path)
    with pytest.raises(InputError, match=r"no column .* another sheet, name it, as in 'Empty'!A:A"):
        evaluate_formula("=hours", path)
    with pytest.raises(InputError, match='no sheet "Data"'):
        evaluate_formula("=Data!A1", path)


def test_a_formula_that_was_never_calculated_is_not_a_blank(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([1, "=A1*2"])
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(InputError, match="B1 has no saved value"):
        evaluate_formula("=SUM(A1:B1)", tmp_path / "book.xlsx")


def test_any_file_gives_a_result_or_a_cause(on):
    pieces = [*',;\t\n\n"  .15aя#', "1,500", "\r", "sep=", "#N/A", "\0"]
    chance = random.Random(3)
    for _ in range(400):
        with contextlib.suppress(InputError):
            content = "".join(chance.choices(pieces, k=chance.randint(1, 14)))
            assert on(content, chance.choice(["=COUNT(A:B)", "=COUNT(a)"])) >= 0


def test_a_formula_without_a_file_loads_no_file_library():
    code = (
        "import sys, xlreliab.formulas as f; f.evaluate_formula('LOWER_P(9,0,0.9)');"
        "sys.exit(bool({'pandas', 'openpyxl'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("rows", ["5,0\n8,0\n9,1", "9,1", "h,\n5,0\n9,1"])
def test_named_column_keeps_the_meaning_of_its_header(on, rows):
    content = f"time,censored\n{rows}\n"
    with pytest.raises(InputError, match="mark a survivor"):
        on(content, '=LIFE_FIT(time, "exponential", censored)')
    explained = on(content, '=RELIAB_EXPLAIN("LIFE_FIT", time, "exponential", censored)')
    assert "mark a survivor" in explained[0][1]


def test_first_value_of_a_named_column_is_no_header(on):
    with pytest.raises(InputError, match='row 2: "lost" is not a number'):
        on("unit,time\n1,lost\n2,8\n3,9\n", "=LIFE_SUMMARY(time)")
    assert on("unit;time\n;h\n2;8\n3;9\n", '=RECORD_VALUE(LIFE_SUMMARY(time), "mean")') == 8.5


@pytest.mark.parametrize("unit", ["тыс.км", " тыс. ч", "моточасы", "млн циклов"])
def test_unit_after_a_comma_does_not_split_decimal_commas(on, unit):
    assert on(f"Пробег,{unit}\n12,5\n7,25\n", "=SUM(пробег)") == 19.75


def test_row_of_averages_is_no_observation(on):
    with pytest.raises(InputError, match="row 4 holds totals"):
        on("№;Наработка\n1;10\n2;30\nСреднее;20\n", "=LIFE_SUMMARY(наработка)")


LIVES = "unit,time\na,10\nb,30\nc,80\n"


@pytest.mark.parametrize("formula", ["time", "B:B", "B2:B9"])
@pytest.mark.parametrize(
    ("content", "row"),
    [
        (LIVES + "Grand Total,120\n", 5),
        (LIVES + "Avg,40\n", 5),
        (LIVES + "\nMean,40\nStDev,36.1\n", 6),
        (LIVES + "Max,80\n", 5),
        (LIVES + "Итого по партии,120\nd,7\n", 5),
        (LIVES + "Всего,120\nSigned: the engineer,\n", 5),
        ("unit,time\nTotal,120\na,10\nb,30\nc,80\n", 2),
    ],
)
def test_rows_that_sum_up_the_others_are_refused(on, content, row, formula):
    with pytest.raises(InputError, match=f"row {row} holds totals"):
        on(content, f"=LIFE_SUMMARY({formula})")


def test_totals_may_be_used_alone_and_their_words_may_be_data(on):
    assert on(LIVES + "Total,120\n", "=B5+SUM(B2:B4)") == 240
    assert on("load,time\nMax,10\nAverage,35\ntotal,7\nMin,80\nMax,9\n", "=SUM(time)") == 141


@pytest.mark.parametrize("first", ["DOA", "T=120", "I20", "n.a.", "seized", "failed"])
@pytest.mark.parametrize("formula", ["time", "A:A"])
def test_a_word_under_the_files_header_is_no_further_header(on, first, formula):
    with pytest.raises(InputError, match="is not a number"):
        on(f"time\n{first}\n260\n300\n", f"=LIFE_SUMMARY({formula})")


@pytest.mark.parametrize(
    "content",
    [
        "name;rate (FIT);count\n;-;-\nres;100;120\ncap;200;40\nic;1000;6\n",
        "name;rate;count\n;FIT;pcs\nres;100;120\ncap;200;40\nic;1000;6\n",
        "name;rate;count\n;1/ч;шт.\n1;2;3\nres;0,1·10-6;120\ncap;2E-7;40\nic;1e-6;6\n",
    ],
)
def test_rows_of_units_and_of_column_numbers_belong_to_the_header(on, content):
    assert on(content, "=SYSTEM_MTTF(1, name:count)") == pytest.approx(1 / 26e-6)
    assert on(content, "=SYSTEM_MTTF(1, A:C)") == pytest.approx(1 / 26e-6)
    assert on(content, "=SUM(count)") == 166


@pytest.mark.parametrize("formula", ["наработка", "B:B"])
def test_a_numbered_form(on, formula):
    content = "№ п/п;Наработка\n;ч\n1;2\n1;10\n2;30\n3;80\n"
    assert on(content, f'=RECORD_VALUE(LIFE_SUMMARY({formula}), "mean")') == 40
    with pytest.raises(InputError, match="row 3 numbers the columns"):
        on(content, "=LIFE_SUMMARY(B3:B6)")
