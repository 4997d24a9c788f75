"""Table 5 against scipy.stats and mpmath; models as records and as texts."""

import json

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.functions.life.oracles import NIST, TRUE, scipy_law, text_of
from tests.support import DATA, explained, refusal
from xlreliab import CellError, InputError, call
from xlreliab.cells.models import LAW_SYNONYMS, model_text, parse_law, parse_model
from xlreliab.core.laws.aliases import PARAMETER_SYNONYMS

every_law = pytest.mark.parametrize("law", TRUE)
# Records that users may hold. They must open in every later release: never regenerate them.
FORMAT_1 = json.loads((DATA / "life-records-format-1.json").read_text(encoding="utf-8"))
WEIBULL = FORMAT_1["weibull"]["record"]


def column(name, model, values):
    return np.ravel(call(name, model, [[float(value)] for value in values]))


@every_law
def test_table_5_agrees_with_scipy(law):
    model, truth = text_of(law, TRUE[law]), scipy_law(law)
    times, chances = np.array([1, 250, 450, 1000, 2500]), [1e-9, 0.1, 0.9, 0.999999]
    expected = {
        "LIFE_P": (times, truth.sf(times)),
        "LIFE_DENSITY": (times, truth.pdf(times)),
        "LIFE_HAZARD": (times, truth.pdf(times) / truth.sf(times)),
        "LIFE_TIME": (chances, truth.isf(chances)),
    }
    for name, (values, results) in expected.items():
        assert column(name, model, values) == approx(results, rel=1e-7, abs=0)
        assert [call(name, model, float(v)) for v in values] == approx(results, rel=1e-7, abs=0)
    assert call("LIFE_MEAN", model) == approx(truth.mean(), rel=1e-12)


@pytest.mark.parametrize("time", [50, 2000, 1e6])
def test_hazard_keeps_its_digits_where_p_underflows(time):
    with mpmath.workdps(60):
        t = mpmath.mpf(time)
        hazards = {
            "gamma(shape=2.5; rate=1)": t**1.5 * mpmath.exp(-t) / mpmath.gammainc(2.5, t),
            "normal(mu=0; sigma=1)": mpmath.npdf(t) / mpmath.ncdf(-t),
            "lognormal(mu=0; sigma=0.1)": (
                10 * mpmath.npdf(10 * mpmath.log(t)) / mpmath.ncdf(-10 * mpmath.log(t)) / t
            ),
            "weibull(scale=1; shape=3)": 3 * t**2,
        }
    for model, hazard in hazards.items():
        assert call("LIFE_HAZARD", model, time) == approx(float(hazard), rel=1e-10)


def test_an_infinite_value_is_an_error_in_its_own_cell():
    (at_zero,), (later,) = call("LIFE_HAZARD", "weibull(scale=1; shape=0.5)", [[0], [4]])
    assert isinstance(at_zero, CellError)
    assert later == approx(0.25)


@every_law
def test_a_stored_record_of_format_1_still_means_the_same_model(law):
    stored = FORMAT_1[law]["record"]
    padded = stored + [[CellError("#N/A")] * 2] * 2 + [["", None]]
    for record in (stored, padded):
        assert call("LIFE_P", record, 800) == approx(FORMAT_1[law]["p_at_800"], rel=1e-12)
        assert call("LIFE_MEAN", record) == approx(dict(stored)["mean"], rel=1e-12)


@every_law
def test_a_record_keeps_its_keys_in_their_places(law):
    keys = [key for key, _ in FORMAT_1[law]["record"]]
    fit = call("LIFE_FIT", scipy_law(law).rvs(80, random_state=1).tolist(), law)
    assert [key for key, _ in fit][: len(keys)] == keys


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (WEIBULL[:2], "the record has no shape"),
        (WEIBULL[1:], "the record has no law"),
        ([*WEIBULL[:-1], ["format", 2]], "a later version"),
        ([*WEIBULL[:2], ["shape", -1]], "shape must be more than 0"),
        ([[value] for _, value in WEIBULL], "two columns"),
        (5, "the record of LIFE_FIT"),
    ],
)
def test_a_damaged_record_is_refused(record, cause):
    assert cause in refusal("LIFE_P", record, 100)


def test_a_record_remembers_how_far_the_data_went():
    fit = list(map(list, NIST.fit("weibull").items()))
    assert "warning" not in explained("LIFE_P", fit, 600)
    assert "far extrapolation" in explained("LIFE_P", fit, 1100)["warning"]
    assert "far extrapolation" in explained("LIFE_TIME", fit, 0.9999)["warning"]


@pytest.mark.parametrize(
    "text",
    [
        "weibull(scale=1500; shape=2.5)",
        " WEIBULL ( shape = 2.5 , scale = 1.5e3 ) ",
        "Вейбулла(масштаб=1 500; форма=2,5)",
        "weibull(η=1\u00a0500,0,shape=2,5;)",
    ],
)
def test_a_model_text_is_read_as_people_type_it(text):
    assert parse_model(text).parameters == {"scale": 1500, "shape": 2.5}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("weibull(scale=1,500; shape=2)", "ambiguous"),
        ("weibull(scale=1000)", "lacks shape"),
        ("weibull(1000; 2)", "not a parameter"),
        ("weibull(scale=1; scale=2)", "twice"),
        ("weibull(scale=10 00; shape=2)", "not a number"),
        ("weibull(scale=nan; shape=2)", "not a number"),
        ("weibull(scale=1e999; shape=2)", "must be from"),
        ("weibull(scale=1000; shape=0)", "more than 0"),
        ("weibull(scale=1000; shape=2", "cannot be read"),
        ("weibul(scale=1000; shape=2)", "not one of"),
        ("weibull" + " " * 1000, "longer than 1000"),
    ],
)
def test_an_unclear_model_text_is_refused(text, cause):
    assert cause in refusal("LIFE_MEAN", text)


@given(st.sampled_from(list(TRUE)), st.data())
def test_any_spelling_of_a_model_gives_its_numbers_back(law, data):
    def spelled(name, synonyms):
        word = data.draw(st.sampled_from([name, *synonyms[name]]))
        return data.draw(st.sampled_from([word, word.upper(), f" {word} "]))

    values = {name: data.draw(st.floats(1e-5, 1e5)) for name in TRUE[law]}
    point = data.draw(st.sampled_from(".,"))
    entries = [
        f"{spelled(name, PARAMETER_SYNONYMS)}={values[name]:.17e}".replace(".", point)
        for name in data.draw(st.permutations(list(values)))
    ]
    inside = data.draw(st.sampled_from([";", "; ", ",", ", "])).join(entries)
    model = parse_model(f"{spelled(law, LAW_SYNONYMS)}({inside})")
    assert (model.law, model.parameters) == (law, values)
    assert [parse_model(text).parameters for text in model_text(model)] == [
        approx(values, rel=1e-11)
    ] * 2


PIECES = st.sampled_from([*"()=;,.-+e 019\n²٣−", "1e308", "e-400", "shape", "mu", "сдвиг", "inf"])


@settings(max_examples=500)
@given(st.sampled_from(list(TRUE)), st.data())
def test_a_mangled_text_gives_a_sound_model_or_an_input_error(law, data):
    text = text_of(law, TRUE[law])
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(len(law) - 1, len(law) + 35))
        piece = data.draw(PIECES | st.text(max_size=2))
        text = text[:at] + piece + text[at + data.draw(st.integers(0, 3)) :]
    try:
        fixed = parse_law(text).fixed
        p = call("LIFE_P", text, 500)
    except InputError as error:
        assert all(error.cause)
    else:
        assert 0 <= p <= 1
        assert np.isfinite(list(fixed.values())).all()
