"""For each method of LIFE_BOUND: its name, its source, and the figures that redo the sum."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from xlreliab.cells.working import Step
from xlreliab.core.laws.terms import Exact
from xlreliab.core.life.bounds.methods import R_STAR, SHIFTED, Bounds
from xlreliab.core.text import Text
from xlreliab.functions.life.bound_working import chi_square, likelihood, pivots
from xlreliab.functions.life.bound_working.case import Case


class Method(NamedTuple):
    name: Text
    clauses: Callable[[Case], Text]
    figures: Callable[[Case], Iterator[Step]]


def _own_clauses(case: Case) -> Text:
    return Text(
        "(3.4)–(3.7) define the bound; the method is not in them",
        "(3.4)–(3.7) определяют границу; самого метода там нет",
    )


def _exposure_clauses(case: Case) -> Text:
    form = case.law.weibull_form
    if form is not None and form.shape == 1:
        return Text("Table 6, (3.25)–(3.26)", "табл. 6, (3.25)–(3.26)")
    return Text("(3.68)–(3.71) with Table 6", "(3.68)–(3.71) и табл. 6")


def _timed_clauses(case: Case) -> Text:
    if case.law.weibull_form is None:
        return _own_clauses(case)
    en, ru = _exposure_clauses(case)
    return Text(f"{en}, with 2r + 2 for 2r", f"{ru}, с заменой 2r на 2r + 2")


def student_clauses(of: str, bounds: Bounds) -> Text:
    if of in ("p", "time"):
        return Text(
            "(3.41)–(3.42), with the noncentral t in place of the approximate (3.44)",
            "(3.41)–(3.42), с нецентральным t вместо приближённой формулы (3.44)",
        )
    if len(bounds.ends) > 1:
        return Text("Table 8", "табл. 8")
    return Text("Table 9", "табл. 9")


_CONDITIONAL = Method(
    Text(
        "exact: Lawless's conditional method, for a test stopped at a failure",
        "точный: условный метод Лоулесса для испытаний с ограниченным количеством отказов",
    ),
    _own_clauses,
    pivots.conditional_figures,
)
METHODS: dict[str, Method] = {
    Exact.CHI_SQUARE: Method(
        Text(
            "exact: chi-square with 2r degrees of freedom, for a test stopped at a failure",
            "точный: хи-квадрат с 2r степенями свободы для испытаний с ограниченным "
            "количеством отказов",
        ),
        _exposure_clauses,
        chi_square.exposure_figures,
    ),
    Exact.CHI_SQUARE_TIMED: Method(
        Text(
            "chi-square for a test stopped by time: 2r + 2 degrees of freedom for the shorter "
            "life, 2r for the longer; it errs on the safe side",
            "хи-квадрат для испытаний с ограниченной наработкой: 2r + 2 степеней свободы для "
            "меньшего ресурса, 2r для большего; погрешность идёт в запас",
        ),
        _timed_clauses,
        chi_square.timed_exposure_figures,
    ),
    Exact.NO_FAILURES: Method(
        Text(
            "exact: the life at which a test without failures is as likely as the risk",
            "точный: ресурс, при котором вероятность безотказных испытаний равна риску",
        ),
        _timed_clauses,
        chi_square.no_failures_figures,
    ),
    Exact.STUDENT: Method(
        Text(
            "exact: Student's, chi-square or noncentral t distribution of a complete normal sample",
            "точный: распределения Стьюдента, хи-квадрат или нецентральное t для полной выборки",
        ),
        lambda case: student_clauses(case.target.of, case.bounds),
        pivots.student_figures,
    ),
    Exact.NORMAL_KNOWN: Method(
        Text(
            "exact: normal or chi-square distribution, with the other parameter known",
            "точный: нормальное распределение или хи-квадрат при известном втором параметре",
        ),
        _own_clauses,
        pivots.normal_known_figures,
    ),
    Exact.CONDITIONAL_WEIBULL: _CONDITIONAL,
    Exact.CONDITIONAL_NORMAL: _CONDITIONAL,
    Exact.LAND: Method(
        Text(
            "exact: Land's method for a lognormal mean",
            "точный: метод Лэнда для среднего логнормального закона",
        ),
        _own_clauses,
        pivots.land_figures,
    ),
    Exact.GAMMA_CHI_SQUARE: Method(
        Text(
            "exact: chi-square with 2mN degrees of freedom",
            "точный: хи-квадрат с 2mN степенями свободы",
        ),
        lambda case: Text("(3.88)", "(3.88)"),
        chi_square.gamma_figures,
    ),
    Exact.SHIFTED_EXPONENTIAL: Method(
        Text(
            "from the first failure and the total time after it: exact for a test stopped at a "
            "failure, otherwise with one spare failure",
            "по первому отказу и суммарной наработке после него: точный для испытаний с "
            "ограниченным количеством отказов, иначе с запасом в один отказ",
        ),
        _own_clauses,
        chi_square.shifted_exponential_figures,
    ),
    SHIFTED: Method(
        Text(
            "Lawless's conditional method, at a level shifted for survivors and for a mean; "
            "approximate, checked by simulation",
            "условный метод Лоулесса с поправкой уровня на неотказавшие изделия и для среднего; "
            "приближённый, проверен моделированием",
        ),
        _own_clauses,
        pivots.shifted_figures,
    ),
    R_STAR: Method(
        Text(
            "likelihood ratio with the small-sample correction r*; approximate, checked by "
            "simulation",
            "отношение правдоподобия с поправкой r* на малую выборку; приближённый, проверен "
            "моделированием",
        ),
        _own_clauses,
        likelihood.corrected_figures,
    ),
    "lr": Method(
        Text(
            "likelihood ratio (profile likelihood), approximate",
            "отношение правдоподобия (профиль правдоподобия), приближённый",
        ),
        _own_clauses,
        likelihood.likelihood_ratio_figures,
    ),
    "fisher": Method(
        Text(
            "normal approximation with the observed Fisher information",
            "нормальное приближение по наблюдаемой информации Фишера",
        ),
        _own_clauses,
        likelihood.fisher_figures,
    ),
}
