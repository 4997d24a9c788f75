"""SPARES_N: how many spares last a period."""

from collections.abc import Iterator

from xlreliab.cells.dates import Length
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.working import Answer, Step, method, note, source, step
from xlreliab.core.field.renewal import constant_rate, failures_of_position, fewest_spares
from xlreliab.core.laws import LifeModel
from xlreliab.core.text import Text
from xlreliab.functions.common import GAMMA, POSITIVE_COUNT
from xlreliab.functions.life.models import MODEL, GivenModel
from xlreliab.functions.repair.models import WEARING, model_steps
from xlreliab.functions.steps import doubt_p

_LISTED, _NEGLIGIBLE = 8, 1e-6


@worksheet_function(
    "SPARES_N",
    Text(
        "The fewest spares that last through a time with probability p, for any law of life. Every "
        "position starts with a new unit, and each failed one is replaced by a new one.",
        "Наименьшее число запасных частей, которого хватит на заданную наработку с вероятностью p, "
        "при любом законе. Вначале все изделия новые, отказавшее заменяют новым.",
    ),
    (
        MODEL,
        Arg(
            "time",
            Length(above=0),
            Text(
                "How long each position runs before spares arrive again, in the model's unit.",
                "Наработка каждого места установки до пополнения запаса, в единицах модели.",
            ),
        ),
        Arg(
            "p",
            GAMMA,
            Text(
                "The probability that the spares do not run out, such as 0.95.",
                "Вероятность того, что запаса хватит, например 0,95.",
            ),
        ),
        Arg(
            "units",
            POSITIVE_COUNT,
            Text(
                "The number of positions that share the spares. Default: 1.",
                "Число мест установки с общим запасом. По умолчанию 1.",
            ),
            default=1,
        ),
    ),
    example=(WEARING, 2000, 0.95, 10),
    max_broadcast=2000,
)
def spares_n(model: GivenModel, time: float, p: float, units: int) -> Answer:
    life = model.model
    found = fewest_spares(life, time, p, units)

    def working() -> Iterator[Step]:
        is_constant = constant_rate(life) is not None
        if is_constant:
            yield method(
                "with a constant rate the number of failures is Poisson's",
                "при постоянной интенсивности число отказов имеет закон Пуассона",
            )
        else:
            yield method(
                "a position has k failures or more if k lives add up to t or less; the positions' "
                "failures are summed by convolution",
                "на одном месте отказов не меньше k, если сумма k наработок не больше t; отказы "
                "всех мест складываются свёрткой",
            )
        yield source("the renewal process", "процесс восстановления")
        yield from model_steps(model, min(time, float(life.time(0.5))))
        yield step("time t", "наработка t", time)
        yield step("positions", "число мест установки", units)
        yield step("required probability", "требуемая вероятность", p)
        yield step("expected failures", "ожидаемое число отказов", found.expected)
        yield step("their standard deviation", "его СКО", found.deviation)
        yield step("probability that the spares last", "вероятность, что хватит", found.enough)
        yield step("the same with one fewer", "то же, если на одну меньше", found.one_fewer)
        if not is_constant:
            yield from _position_steps(life, time)
        yield from doubt_p("p", p)
        yield note(
            "the units in place are new at the start and are not counted; spares do not age on "
            "the shelf, and none is repaired",
            "установленные изделия вначале новые и в запас не входят; запасные при хранении не "
            "стареют, отказавшие не ремонтируются",
        )

    return Answer(found.spares, working)


def _position_steps(life: LifeModel, time: float) -> Iterator[Step]:
    one = failures_of_position(life, time)
    chances = [(k, c) for k, c in enumerate(one.chances.tolist(), one.least) if c > _NEGLIGIBLE]
    for count, chance in chances if len(chances) <= _LISTED else ():
        yield step(
            f"P(failures at one position = {count})", f"P(отказов на месте = {count})", chance
        )
