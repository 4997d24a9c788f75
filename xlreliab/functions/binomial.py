"""LOWER_P and UPPER_P: one pass/fail test."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from xlreliab.cells.kinds import LARGEST_WHOLE, Number
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, source, step
from xlreliab.core import binomial
from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.text import Text
from xlreliab.functions.common import CONFIDENCE, NON_NEGATIVE
from xlreliab.functions.steps import binomial_steps

_Bound = Callable[[Numbers, Numbers, Numbers], Floats]

TESTED = Number(above=0, at_most=LARGEST_WHOLE)
LOWER_SOURCE = source("RD 50-476-84, App. 11", "РД 50-476-84, прил. 11")
_UPPER_SOURCE = source(
    "GOST R 50779.26-2007, §5.1.2.2, (19)", "ГОСТ Р 50779.26-2007, п. 5.1.2.2, (19)"
)

TESTED_ARG = Arg(
    "tested",
    TESTED,
    Text("Number of tests; may be fractional.", "Число испытаний; может быть дробным."),
)
FAILED_ARG = Arg(
    "failed",
    NON_NEGATIVE,
    Text("Number of failures; may be fractional.", "Число отказов; может быть дробным."),
)
_ARGS = (TESTED_ARG, FAILED_ARG, CONFIDENCE)


def _vector(bound: _Bound, tested: Numbers, failed: Numbers, confidence: Numbers) -> Floats:
    return np.where(failed <= tested, bound(tested, failed, confidence), np.nan)


def _answer(tested: float, failed: float, confidence: float, upper: bool) -> Answer:
    binomial.check_failures(tested, failed)

    def working() -> Iterator[Step]:
        yield method(
            "exact one-sided binomial bound (Clopper–Pearson), by the beta quantile",
            "точная односторонняя биномиальная граница (Клоппер — Пирсон), по бета-квантилю",
        )
        yield _UPPER_SOURCE if upper else LOWER_SOURCE
        yield step("tested N", "число испытаний N", tested)
        yield step("failed D", "число отказов D", failed)
        yield step("confidence", "доверительная вероятность", confidence)
        yield step("point estimate of P", "точечная оценка ВБР", 1 - failed / tested)
        yield from binomial_steps(tested, failed, confidence, upper)

    bound = binomial.upper_p if upper else binomial.lower_p
    return Answer(float(bound(tested, failed, confidence)), working)


@worksheet_function(
    "LOWER_P",
    Text(
        "Exact lower confidence bound on reliability from a pass/fail test "
        "(RD 50-476-84, App. 11).",
        "Точная нижняя доверительная граница вероятности безотказной работы по числу испытаний "
        "и отказов (РД 50-476-84, прил. 11).",
    ),
    _ARGS,
    example=(20, 2, 0.9),
    vector=partial(_vector, binomial.lower_p),
)
def lower_p(tested: float, failed: float, confidence: float) -> Answer:
    return _answer(tested, failed, confidence, upper=False)


@worksheet_function(
    "UPPER_P",
    Text(
        "Exact upper confidence bound on reliability from a pass/fail test.",
        "Точная верхняя доверительная граница вероятности безотказной работы по числу испытаний "
        "и отказов.",
    ),
    _ARGS,
    example=(20, 2, 0.9),
    vector=partial(_vector, binomial.upper_p),
)
def upper_p(tested: float, failed: float, confidence: float) -> Answer:
    return _answer(tested, failed, confidence, upper=True)
