"""Which scheme of RD 50-476-84, Table 2, a structure in its plainest form amounts to."""

from typing import NamedTuple

from xlreliab.core.system.structure.blocks import Block, Node, Unit, places, series_parts

Chain = list[tuple[str, int]]  # types in series, each with its number of units

SERIES = (1, 2)
UNLIKE_BRANCHES = (4, 5, 7, 8, 10, 11)
NESTED, MONOTONE = 15, 16


class Subsystem(NamedTuple):
    """Parallel branches, each a chain with its number of copies; `need` of them must work."""

    branches: list[tuple[Chain, int]]
    need: int
    copies: int  # of the whole subsystem, in series


def as_chain(node: Node) -> Chain | None:
    """The node as units in series, or None."""
    parts = series_parts(node)
    chain = [(part.name, n) for part, n in parts if isinstance(part, Unit) and not part.tag]
    return chain if len(chain) == len(parts) else None


def as_subsystem(node: Node, copies: int = 1) -> Subsystem | None:
    """The node as parallel chains, or None."""
    if isinstance(node, Unit):
        return None if node.tag else Subsystem([([(node.name, copies)], 1)], 1, 1)
    if node.kind != "parallel" and (node.kind != "kofn" or len(node.parts) > 1):
        return None
    branches = [(chain, n) for part, n in node.parts if (chain := as_chain(part))]
    if len(branches) < len(node.parts):
        return None
    return Subsystem(branches, node.need or 1, copies)


def as_subsystems(node: Node) -> list[Subsystem] | None:
    """The system as a series of subsystems in which no type comes twice."""
    parts = series_parts(node)
    found = [subsystem for part in parts if (subsystem := as_subsystem(*part))]
    return found if len(found) == len(parts) and not repeats_a_type(node) else None


def repeats_a_type(node: Node) -> bool:
    """Whether some type is written in more than one place."""
    names = [unit.name for unit, _ in places(node)]
    return len(set(names)) < len(names)


def scheme_of(node: Node) -> int:
    """The narrowest scheme that fits."""
    subsystems = as_subsystems(node)
    code = None if subsystems is None else _tabled_scheme(subsystems)
    return code or (NESTED if _is_series_parallel(node) else MONOTONE)


def _tabled_scheme(subsystems: list[Subsystem]) -> int | None:
    branches = [branch for s in subsystems for branch in s.branches]
    counted = any(n > 1 for chain, _ in branches for _, n in chain)
    doubled = any(n > 1 for _, n in branches)
    unlike = len(branches) > len(subsystems)
    if not doubled and not unlike:
        return 2 if counted else 1
    redundant = [s for s in subsystems if len(s.branches) > 1 or s.branches[0][1] > 1]
    chained = any(len(c) > 1 or c[0][1] > 1 for s in redundant for c, _ in s.branches)
    copied = any(s.copies > 1 for s in subsystems)
    if any(s.need > 1 for s in subsystems):
        return None if chained or unlike or copied else 12
    if len(subsystems) == 1 and not copied:
        if unlike:
            return (11 if doubled or counted else 10) if chained else (5 if doubled else 4)
        return 14 if counted else 9 if chained else 3
    if unlike:
        return None if chained else 8 if doubled or copied or counted else 7
    return 14 if copied or counted else 13 if chained else 6


def _is_series_parallel(node: Node) -> bool:
    if isinstance(node, Block):
        return node.kind != "kofn" and all(_is_series_parallel(part) for part, _ in node.parts)
    return not node.tag
