"""A system whose units are repaired independently, each as soon as it fails."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlreliab.core.arrays import Bools, Floats
from xlreliab.core.system import limits
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.prediction import markov
from xlreliab.core.system.structure.blocks import Block, Node, Unit, as_text, standby_as_units
from xlreliab.core.system.structure.network import network_of

MAX_STATES = 200

_State = tuple[int, tuple[int, ...]]  # the part at work, or −1; the failed units of each part


class Repaired(NamedTuple):
    rate: float  # 1 / the mean up time
    mttr: float
    standby_rate: float = 0.0


class _Element(NamedTuple):
    down_odds: float  # in the steady state
    rate: float  # of failing, while it is up
    down_odds_then: float  # at the time asked for


@dataclass(frozen=True)
class Availability:
    """The arrays have a row for each of `names`, in which a standby block counts as one."""

    steady: Chance
    at_time: Chance
    log_frequency: float  # of the system's failures, in the steady state
    names: list[str]
    elements: Chance
    elements_at_time: Chance
    slopes: Floats  # ∂A/∂a
    frequencies: Floats  # of one element's failures

    @property
    def mtbf(self) -> float:
        """The steady mean up time."""
        return float(np.exp(self.steady.log_p - self.log_frequency))

    @property
    def mean_down_time(self) -> float:
        """From a failure of the system until it works again."""
        return float(np.exp(self.steady.log_q - self.log_frequency))


@np.errstate(all="ignore")
def system_availability(
    node: Node, types: Mapping[str, Repaired], time: float | None = None
) -> Availability:
    """The system fails as often as its units do, each weighted by its Birnbaum importance.

    `time` counts from a start with all units sound. The parts of a standby block must be units,
    with rates above 0.
    """
    budget, blocks = limits.Budget(), dict[str, Block]()
    network = network_of(standby_as_units(node, blocks))
    budget.spend(4 * network.operations(2))
    rows = [
        _standby(blocks[name], types, time, budget) if name in blocks else _unit(types[name], time)
        for name in network.names
    ]
    odds, rates, odds_then = np.array(rows).T
    elements = Chance.of_log_odds(np.log(np.column_stack([odds, odds_then])))
    system, log_slopes = network.slopes(elements)
    log_frequencies = elements.log_p[:, 0] + np.log(rates)
    return Availability(
        steady=system.at(0),
        at_time=system.at(1),
        log_frequency=float(np.logaddexp.reduce(log_slopes[:, 0] + log_frequencies)),
        names=[as_text(blocks[name]) if name in blocks else name for name in network.names],
        elements=elements.at((slice(None), 0)),
        elements_at_time=elements.at((slice(None), 1)),
        slopes=np.exp(log_slopes[:, 0]),
        frequencies=np.exp(log_frequencies),
    )


def _unit(unit: Repaired, time: float | None) -> _Element:
    """Lectures, (1.35) and (1.36)."""
    odds = unit.rate * unit.mttr
    decay = math.inf if time is None else time * unit.rate + time / unit.mttr
    return _Element(odds, unit.rate, -odds * math.expm1(-decay) / (1 + odds * math.exp(-decay)))


def _standby(
    block: Block, types: Mapping[str, Repaired], time: float | None, budget: limits.Budget
) -> _Element:
    """A unit stays at work until it fails. Then the first sound one, as written, takes over."""
    units = [types[part.name] for part, _ in block.parts if isinstance(part, Unit)]
    copies = [n for _, n in block.parts]

    def moves(state: _State) -> Iterator[tuple[_State, float]]:
        working, failed = state
        for at, unit in enumerate(units):
            fewer, more = ((*failed[:at], failed[at] + n, *failed[at + 1 :]) for n in (-1, 1))
            yield (at if working < 0 else working, fewer), failed[at] / unit.mttr
            yield (working, more), (copies[at] - failed[at] - (at == working)) * unit.standby_rate
            if at == working:
                sound = (k for k, n in enumerate(more) if n < copies[k])
                yield (next(sound, -1), more), unit.rate

    found = markov.explore((0, (0,) * len(units)), moves, MAX_STATES)
    if found is None:
        raise limits.too_large(
            f"a repaired standby block has more than the limit of {MAX_STATES} states",
            f"число состояний восстанавливаемого блока замещения больше предела {MAX_STATES}",
        )
    states, rates = found
    down: Bools = np.array([working < 0 for working, _ in states])
    budget.spend(50_000 * len(states) * len(units) + len(states) ** 3)
    order = np.argsort(down, kind="stable")
    rates, down = rates[np.ix_(order, order)], down[order]
    steady = markov.steady_state(rates)
    then = steady if time is None else markov.occupancy(rates, np.array([time]), budget)[0]
    up = steady[~down].sum()
    rate = steady[~down] @ rates[~down, -1] / up
    return _Element(steady[-1] / up, rate, then[-1] / then[~down].sum())
