"""How often one-sided 90 % bounds hold, on samples from a known truth.

To add cases, put a module with a list `CASES` in this folder. The command and the quick test
both find it.
"""

import importlib
import math
import pkgutil
import zlib
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab import InputError

CONFIDENCE = 0.9
WITH_TEN, WITH_FIVE, NO_PROMISE = (0.885, 0.92), (0.87, 1.0), (0.0, 1.0)


class Case(NamedTuple):
    """`trial` draws one sample from a generator, and gives {target: (lower held, upper held)}.

    A sample is left out if it returns None or raises InputError. `promise` is the span in which
    every share should lie, but those of the targets that the product `warns_of`. `quick` is the
    number of runs in the test suite.
    """

    name: str
    trial: Callable
    promise: tuple[float, float]
    runs: int = 4000
    quick: int = 0
    warns_of: tuple = ()


class Result(NamedTuple):
    """`shares` has each target's (lower, upper), among the `kept` samples."""

    shares: dict
    kept: int

    @property
    def error(self):
        return math.sqrt(CONFIDENCE * (1 - CONFIDENCE) / self.kept)

    def without(self, targets):
        return self._replace(shares={k: v for k, v in self.shares.items() if k not in targets})

    def keeps(self, promise, errors):
        shares, margin = np.array(list(self.shares.values())), errors * self.error
        return promise[0] - margin <= shares.min() and shares.max() <= promise[1] + margin


def held_by_deviate(deviate):
    """From a method's normal deviate at the true value, which spares the search for a bound."""
    assert not math.isnan(deviate)
    limit = special.ndtri(CONFIDENCE)
    return deviate >= -limit, deviate <= limit


def measure(case, runs):
    random, held = np.random.default_rng(zlib.crc32(case.name.encode())), defaultdict(list)
    for _ in range(runs):
        try:
            with np.errstate(all="ignore"):
                outcome = case.trial(random) or {}
        except InputError:
            continue
        for target, pair in outcome.items():
            held[target].append(pair)
    shares = {target: tuple(np.mean(pairs, axis=0)) for target, pairs in held.items()}
    return Result(shares, min(map(len, held.values())))


def all_cases():
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if not module.name.startswith(("_", "test_")):
            found = getattr(importlib.import_module(f"{__package__}.{module.name}"), "CASES", ())
            yield from ((module.name, case) for case in found)
