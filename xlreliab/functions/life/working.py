"""Steps and warnings that several life-data functions show."""

from collections.abc import Iterator

from xlreliab.cells.working import Step, source, step, warning
from xlreliab.core.life.laws import LifeModel
from xlreliab.core.life.model_text import LAW_SYNONYMS, Law, model_text
from xlreliab.core.life.sample import Sample
from xlreliab.core.text import Text, figure

FEW_FAILURES = 10
_FAR = 2  # times the longest time observed
_RARE = 0.05  # failures expected in the whole sample


def lectures(en: str, ru: str) -> Step:
    return source(
        f"Reliability of Technical Systems (lectures, Samara, 2008), {en}",
        f"«Надёжность технических систем» (конспект лекций, Самара, 2008), {ru}",
    )


def law_steps(law: Law) -> Iterator[Step]:
    yield step("law of life", "закон распределения", Text(law.name, LAW_SYNONYMS[law.name][0]))
    for name, value in law.fixed.items():
        yield step(f"fixed {name}", f"задано: {name}", value)


def model_step(model: LifeModel) -> Step:
    return step("model", "модель", model_text(model))


def sample_steps(sample: Sample) -> Iterator[Step]:
    yield step("units N", "число изделий N", sample.units)
    yield step("failures r", "число отказов r", sample.failures)
    yield step("survivors", "не отказало", sample.censored)
    yield step("longest time", "наибольшая наработка", sample.longest_time)


def extrapolation(
    model: LifeModel | None, time: float, longest: float, units: float
) -> Iterator[Step]:
    shown = figure(float(f"{time:.4g}"))
    if time > _FAR * longest:
        yield warning(
            f"far extrapolation: {shown} is more than twice the longest time observed, "
            f"{figure(longest)}, so the result rests on the law and not on the data",
            f"далёкая экстраполяция: {shown} более чем вдвое больше наибольшей наработки "
            f"{figure(longest)}; результат держится на выборе закона, а не на данных",
        )
    elif model is not None and time > 0 and units * model.q(time) < _RARE:
        yield warning(
            f"far extrapolation: {shown} is far earlier than a sample of {figure(units)} can show "
            "failures, so the result rests on the law and not on the data",
            f"далёкая экстраполяция: при наработке {shown} в выборке из {figure(units)} изделий "
            "отказов не увидеть; результат держится на выборе закона, а не на данных",
        )


def negative_lives(model: LifeModel) -> Iterator[Step]:
    if model.law == "normal" and (share := float(model.q(0.0))) > 0.01:
        yield warning(
            f"this normal law gives {share:.1%} of units a negative life; use truncated_normal",
            f"по этому нормальному закону у {share:.1%} изделий наработка отрицательна; "
            "выберите усечённый нормальный",
        )
