"""LIFE_TEST."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import special

from xlreliab.cells.kinds import Choice
from xlreliab.cells.models import model_text, parse_law
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, no_value, note, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.life.fitting.fit import fit_law
from xlreliab.core.life.goodness.choice import judge_fit
from xlreliab.core.life.goodness.pearson import PearsonVerdict
from xlreliab.core.life.goodness.rounding import has_ties, local_steps
from xlreliab.core.life.goodness.screen import LEVEL
from xlreliab.core.life.goodness.verdict import Verdict, is_coarse
from xlreliab.core.text import Text, figure
from xlreliab.functions.life.arguments import (
    COUNTS,
    ENTRY,
    EXAMPLE_TIMES,
    LAST_GOOD,
    LAW,
    STATUS,
    TIMES,
    doubts_of_rows,
    read_sample,
)
from xlreliab.functions.life.cautions import bound_instead, rejected_law, survivors_as_failures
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
_RATIO_TERMS = (
    Text(
        "2·(gain of free rates − gain of the law)/divisor; a gain is the rise of loglik when each "
        "class's failure rate has a factor: any, or as the law's parameters allow",
        "2·(прирост при любых множителях − прирост по закону)/делитель; это прирост ln L "
        "от множителей интенсивности отказов по интервалам: любых или допустимых по закону",
    ),
    Text("gain of free rates", "прирост при любых множителях"),
    Text("gain of the law", "прирост по закону"),
    Text("divisor for small classes", "делитель для малых интервалов"),
)
_READINGS = {
    "nearest": Text("to the nearest step", "до ближайшего шага"),
    "inspections": Text("up, as at inspections", "вверх, как при осмотрах"),
    "up": Text("up, and the survivors' times too", "вверх, как и наработки неотказавших"),
    "down": Text("down", "вниз"),
}
_EITHER_WAY = note(
    "the times do not say which way they were rounded, so the test is conservative: it "
    "takes the way that suits the law; if they are inspections, give last_good",
    "по наработкам не видно, в какую сторону они округлены, поэтому критерий осторожен: "
    "взято округление, выгодное закону; если это осмотры, задайте last_good",
)
_CAUTIOUS_UNDER = 15  # failures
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
            "auto": ("авто", "автоматически"),
        }
    ),
    Text(
        "auto takes kolmogorov if it is valid, else pearson, which takes any data. bartlett is "
        "for the exponential law, mann for Weibull.",
        "авто: Колмогорова, если он применим, иначе Пирсона (любые данные). Бартлетта — для "
        "экспоненциального закона, Манна — для закона Вейбулла.",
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
    (TIMES, LAW, TEST, STATUS, COUNTS, LAST_GOOD, ENTRY),
    example=(EXAMPLE_TIMES, "weibull", "kolmogorov"),
    returns="record",
    doubts=doubts_of_rows,
)
def life_test(
    times: Floats,
    law: str,
    test: str,
    status: Floats | None,
    counts: Floats | None,
    last_good: Floats | None,
    entry: Floats | None,
) -> Answer:
    sample = read_sample(times, status, counts, last_good, entry)
    with bound_instead():
        fit = fit_law(sample, parse_law(law))
    test, verdict = judge_fit(fit, test)

    def working() -> Iterator[Step]:
        en, ru, formulas, enough = _TESTS[test]
        yield method(en, ru)
        yield lectures(f"section 3, {formulas}", f"раздел 3, {formulas}")
        yield step("conclusion", "вывод", _conclusion(verdict))
        yield from law_steps(fit.law)
        yield from sample_steps(fit.sample)
        yield model_step(fit.model)
        yield from (
            _class_steps(verdict)
            if isinstance(verdict, PearsonVerdict)
            else _plain_steps(test, verdict)
        )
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
        statistic, *labels = _RATIO_TERMS if test == "pearson" and verdict.terms else _TERMS[test]
        yield formula(*statistic)
        yield from map(Step, labels, verdict.terms)

    statistic = verdict.statistic if math.isfinite(verdict.statistic) else _IMPOSSIBLE
    return Answer(
        record({"statistic": statistic, "p_value": verdict.p_value, "test": test}), working
    )


def _conclusion(verdict: Verdict) -> Text:
    if verdict.p_value < _LEVEL:
        return Text("the law is rejected at the level 0.1", "закон отвергается на уровне 0,1")
    return Text("the law is not rejected at the level 0.1", "закон не отвергается на уровне 0,1")


def _plain_steps(test: str, verdict: Verdict) -> Iterator[Step]:
    sample, p = verdict.fit.sample, verdict.p_value
    if test == "kolmogorov":
        yield step("D·√N", "D·√N", verdict.statistic * math.sqrt(sample.units))
        if has_ties(sample):
            shown = figure(float(np.median(local_steps(sample)[sample.merged.failed > 1])), ".4g")
            yield note(
                f"equal times are taken as rounded to the nearest {shown}, which makes the test "
                "somewhat conservative",
                f"равные наработки считаются округлёнными с шагом {shown}, поэтому критерий "
                "несколько осторожен",
            )
    if test == "mann" and has_ties(sample):
        yield note(
            "equal times leave no gap, which makes this test somewhat conservative",
            "между равными наработками нет промежутка, поэтому критерий несколько осторожен",
        )
    if test == "bartlett" and has_ties(sample):
        yield _EITHER_WAY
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


def _class_steps(verdict: PearsonVerdict) -> Iterator[Step]:
    classes, sample = verdict.classes, verdict.fit.sample
    yield step("degrees of freedom", "число степеней свободы", classes.freedom)
    if not classes.freedom and verdict.p_value:
        yield warning(
            "the failures or inspections are too few to contradict any law with so many "
            "parameters, so the p-value of 1 is no evidence for this one",
            "отказов или осмотров слишком мало, чтобы опровергнуть какой-либо закон с таким числом "
            "параметров, поэтому p-значение 1 ничего не говорит в его пользу",
        )
    elif classes.regrouped:
        yield step("model fitted to the classes", "модель по интервалам", model_text(classes.model))
    elif classes.terms:
        yield note(
            "not every unit is counted in one class, so the test takes its likelihood-ratio form; "
            "the expected failures are the hazard that the units accumulated in each class",
            "не каждое изделие попадает в один интервал, поэтому взята форма отношения "
            "правдоподобия; ожидаемые отказы — интенсивность, накопленная изделиями в интервале",
        )
    elif classes.freedom:
        yield note(
            "the law cannot be fitted to the classes, so the p-value errs in its favour",
            "по интервалам закон оценить нельзя, поэтому p-значение завышено в его пользу",
        )
    if verdict.reading:
        yield step(
            "equal times are rounded", "равные наработки округлены", _READINGS[verdict.reading]
        )
    if is_coarse(sample):
        yield _EITHER_WAY
    elif sample.failures < _CAUTIOUS_UNDER:
        yield note(
            f"with fewer than {_CAUTIOUS_UNDER} failures the p-value is rough, and the test "
            "is often conservative",
            f"при числе отказов меньше {_CAUTIOUS_UNDER} p-значение грубо, и критерий часто "
            "осторожен",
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
