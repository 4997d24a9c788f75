"""LIFE_BOUND."""

import math
from collections.abc import Iterator

from xlreliab.cells.kinds import Choice
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, no_value, note, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.bounds import Bounds, life_bounds
from xlreliab.core.life.model_text import PARAMETER_SYNONYMS, Law, parse_law
from xlreliab.core.life.sample import Sample
from xlreliab.core.life.target import Target
from xlreliab.core.text import Text
from xlreliab.functions.common import ANY_NUMBER, CONFIDENCE, SIDE
from xlreliab.functions.life import arguments as shared
from xlreliab.functions.life.arguments import COUNTS, LAW, STATUS, TIMES, read_sample
from xlreliab.functions.life.working import (
    extrapolation,
    law_steps,
    lectures,
    model_step,
    negative_lives,
    sample_steps,
)

# Each method's name, and the formulas of the lectures that it carries out or improves on.
_METHODS = {
    "chi_square": (
        "exact: chi-square with 2r degrees of freedom, for a test stopped at a failure",
        "точный: хи-квадрат с 2r степенями свободы для испытаний до отказа",
        "(3.25)–(3.26), (3.68)–(3.71)",
    ),
    "chi_square_timed": (
        "chi-square for a test stopped by time: 2r + 2 degrees of freedom for the shorter life, "
        "2r for the longer; it errs on the safe side",
        "хи-квадрат для испытаний, ограниченных временем: 2r + 2 степеней свободы для меньшего "
        "ресурса, 2r для большего; погрешность идёт в запас",
        "(3.25)–(3.26), (3.68)–(3.71)",
    ),
    "no_failures": (
        "exact: the life at which a test without failures is as likely as the risk",
        "точный: ресурс, при котором вероятность безотказных испытаний равна риску",
        "(3.26), (3.68)–(3.71)",
    ),
    "student": (
        "exact: Student's, chi-square or noncentral t distribution of a complete normal sample",
        "точный: распределения Стьюдента, хи-квадрат или нецентральное t для полной выборки",
        "(3.4)–(3.7), (3.44)",
    ),
    "normal_known": (
        "exact: normal or chi-square distribution, with the other parameter known",
        "точный: нормальное распределение или хи-квадрат при известном втором параметре",
        "(3.4)–(3.7)",
    ),
    "conditional": (
        "exact: Lawless's conditional method, for a test stopped at a failure",
        "точный: условный метод Лоулесса для испытаний до отказа",
        "(3.4)–(3.7)",
    ),
    "land": (
        "exact: Land's method for a lognormal mean",
        "точный: метод Лэнда для среднего логнормального закона",
        "(3.4)–(3.7), (3.74)",
    ),
    "gamma_chi_square": (
        "exact: chi-square with 2mN degrees of freedom",
        "точный: хи-квадрат с 2mN степенями свободы",
        "(3.88)",
    ),
    "shifted_exponential": (
        "from the first failure and the total time after it: exact for a test stopped at a "
        "failure, otherwise with one spare failure",
        "по первому отказу и суммарной наработке после него: точный для испытаний до отказа, "
        "иначе с запасом в один отказ",
        "(3.23)–(3.24)",
    ),
    "lr": (
        "likelihood ratio (profile likelihood), approximate",
        "отношение правдоподобия (профиль правдоподобия), приближённый",
        "(3.2)–(3.7)",
    ),
    "fisher": (
        "normal approximation with the observed Fisher information",
        "нормальное приближение по наблюдаемой информации Фишера",
        "(3.2)–(3.7), (3.44)",
    ),
}
# In simulation a 90 % lr bound holds in about 86 % with 20 failures, and as stated with 50.
_ENOUGH_FAILURES = {"lr": 50, "fisher": 100}
_SIDES = {
    "lower": Text("one-sided, lower", "односторонняя нижняя"),
    "upper": Text("one-sided, upper", "односторонняя верхняя"),
    "two-sided": Text("two-sided, equal risks", "двусторонняя, с равными рисками"),
}
_UNBOUNDED = no_value(
    "the data set no finite bound on this side at this confidence",
    "с этой стороны данные не дают конечной границы при такой доверительной вероятности",
)

OF = Arg(
    "of",
    Choice(
        {
            "mean": ("средняя наработка", "среднее", "средняя", "средний ресурс", "mttf"),
            "p": ("ВБР", "вероятность безотказной работы", "вероятность", "reliability"),
            "time": ("гамма-процентная наработка", "наработка", "ресурс", "время", "gamma_life"),
            **PARAMETER_SYNONYMS,
        }
    ),
    Text(
        "What to bound: mean, p (at a time), time (at a p), or a parameter such as shape.",
        "Что оценивать: средняя наработка, ВБР (за наработку at), наработка (при ВБР at) "
        "или параметр, например форма.",
    ),
)
AT = Arg(
    "at",
    ANY_NUMBER,
    Text(
        "The time, for a bound on p; the p, such as 0.9, for a bound on time.",
        "Наработка — для границы ВБР; ВБР, например 0,9, — для границы наработки.",
    ),
    default=None,
)
METHOD = Arg(
    "method",
    Choice(
        {
            "auto": ("авто", "автоматически"),
            "lr": ("отношение правдоподобия", "ОП", "likelihood ratio"),
            "fisher": ("Фишера", "Фишер", "информация Фишера", "wald"),
        }
    ),
    Text(
        "auto (default: exact where possible, else lr), lr (likelihood ratio) or fisher.",
        "авто (по умолчанию: точный, где он есть, иначе lr), отношение правдоподобия (lr) "
        "или Фишера.",
    ),
    default="auto",
)


@worksheet_function(
    "LIFE_BOUND",
    Text(
        "Confidence bound on P(t), gamma-percent life, mean life or a parameter of a fitted law. "
        "With a fixed shape it needs no failures.",
        "Доверительная граница ВБР, гамма-процентной или средней наработки либо параметра закона. "
        "При заданной форме работает и без отказов.",
    ),
    (TIMES, LAW, OF, CONFIDENCE, AT, SIDE, STATUS, COUNTS, METHOD),
    example=(shared.EXAMPLE_TIMES, "weibull", "time", 0.9, 0.9),
    max_broadcast=500,
)
def life_bound(
    times: Floats,
    law: str,
    of: str,
    confidence: float,
    at: float | None,
    side: str,
    status: Floats | None,
    counts: Floats | None,
    method: str,
) -> Answer:
    if at is None and of in ("p", "time"):
        en, ru = ("a time", "наработка") if of == "p" else ("a p", "ВБР")
        raise InputError(
            f"a bound on {of} needs {en} here",
            f"для границы {of} здесь нужна {ru}",
            "at",
            code="#VALUE!",
        )
    sample, chosen, target = read_sample(times, status, counts), parse_law(law), Target(of, at or 0)
    bounds = life_bounds(sample, chosen, target, confidence, side, method)
    cells = [_cell(value, chosen, of) for value in bounds.values]
    return Answer(
        [cells] if side == "two-sided" else cells[0],
        lambda: _working(sample, chosen, target, bounds, confidence, side),
    )


def _cell(value: float, law: Law, of: str) -> Cell:
    if of == "shape" and "shift" in law.free and value == 0:
        return no_value(
            "the data allow a shape of 1 or less, where a free shift leaves no bound; "
            "fix the shift",
            "данные допускают форму не больше 1, и при неизвестном сдвиге границы нет; "
            "задайте сдвиг",
        )
    return value if math.isfinite(value) else _UNBOUNDED


def _working(
    sample: Sample, law: Law, target: Target, bounds: Bounds, confidence: float, side: str
) -> Iterator[Step]:
    en, ru, formulas = _METHODS[bounds.method]
    yield method(en, ru)
    yield lectures(f"section 3, {formulas}", f"раздел 3, {formulas}")
    yield step("side", "граница", _SIDES[side])
    yield step("confidence", "доверительная вероятность", confidence)
    yield step("bound on", "показатель", Text(target.of, _russian(target.of)))
    if target.of in ("p", "time"):
        yield step(
            *(("at time", "за наработку") if target.of == "p" else ("at p", "при ВБР")), target.at
        )
    yield from law_steps(law)
    yield from sample_steps(sample)
    model, time = None, bounds.values[0]
    if bounds.fit is not None:
        model, time = bounds.fit.model, target.estimate(bounds.fit.model)
        yield model_step(model)
        yield step("point estimate", "точечная оценка", time)
        yield from negative_lives(model)
    if target.of in ("p", "time", "mean") and math.isfinite(time):
        time = target.at if target.of == "p" else time
        yield from extrapolation(model, time, sample.longest_time, sample.units)
    yield from _cautions(sample, law, target, bounds)


def _russian(of: str) -> str:
    assert isinstance(OF.kind, Choice)
    return OF.kind.options[of][0]


def _cautions(sample: Sample, law: Law, target: Target, bounds: Bounds) -> Iterator[Step]:
    enough = _ENOUGH_FAILURES.get(bounds.method, 0)
    if sample.failures < enough:
        yield warning(
            f"with fewer than {enough} failures this approximate bound may hold less often "
            "than stated; with a fixed shape, auto is exact or errs on the safe side",
            f"при числе отказов меньше {enough} эта приближённая граница может выполняться реже "
            "заявленного; при заданной форме метод «авто» точен или даёт запас",
        )
    if bounds.method == "lr" and "shift" in law.free:
        yield warning(
            "with a free shift the bound may hold much less often than stated, and shapes under 1 "
            "are left out; fix the shift, or use weibull",
            "при неизвестном сдвиге граница может выполняться намного реже заявленного, а формы "
            "меньше 1 не рассматриваются; задайте сдвиг или выберите закон без сдвига",
        )
    if target.of in ("time", "mean") and bounds.values[0] < 0:
        yield warning(
            "the bound is negative, so the data show no positive life at this confidence",
            "граница отрицательна: при такой доверительной вероятности данные не подтверждают "
            "никакой наработки",
        )
    if law.fixed:
        yield note(
            "the bound takes the fixed parameters as exactly known",
            "заданные параметры считаются известными точно",
        )
