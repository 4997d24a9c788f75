"""The templates of format 1, as users have stored them, recalculate in Calc to their values.

The files in tests/data/templates-format-1 are the released ones, and are never edited.
"""

import hashlib
import re

import pytest

from tests.hosts.calc.needs import needs_calc
from tests.support import ROOT
from tests.workbooks.reading import Workbook, differing_values
from xlreliab import call
from xlreliab.hosts.calc.headless import convert

RELEASED = ROOT / "tests" / "data" / "templates-format-1"
FILES = sorted(RELEASED.glob("*/*.xlsx"))
# The working has gained steps since. Its rows are compared by their labels, not by their places.
WORKING = re.compile(r"(.*_)?working(_.*)?|(prose|step|warning)_rows(_all)?")

# The released plans of GOST 17510-79 fell short of their confidence. The corrected sizes:
CORRECTED_PLANS = {"nut_units_exact": 25, "nut_time_exact": 339.946, "nrr_availability_exact": 77}
CORRECTED_EXAMPLES = {"plan_r_availability": {0: 43}}
CORRECTED_ERRORS = re.compile(r"(nun_mean|nut|nrr_avail).*_achieves|curve_errors|plan_points")


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    folders = {language: tmp_path_factory.mktemp(language) for language in ("en", "ru")}
    for language, folder in folders.items():
        convert([path for path in FILES if path.parent.name == language], folder, "xlsx", language)
    return lambda path: Workbook(folders[path.parent.name] / path.name)


def test_released_files_are_untouched():
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in FILES)).hexdigest()
    assert (len(FILES), digest) == (
        50,
        "255e14629ead51cdde7f42bc8530953d0bc5030fbb59ad77b7f2a61e3ce9d7c5",
    )


def figures(book, name):
    values = (book.values.get(cell) for cell in book.cells(book.names[name]))
    return {at: value for at, value in enumerate(values) if isinstance(value, float)}


def figures_of_the_working(book):
    cells = [book.values.get(cell) for cell in book.cells(book.names["working"])]
    return {
        label: value
        for label, value in zip(cells[::2], cells[1::2], strict=True)
        if isinstance(value, float) and label != "check"
    }


def is_wording(value):
    return value is None or (isinstance(value, str) and not value.startswith("#"))


@needs_calc
@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_released_template_keeps_its_values(recalculated, path):
    old, new = Workbook(path), recalculated(path)
    if path.stem == "self-test":
        for name in (name.removeprefix("got_") for name in old.names if name.startswith("got_")):
            if f"wanted_{name}" in old.names and new[f"outcome_{name}"] != "PASS":
                got, wanted = (figures(new, f"{side}_{name}") for side in ("got", "wanted"))
                wanted = CORRECTED_EXAMPLES.get(name, wanted)
                assert got == pytest.approx(wanted, rel=1e-6) and wanted, name
        return
    working = {
        cell for name in filter(WORKING.fullmatch, old.names) for cell in old.cells(old.names[name])
    }
    working |= {
        cell
        for cell, formula in old.formulas.items()
        if formula.startswith("IFERROR(INDEX(working,")
    }
    if path.stem.startswith("scheme"):  # SYSTEM_BOUNDS has a ninth row, in the hidden padding
        for name in ("methods", "methods_padded"):
            added = old.cells(old.names[name])[8 * 3 : 9 * 3]
            assert new.values[added[0]] == "exact"
            working |= set(added)
    corrected = {}
    if path.stem == "observation-plan":
        assert {name: new[name] for name in CORRECTED_PLANS} == pytest.approx(CORRECTED_PLANS)
        for name in (*CORRECTED_PLANS, *filter(CORRECTED_ERRORS.fullmatch, old.names)):
            working |= set(old.cells(old.names[name]))
        labels = ("error with the exact N", "ошибка при N по расчёту")
        corrected = dict.fromkeys(labels, 1 / (1 - 1.2815516 * 0.2 / 3) - 1)
    if path.stem == "life-data":  # the mean's `auto` was `lr`, and is `conditional`
        times = list(figures(old, "times").values())
        for book, method in ((old, "lr"), (new, "conditional")):
            bound = call("LIFE_BOUND", times, "weibull", "mean", 0.9, *[None] * 4, method)
            assert book["mean_bound"] == pytest.approx(bound)
        working |= set(old.cells(old.names["mean_bound"]))
    changed = [
        (cell, was, now)
        for cell, was, now in differing_values(old, new)
        if cell not in working and not (is_wording(was) and is_wording(now))
    ]
    assert changed[:5] == []
    was, now = figures_of_the_working(old), figures_of_the_working(new)
    was = {label: corrected.get(label, value) for label, value in was.items()}
    assert {label: now.get(label) for label in was} == pytest.approx(was, rel=1e-6)
    assert "verdict" not in old.names or new["verdict"] == old["verdict"]
