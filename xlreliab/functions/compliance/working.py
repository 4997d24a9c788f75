"""Steps of RELIAB_EXPLAIN that several plans share."""

from collections.abc import Callable, Iterator

from xlreliab.cells.working import Step, note, source, step, warning
from xlreliab.core.compliance.plan import Performance
from xlreliab.core.compliance.requirement import SLACK, Requirement
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text


def standard(en: str, ru: str | None = None) -> Step:
    return source(f"GOST R 27.403-2009, {en}", f"ГОСТ Р 27.403-2009, {ru or en}")


def lectures(formulas: str) -> Step:
    return source(f"lectures, section 4, {formulas}", f"лекции, раздел 4, {formulas}")


def risk_warnings(need: Requirement, true: Performance) -> Iterator[Step]:
    risks = (
        (Text("producer's", "поставщика"), need.alpha, true.alpha),
        (Text("consumer's", "потребителя"), need.beta, true.beta),
    )
    for whose, nominal, real in risks:
        if real > nominal * SLACK**2:
            yield warning(
                f"the true {whose.en} risk, {real:.6g}, is above the nominal {nominal:g}",
                f"истинный риск {whose.ru} {real:.6g} больше заданного {nominal:g}",
            )
        if nominal > 0.5:
            yield warning(
                f"a {whose.en} risk of {nominal:g} looks like a confidence; "
                f"is {1 - nominal:g} meant?",
                f"риск {whose.ru} {nominal:g} похож на доверительную вероятность; "
                f"не имелось ли в виду {1 - nominal:g}?",
            )


def ratio_advice(need: Requirement) -> Iterator[Step]:
    """The ratio D of a pass/fail plan, with the advice of clauses 6.2 and 6.4."""
    ratio = (1 - need.reject) / (1 - need.accept)
    yield step("discrimination ratio D", "разрешающий коэффициент D", float(f"{ratio:.10g}"))
    # Table 3 goes down to the risk 0.05 for D up to 1.75, to 0.1 up to 2, and to 0.2 beyond.
    least = 0.0 if ratio < 1.7501 else 0.1 if ratio < 2.0001 else 0.2
    if min(need.alpha, need.beta) < least:
        yield note(
            "clause 6.4 advises against a large D with small risks: take a smaller D and larger "
            f"risks. For this D, Table 3 has risks from {least:g}",
            "п. 6.4 не рекомендует сочетать большой D с малыми рисками: уменьшите D и увеличьте "
            f"риски. При таком D в табл. 3 риски от {least:g}",
        )
    if need.alpha < need.beta:
        yield note(
            "by clause 6.2 the producer's risk is equal to the consumer's or larger",
            "по п. 6.2 риск поставщика назначают равным риску потребителя или больше него",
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
            "clause 7.1: this plan saves nothing, so the single plan suits better",
            "п. 7.1: этот план не даёт экономии, поэтому лучше подходит одноступенчатый",
        )
        return
    yield note(
        "clause 7.1: choose this plan if the saving matters and the items have no running-in "
        "period. Early failures raise its producer's risk; the single plan withstands them",
        "п. 7.1: этот план выбирают, если экономия существенна и нет периода приработки. Ранние "
        "отказы повышают его риск поставщика; одноступенчатый план к ним устойчив",
    )


def widening(risk_factor: float) -> Iterator[Step]:
    if risk_factor < 1:
        yield note(
            "Wald's own boundaries cannot keep both risks here, so they are widened: drawn for "
            f"the risks times K = {risk_factor:g}",
            "границы Вальда здесь не обеспечивают оба риска, поэтому они расширены: построены для "
            f"рисков, умноженных на K = {risk_factor:g}",
        )


SINGLE_ADVICE = note(
    "clause 7.1: a single plan suits items that may have a running-in period, or a test whose "
    "cost is not decisive. Otherwise a sequential plan ends sooner on average",
    "п. 7.1: одноступенчатый план выбирают, если возможна приработка или экономия несущественна. "
    "Иначе последовательный план в среднем короче",
)
