"""The self-test in a running Calc, opened as a user opens it: nothing asks for a recalculation."""

import re

import pytest

from tests.hosts.calc.live import live_calc
from tests.hosts.calc.needs import needs_calc
from tests.workbooks.editing import Form
from tests.workbooks.reading import Workbook
from xlreliab import __version__
from xlreliab.workbooks import self_test
from xlreliab.workbooks.parts.writer import as_xlsx

VOLATILE = re.compile(r"\b(NOW|TODAY|RAND\w*|OFFSET|INDIRECT|CELL|INFO)\(")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("self-test") / "self-test.xlsx"
    path.write_bytes(as_xlsx(self_test.build("en"), "self-test"))
    return path


def test_no_call_hangs_on_a_formula_that_every_edit_recalculates(path):
    book = Workbook(path)
    volatile = [cell for cell, formula in book.formulas.items() if VOLATILE.search(formula)]
    assert volatile == book.cells(book.names["report"])
    assert not [formula for formula in book.formulas.values() if re.search(r"\breport\b", formula)]
    assert 'fullCalcOnLoad="1"' in book.parts["xl/workbook.xml"], "this is what runs it in Excel"


_NEVER_RECALCULATE = """
    path = options(nodepath="/org.openoffice.Office.Calc/Formula/Load")
    settings = service("com.sun.star.configuration.ConfigurationProvider")
    load_options = settings.createInstanceWithArguments(
        "com.sun.star.configuration.ConfigurationUpdateAccess", path
    )
    load_options.OOXMLRecalcMode = 1
    load_options.commitChanges()
"""


@needs_calc
def test_it_runs_on_opening_and_names_what_failed(path, tmp_path):
    with live_calc() as run:
        run(_NEVER_RECALCULATE)  # as in a new profile
        form = Form(run, path, tmp_path)
        count = int(form["passed"])
        assert form["verdict"] == "PASS", form["report"]
        assert re.fullmatch(rf"xlreliab {__version__}, .+, 0\.5: {count}/{count}", form["report"])

        form.paste("wanted_grid_of_arrays", [[0.819]], top=1)
        form.paste("got_grid_of_ranges_2", [["#"]], top=0, left=1)
        form.paste("got_logical_1", [[-1]], top=0)
        assert form["verdict"] == "FAIL"
        assert form["report"].endswith(
            f"{count - 3}/{count}; FAIL grid_of_arrays grid_of_ranges logical:6"
        )
