"""Steps that several life-data functions show."""

from collections.abc import Iterator

import numpy as np

from xlreliab.cells.models import model_text
from xlreliab.cells.working import Step, step
from xlreliab.core.arrays import weighted_sum
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.laws.aliases import in_russian
from xlreliab.core.life.sample import Sample
from xlreliab.core.text import Text


def law_steps(law: Law) -> Iterator[Step]:
    yield step("law of life", "закон распределения", Text(law.name, law.kind.spellings[0]))
    for name, value in law.fixed.items():
        yield step(f"fixed {name}", f"задано: {name}", value)


def model_step(model: LifeModel) -> Step:
    return step("model", "модель", model_text(model))


def sample_steps(sample: Sample) -> Iterator[Step]:
    yield step("units N", "число изделий N", sample.units)
    yield step("failures r", "число отказов r", sample.failures)
    yield step("survivors", "не отказало", sample.censored)
    if len(sample.within):
        found = float(sample.within.sum())
        yield step("failures known only by interval", "отказов, известных по интервалу", found)
    if len(sample.entered):
        late = float(sample.entered.sum())
        yield step("units that entered late", "изделий, наблюдавшихся не с начала", late)
    yield step("longest time", "наибольшая наработка", sample.longest_time)


def law_formula(kind: type[LifeModel]) -> Step:
    return step("P(t) of the law", "P(t) закона", Text(kind.p_formula, in_russian(kind.p_formula)))


def exposure_steps(sample: Sample, shape: float, shift: float) -> Iterator[Step]:
    """All that the scale of a Weibull law depends on."""
    ages = np.maximum(np.concatenate([sample.failed_at, sample.survived_to]) - shift, 0)
    total = weighted_sum(ages**shape, np.concatenate([sample.failed, sample.survived]))
    yield step("shape b", "параметр формы b", shape)
    yield step("shift c", "сдвиг c", shift)
    yield step("S = Σ(t − c)^b over all units", "S = Σ(t − c)^b по всем изделиям", float(total))
