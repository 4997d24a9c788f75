"""SINGLE_PLAN and SINGLE_PLAN_MTTF."""

from collections.abc import Iterator

from xlreliab.cells.kinds import Choice
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, step
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.laws import ConstantRate
from xlreliab.core.compliance.requirement import Requirement
from xlreliab.core.compliance.single import (
    SingleSize,
    least_for_alpha,
    sample_size,
    sampling_law,
    single_plan,
    single_size,
    size_for_sample,
)
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.functions.compliance import working as shared
from xlreliab.functions.compliance.arguments import (
    MTTF_REQUIREMENT,
    P_REQUIREMENT,
    optional_count,
    requirement,
)
from xlreliab.functions.compliance.records import plan_record
from xlreliab.functions.steps import formula, lectures

_MODEL = Choice(
    {
        "binomial": ("биномиальная", "биномиальный", "биномиальное"),
        "hypergeometric": ("гипергеометрическая", "гипергеометрический", "гипергеометрическое"),
        "poisson": ("Пуассона", "Пуассон", "пуассоновская"),
        "normal": ("нормальная", "нормальный", "нормальное"),
        "small_lot": ("малая партия", "f-биномиальная"),
    }
)
_SOURCES = {
    "binomial": shared.standard("Б.1, Table A.1", "Б.1, табл. А.1"),
    "hypergeometric": lectures(
        "topic 4.1, with the exact hypergeometric law in place of its approximations",
        "тема 4.1, с точным гипергеометрическим законом вместо приближений",
    ),
    "small_lot": lectures("(4.1)–(4.2)"),
    "poisson": lectures("(4.5)–(4.6)"),
    "normal": lectures("(4.7)–(4.8)"),
}
_SMALLEST_SAMPLE = Text(
    "the smallest sample that keeps both risks", "наименьшая выборка, обеспечивающая оба риска"
)
_GIVEN_SAMPLE = Text(
    "for the given sample, the largest acceptance number that keeps the consumer's risk",
    "наибольшее приёмочное число, обеспечивающее риск потребителя при заданной выборке",
)


def _risks(term: str) -> Step:
    return formula(
        f"L = Σ {term} over i from 0 to the acceptance number c; the true α is 1 − L at the "
        "acceptable level, and the true β is L at the rejectable one",
        f"L = Σ {term} по i от 0 до приёмочного числа c; истинный α равен 1 − L при приёмочном "
        "уровне, истинный β равен L при браковочном",
    )


def _enough(need: Requirement, model: str, lot_size: int | None) -> Text:
    """The end of a warning that a given sample cannot keep both risks."""
    try:
        n = int(sample_size(need, model, lot_size).length)
    except InputError:
        return Text("", "")
    return Text(f"; a sample of {n} keeps both", f"; оба риска обеспечивает выборка объёмом {n}")


def _given_sample_steps(
    need: Requirement, size: SingleSize, model: str, lot_size: int | None
) -> Iterator[Step]:
    yield step(
        "largest acceptance number that keeps β",
        "наибольшее приёмочное число, обеспечивающее β",
        size.accept_at_most,
    )
    yield step(
        "smallest acceptance number that keeps α",
        "наименьшее приёмочное число, обеспечивающее α",
        least_for_alpha(need, int(size.length), model, lot_size),
    )


@worksheet_function(
    "SINGLE_PLAN",
    Text(
        "Single pass/fail test plan: the smallest sample that keeps both risks, with its "
        "acceptance number and true risks (GOST R 27.403-2009, Б.1).",
        "Одноступенчатый план контроля ВБР: наименьшее число наблюдений, обеспечивающее оба риска, "
        "приёмочное число и истинные риски (ГОСТ Р 27.403-2009, Б.1).",
    ),
    (
        *P_REQUIREMENT,
        Arg(
            "model",
            _MODEL,
            Text(
                "binomial (default); hypergeometric, exact for a lot; or an approximation: "
                "poisson, normal, small_lot.",
                "биномиальная (по умолчанию); гипергеометрическая, точная для партии; или "
                "приближение: Пуассона, нормальная, малая партия.",
            ),
            default="binomial",
        ),
        Arg(
            "lot_size",
            optional_count(limits.MAX_LOT),
            Text(
                "Units in the lot; needed for hypergeometric and small_lot. If given, the true "
                "risks are those of sampling from this lot.",
                "Объём партии; нужен для гипергеометрической модели и малой партии. Если задан, "
                "истинные риски относятся к выборке из этой партии.",
            ),
            default=None,
        ),
        Arg(
            "n",
            optional_count(limits.MAX_UNITS),
            Text(
                "Sample size, if it is fixed. The plan then takes the largest acceptance number "
                "that keeps beta, and may not keep alpha.",
                "Объём выборки, если он задан. Тогда берётся наибольшее приёмочное число, "
                "обеспечивающее beta; риск alpha может быть превышен.",
            ),
            default=None,
        ),
    ),
    example=(0.99, 0.98, 0.1, 0.1),
    returns="record",
)
def single(
    p_accept: float,
    p_reject: float,
    alpha: float,
    beta: float,
    model: str,
    lot_size: int | None,
    n: int | None,
) -> Answer:
    need, lot_size = requirement("p", p_accept, p_reject, alpha, beta), lot_size or None
    size = size_for_sample(need, n, model, lot_size) if n else sample_size(need, model, lot_size)
    law = sampling_law(need, lot_size)
    plan = single_plan(law, need, size.length, size.accept_at_most)

    def working() -> Iterator[Step]:
        en, ru = _GIVEN_SAMPLE if n else _SMALLEST_SAMPLE
        yield method(
            f"{en} by the {model} model; exact true risks",
            f"{ru} (модель: {_MODEL.options[model][0]}); истинные риски точные",
        )
        yield lectures("(4.3)–(4.4)") if n and model == "binomial" else _SOURCES[model]
        yield from shared.lot_steps(plan)
        if n:
            yield from _given_sample_steps(need, size, model, lot_size)
        exact = "hypergeometric" if lot_size else "binomial"
        if model != exact:
            yield step("alpha by the model", "риск поставщика по модели", size.alpha)
            yield step("beta by the model", "риск потребителя по модели", size.beta)
        elif model == "binomial" and not n:
            yield note(
                "the c of GOST R 27.403-2009, Table A.1, is the acceptance number, though clause "
                "3.2 calls it the rejection number",
                "число c в табл. А.1 ГОСТ Р 27.403-2009 — приёмочное, хотя в п. 3.2 оно названо "
                "браковочным",
            )
        cure = Text(
            f"; the {exact} model keeps it", f"; его обеспечивает {_MODEL.options[exact][0]} модель"
        )
        if n and not need.is_met(size.alpha, size.beta):
            cure = _enough(need, exact, lot_size)
        elif n:  # only an approximation misses a risk here, and the exact model may too
            cure = Text(f"; try the {exact} model", f"; точна {_MODEL.options[exact][0]} модель")
        yield from shared.risk_warnings(need, plan.performance, cure)
        yield from shared.ratio_advice(need)
        yield shared.SINGLE_ADVICE
        yield _risks(
            "C(D; i)·C(N − D; n − i)/C(N; n)" if lot_size else "C(n; i)·(1 − P)^i·P^(n − i)"
        )
        yield from shared.level_doubts(p_accept, p_reject)

    rows = plan_record(
        "single",
        plan,
        need,
        n=size.length,
        accept_at_most=size.accept_at_most,
        model=model,
        lot_size=lot_size,
    )
    return Answer(rows, working)


@worksheet_function(
    "SINGLE_PLAN_MTTF",
    Text(
        "Fixed-duration test plan for a mean life at a constant failure rate: the shortest total "
        "time that keeps both risks, with its acceptance number.",
        "Одноступенчатый план контроля средней наработки при постоянной интенсивности отказов: "
        "наименьшая суммарная наработка, обеспечивающая оба риска, и приёмочное число.",
    ),
    MTTF_REQUIREMENT,
    example=(2000, 1000, 0.1, 0.1),
    returns="record",
)
def single_mttf(mttf_accept: float, mttf_reject: float, alpha: float, beta: float) -> Answer:
    need, law = requirement("mttf", mttf_accept, mttf_reject, alpha, beta), ConstantRate()
    size = single_size(law, need)
    plan = single_plan(law, need, size.length, size.accept_at_most)

    def working() -> Iterator[Step]:
        yield method(
            "the shortest total time that keeps both risks, by the Poisson law of failures",
            "наименьшая суммарная наработка, обеспечивающая оба риска, по закону Пуассона",
        )
        yield lectures(
            "(4.5)–(4.6), carried over to total time", "(4.5)–(4.6), с переносом на наработку"
        )
        yield step("ratio of the levels", "отношение уровней", mttf_accept / mttf_reject)
        yield step(
            "total time in rejectable mean lives",
            "суммарная наработка в долях браковочного уровня",
            size.length / mttf_reject,
        )
        yield from shared.risk_warnings(need, plan.performance)
        yield shared.SINGLE_ADVICE
        degrees = 2 * size.accept_at_most + 2
        yield step("degrees of freedom 2c + 2", "число степеней свободы 2c + 2", degrees)
        yield step("level of the quantile", "уровень квантиля", 1 - beta)
        yield step("χ² quantile", "квантиль χ²", 2 * size.length / mttf_reject)
        yield formula(
            "total time T = χ²/2 times the rejectable mean life",
            "суммарная наработка T = χ²/2 браковочных средних наработок",
        )
        yield _risks("exp(−T/m)·(T/m)^i/i!")

    rows = plan_record(
        "single_mttf", plan, need, total_time=size.length, accept_at_most=size.accept_at_most
    )
    return Answer(rows, working)
