"""What the workings of spares and replacement say of the law of life that they rest on."""

from collections.abc import Iterator

from xlreliab.cells.working import Step, note
from xlreliab.functions.life.cautions import late_extrapolation, negative_lives
from xlreliab.functions.life.models import GivenModel
from xlreliab.functions.life.working import law_formula, model_step

WEARING = "weibull(scale=1000; shape=2.5)"


def model_steps(given: GivenModel, oldest: float) -> Iterator[Step]:
    """`oldest` is the age up to which the result depends on the law."""
    yield model_step(given.model)
    yield law_formula(type(given.model))
    yield from negative_lives(given.model)
    if given.extent is not None:
        yield from late_extrapolation(oldest, given.extent[0])
        yield note(
            "the fitted law is taken as exact; try the bounds of its parameters too",
            "оценённый закон принят за точный; проверьте и границы его параметров",
        )
