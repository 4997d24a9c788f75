"""The printed pages are fit to sign: what they say, in what words, and with how many digits."""

import re

import pytest

from xlreliab.functions import all_functions
from xlreliab.workbooks import TEMPLATES
from xlreliab.workbooks.parts.book import Book, Formula
from xlreliab.workbooks.parts.report import REPORT, Report
from xlreliab.workbooks.parts.writer import as_xlsx

REPORTS = [name for name in TEMPLATES if name != "self-test"]
every_report = pytest.mark.parametrize(
    ("name", "language"), [(name, language) for name in REPORTS for language in ("en", "ru")]
)

INSTRUCTION = re.compile(
    r"(?i)\b(overwrite|click|optional|choose|enter|fill in|list the|write the|give the|"
    r"замените|нажмите|необязательно|выберите|введите|укажите|запишите|вносят)\b"
)
LATIN = {"exp", "max", "min", "aicc", "nun", "nur", "nut", "nrr", "nrt"}
CLAUSE = re.compile(
    r"(?:пп?\.|разд\.|прил\.|табл\.|тем[аы]|ГОСТ(?: Р)?)\s[\d.–, АБСA-Zи]+"
    r"|\([\d.,– ]+\)|\b[АБСC]\.[\d.]+"
)
POOR_TERMS = re.compile(
    r"(?i)\bдаёт\b|отказ при\b|, (нижняя|верхняя)(?! граница)|количество отказов|уровень доверия"
)
FUNCTION = re.compile("|".join(sorted((f.name for f in all_functions()), key=len, reverse=True)))


def printed_texts(book):
    return [value for value in book.printed().values() if isinstance(value, str)]


@every_report
def test_no_instruction_is_printed(template, name, language):
    book = template(name, language)
    printed = book.printed().items()
    own = [text for key, text in printed if isinstance(text, str) and key not in book.formulas]
    assert [text for text in own if INSTRUCTION.search(text)] == []
    beside = [value for key, value in book.shown().items() if key not in book.printed()]
    assert any(INSTRUCTION.search(text) for text in beside)


@pytest.mark.parametrize("name", REPORTS)
def test_russian_pages_are_wholly_russian(template, name):
    book = template(name, "ru")
    for text in (value for value in book.shown().values() if isinstance(value, str)):
        assert set(re.findall("[a-z_]{3,}", FUNCTION.sub("", text).lower())) <= LATIN, text
        assert not re.search(r"\d\.\d", CLAUSE.sub("", text)), text
        assert not POOR_TERMS.search(text), text


@every_report
def test_working_of_the_example_is_whole_and_in_steady_digits(template, name, language):
    book = template(name, language)
    assert {book[n] for n in book.names if n.endswith("working_is_cut")} == {""}
    figures = [
        value
        for (sheet, _), value in book.printed().items()
        if sheet in ("Working", "Расчёт") and isinstance(value, float)
    ]
    assert figures
    assert [x for x in figures if x != float(f"{x:.6g}") and not 0.999 < x < 1] == []


@pytest.mark.parametrize("name", REPORTS)
def test_example_raises_no_warning(template, name):
    assert template(name)["warnings"] == ""


def test_working_lets_a_reviewer_redo_the_sum(template):
    texts = " ".join(printed_texts(template("scheme-07"))).lower()
    for element in "abcde":
        assert re.search(rf"tests? n\b[^.]{{0,6}}\b{element}\b", texts), element


@every_report
def test_item_and_report_number_have_a_cell_each(template, name, language):
    book = template(name, language)
    assert book.names["item"] != book.names["report_number"]
    assert (book["item"] != "", book["report_number"]) == (True, "")


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("scheme-06", ["Mission time τ, h", "Failure rate, upper bound, 1/h"]),
        ("exponential", ["Required MTTF, years", "MTTF, lower bound, years"]),
        ("life-data", ["Mission time t, h", "γ-percent life, lower bound, h"]),
        ("sequential-time", ["Acceptable mean life Tα, h", "Longest total time, h"]),
        ("redundancy", ["Failure rate of an element λ, 1/h", "Mean time to repair, h"]),
        ("observation-plan", ["Expected mean life, h"]),
    ],
)
def test_times_carry_their_unit(template, name, labels):
    assert set(labels) <= set(printed_texts(template(name)))


@pytest.mark.parametrize("name", REPORTS)
def test_axis_of_a_reliability_ends_at_one(template, name):
    book = template(name)
    for part in (part for part in book.parts if part.startswith("xl/charts/chart")):
        for axis in book.tree(part).iterfind(".//{*}valAx"):
            title = "".join(axis.itertext())
            assert title != "True level"
            if re.search("(?i)reliability|chance|availability", title):
                assert axis.find("{*}scaling/{*}max").get("val") == "1", title


def test_names_in_a_diagram_stay_on_one_line(template):
    labels = template("scheme-07").tree("xl/charts/chart1.xml").findall(".//{*}dLbls")
    assert {label.find(".//{*}bodyPr").get("wrap") for label in labels} == {"none"}


def test_scheme_12_tells_failed_units_from_working_ones(template):
    book = template("scheme-12")
    assert "2/4" in [book.values.get(cell) for cell in book.cells(book.names["diagram_labels"])]
    assert any("2/4 is a subsystem of 4 units that fails at 3" in t for t in printed_texts(book))


@pytest.mark.parametrize("code", [4, 5, 7, 8])
def test_scheme_claims_no_advice_that_table_3_lacks(template, code):
    shown = template(f"scheme-{code:02}").shown().values()
    claims = [line for text in shown for line in str(text).split("\n") if "Table 3" in line]
    assert claims
    assert all(re.search(r"\bno\b|\bnot\b", claim) for claim in claims), claims


def test_formula_that_would_follow_a_moved_input_is_not_written():
    book = Book(REPORT, "en")
    page = Report(book)
    page.confidence(0.9)
    page.across(Formula("1-confidence"), "value")
    with pytest.raises(ValueError, match="must read confidence_arg"):
        as_xlsx(book, "trial")
