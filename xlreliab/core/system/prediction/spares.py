"""The life of a standby block, from what is known of its parts."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from xlreliab.core.arrays import Floats
from xlreliab.core.system import limits
from xlreliab.core.system.prediction import standby, warm
from xlreliab.core.system.prediction.standby import Life
from xlreliab.core.system.structure.blocks import (
    Block,
    Node,
    Part,
    Unit,
    has_standby,
    map_units,
    simplify,
    unit_counts,
    without_failed,
)
from xlreliab.core.system.structure.shapes import as_chain

MAX_AGEING_UNITS = 6  # in one spare that has redundancy of its own
MAX_UNLIKE_SPARES = 100


class Reserve(NamedTuple):
    """How a type behaves as a spare. By default it is cold, and its switching never fails."""

    standby_rate: float = 0.0
    switch_p: float = 1.0


@dataclass(frozen=True, slots=True)
class Known:
    """A type's reliability: a constant `rate`, ln P at each time, or else a fixed `p`."""

    p: float = 1.0
    rate: float | None = None
    log_p: Callable[[Floats], Floats] | None = None
    cost: float = 0.0  # of `log_p` at one time, in a Budget's operations
    reserve: Reserve = Reserve()  # noqa: RUF009


def constant_rate(node: Node, types: Mapping[str, Known]) -> float | None:
    """The rate of a series of exponential units (2.3); None for anything else."""
    chain = as_chain(node) or []
    rates = [rate * n for name, n in chain if (rate := types[name].rate) is not None]
    return min(sum(rates), 1e300) if chain and len(rates) == len(chain) else None


def spares_of(block: Block) -> list[Part]:
    """All of a standby block's parts but the one that works first."""
    (first, copies), *rest = block.parts
    return [(first, copies - 1), *rest] if copies > 1 else rest


def spare_types(node: Node) -> list[str]:
    """The types that wait in some standby block."""
    if isinstance(node, Unit):
        return []
    spares = spares_of(node) if node.kind == "standby" else []
    names = [name for part, _ in spares for name in unit_counts(part)]
    return list(dict.fromkeys(names + [n for part, _ in node.parts for n in spare_types(part)]))


def is_cold(block: Block, types: Mapping[str, Known]) -> bool:
    """Whether the block's life is the plain sum of its parts' lives."""
    return all(_reserve(part, types) == Reserve() for part, _ in spares_of(block))


def standby_life(
    block: Block, types: Mapping[str, Known], life_of: Callable[[Node], Life], budget: limits.Budget
) -> Life:
    """`life_of` gives the life of any part."""

    def cheap_life(part: Node) -> Life:
        return standby.tabulated(life_of(part), budget) if has_standby(part) else life_of(part)

    if is_cold(block, types):
        return _cold_life(block, types, cheap_life, budget)
    first, spares = block.parts[0][0], spares_of(block)
    stages = [
        warm.Stage(rate, *_reserve(part, types), copies)
        for part, copies in spares
        if (rate := constant_rate(part, types)) is not None
    ]
    rate = constant_rate(first, types)
    if rate is not None and len(stages) == len(spares):
        life = warm.exponential_spares(rate, stages, budget)
        if life is not None:
            return life
    if block.size > MAX_UNLIKE_SPARES:
        raise limits.too_large(
            f"such a standby block may have at most {MAX_UNLIKE_SPARES} parts",
            f"число частей такого блока замещения — не больше {MAX_UNLIKE_SPARES}",
        )
    waiting = [s for part, n in spares for s in [_spare(part, types, cheap_life)] * n]
    return warm.general_spares(cheap_life(first), waiting, budget)


def _cold_life(
    block: Block, types: Mapping[str, Known], life_of: Callable[[Node], Life], budget: limits.Budget
) -> Life:
    rates: Counter[float] = Counter()
    parts: list[tuple[Life, int]] = []
    for part, copies in block.parts:
        rate = constant_rate(part, types)
        if rate is None:
            parts.append((life_of(part), copies))
        else:
            rates[rate] += copies
    if rates:
        life_of_stages = standby.exponential_sum(rates, budget)
        if not parts:
            return life_of_stages
        if len(rates) > 1:
            life_of_stages = standby.tabulated(life_of_stages, budget)
        parts.append((life_of_stages, 1))
    return standby.general_sum(parts, budget)


def _reserve(part: Node, types: Mapping[str, Known]) -> Reserve:
    """Of a spare as a whole: every unit ages, and each type that it starts with has one switch."""
    rate = sum(types[name].reserve.standby_rate * n for name, n in unit_counts(part).items())
    switches = (types[name].reserve.switch_p for name in dict.fromkeys(_starting(part)))
    return Reserve(min(rate, 1e300), math.prod(switches))


def _starting(node: Node) -> Iterator[str]:
    if isinstance(node, Unit):
        yield node.name
    else:
        for part, _ in node.parts[: 1 if node.kind == "standby" else None]:
            yield from _starting(part)


def _spare(part: Node, types: Mapping[str, Known], life_of: Callable[[Node], Life]) -> warm.Spare:
    standby_rate, switch_p = _reserve(part, types)
    left: dict[Node | None, list[warm.Odds]] = defaultdict(list)
    if as_chain(part):
        rates = [standby_rate] if standby_rate else []
        for sound, odds in warm.surviving_sets(rates):
            left[part if all(sound) else None].append(odds)
    else:
        rates = []
        marked = _one_by_one(part, types, rates)
        for sound, odds in warm.surviving_sets(rates):
            failed = {str(at) for at, is_sound in enumerate(sound) if not is_sound}
            rest = without_failed(marked, lambda unit: unit.tag in failed)  # noqa: B023
            left[rest and simplify(map_units(rest, lambda unit: Unit(unit.name)))].append(odds)
    conditions = [(partial(_any_of, ways), rest and life_of(rest)) for rest, ways in left.items()]
    return warm.Spare(list(conditions), rates, switch_p)


def _any_of(ways: list[warm.Odds], waits: Floats) -> Floats:
    return sum((odds(waits) for odds in ways[1:]), ways[0](waits))


def _one_by_one(node: Node, types: Mapping[str, Known], rates: list[float]) -> Node:
    """Tags each unit that ages with its place in `rates`, to which it adds the unit's rate."""
    if not _reserve(node, types).standby_rate:
        return node
    if isinstance(node, Block):
        parts: list[Part] = []
        for part, n in node.parts:
            ages = _reserve(part, types).standby_rate > 0
            parts += (
                [(_one_by_one(part, types, rates), 1) for _ in range(n)] if ages else [(part, n)]
            )
        return node._replace(parts=tuple(parts))
    if len(rates) == MAX_AGEING_UNITS:
        raise limits.too_large(
            f"a spare with redundancy of its own may have at most {MAX_AGEING_UNITS} units with a "
            "standby_rate",
            "в резервной части со своим резервированием число элементов, отказывающих в резерве, "
            f"— не больше {MAX_AGEING_UNITS}",
        )
    rates.append(types[node.name].reserve.standby_rate)
    return Unit(node.name, str(len(rates) - 1))
