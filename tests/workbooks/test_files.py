"""What can be told from the files alone, without a spreadsheet."""

import re

import pytest
from scipy import stats

from tests.support import ROOT
from tests.workbooks.reading import Workbook, differing_values, is_close
from xlreliab.functions import all_functions
from xlreliab.workbooks import TEMPLATES

COMMITTED = ROOT / "workbook_templates"
REBUILD = "the committed templates are stale; run: python -m xlreliab.workbooks workbook_templates"
EXCEL_2016 = """ABS AND CHAR CHOOSE COLUMN COLUMNS COUNT COUNTA ERROR.TYPE HYPERLINK IF IFERROR
    INDEX INFO INT ISERROR ISNUMBER ISTEXT LEFT LEN LOG10 MATCH MAX MIN NA NOT OR ROUND ROUNDUP ROW
    ROWS SEARCH SMALL SUBSTITUTE SUBTOTAL SUM SUMPRODUCT TRANSPOSE TRIM VLOOKUP _xlfn.ISFORMULA"""
OURS = {function.name for function in all_functions()}
QUOTED = re.compile(r'"((?:[^"]|"")*)"')

every_file = pytest.mark.parametrize(
    ("name", "language"), [(name, language) for name in TEMPLATES for language in ("en", "ru")]
)


def called(formula):
    return set(re.findall(r"([\w.]+)\(", QUOTED.sub("", formula)))


def without_values(xml):
    """Texts keep their words: only a value, or a number that might be computed, goes."""
    return re.sub(r"<(c:)?v>[^<]*</(c:)?v>|\d{6,}", "", xml)


def test_committed_files_are_those_that_are_built():
    files = {path.relative_to(COMMITTED).as_posix() for path in COMMITTED.rglob("*.xlsx")}
    assert files == {f"{to}/{name}.xlsx" for to in ("en", "ru") for name in TEMPLATES}, REBUILD


@every_file
def test_committed_file_is_current(template, name, language):
    old, new = Workbook(COMMITTED / language / f"{name}.xlsx"), template(name, language)
    same = {
        "names": old.names == new.names,
        "formulas": old.formulas == new.formulas,
        "values": not differing_values(old, new),
    }
    if old.property("XlsxWriter") == new.property("XlsxWriter"):  # else its markup may differ
        same |= {
            p: without_values(old.parts.get(p, "")) == without_values(xml)
            for p, xml in new.parts.items()
        }
    assert not [part for part, is_same in same.items() if not is_same], REBUILD


def test_comparison_forgives_only_the_last_digits(template):
    assert is_close("weibull(shape=1.22437502855)", "weibull(shape=1.22437502871)")
    assert not is_close("weibull(shape=1.2244)", "weibull(shape=1.2245)")
    assert not is_close("accept 3", "reject 3")
    assert not is_close(0.81274, 0.81273)
    assert differing_values(template("scheme-07"), template("scheme-08"))


@every_file
def test_file_says_what_it_is(template, name, language):
    book = template(name, language)
    stated = [book.property(f"xlreliab_{key}") for key in ("template", "language", "format")]
    assert stated == [name, language, "1"]
    title = book.tree("docProps/core.xml").findtext("{*}title")
    assert bool(re.search("[а-я]", title)) == (language == "ru")
    assert not [part for part in book.part_names if "vba" in part.lower()]


@every_file
def test_formulas_suit_excel_2016(template, name, language):
    book = template(name, language)
    for key, formula in book.formulas.items():
        assert called(formula) <= OURS | set(EXCEL_2016.split()), key
        assert len(formula) <= 8192, key
        assert all(len(text) <= 255 for text in QUOTED.findall(formula)), key
        if key in book.arrays and called(formula) & OURS:
            assert len(formula) < 255, f"the add-in could not enter {key} again"
    cell_like = re.compile(r"(?i)[a-z]{1,3}\d+|r\d*|c\d*|r\d*c\d*")
    assert not [name for name in book.names if cell_like.fullmatch(name)]


@every_file
def test_charts_plot_no_text(template, name, language):
    """With one text among its X values, Excel plots a series against 1, 2, 3."""
    book = template(name, language)
    charts = [book.tree(part) for part in book.parts if part.startswith("xl/charts/chart")]
    assert charts or name == "self-test"
    for chart in charts:
        for reference in (*chart.iterfind(".//{*}xVal//{*}f"), *chart.iterfind(".//{*}yVal//{*}f")):
            values = [book.values.get(cell) for cell in book.cells(reference.text)]
            assert all(isinstance(value, float) or value == "#N/A" for value in values), (
                reference.text
            )


@every_file
def test_each_report_fits_an_a4_page(template, name, language):
    book = template(name, language)
    for title, sheet in book.sheets.items():
        assert sheet.find("{*}pageSetup").get("paperSize") == "9"
        if title in book.hidden or title in ("Log", "Журнал") or name == "self-test":
            continue
        margins = {
            side: 72 * float(inches) for side, inches in sheet.find("{*}pageMargins").items()
        }
        width = sum(
            (int(c.get("max")) - int(c.get("min")) + 1) * float(c.get("width")) * 7 * 0.75
            for c in sheet.iterfind(".//{*}col")
            if int(c.get("max")) <= book.printed_columns[title]
        )
        height = sum(
            float(r.get("ht", 15)) for r in sheet.iterfind(".//{*}row") if not r.get("hidden")
        )
        scale = (595 - margins["left"] - margins["right"]) / width
        assert height * scale <= 842 - margins["top"] - margins["bottom"], title


@every_file
def test_example_shows_no_error(template, name, language):
    shown = template(name, language).shown()
    assert not {key for key, value in shown.items() if str(value).startswith("#")}


@pytest.mark.parametrize("name", [name for name in TEMPLATES if name != "self-test"])
def test_both_languages_give_the_same_numbers(template, name):
    english, russian = template(name), template(name, "ru")
    numbers = {key: english[key] for key in english.names if isinstance(english[key], float)}
    # Where the working's rows go depends on the length of its texts.
    numbers = {key: value for key, value in numbers.items() if not re.search("_(prose|step)_", key)}
    assert len(numbers) > 10
    assert {key: russian[key] for key in numbers} == numbers


@pytest.mark.parametrize("code", range(1, 17))
def test_example_of_a_scheme_is_reported_as_that_scheme(template, code):
    book = template(f"scheme-{code:02}")
    working = [book.values.get(cell) for cell in book.cells(book.names["working"])]
    assert working[working.index("scheme") + 1] == f"{code:02}"
    assert book["verdict"].startswith("REQUIREMENT DEMONSTRATED")


@pytest.mark.parametrize(
    ("name", "result", "expected", "tolerance"),
    [
        ("scheme-01", "bound", 0.812, 1e-3),  # RD 50-476-84, App. 4
        ("scheme-02", "bound", 0.812, 1e-3),
        ("scheme-06", "bound", 0.933, 2e-3),
        ("scheme-10", "bound", 0.9988, 1e-4),
        ("scheme-06", "mttf_bound", 5538, 1),  # App. 10, §5
        ("scheme-10", "mttf_bound", 50382, 1),
        ("exponential", "bound", 2 * 3308 / stats.chi2.ppf(0.9, 24), 1e-6),
        ("exponential", "prediction_high", 22, 0),  # GOST R 50779.26, App. A
        ("exponential", "tolerance_high", 24, 0),
        ("observation-plan", "nun_mean_printed", 8, 0),  # GOST 17510, Example 1
        ("observation-plan", "nun_mean_exact", 9, 0),
        ("single-plan", "size", 945, 0),  # GOST R 27.403, Tables A.1 and A.2
        ("single-plan", "true_beta", stats.binom.cdf(13, 945, 0.02), 1e-9),
        ("sequential-pass-fail", "reject_at", 22, 0),
        ("redundancy", "whole_standby_p", stats.poisson.cdf(1, 0.8), 1e-9),
        ("redundancy", "sliding_p", stats.poisson.cdf(2, 0.8), 1e-9),
        ("redundancy", "fractional_p", stats.binom.cdf(2, 6, stats.expon.cdf(0.2)), 1e-9),
        ("redundancy", "whole_active_p", 1 - stats.expon.cdf(0.8) ** 2, 1e-9),
        ("redundancy", "each_active_p", (1 - stats.expon.cdf(0.2) ** 2) ** 4, 1e-9),
        ("redundancy", "each_standby_p", stats.poisson.cdf(1, 0.2) ** 4, 1e-9),
    ],
)
def test_stored_result_is_the_printed_or_scipys(template, name, result, expected, tolerance):
    assert template(name)[result] == pytest.approx(expected, abs=tolerance)


def test_self_test_calls_every_function_and_stores_no_pass(template):
    book = template("self-test")
    assert set().union(*map(called, book.formulas.values())) >= OURS
    assert book["verdict"].startswith("NOT RUN")
    assert "PASS" not in book.values.values()
