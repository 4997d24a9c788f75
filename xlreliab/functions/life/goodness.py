"""LIFE_TEST."""

import math
from collections.abc import Iterator

from scipy import special

from xlreliab.cells.kinds import Choice
from xlreliab.cells.models import model_text, parse_law
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, no_value, note, step
from xlreliab.core.arrays import Floats
from xlreliab.core.life.goodness.bartlett import bartlett_test
from xlreliab.core.life.goodness.kolmogorov import kolmogorov_test
from xlreliab.core.life.goodness.mann import mann_test
from xlreliab.core.life.goodness.pearson import PearsonVerdict, pearson_test
from xlreliab.core.life.goodness.screen import LEVEL
from xlreliab.core.life.goodness.verdict import Verdict
from xlreliab.core.text import Text, figure
from xlreliab.functions.life.arguments import COUNTS, EXAMPLE_TIMES, LAW, STATUS, TIMES, read_sample
from xlreliab.functions.life.cautions import rejected_law, survivors_as_failures
from xlreliab.functions.life.working import law_steps, model_step, sample_steps
from xlreliab.functions.steps import formula, lectures

_LEVEL = 0.1  # under it the lectures reject a law
# Each test's name, its formulas, and the failures that it needs to have some power.
_TESTS = {
    "pearson": ("Pearson's chi-square test", "критерий хи-квадрат Пирсона", "(3.8)–(3.10)", 50),
    "kolmogorov": (
        "Kolmogorov's test: the largest gap D between the law and the Kaplan–Meier estimate",
        "критерий Колмогорова: наибольшее расхождение D закона с оценкой Каплана — Мейера",
        "(3.11)",
        40,
    ),
    "bartlett": ("Bartlett's test, two-sided", "критерий Бартлетта, двусторонний", "(3.16)", 20),
    "mann": (
        "Mann–Scheuer–Fertig test, one-sided",
        "критерий Манна — Шойера — Фертига, односторонний",
        "(3.64)",
        20,
    ),
}
# Each statistic's formula, and the labels of its terms.
_TERMS = {
    "pearson": (Text("Σ(observed − expected)²/expected", "Σ(наблюдалось − ожидалось)²/ожидалось"),),
    "kolmogorov": (
        Text("D = |Q by the law − Q observed|", "D = |Q по закону − Q по данным|"),
        Text("time of the largest gap", "наработка при наибольшем расхождении"),
        Text("Q by the law", "Q по закону"),
        Text("Q observed", "Q по данным"),
    ),
    "bartlett": (
        Text(
            "2·(r·ln(Σy/r) − Σln y)/(1 + (r + 1)/(6r)), where y = (t − shift)^shape",
            "2·(r·ln(Σy/r) − Σln y)/(1 + (r + 1)/(6r)), где y = (t − сдвиг)^форма",
        ),
        Text("Σy over the failures", "Σy по отказам"),
        Text("Σln y over the failures", "Σln y по отказам"),
    ),
    "mann": (
        Text(
            "the later gaps over all the gaps; gap i is (ln tᵢ₊₁ − ln tᵢ)/Mᵢ",
            "отношение сумм поздних и всех промежутков; промежуток i равен (ln tᵢ₊₁ − ln tᵢ)/Mᵢ",
        ),
        Text("sum of the gaps past r/2", "сумма промежутков после r/2"),
        Text("sum of all the gaps", "сумма всех промежутков"),
    ),
}
_PLAIN_TESTS = {"kolmogorov": kolmogorov_test, "bartlett": bartlett_test, "mann": mann_test}
_IMPOSSIBLE = no_value(
    "some failures are impossible under this model", "часть отказов по этой модели невозможна"
)

TEST = Arg(
    "test",
    Choice(
        {
            "pearson": ("Пирсона", "Пирсон", "хи-квадрат", "chi2", "chi-square"),
            "kolmogorov": ("Колмогорова", "Колмогоров", "ks", "kolmogorov-smirnov"),
            "bartlett": ("Бартлетта", "Бартлетт"),
            "mann": ("Манна", "Манн"),
        }
    ),
    Text(
        "kolmogorov or pearson for any law, bartlett for the exponential, mann for Weibull.",
        "Колмогорова или Пирсона — для любого закона, Бартлетта — для экспоненциального, "
        "Манна — для закона Вейбулла.",
    ),
)


@worksheet_function(
    "LIFE_TEST",
    Text(
        "Goodness-of-fit test of a law. The p-value allows for fitted parameters and survivors; "
        "under 0.1 it speaks against the law.",
        "Критерий согласия с законом распределения. P-значение учитывает оценку параметров "
        "и цензурирование; значение меньше 0,1 говорит против закона.",
    ),
    (TIMES, LAW, TEST, STATUS, COUNTS),
    example=(EXAMPLE_TIMES, "weibull", "kolmogorov"),
    returns="record",
)
def life_test(
    times: Floats, law: str, test: str, status: Floats | None, counts: Floats | None
) -> Answer:
    sample, chosen = read_sample(times, status, counts), parse_law(law)
    classes = pearson_test(sample, chosen) if test == "pearson" else None
    verdict = classes.verdict if classes else _PLAIN_TESTS[test](sample, chosen)
    fit = verdict.fit

    def working() -> Iterator[Step]:
        en, ru, formulas, enough = _TESTS[test]
        yield method(en, ru)
        yield lectures(f"section 3, {formulas}", f"раздел 3, {formulas}")
        yield step("conclusion", "вывод", _conclusion(verdict))
        yield from law_steps(fit.law)
        yield from sample_steps(fit.sample)
        yield model_step(fit.model)
        yield from _class_steps(classes) if classes else _plain_steps(test, verdict)
        if fit.sample.failures < enough:
            yield note(
                f"the sample is too small for this test: with fewer than {enough} failures it "
                "seldom rejects even a wrong law",
                f"выборка мала для этого критерия: при числе отказов меньше {enough} он редко "
                "отвергает даже неверный закон",
            )
        yield from survivors_as_failures(sample)
        if verdict.p_value <= LEVEL:
            yield rejected_law()
        statistic, *labels = _TERMS[test]
        yield formula(*statistic)
        yield from map(Step, labels, verdict.terms)

    statistic = verdict.statistic if math.isfinite(verdict.statistic) else _IMPOSSIBLE
    return Answer(record({"statistic": statistic, "p_value": verdict.p_value}), working)


def _conclusion(verdict: Verdict) -> Text:
    if verdict.p_value < _LEVEL:
        return Text("the law is rejected at the level 0.1", "закон отвергается на уровне 0,1")
    return Text("the law is not rejected at the level 0.1", "закон не отвергается на уровне 0,1")


def _plain_steps(test: str, verdict: Verdict) -> Iterator[Step]:
    sample, p = verdict.fit.sample, verdict.p_value
    if test == "kolmogorov":
        yield step("D·√N", "D·√N", verdict.statistic * math.sqrt(sample.units))
        if sample.rounding:
            yield note(
                f"equal times are taken as rounded to the nearest {figure(sample.rounding, '.4g')}",
                f"равные наработки считаются округлёнными с шагом {figure(sample.rounding, '.4g')}",
            )
    if test == "bartlett" and not sample.censored:
        above = float(special.chdtrc(sample.failures - 1, max(verdict.statistic, 0)))
        printed = 2 * min(above, 1 - above)
        yield step(
            "p-value by χ²(r − 1), as printed", "p-значение по χ²(r − 1), как в лекциях", printed
        )
    if verdict.simulated:
        sides = 2 if test == "bartlett" else 1
        error = math.sqrt(p * (sides - p) / verdict.simulated)
        yield step("simulated samples", "смоделировано выборок", verdict.simulated)
        yield step("standard error of the p-value", "стандартная ошибка p-значения", error)


def _class_steps(classes: PearsonVerdict) -> Iterator[Step]:
    yield step("degrees of freedom", "число степеней свободы", classes.freedom)
    if classes.regrouped:
        yield step("model fitted to the classes", "модель по интервалам", model_text(classes.model))
    else:
        yield note(
            "the law cannot be fitted to the classes, so the p-value errs in its favour",
            "по интервалам закон оценить нельзя, поэтому p-значение завышено в его пользу",
        )
    ends = ["0", *(figure(edge, ".5g") for edge in classes.edges), "∞"]
    for i, (seen, expected) in enumerate(zip(classes.observed, classes.expected, strict=True)):
        counts = Text(
            f"{seen:.0f} observed, {figure(expected, '.2f')} expected",
            f"наблюдалось {seen:.0f}, ожидалось {figure(expected, '.2f')}",
        )
        yield step(
            f"class {ends[i]} … {ends[i + 1]}", f"интервал {ends[i]} … {ends[i + 1]}", counts
        )
