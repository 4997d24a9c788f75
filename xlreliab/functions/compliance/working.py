"""Steps of RELIAB_EXPLAIN that several plans share."""

from collections.abc import Callable, Iterator

import numpy as np

from xlreliab.cells.working import Step, note, source, step, warning
from xlreliab.core.compliance.laws import Law, Lot, LotShare, PassFail
from xlreliab.core.compliance.normal import NormalPlan
from xlreliab.core.compliance.plan import Performance, Plan
from xlreliab.core.compliance.requirement import SLACK, Requirement
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text, figure
from xlreliab.functions.compliance.arguments import as_reliabilities
from xlreliab.functions.steps import LOW_RELIABILITY, LOW_REQUIREMENT, doubt_p

_EN, _RU = "GOST R 27.403-2009", "ГОСТ Р 27.403-2009"
_NO_CURE = Text("", "")
_P_NAMES = ("p_accept", "p_reject")


def standard(en: str, ru: str | None = None) -> Step:
    return source(f"{_EN}, {en}", f"{_RU}, {ru or en}")


def standard_for(law: Law, en: str, ru: str) -> Step:
    """The standard itself knows only independent pass/fail observations."""
    if isinstance(law, PassFail):
        return standard(en, ru)
    if isinstance(law, Lot):
        return standard(f"{en}, carried over to a finite lot", f"{ru}, с переносом на партию")
    return standard(f"{en}, carried over to total time", f"{ru}, с переносом на наработку")


def level_doubts(accept: float, reject: float, names: tuple[str, str] = _P_NAMES) -> Iterator[Step]:
    """For the two levels of a pass/fail plan."""
    if accept < LOW_REQUIREMENT:
        en, ru = as_reliabilities(accept, reject, names)
        yield warning(en, ru)
    else:
        yield from doubt_p(names[1], reject, LOW_RELIABILITY)


def plan_steps(plan: Plan | NormalPlan) -> Iterator[Step]:
    """Enough of a plan that was given as a record to tell which one it is."""
    yield step("acceptable level", "приёмочный уровень", plan.accept_level)
    yield step("rejectable level", "браковочный уровень", plan.reject_level)
    if isinstance(plan, Plan) and not plan.endless:
        yield step("longest test", "наибольший объём испытаний", plan.boundaries.longest)
        yield step("rejection number", "браковочное число", plan.boundaries.reject_at)


def lot_steps(plan: Plan) -> Iterator[Step]:
    """The two lots that the risks speak of, where a plan samples from a lot."""
    if isinstance(plan.law, LotShare):
        good, bad = plan.law.defects(np.array([plan.accept_level, plan.reject_level])).tolist()
        yield step("defects in an acceptable lot", "дефектных в хорошей партии D0", good)
        yield step("defects in a rejectable lot", "дефектных в плохой партии D1", bad)


def risk_warnings(need: Requirement, true: Performance, cure: Text = _NO_CURE) -> Iterator[Step]:
    risks = (
        (Text("producer's", "поставщика"), need.alpha, true.alpha),
        (Text("consumer's", "потребителя"), need.beta, true.beta),
    )
    for whose, nominal, real in risks:
        given, meant = figure(nominal, "g"), figure(1 - nominal, "g")
        if real > nominal * SLACK**2:
            found = figure(real, ".6g")
            yield warning(
                f"the true {whose.en} risk, {found}, is above the nominal {given}{cure.en}",
                f"истинный риск {whose.ru} {found} больше заданного {given}{cure.ru}",
            )
        if nominal > 0.5:
            yield warning(
                f"a {whose.en} risk of {given} looks like a confidence; is {meant} meant?",
                f"риск {whose.ru} {given} похож на доверительную вероятность; "
                f"не имелось ли в виду {meant}?",
            )


def ratio_advice(need: Requirement) -> Iterator[Step]:
    """The ratio D of a pass/fail plan, with the advice of clauses 6.2 and 6.4."""
    ratio = (1 - need.reject) / (1 - need.accept)
    yield step("discrimination ratio D", "разрешающий коэффициент D", float(f"{ratio:.10g}"))
    # Table 3 goes down to the risk 0.05 for D up to 1.75, to 0.1 up to 2, and to 0.2 beyond.
    least = 0.0 if ratio < 1.7501 else 0.1 if ratio < 2.0001 else 0.2
    if min(need.alpha, need.beta) < least:
        yield note(
            f"{_EN}, clause 6.4, advises against a large D with small risks: take a smaller D and "
            f"larger risks. For this D, its Table 3 has risks from {figure(least)}",
            f"{_RU}, п. 6.4, не рекомендует сочетать большой D с малыми рисками: уменьшите D и "
            f"увеличьте риски. При таком D в его табл. 3 риски от {figure(least)}",
        )
    if need.alpha < need.beta:
        yield note(
            f"by {_EN}, clause 6.2, the producer's risk is equal to the consumer's or larger",
            f"по {_RU}, п. 6.2, риск поставщика назначают не меньше риска потребителя",
        )


def saving(
    need: Requirement, true: Performance, single_length: Callable[[], float]
) -> Iterator[Step]:
    """A plan beside the single one for the same requirement, with the advice of clause 7.1."""
    try:
        length = single_length()
    except InputError:
        yield note(
            "no saving is given: the single plan for these risks is beyond the size limit",
            "экономия не указана: одноступенчатый план для этих рисков выходит за предел размера",
        )
        return
    share = 1 - true.length_accept / length
    yield step("length of the single plan", "объём одноступенчатого плана", length)
    yield step(
        "saving against the single plan, %",
        "экономия по сравнению с одноступенчатым планом, %",
        100 * share,
    )
    if true.alpha > need.alpha * SLACK**2 or true.beta > need.beta * SLACK**2:
        yield note(
            "the comparison flatters this plan: the single one keeps both risks",
            "сравнение приукрашивает этот план: одноступенчатый обеспечивает оба риска",
        )
    if share <= 0:
        yield note(
            f"{_EN}, clause 7.1: this plan saves nothing, so the single plan suits better",
            f"{_RU}, п. 7.1: у этого плана нет экономии, и лучше подходит одноступенчатый",
        )
        return
    yield note(
        f"{_EN}, clause 7.1: choose this plan if the saving matters and the items have no "
        "running-in period. Early failures raise its producer's risk; the single plan withstands "
        "them",
        f"{_RU}, п. 7.1: этот план выбирают, если экономия существенна и нет периода приработки. "
        "Ранние отказы повышают его риск поставщика; одноступенчатый план к ним устойчив",
    )


def threshold_steps(need: Requirement, risk_factor: float = 1.0) -> Iterator[Step]:
    """Wald's thresholds, for the risks times K."""
    to_accept, to_reject = need.log_thresholds(risk_factor)
    alpha, beta = ("α", "β") if risk_factor == 1 else ("Kα", "Kβ")
    for label, value in (
        (f"ln A = ln((1 − {beta})/{alpha})", to_reject),
        (f"ln(1/B) = ln((1 − {alpha})/{beta})", to_accept),
    ):
        yield step(label, label, value)


def widening(risk_factor: float) -> Iterator[Step]:
    if risk_factor < 1:
        yield note(
            "Wald's own boundaries cannot keep both risks here, so they are widened: drawn for "
            f"the risks times K = {figure(risk_factor)}",
            "границы Вальда здесь не обеспечивают оба риска, поэтому они расширены: построены для "
            f"рисков, умноженных на K = {figure(risk_factor)}",
        )


SINGLE_ADVICE = note(
    f"{_EN}, clause 7.1: a single plan suits items that may have a running-in period, or a test "
    "whose cost is not decisive. Otherwise a sequential plan ends sooner on average",
    f"{_RU}, п. 7.1: одноступенчатый план выбирают, если возможна приработка или экономия "
    "несущественна. Иначе последовательный план в среднем короче",
)
