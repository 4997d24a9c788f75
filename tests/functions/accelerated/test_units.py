"""Stresses typed with their unit."""

import pandas as pd
import pytest
from pytest import approx

from tests.support import refusal, warnings_of
from xlreliab import InputError, call
from xlreliab.functions.accelerated.arguments import EXAMPLE_MARKS, EXAMPLE_TEST

TIMES, CELSIUS, *_ = EXAMPLE_TEST


def rows(stresses, relation="arrhenius_c"):
    return TIMES, stresses, relation, "weibull", *EXAMPLE_MARKS


def typed(form, stresses=CELSIUS):
    return [form.format(stress) for stress in stresses]


FIT = call("ALT_FIT", *rows(CELSIUS))


@pytest.mark.parametrize("form", ["{} °C", "{}°С", "+{} ºC", "{}℃", "{},0 град. С", "{} C"])
def test_a_temperature_may_state_its_scale(form):
    assert call("ALT_FIT", *rows(typed(form))) == FIT
    assert not warnings_of("ALT_FIT", *rows(typed(form)))
    assert call("ALT_MODEL", FIT, form.format(55)) == call("ALT_MODEL", FIT, 55)
    assert call("ALT_CURVE", FIT, typed(form)) == call("ALT_CURVE", FIT, CELSIUS)


def test_each_column_has_its_own_unit():
    volts = [10, 20, 10, 20, 10, 20, 10, 10, 20, 20, 10]
    plain = [*map(list, zip(CELSIUS, volts, strict=True))]
    texts = [[f"{t} °C", f"{v} кВ"] for t, v in plain]
    both = "arrhenius_c, power"
    assert call("ALT_FIT", *rows(texts, both)) == call("ALT_FIT", *rows(plain, both))
    swapped = warnings_of("ALT_FIT", *rows(texts, "power, arrhenius_c"))
    assert any("read as a temperature" in text for text in swapped)


def test_a_header_lets_some_cells_state_the_unit():
    headed = ["Hours", *TIMES], ["T, °C", "85 °C", *CELSIUS[1:]], "arrhenius_c", "weibull"
    assert call("ALT_FIT", *headed) == call("ALT_FIT", *EXAMPLE_TEST)


@pytest.mark.parametrize(
    "stresses",
    [["358 K", *typed("{} °C")[1:]], ["85 °C", *CELSIUS[1:]], typed("{}k"), typed("{} h")],
)
def test_a_unit_that_is_mixed_or_unknown_is_refused(stresses):
    assert "stresses, row 1" in refusal("ALT_FIT", *rows(stresses))


@pytest.mark.parametrize("scale", ["°F", "K"])
def test_another_scale_in_a_column_draws_a_warning(scale):
    other = typed("{} " + scale)
    assert any(f"says {scale}" in text for text in warnings_of("ALT_FIT", *rows(other)))
    assert any(f"says {scale}" in text for text in warnings_of("ALT_CURVE", FIT, other))


def test_a_level_is_held_to_its_relation():
    factor = "ACCELERATION_FACTOR", "arrhenius_c"
    assert call(*factor, "55 °C", "125 °C", 0.7) == approx(77.645, rel=1e-4)
    assert call(*factor, ["55 °C", "125 °C"], 125, 0.7) == [[approx(77.645, rel=1e-4)], [1]]
    assert "is not in °C" in refusal(*factor, 55, "398 K", 0.7)
    assert "is not in °C" in refusal("ALT_BOUND", *EXAMPLE_TEST, "131 °F", "mean", 0.9)
    assert "is not in °C" in refusal("ALT_PAPER", *EXAMPLE_TEST, "5 V")
    assert "plain number" in refusal("ACCELERATION_FACTOR", "power", "500 V", "2 kV", 3)


def test_a_share_against_a_percentage():
    (doubt,) = warnings_of("ACCELERATION_FACTOR", "arrhenius_c, power", [55, 0.5], [85, 85], [1, 3])
    assert "a share and a percentage" in doubt
    assert not warnings_of("ACCELERATION_FACTOR", "power", 1, 5, 3)


@pytest.mark.parametrize(
    ("above_times", "above_stresses"),
    [
        (["Hours"], ["°C"]),
        (["Time", "h"], ["Temperature", "°C"]),
        (["Наработка", None], ["Температура", "(°С)"]),
    ],
)
def test_a_scale_alone_may_head_the_column(above_times, above_stresses):
    test = [*above_times, *TIMES], [*above_stresses, *CELSIUS], "arrhenius_c", "weibull"
    assert call("ALT_FIT", *test) == call("ALT_FIT", *EXAMPLE_TEST)
    assert any("says °C" in w for w in warnings_of("ALT_FIT", *test[:2], "arrhenius_k", "weibull"))


@pytest.mark.parametrize("header", ["P, МПа", "P", "Rate, cycles/day", "Интенсивность"])
def test_a_pressure_or_a_rate_of_use_is_a_stress(header):
    headed = call("ALT_FIT", ["Hours", *TIMES], [header, *CELSIUS], "power", "weibull")
    assert headed == call("ALT_FIT", TIMES, CELSIUS, "power", "weibull")


def test_a_named_series_in_use_is_held_to_its_scale():
    assert call("ALT_MODEL", FIT, pd.Series([55.0], name="T, °C")) == call("ALT_MODEL", FIT, 55)
    with pytest.raises(InputError, match="is not in °C"):
        call("ALT_MODEL", FIT, pd.Series([131.0], name="T, °F"))


def test_a_letter_in_a_name_is_no_unit():
    assert not warnings_of("ALT_FIT", *rows(pd.Series(CELSIUS, name="Oven A")))
