"""What the working says of the spares in a structure."""

from collections.abc import Iterator, Mapping

from xlreliab.cells.systems.known import rate_of
from xlreliab.cells.systems.system import System
from xlreliab.cells.values import quoted
from xlreliab.cells.working import Step, note, warning
from xlreliab.core.system.prediction.spares import Reserve
from xlreliab.core.system.structure.blocks import has_standby
from xlreliab.core.text import Text
from xlreliab.functions.steps import doubt_p
from xlreliab.functions.system import inputs
from xlreliab.functions.system.arguments import Components

_STANDBY_RATE = Text("rate in standby λ₁", "интенсивность отказов в резерве λ₁")
_SWITCH_P = Text("chance of switching s", "вероятность переключения s")


def spares_note(system: System, reserves: Mapping[str, Reserve]) -> Iterator[Step]:
    if any(reserve != Reserve() for reserve in reserves.values()):
        yield note(
            "spares in standby(...) are taken in the written order; one that failed in waiting is "
            "passed over, and a failed switching stops the block",
            "резерв в блоке замещение(...) включается в порядке записи; отказавший до включения "
            "пропускается, а отказ переключения — это отказ блока",
        )
    elif has_standby(system.node):
        yield note(
            "spares in standby(...) do not fail while they wait, and switching never fails",
            "резерв в блоке замещение(...) не отказывает до включения, а переключение безотказно",
        )


def reserve_steps(
    system: System, components: Components, reserves: Mapping[str, Reserve]
) -> Iterator[Step]:
    """The values that were read, and what is doubtful in them."""
    for row in [row for row in system.types if row.name in reserves][: inputs.LISTED]:
        (standby_rate, switch_p), name, rate = reserves[row.name], row.name, rate_of(row)
        if standby_rate:
            yield inputs.element_step(_STANDBY_RATE, name, standby_rate)
        if switch_p < 1:
            yield inputs.element_step(_SWITCH_P, name, switch_p)
            yield from doubt_p(f"s({name[:40]})", switch_p)
        if rate is not None and standby_rate > rate * (1 + 1e-9):
            yield warning(
                f"{quoted(name)} fails faster in waiting than at work: are the two rates swapped, "
                "or in different units?",
                f"{quoted(name)} в резерве отказывает чаще, чем в работе: не переставлены ли "
                "интенсивности и в одних ли они единицах?",
            )
    further = components.further
    for column, ru in (("standby_rate", _STANDBY_RATE.ru), ("switch_p", _SWITCH_P.ru)):
        if has_standby(system.node) and column not in further.used and further.is_filled(column):
            yield warning(
                f"{column} was not used, because no spare has it; put it in the row of the spare",
                f"{ru} не использована: она задана не для резервных элементов; укажите её в строке "
                "резервного элемента",
            )
