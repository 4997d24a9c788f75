"""LIFE_BOUND's exact and cautious methods, through the function itself."""

from functools import partial

from tests.coverage.life import truth_of
from tests.coverage.study import CONFIDENCE, Case
from tests.functions.life.oracles import draw
from xlreliab import CellError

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
]
