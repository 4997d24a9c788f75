"""With any cell values, the outcome is a finite result or InputError."""

import math

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.functions.compliance.oracles import PLANS
from xlreliab import CellError, InputError, call

ODD = st.sampled_from(
    [
        *(0, 1, 2, -1, 0.5, 0.499999, 1e-6, 1e-15, 1e-30, 1e-300, 5e-324, 300, 1e12, 1e15, 1e30),
        *(1e300, 0.999999999999999, 0.9999999999999999, "x", "", None, True, "wald", "poisson"),
        *([1, 2], [3, "", 1], [[1, 2], [3, 4]], CellError("#REF!")),
    ]
)


def finite_or_refused(name, *args):
    try:
        result = call(name, *args)
    except InputError as error:
        assert "beyond the range of numbers" not in str(error)
        return None
    for row in result if isinstance(result, list) else [[result]]:
        for cell in row:
            is_error = isinstance(cell, CellError)
            assert isinstance(cell, str) or (is_error or math.isfinite(cell))
            assert not is_error or cell.code == "#N/A" or name in ("TEST_OC", "TEST_ASN")
    return result


@settings(max_examples=600)
@given(
    st.sampled_from(list(PLANS.values())),
    st.dictionaries(st.integers(0, 6), ODD, max_size=2),
    ODD,
    ODD,
)
def test_odd_values_give_a_usable_plan_or_a_refusal(design, changes, first, second):
    name, *args = design
    for place, value in changes.items():
        args[place % len(args)] = value
    assert finite_or_refused("RELIAB_EXPLAIN", name, *args)
    plan = finite_or_refused(name, *args)
    if plan is None:
        return
    for table in ("TEST_LIMITS", "TEST_CURVE", "TEST_CHART"):
        assert finite_or_refused(table, plan)
    for function in ("TEST_OC", "TEST_ASN"):
        finite_or_refused(function, plan, first)
    for function in ("TEST_DECISION", "TEST_CHART"):
        finite_or_refused(function, plan, first, second)
