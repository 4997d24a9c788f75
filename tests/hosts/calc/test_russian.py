"""What a user of Russian Calc is shown, and what comes of typing it."""

import html
import re

import pytest

from tests.hosts.calc.live import live_calc
from tests.hosts.calc.needs import needs_calc
from tests.hosts.examples import assert_same
from tests.support import ROOT
from tests.test_docs import matches, shown_formulas
from xlreliab import call
from xlreliab.formulas import evaluate_formula
from xlreliab.functions import all_functions, example_arguments
from xlreliab.hosts import reference

pytestmark = needs_calc

HELP = reference.html_page("ru")


@pytest.fixture(scope="module")
def calc():
    with live_calc("ru") as run:
        run(
            """
            document = load("")
            frame, sheet = document.CurrentController.Frame, document.Sheets[0]
            dispatch = service("com.sun.star.frame.DispatchHelper").executeDispatch
            """
        )
        yield run


def typed(calc, formula, height, width):
    """The formula as the keyboard enters it, and then spread over cells."""
    return calc(
        """
        dispatch(frame, ".uno:EnterString", "", 0, options(StringName=formula))
        entered = sheet.getCellByPosition(0, 0)
        cells = sheet.getCellRangeByPosition(1, 0, width, height - 1)
        cells.ArrayFormula = entered.Formula
        result = [[entered.String]] if entered.getError() else cells.DataArray
        cells.ArrayFormula = ""
        """,
        formula=formula,
        height=height,
        width=width,
    )


def help_examples(name):
    entry = HELP.partition(f'<h3 id="{name}">')[2].partition("<h")[0]
    found = re.findall(r"<p>(?:(\w+): )?<code>(=.*?)</code>", entry)
    return {host: html.unescape(formula) for host, formula in found}


@pytest.mark.parametrize("function", all_functions(), ids=lambda function: function.name)
def test_example_of_the_help_works_as_typed(calc, function):
    examples = help_examples(function.name)
    assert set(examples) in ({""}, {"Excel", "Calc"})
    result = call(function.name, *example_arguments(function.example))
    rows = result if isinstance(result, list) else [[result]]
    expected = [["" if hasattr(cell, "code") else cell for cell in row] for row in rows]
    actual = typed(calc, examples.get("Calc") or examples[""], len(rows), len(rows[0]))
    assert_same(actual, expected)
    assert evaluate_formula(examples.get("Excel") or examples[""]) == result


@pytest.mark.parametrize(
    ("formula", "rows"), list(shown_formulas(ROOT / "docs" / "quick-start-ru.md"))
)
def test_formula_of_the_quick_start_works_as_typed(calc, formula, rows):
    table = typed(calc, formula, 30, 2)
    assert not str(table[0][0]).startswith(("#", "Ошибка", "Err"))
    for row in rows:
        shown = [part.strip() for part in row.split("|")]
        assert any(all(map(matches, line, shown)) for line in table)


def test_excels_spelling_of_a_column_is_no_formula_in_calc(calc):
    assert "539" in typed(calc, help_examples("LOWER_P_SERIES")["Excel"], 1, 1)[0][0]


def test_wizard_calls_optional_only_what_may_be_left_out(calc):
    functions = all_functions()
    optional = calc(
        """
        found = service("com.sun.star.sheet.FunctionDescriptions")
        entries = ({p.Name: p.Value for p in found.getByName(name)} for name in functions)
        result = [{a.Name: a.IsOptional for a in entry["Arguments"]} for entry in entries]
        """,
        functions=[function.name for function in functions],
    )
    shown = dict(zip((function.name for function in functions), optional, strict=True))
    assert shown["LOWER_P"] == {"tested": False, "failed": False, "confidence": False}
    assert shown.pop("RELIAB_EXPLAIN")["function_name"] is False
    for function in (f for f in functions if f.name in shown):
        assert shown[function.name] == {a.name: a.optional or a.may_be_blank for a in function.args}
