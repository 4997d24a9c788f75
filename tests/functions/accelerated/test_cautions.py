"""What an accelerated test is refused for, and what it is warned of."""

import re

import numpy as np
import pytest

from tests.functions.accelerated.oracles import drawn
from tests.functions.test_russian import faults
from tests.support import refusal, warnings_of
from xlreliab import call
from xlreliab.functions.accelerated.arguments import EXAMPLE_MARKS, EXAMPLE_TEST

TIMES, CELSIUS, *_ = EXAMPLE_TEST
STATUS, COUNTS = EXAMPLE_MARKS
KELVINS = [t + 273.15 for t in CELSIUS]
SOUND = drawn(np.random.default_rng(6), "arrhenius_c", "weibull", 25)
LEVEL = SOUND.stresses[:, 0]


def example(times=TIMES, stresses=CELSIUS, relation="arrhenius_c", law="weibull", status=STATUS):
    return "ALT_FIT", times, stresses, relation, law, status, COUNTS


def beside(column):
    return [list(row) for row in zip(CELSIUS, column, strict=True)]


def headed(header, stresses=CELSIUS, relation="arrhenius_c", times="Hours"):
    columns = [times, *TIMES], [header, *stresses]
    return "ALT_FIT", *columns, relation, "weibull", ["Status", *STATUS], ["Count", *COUNTS]


def changed(**parts):
    trial = SOUND._replace(**parts)
    return "ALT_FIT", *trial.test, *trial.marks


def bound(use=55, of="time", at=0.9, method=None, **changes):
    _, *test, status, counts = example(**changes)
    return "ALT_BOUND", *test, use, of, 0.9, at, None, status, counts, method


def model(use, case):
    return "ALT_MODEL", call(*case), use


BOTH = "arrhenius_c, power"
REFUSED = [
    (example(stresses=[85] * 11), "one level only, 85"),
    (example(stresses=beside([5] * 11), relation=BOTH), "stress 2 has one level only"),
    (example(status=["S"] * 7 + ["F"] * 4), "too few levels with failures: 1"),
    (example(status=["S"] * 11), "too few levels with failures: 0"),
    (example(stresses=beside([t / 10 for t in CELSIUS]), relation=BOTH), "move together"),
    (example(stresses=beside([10] * 3 + [20] * 4 + [30] * 4), relation=BOTH), "move together"),
    (example(stresses=beside([9, 9, 5] + [9] * 8), relation=BOTH), "one level of stress 2, 9"),
    (example(stresses=beside([1, 1, 3] + [2] * 4 + [3] * 4), relation=BOTH), "that have failures"),
    (example(stresses=[85, -273.15, *CELSIUS[2:]]), "stresses, row 2: -273.15 °C is at or below"),
    (example(stresses=[0, *KELVINS[1:]], relation="arrhenius_k"), "absolute zero"),
    (example(stresses=[85, 85, 0, *CELSIUS[3:]], relation="power"), "row 3: a stress must be more"),
    (example(relation="arrhenius"), "arrhenius_c for °C, or arrhenius_k"),
    (example(relation="power, Аррениуса"), "arrhenius_c for °C, or arrhenius_k"),
    (example(relation="eyring"), "is not one of"),
    (example(relation=BOTH), "the number of columns is 1, and of relations 2"),
    (example(law="gamma"), "choose weibull, lognormal or exponential"),
    (example(law="weibull(scale=5)"), "scale depends on the stress"),
    (("ALT_FIT", [900, 200], [85, 125], "arrhenius_c", "weibull"), "no maximum"),
    (("ALT_FIT", [8, 8, 4, 2], [1, 1, 2, 4], "power", "lognormal"), "fix the shape"),
    (
        ("ALT_FIT", [9, 9, 9], [1, 1, 2], "power", "exponential", [1, 0, 1], "", "", [0, "", 0]),
        "no maximum",
    ),
    (headed("Hours", times="Temperature, °C"), "names stresses, but this argument takes lives"),
    (headed("Unit no."), "names the units' own numbers"),
    (bound(use=-300), "use: -300 °C is at or below absolute zero"),
    (bound(use=-273), "beyond the range of numbers"),
    (bound(of="slope_2"), "this model has no slope_2"),
    (bound(of="shape", law="weibull(shape=2)"), "nothing to bound"),
    (bound(at=None), "needs a p"),
    (("ACCELERATION_FACTOR", "power", 0, 5, 2), "use: a stress must be more than 0"),
]
WARNED = [
    (example(stresses=CELSIUS[::-1]), "life rises with the stress"),
    (changed(times=np.where(LEVEL == 125, SOUND.times**3 / 1e5, SOUND.times)), "shapes differ"),
    (changed(times=SOUND.times * np.where(LEVEL == 105, 2.5, 1)), "reject this relation (p ="),
    (changed(failed=SOUND.failed & (LEVEL < 125)), "a level has no failures"),
    (changed(law="exponential"), "reject the shape that this law fixes"),
    (example(stresses=KELVINS), "read as °C, but look like kelvins"),
    (example(relation="arrhenius_k"), "read as kelvins, but look like °C"),
    (headed("T, °F"), "says °F"),
    (headed("Температура, К"), "says K"),
    (headed("Voltage"), "is read as a temperature"),
    (example(stresses=[t / 20 + 80 for t in CELSIUS]), "eV is implausible"),
    (example(CELSIUS, TIMES, "power"), "check that times come first"),
    (example(stresses=beside([9] * 3 + [12] * 4 + [20] * 4), relation=BOTH), "nearly move"),
    (changed(times=np.minimum(SOUND.times, 2500), failed=LEVEL > 0), "mark them as survivors"),
    (bound(use=10), "far extrapolation: 10 lies"),
    (bound(use=328), "328 in use is read as °C"),
    (bound(stresses=KELVINS, relation="arrhenius_k"), "55 in use is read as kelvins"),
    (bound(at=0.1), "for B10"),
    (bound(of="p"), "looks like a p"),
    (bound(of="p", at=500_000), "more than twice the longest time"),
    (bound(method="lr"), "may hold less often"),
    (bound(status=["S", "S", *STATUS[2:]]), "fewer than 9 failures"),
    (model(10, example()), "far extrapolation: 10 lies"),
    (model(55, changed(times=SOUND.times * np.where(LEVEL == 105, 2.5, 1))), "reject this"),
    (("ALT_PAPER", *EXAMPLE_TEST, 10, *EXAMPLE_MARKS), "far extrapolation"),
    (("ACCELERATION_FACTOR", "arrhenius_c", 125, 55, 0.7), "check that use comes first"),
    (("ACCELERATION_FACTOR", "arrhenius_c", 55, 125, 67), "96.5 kJ/mol"),
    (("ACCELERATION_FACTOR", "arrhenius_c", 328, 398, 0.7), "look like kelvins"),
    (("ACCELERATION_FACTOR", "power", 5, 10, -3), "life rises"),
]


def assert_sound_russian(text):
    assert re.search("[а-я]{4}", text)
    assert not list(faults(re.sub('"[^"]*"', "", text)))


@pytest.mark.parametrize(("case", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_refusal_names_its_cause(case, cause):
    assert cause in refusal(*case)
    assert_sound_russian(call("RELIAB_EXPLAIN", f"{case[0]}:ru", *case[1:])[0][1])


@pytest.mark.parametrize(("case", "said"), WARNED, ids=[said for _, said in WARNED])
def test_doubtful_test_is_warned_of(case, said):
    assert said in " ".join(warnings_of(*case))
    assert_sound_russian(" ".join(warnings_of(f"{case[0]}:ru", *case[1:])))


@pytest.mark.parametrize(
    "case",
    [
        changed(),
        changed(failed=SOUND.failed & (LEVEL > 85), times=np.where(LEVEL > 85, SOUND.times, 300)),
        example(stresses=KELVINS, relation="arrhenius_k"),
        headed("Oven, °C", [t * 2 + 130 for t in CELSIUS]),
        bound(use=25),
        bound(use=10, of="slope_1"),
    ],
)
def test_sound_test_is_not(case):
    assert warnings_of(*case) == []
