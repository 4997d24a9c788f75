"""The template of an accelerated test, filled in Calc as its guide says, and as it does not."""

import numpy as np
from pytest import approx

from tests.functions.accelerated.oracles import drawn
from tests.hosts.calc.needs import needs_calc
from tests.workbooks.editing import NO_VERDICT, NOT_SHOWN, SHOWN
from xlreliab import call

pytestmark = needs_calc

TRIAL = drawn(np.random.default_rng(3), "arrhenius_c, power", "lognormal", 6, kind="inspected")
HEADERS = ["Hours", "Failed", "Temperature, °C", "Voltage, V", None, "Count", "Last good"]
FAILED, COUNTS, _, LAST_GOOD, _ = TRIAL.marks
ROWS = [
    [time, failed, *stresses, None, count, last_good]
    for time, stresses, failed, count, last_good in zip(
        *TRIAL.test[:2], FAILED, [1.0] * len(COUNTS), LAST_GOOD, strict=True
    )
]


def withheld(form):
    assert form["verdict"].startswith(NO_VERDICT)
    return form["warnings"]


def test_pasted_test_of_two_stresses_gets_a_verdict_only_when_all_of_it_is_used(opened):
    form = opened("accelerated-test")
    form.paste("times", [HEADERS, *ROWS], top=0)
    assert "Stress 2 needs all three or none" in withheld(form)
    form.enter(law="lognormal", relation_2="power", use_2=8, mission_time=40_000, required=0.5)
    asked = [55, 8], "p", 0.9, 40_000, None, FAILED, None, None, LAST_GOOD
    assert form["bound"] == approx(call("ALT_BOUND", *TRIAL.test, *asked))
    assert form["verdict"].startswith(SHOWN), form["warnings"]
    assert (form["slope_2_label"], form["slope_3"]) == ("Voltage, V", "")
    assert form["slope_2_low"] < form["slope_2"] < form["slope_2_high"]
    form.enter(required=0.999)
    assert form["verdict"].startswith(NOT_SHOWN)
    for name, value, said in (
        ("use_2", None, "Stress 2 needs all three or none"),
        ("use_1", 328, "looks like kelvins"),
        ("stress_1", "Oven, °F", "Log, stress: the header"),
    ):
        with form.trying(form.place(name).at(0), [[value]]):
            assert said in withheld(form)
    form.paste("stress_2", [[None]], top=4)
    assert "Log, stress 2, row 5: the cell is blank" in withheld(form)
