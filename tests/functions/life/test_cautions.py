"""Doubtful input warns, ordinary input is read, and a sound example raises no warning."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.functions.life.oracles import NIST, TABLE_2, TRUE, draw, scipy_law
from tests.support import explained, record, refusal, warnings_of
from xlreliab import call
from xlreliab.functions import example_arguments, family_functions

WEIBULL = "weibull(scale=1000; shape=2)"
GROUPED = [0, 100, 200, 300, 400], [100, 200, 300, 400, None], [4, 11, 14, 10, 11], "weibull"
TWO_MODES = [*np.linspace(90, 110, 15).tolist(), *np.linspace(900, 1100, 15).tolist()]


def warned(words, name, *args):
    english, russian = warnings_of(name, *args), warnings_of(f"{name}:ru", *args)
    assert len(english) == len(russian)
    assert not any(re.search(r"\d\.\d", text) for text in russian)
    return any(words in text for text in english)


@pytest.mark.parametrize("function", family_functions("life"), ids=lambda f: f.name)
def test_an_example_raises_no_warning(function):
    assert warnings_of(function.name, *example_arguments(function.example)) == []


def test_the_templates_own_data_raise_no_warning():
    for of, at in [("p", 1000), ("time", 0.9), ("mean", None), ("shape", None), ("scale", None)]:
        assert warnings_of("LIFE_BOUND", TABLE_2, "weibull", of, 0.9, at) == []
    fit = call("LIFE_FIT", TABLE_2, "weibull")
    assert warnings_of("LIFE_HAZARD", fit, np.linspace(1, 63000, 80).tolist()) == []


def test_a_share_failed_given_for_p_warns_with_the_likely_meaning():
    meaning = "for B10, the time by which 10% fail, write 0.9"
    assert warned(meaning, "LIFE_TIME", WEIBULL, 0.1)
    assert warned(meaning, "LIFE_BOUND", TABLE_2, "weibull", "time", 0.9, 0.1)
    assert warnings_of("LIFE_TIME", WEIBULL, [0.9, 0.5, 0.368]) == []
    assert "perhaps 0.9" in refusal("LIFE_TIME", WEIBULL, 10)
    assert warned("looks like a p", "LIFE_BOUND", TABLE_2, "exponential", "p", 0.9, 0.9)


def test_survivors_written_as_failures_warn():
    start, end, *rest = GROUPED
    assert warned("leave its end blank", "LIFE_FIT_GROUPED", start, [*end[:-1], 400], *rest)
    times, _, counts = NIST.cells
    assert warned("mark them as survivors", "LIFE_FIT", times, "weibull", None, counts)
    assert warned("mark them as survivors", "LIFE_EMPIRICAL", times, None, counts)


@pytest.mark.parametrize("mark", [None, "", "*", "NULL", " null ", "∞"])
def test_an_open_end_is_read_as_other_programs_write_it(mark):
    start, end, *rest = GROUPED
    fit = record("LIFE_FIT_GROUPED", [mark, *start[1:]], [*end[:-1], mark], *rest)
    assert fit == record("LIFE_FIT_GROUPED", *GROUPED)
    assert (fit["scale"], fit["censored"]) == (approx(326.1, abs=0.05), 11)
    cause = refusal("LIFE_FIT_GROUPED", [*start[:-1], mark], [*end[:-1], mark], *rest)
    assert cause.startswith("start, row 5: both ends")


def test_a_table_takes_the_ends_of_its_intervals_alone():
    _, *rows = call("LIFE_TABLE", [100, 200, 300], [4, 11, 14], 50)
    assert [row[0] for row in rows] == [0, 100, 200]
    assert [row[3] for row in rows] == approx([0.92, 0.70, 0.42])
    assert refusal("LIFE_TABLE", [100, 300, 200], [4, 11, 14], 50).startswith("edges, row 3")


def test_a_summary_takes_a_zero():
    assert record("LIFE_SUMMARY", [0, 5, 9, 12])["mean"] == 6.5
    assert record("LIFE_SUMMARY", [0, 0])["mean"] == 0
    assert "negative" in refusal("LIFE_SUMMARY", [-1, 5])


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("weibull(beta=2; eta=1000)", stats.weibull_min(2, 0, 1000)),
        ("Вейбулла(a=1000; b=2)", stats.weibull_min(2, 0, 1000)),
        ("weibull3(β=2; η=1000; γ=100)", stats.weibull_min(2, 100, 1000)),
        ("exponential(mean=500)", stats.expon(0, 500)),
        ("экспоненциальный(MTBF=500)", stats.expon(0, 500)),
        ("exponential2(lambda=0.002; location=100)", stats.expon(100, 500)),
        ("normal(mean=500; sd=100)", stats.norm(500, 100)),
        ("lognormal(median=500; sdlog=0.5)", stats.lognorm(0.5, 0, 500)),
        ("gamma(k=2; scale=300)", stats.gamma(2, 0, 300)),
    ],
)
def test_a_parameter_is_known_by_its_other_names(text, truth):
    assert call("LIFE_P", text, 400) == approx(truth.sf(400))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("weibull(alpha=2; beta=1000)", "alpha is ambiguous"),
        ("gamma(shape=2; beta=3)", "beta is ambiguous"),
        ("lognormal(mean=5; sigma=1)", "mean is ambiguous"),
        ("exponential(mean=0)", "mean must be more than 0"),
        ("exponential(mean=5; rate=1)", "given twice"),
    ],
)
def test_a_name_with_two_meanings_is_refused(text, cause):
    assert cause in refusal("LIFE_P", text, 400)


def test_the_russian_working_spells_the_model_in_russian():
    text = explained("LIFE_MEAN:ru", "weibull(scale=939.5; shape=1.125)")["модель"]
    assert text == "Вейбулла(масштаб=939,5; форма=1,1250)"
    assert explained("LIFE_MEAN", text)["model"] == "weibull(scale=939.5; shape=1.125)"


@pytest.mark.parametrize("units", [10, 1000])
def test_no_failures_with_a_known_shape_give_a_clean_bound(units):
    for of, at in [("p", 500), ("time", 0.9), ("mean", None)]:
        args = 1000, "weibull(shape=2)", of, 0.9, at, None, "S", units
        assert warnings_of("LIFE_BOUND", *args) == []
    assert "shape" not in refusal("LIFE_FIT", 1000, "weibull(shape=2)", "S", units)
    assert "fixed shape" in refusal("LIFE_FIT", 1000, "weibull", "S", units)


def test_a_law_that_the_data_clearly_reject_warns():
    words = "clearly reject"
    for law in ("weibull", "lognormal", "exponential"):
        assert warned(words, "LIFE_FIT", TWO_MODES * 2, law)
    assert warned(words, "LIFE_BOUND", TWO_MODES, "weibull", "p", 0.9, 100)
    assert warned(words, "LIFE_PAPER", TWO_MODES, "weibull")
    assert warned(words, "LIFE_TEST", TWO_MODES, "weibull", "kolmogorov")
    assert warned(words, "LIFE_FIT", np.linspace(900, 990, 10).tolist(), "exponential")
    assert warned(words, "LIFE_FIT_GROUPED", *GROUPED[:2], [40, 2, 3, 40, 5], "weibull")


@pytest.mark.parametrize("law", [law for law in TRUE if law != "weibull3"])
def test_sound_data_are_seldom_rejected_though_censored_or_rounded(law):
    random, alarms = np.random.default_rng(5), 0
    for run in range(90):
        plan = ("complete", "time", "random")[run % 3]
        data = draw(scipy_law(law), 200, plan, random)
        data = data._replace(times=np.ceil(data.times / 20) * 20) if run % 2 else data
        times, *rest = data.cells
        alarms += "clearly reject" in str(call("RELIAB_EXPLAIN", "LIFE_FIT", times, law, *rest))
    assert alarms <= 2


def test_a_plot_without_failures_is_refused_though_the_law_is_known():
    assert "no failures to plot" in refusal("LIFE_PAPER", [10, 20], WEIBULL, [0, 0])
