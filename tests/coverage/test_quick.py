"""The study's first samples. The margin is three standard errors."""

import numpy as np
import pytest

from tests.coverage import life
from tests.coverage.study import WITH_TEN, all_cases, measure
from tests.functions.life.oracles import TRUE
from xlreliab.cells.models import parse_law
from xlreliab.core.life.bounds.methods import life_bounds
from xlreliab.core.life.bounds.target import Target

QUICK = {f"{module}: {case.name}": case for module, case in all_cases() if case.quick}


@pytest.mark.parametrize("case", QUICK.values(), ids=QUICK)
def test_bounds_hold_as_often_as_promised(case):
    result = measure(case, case.quick)
    assert result.kept > 0.8 * case.quick
    assert result.without(case.warns_of).keeps(case.promise, 3), result


def test_the_study_shows_a_method_that_falls_short():
    (case,) = life.cases("weibull", "stopped by time", life.half(5), 250, "fisher")
    assert not measure(case, case.runs).keeps(WITH_TEN, 3)


@pytest.mark.parametrize(
    ("law", "plan"),
    [("weibull", "stopped by time"), ("normal", "staggered"), ("weibull", "late entry")],
)
def test_the_deviate_at_the_truth_tells_what_the_bounds_themselves_do(law, plan):
    random, fitted, seen = np.random.default_rng(1), parse_law(law), []
    targets = {"B1": life.LIVES["B1"], "mean": Target("mean"), "shape": Target(fitted.kind.spread)}
    for _ in range(8):
        sample = life.PLANS[plan](life.truth_of(law), 30, 0.5, random)
        with np.errstate(all="ignore"):
            held = life.outcome(sample, law, "auto")
        for name, target in targets.items():
            low, high = life_bounds(sample, fitted, target, 0.8, "two-sided").values
            true = target.estimate(fitted.model(**TRUE[law]))
            assert held[name] == (low <= true, true <= high)
            seen += held[name]
    assert not all(seen)
