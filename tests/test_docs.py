"""The docs say what the product does: every formula in them is run."""

import re
from decimal import Decimal

import pytest

from tests.support import ROOT
from xlreliab.formulas import evaluate_formula
from xlreliab.functions import all_functions
from xlreliab.hosts import reference, resources

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
_NUMBER = re.compile(r"-?\d+([.,]\d+)?(e[+-]?\d+)?")


def text_of(page):
    return page.read_text(encoding="utf-8")


def shown_formulas(page):
    """In a `formula` block, each `→` line is a row of the result. Elsewhere none is shown."""
    text = text_of(page)
    for block in re.findall(r"(?ms)^```formula\n(.*?)^```", text):
        for entry in re.split(r"(?m)^(?==)", block)[1:]:
            formula, *rows = re.split(r"(?m)^→ ?", entry)
            yield " ".join(formula.split()), [row.strip("\n") for row in rows]
    inline = re.findall(r"`(=[A-Z][^`]*)`", re.sub(r"(?ms)^```.*?^```", "", text))
    for formula in inline + re.findall(r"eval ['\"](=[^\n]*?)['\"](?= *$| *#)", text, re.MULTILINE):
        if "..." not in formula:
            yield formula, []


def matches(cell, shown):
    if isinstance(cell, int | float) and _NUMBER.fullmatch(shown):
        printed = Decimal(shown.replace(",", "."))
        return abs(Decimal(cell) - printed) <= Decimal("0.5001").scaleb(printed.as_tuple().exponent)
    return str(cell).strip() == shown


FORMULAS = [
    pytest.param(formula, rows, id=f"{page.name}-{number}")
    for page in PAGES
    for number, (formula, rows) in enumerate(shown_formulas(page))
]


@pytest.mark.parametrize(("formula", "rows"), FORMULAS)
def test_formula_gives_what_is_shown(formula, rows):
    result = evaluate_formula(formula)
    table = result if isinstance(result, list) else [[result]]
    for row in rows:
        shown = [part.strip() for part in row.split("|")]
        assert any(len(line) == len(shown) and all(map(matches, line, shown)) for line in table), (
            f"{row} is not in {table[:20]}"
        )


def test_reference_is_current():
    stale = text_of(ROOT / "docs" / "functions.md") != reference.markdown()
    assert not stale, "run: python -m xlreliab.hosts.reference > docs/functions.md"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text_of(path))
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_readme_lists_every_page():
    assert {page.name for page in PAGES[1:]} <= set(
        re.findall(r"docs/([\w.-]+)", text_of(PAGES[0]))
    )


def test_choosing_leads_to_every_function():
    named = set(re.findall(r"`([A-Z][A-Z_0-9]+)`", text_of(ROOT / "docs" / "choosing.md")))
    assert named == {function.name for function in all_functions()}


def test_every_template_is_described():
    text = text_of(ROOT / "docs" / "templates.md")
    names = (name for name in resources.template_names() if not name.startswith("scheme"))
    assert [name for name in names if f"| `{name}` |" not in text] == []
