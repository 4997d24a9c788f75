"""LIFE_BOUND's exact and cautious methods, through the function itself."""

from functools import partial

from scipy import stats

from tests.coverage.life import truth_of
from tests.coverage.study import CONFIDENCE, NO_PROMISE, WITH_FIVE, Case
from tests.functions.life.logs import draw_log
from tests.functions.life.oracles import draw
from xlreliab import CellError, call

EXACT, CAUTIOUS = (CONFIDENCE, CONFIDENCE), (CONFIDENCE, 1.0)


def trial(law, plan, failures, units, of, random):
    truth = truth_of(law.partition("(")[0])
    life = truth.isf(0.9)
    at, true = {"mean": (None, truth.mean()), "time": (0.9, life), "p": (life, 0.9)}[of]
    low, high = draw(truth, units, plan, random, failures / units).bound(law, of, at)
    held = isinstance(low, CellError) or low <= true, isinstance(high, CellError) or true <= high
    return {of: held}


def case(promise, *setting):
    name = "{}, {}, {} of {}".format(*setting)
    return Case(name, partial(trial, *setting), promise, runs=1000, quick=150)


def entering_late(shift, random):
    """Twenty units enter at any age up to the median, so few are watched from a small shift on."""
    truth = stats.expon(shift, 700)
    log, life, held = draw_log(truth, 20, random, late=1.0), truth.isf(0.7), {}
    rest = "two-sided", None, None, None, None, log.entry
    for of, at, true in ("mean", None, truth.mean()), ("p", life, 0.7), ("shift", None, shift):
        ((low, high),) = call("LIFE_BOUND", log.times, "exponential2", of, 0.8, at, *rest)
        held[of] = low <= true, true <= high
    return held


CASES = [
    case(EXACT, "weibull", "complete", 5, 5, "time"),
    case(EXACT, "weibull", "failure", 5, 20, "p"),
    case(EXACT, "normal", "complete", 5, 5, "p"),
    case(EXACT, "lognormal", "failure", 5, 10, "time"),
    case(EXACT, "lognormal", "complete", 5, 5, "mean"),
    case(EXACT, "exponential", "failure", 3, 10, "mean"),
    case(EXACT, "exponential2", "failure", 5, 10, "time"),
    case(EXACT, "gamma(shape=2.5)", "complete", 5, 5, "time"),
    case(CAUTIOUS, "weibull(shape=1.8)", "time", 2, 10, "time"),
    case(CAUTIOUS, "rayleigh", "random", 10, 20, "p"),
    case(CAUTIOUS, "exponential2", "time", 10, 20, "mean"),
    Case("exponential2, late entry, shift 300", partial(entering_late, 300), WITH_FIVE, 1000, 60),
    Case("exponential2, late entry, shift 20", partial(entering_late, 20), NO_PROMISE, 1000),
]
