"""The stand-in for pywin32 against real COM, value by value."""

import pytest
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    NULL,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
    VBAInt,
    VBASingle,
)

from tests.hosts.excel.com import ON_WINDOWS, call_in_process, real_server, to_python, to_vba
from xlreliab.hosts.excel.library import SERVER

pytestmark = pytest.mark.skipif(not ON_WINDOWS, reason="real COM needs Windows, or .ci/wine")


def array(*items, first=0):
    return VBAArray([(first, first + len(items) - 1)], items=list(items))


def block(height, width):
    return VBAArray([(1, height), (1, width)], items=[float(n) for n in range(height * width)])


def laid_out(value):
    """A VBA value with its bounds and types, for comparing."""
    if isinstance(value, VBAArray):
        return value.bounds, list(map(laid_out, value.items))
    return type(value), value


SENT = {
    "numbers": array(
        0.1, -0.0, 1e308, 5e-324, VBAInt(7, "Integer"), VBAInt(70_000), VBASingle(0.5)
    ),
    "currency": array(VBACurrency("12.3456")),
    "booleans": array(True, False),
    "nothing": array(EMPTY, NULL, MISSING),
    "errors": array(*map(VBAErrorValue, (2000, 2007, 2015, 2023, 2029, 2036, 2042, 2043, 2051))),
    "texts": array("", " ", "Иван λ 😀", "a\0b", "x" * 32_767),
    "row": array(1.0, 2.0, first=1),
    "no items": array(),
    "one cell": block(1, 1),
    "range of a row": block(1, 3),
    "range of a column": block(3, 1),
    "range": block(2, 3),
    "arguments": array("NAME", array(block(2, 1), array(0.0, 1.0, first=1), EMPTY)),
    "rows as arguments": array(array(1.0, 2.0), array(3.0, 4.0)),
}
RETURNED = [
    0.1,
    "Иван λ 😀",
    "\x012036",
    "",
    None,
    True,
    [],
    ["ab", "cd"],
    [1.0, "a", None],
    [[1.0], [2.0]],
    [["ab", "cd"], ["ef", "gh"], ["ij", 1.0]],
    [[1.0, 2.0], [3.0]],
]


@pytest.mark.parametrize("name", SENT)
def test_value_arrives_as_the_stand_in_says(name):
    assert real_server().call("Str", SENT[name]) == str(to_python(SENT[name]))


@pytest.mark.parametrize("serial", [0.0, 0.75, 20.0, 60.0, 61.5, 45_000.000_123_4, 2_958_465.5])
def test_date_arrives_as_the_stand_in_says(serial):
    assert real_server().call("Str", VBADate(serial)) == str(to_python(VBADate(serial)))


@pytest.mark.parametrize("value", RETURNED, ids=ascii)
def test_result_arrives_as_the_stand_in_says(value):
    made = real_server().call("Eval", ascii(value))
    assert laid_out(real_server().call("Var", made)) == laid_out(to_vba(value))


def test_exception_arrives_as_the_stand_in_says():
    faults = []
    for send in (lambda *args: real_server().call("CallUDF", *args), call_in_process):
        with pytest.raises(VBARuntimeError, match=r"\d: AttributeError: module") as caught:
            send(SERVER, "absent", array())
        faults.append(caught.value.number)
    assert faults[0] == faults[1]
