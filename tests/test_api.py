"""The worksheet functions from Python."""

import inspect
import math
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import xlreliab as xr
from tests.support import ROOT
from xlreliab import CellError, InputError, ReliabilityWarning, call
from xlreliab.api.stub import stub
from xlreliab.functions import all_functions, example_arguments

pytestmark = pytest.mark.filterwarnings("error::xlreliab.ReliabilityWarning")
every_function = pytest.mark.parametrize("function", all_functions(), ids=lambda f: f.name)

LIVES = pd.DataFrame(
    {"hours": [120, 340, 410, 560, 800, 950, 1000, 1000], "failed": [1, 1, 1, 0, 1, 1, 0, 0]}
)
PARTS = pd.DataFrame({"name": ["a", "b"], "rate": [1e-3, None], "mttf": [None, 500]})


def filled(cells):
    return [c for c in cells if c not in ("", None) and not isinstance(c, CellError) and c == c]


@every_function
def test_keywords_give_what_the_cell_shows(function):
    args = example_arguments(function.example)
    keywords = {arg.name: value for arg, value in zip(function.args, args, strict=False)}
    result, cells = getattr(xr, function.name.lower())(**keywords), call(function.name, *args)
    if function.returns == "record":
        assert list(result) == [key for key, _ in cells]
        assert filled(result.values()) == filled(value for _, value in cells)
    elif function.returns == "table":
        rows = cells if function.name == "RELIAB_EXPLAIN" else cells[1:]
        assert [filled(row) for row in result.to_numpy().tolist()] == [filled(r) for r in rows]
    else:
        assert result == (tuple(cells[0]) if isinstance(cells, list) else cells)


@every_function
def test_docstring_names_every_argument_and_its_example_runs(function):
    generated = getattr(xr, function.name.lower())
    assert list(inspect.signature(generated).parameters) == [arg.name for arg in function.args]
    assert all(f"\n{arg.name}\n" in generated.__doc__ for arg in function.args)
    example = generated.__doc__.rpartition("-------\n")[2].replace("\n", " ")
    assert eval(example, {"xlreliab": xr}) is not None
    assert function.name.lower() in dir(xr)


def test_series_and_frames_with_nan_as_a_blank():
    gapped = pd.concat([LIVES, pd.DataFrame({"hours": [np.nan], "failed": [np.nan]})])
    for data in (LIVES, gapped, gapped.convert_dtypes(), LIVES.astype({"failed": bool})):
        fit = xr.life_fit(data.hours, "weibull", status=data["failed"])
        assert (fit["scale"], fit["shape"]) == approx((939.19, 1.5172), rel=1e-4)
    assert xr.life_summary(LIVES[["hours"]])["n"] == 8
    assert xr.life_summary(t for t in LIVES.hours)["n"] == 8


@pytest.mark.parametrize(
    "parts", [PARTS, PARTS.set_index("name"), PARTS.to_dict("list"), PARTS.convert_dtypes()]
)
def test_a_table_of_components(parts):
    assert xr.system_mttf("series(a, b)", parts) == approx(1 / 3e-3)


def test_a_record_is_passed_on():
    plan = xr.sequential_plan(0.99, 0.97, alpha=0.1, beta=0.1)
    assert xr.test_decision(plan, so_far=500)["decision"] == "accept"
    assert xr.test_oc(plan, 0.99) >= 0.9
    fit = xr.life_fit(LIVES.hours, "weibull", LIVES.failed)
    assert xr.life_p(fit, 500) == approx(math.exp(-((500 / fit["scale"]) ** fit["shape"])))


def test_a_series_in_gives_a_series_out():
    failures = pd.Series([0, 2], index=["pump", "valve"])
    lower = xr.chi2_bound(failures, 1000, 0.9)
    assert lower.to_dict() == approx(
        dict(2000 / failures.map(lambda r: stats.chi2.ppf(0.9, 2 * r + 2)))
    )
    with pytest.warns(ReliabilityWarning, match="CHI2_BOUND"):
        both = xr.chi2_bound(failures, 1000, 0.8, "two-sided")
    assert both["lower"].tolist() == approx(lower.tolist())
    assert both.loc["pump", "upper"] == math.inf
    assert xr.lower_p(np.array([10, 20]), 0, 0.9) == approx([0.1**0.1, 0.1**0.05])
    assert xr.lower_p([10, 20], [[0, 1]], 0.9).shape == (2, 2)
    assert xr.lower_p([10], 0, 0.9).shape == (1,)
    assert xr.chi2_bound(0, 1000, 0.8, side="two-sided").upper == math.inf


def test_a_bad_cell_spoils_only_its_own_result():
    with pytest.warns(ReliabilityWarning, match="31 is more than the 30 tested"):
        bounds = xr.lower_p(30, [0, 31], 0.9)
    assert bounds[0] == approx(0.1 ** (1 / 30))
    assert math.isnan(bounds[1])


def test_warnings_point_at_the_caller_and_notes_are_not_raised():
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        xr.life_summary(["hours", 340, 410, 560, 800, 950, 3060])
    [only] = raised
    assert (only.category, only.filename) == (ReliabilityWarning, __file__)
    assert "3060 is the sum" in str(only.message)


def test_a_warning_at_one_end_of_a_long_range_is_found():
    p = np.full(1001, 0.9)
    p[501] = 0.1
    with pytest.warns(ReliabilityWarning):
        xr.life_time("weibull(scale=1000; shape=2)", p)


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        (lambda: xr.lower_p(30, 31, 0.9), "failed: 31 is more"),
        (lambda: xr.plan_n_p(0.9, 0.9, failures=math.nan), "not a finite number"),
        (lambda: xr.life_summary({120, 340}), "times: a set"),
        (lambda: xr.life_fit(LIVES.hours, "weibull", LIVES.failed[::-1]), "another order"),
        (lambda: xr.life_fit(LIVES, "weibull"), "one row or one column"),
        (lambda: xr.system_mttf(1, {"name": ["a", "b"], "rate": [1]}), "differ in length"),
    ],
)
def test_bad_input_is_refused(job, cause):
    with pytest.raises(InputError, match=cause):
        job()


def test_mistakes_of_python_are_pythons_own_errors():
    with pytest.raises(TypeError, match=r"lower_p\(\): .*'confidence'"):
        xr.lower_p(30, 1)
    assert not hasattr(xr, "lowerp")
    assert not hasattr(xr, "LOWER_P")


def test_the_working_of_a_call_on_a_frame():
    working = xr.reliab_explain("system_mttf", "series(a, b)", PARTS)
    assert working.set_index("label")["value"]["result"] == approx(1 / 3e-3)


def test_neither_a_cell_nor_a_plain_call_loads_pandas():
    code = (
        "import sys, xlreliab as xr; xr.call('LIFE_FIT', [5, 8, 9], 'weibull');"
        "xr.lower_p([9, 10], 0, 0.9); sys.exit('pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_stub_is_current():
    is_stale = (ROOT / "xlreliab/__init__.pyi").read_text(encoding="utf-8") != stub()
    assert not is_stale, "run: python -m xlreliab.api.stub > xlreliab/__init__.pyi"


def test_the_manuals_example_runs():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    example = page.partition("```python")[2].partition("```")[0]
    assert "assert" in example
    exec(example, {})


def test_a_refused_value_among_texts_is_nan():
    fit = xr.alt_fit([90, 70, 30, 20], [1, 1, 2, 2], "power", "weibull")
    with pytest.warns(ReliabilityWarning):
        refused, model = xr.alt_model(fit, [-1, 1])
    assert math.isnan(refused)
    assert model.startswith("weibull")
