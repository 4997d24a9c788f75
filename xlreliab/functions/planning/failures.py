"""PLAN_R and PLAN_R_AVAILABILITY: failures to wait for under plan NRr."""

from collections.abc import Iterator

from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, note, step
from xlreliab.core.planning import exact, printed
from xlreliab.core.planning.accuracy import normal_quantile
from xlreliab.core.planning.laws import EXPONENTIAL
from xlreliab.core.planning.spread import Accuracy
from xlreliab.core.text import Text
from xlreliab.functions.planning import steps
from xlreliab.functions.planning.arguments import CONFIDENCE, ERROR, RULE, VARIATION
from xlreliab.functions.planning.comparison import Question, answer, error_within
from xlreliab.functions.steps import f_steps


@worksheet_function(
    "PLAN_R",
    Text(
        "Failures to wait for under plan NRr, so that the mean time between failures is estimated "
        "within a relative error (GOST 17510, §3.5).",
        "Число отказов по плану NRr для оценки средней наработки на отказ с заданной "
        "относительной ошибкой при простейшем потоке отказов (ГОСТ 17510, п. 3.5).",
    ),
    (ERROR, CONFIDENCE, RULE),
    example=(0.2, 0.9),
)
def plan_r(error: float, confidence: float, rule: str) -> Answer:
    question = Question(
        "r",
        "3.5",
        Text(
            "2r/χ²(2r) ≤ 1 + δ, for a constant failure rate",
            "2r/χ²(2r) ≤ 1 + δ при простейшем потоке отказов",
        ),
        lambda: exact.failures_for_mean(error, confidence),
        lambda: printed.failures_for_mean(error, confidence),
        error_within(error, lambda failures: EXPONENTIAL.mean_error(failures, confidence)),
        lambda _: steps.requirement_steps(error, confidence),
        lambda failures: steps.mean_quantiles(failures, confidence),
    )
    return answer(question, rule)


@worksheet_function(
    "PLAN_R_AVAILABILITY",
    Text(
        "Failures to wait for under plan NRr to estimate availability; the error is that of mean "
        "repair time over mean up time (GOST 17510, §3.6).",
        "Число отказов по плану NRr для оценки коэффициента готовности; ошибка относится к "
        "отношению времени восстановления к наработке на отказ (ГОСТ 17510, п. 3.6).",
    ),
    (
        ERROR,
        CONFIDENCE,
        Arg(
            "cv",
            VARIATION,
            Text(
                "Expected coefficient of variation of the times between failures.",
                "Предполагаемый коэффициент вариации V наработок между отказами.",
            ),
        ),
        Arg(
            "cv_repair",
            VARIATION,
            Text(
                "Expected coefficient of variation of the repair times.",
                "Предполагаемый коэффициент вариации времени восстановления.",
            ),
        ),
        RULE,
    ),
    example=(0.1, 0.8, 0.4, 0.6),
)
def plan_r_availability(
    error: float, confidence: float, cv: float, cv_repair: float, rule: str
) -> Answer:
    def details(failures: float) -> Iterator[Step]:
        yield from steps.requirement_steps(error, confidence)
        yield step("V of the up times", "V наработок между отказами", cv)
        yield step("V_В of the repair times", "V_В времени восстановления", cv_repair)
        yield step(
            "normal quantile U", "квантиль нормального закона U", normal_quantile(confidence)
        )
        yield note(
            "δ applies to (1 − K)/K; the availability K itself has about 1 − K times that error",
            "δ относится к (1 − K)/K; ошибка самого коэффициента готовности K — около δ·(1 − K)",
        )

    def accuracy(failures: float) -> Accuracy:
        return exact.availability_accuracy(failures, confidence, cv, cv_repair)

    def quantiles(failures: float) -> Iterator[Step]:
        yield from f_steps(2 * failures / cv_repair**2, 2 * failures / cv**2, confidence)
        yield from steps.real_steps(accuracy(failures))
        yield note(
            "q₁ and q₂ are quantiles of F with ν₁ = 2r/V_В² and ν₂ = 2r/V², which is exact for "
            "gamma-distributed times",
            "q₁ и q₂ — квантили F при ν₁ = 2r/V_В² и ν₂ = 2r/V²; они точны при "
            "гамма-распределении времён",
        )

    formula = "r ≥ (U/δ)²·((1 + δ)²·V² + V_В²)"
    question = Question(
        "r",
        "3.6",
        steps.and_really(Text(formula, formula)),
        lambda: exact.failures_for_availability(error, confidence, cv, cv_repair),
        lambda: printed.failures_for_availability(error, confidence, cv, cv_repair),
        error_within(error, lambda r: accuracy(r).error()),
        details,
        quantiles,
        by_formula=lambda: exact.failures_for_availability(error, confidence, cv, cv_repair, False),
    )
    return answer(question, rule)
