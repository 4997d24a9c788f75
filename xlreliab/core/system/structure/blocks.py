"""The one model of a system's structure: units within series, parallel and other blocks."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

Kind = Literal["series", "parallel", "kofn", "standby"]

PLAIN_NAME = re.compile(r"""[^\s(),;*×#"«»“”„'][^\s(),;*×#"«»“”„]*""")
_MOST_RUNS = 64  # of a repeated standby block that is written out


class Unit(NamedTuple):
    """One unit of the type `name`. With a `tag` it is the same unit wherever it appears."""

    name: str
    tag: str = ""


class Block(NamedTuple):
    """Each part comes with its number of copies. `need` is the k of k-of-n."""

    kind: Kind
    parts: tuple[tuple["Unit | Block", int], ...]
    need: int = 0

    @property
    def size(self) -> int:
        """The parts, with their copies counted."""
        return sum(copies for _, copies in self.parts)


Node: TypeAlias = Unit | Block
Part: TypeAlias = tuple[Node, int]


def places(node: Node) -> Iterator[tuple[Unit, int]]:
    """Every unit as written, with the number of times that copies repeat it."""
    waiting = [(node, 1)]
    while waiting:
        part, copies = waiting.pop()
        if isinstance(part, Unit):
            yield part, copies
        else:
            waiting.extend((inner, n * copies) for inner, n in reversed(part.parts))


def type_names(node: Node) -> list[str]:
    """Each type once, in the order of its first place."""
    return list(dict.fromkeys(unit.name for unit, _ in places(node)))


def unit_counts(node: Node) -> Counter[str]:
    """Physical units of each type."""
    counts: Counter[str] = Counter()
    shared = set()
    for unit, copies in places(node):
        if unit not in shared:
            counts[unit.name] += 1 if unit.tag else copies
        if unit.tag:
            shared.add(unit)
    return counts


def shared_uses(node: Node) -> Counter[Unit]:
    """In how many places each shared unit stands."""
    uses: Counter[Unit] = Counter()
    for unit, copies in places(node):
        if unit.tag:
            uses[unit] += copies
    return uses


def has_standby(node: Node) -> bool:
    """Whether any block is a cold reserve."""
    return isinstance(node, Block) and (
        node.kind == "standby" or any(has_standby(part) for part, _ in node.parts)
    )


def standby_as_units(node: Node, blocks: dict[str, Block]) -> Node:
    """Each standby block becomes a unit of a new type, under whose name it is put in `blocks`."""
    if isinstance(node, Unit) or not has_standby(node):
        return node
    if node.kind != "standby":
        return node._replace(parts=tuple((standby_as_units(p, blocks), n) for p, n in node.parts))
    name = f" {as_text(node)}"  # no type's name starts with a space
    blocks[name] = node
    return Unit(name)


def map_units(node: Node, change: Callable[[Unit], Node]) -> Node:
    """The same blocks, with each unit changed."""
    if isinstance(node, Unit):
        return change(node)
    return Block(node.kind, tuple([(map_units(p, change), n) for p, n in node.parts]), node.need)


def series_parts(node: Node) -> tuple[Part, ...]:
    """The parts that stand in series at the top; the whole, if it is no series."""
    return node.parts if isinstance(node, Block) and node.kind == "series" else ((node, 1),)


def independent_groups(parts: Sequence[Part]) -> list[list[Part]]:
    """The parts, grouped so that no type stands in two groups."""
    leader = list(range(len(parts)))

    def find(index: int) -> int:
        while leader[index] != index:
            leader[index] = leader[leader[index]]
            index = leader[index]
        return index

    first_user: dict[str, int] = {}
    for index, (part, _) in enumerate(parts):
        for name in type_names(part):
            leader[find(index)] = find(first_user.setdefault(name, index))
    groups = defaultdict(list)
    for index, member in enumerate(parts):
        groups[find(index)].append(member)
    return list(groups.values())


def numbered(node: Node, names: Sequence[str]) -> Node:
    """The same shape, with its types named 0, 1, …"""
    number = {name: str(index) for index, name in enumerate(names)}
    return map_units(node, lambda unit: Unit(number[unit.name], unit.tag))


def without_failed(node: Node, has_failed: Callable[[Unit], bool]) -> Node | None:
    """What is left working, or None if the whole has failed."""
    if isinstance(node, Unit):
        return None if has_failed(node) else node
    left = [(rest, n) for part, n in node.parts if (rest := without_failed(part, has_failed))]
    need = node.size if node.kind == "series" else node.need or 1
    return join(node.kind, left, node.need) if sum(n for _, n in left) >= need else None


def simplify(node: Node) -> Node:
    """The same system in its plainest form, so that its shape does not depend on the spelling."""
    node = _flatten(node)
    uses = shared_uses(node)
    if 1 in uses.values():
        return _flatten(map_units(node, lambda u: Unit(u.name) if uses[u] == 1 else u))
    return node


def join(kind: Kind, parts: Iterable[Part], need: int = 0) -> Node:
    """A block of plain parts, itself in its plainest form."""
    parts = list(parts)
    if kind == "kofn" and need in (1, sum(copies for _, copies in parts)):
        kind, need = "parallel" if need == 1 else "series", 0
    if kind == "standby":
        return _in_turn(parts)
    merged: dict[Node, int] = {}
    for part, copies in parts:
        alike = isinstance(part, Block) and part.kind == kind != "kofn"
        for inner, n in part.parts if isinstance(part, Block) and alike else ((part, 1),):
            once = isinstance(inner, Unit) and inner.tag and kind != "kofn"
            merged[inner] = 1 if once else merged.get(inner, 0) + n * copies
    if sum(merged.values()) == 1:
        return next(iter(merged))
    return Block(kind, tuple(merged.items()), need)


def _in_turn(parts: Sequence[Part]) -> Node:
    """Spares keep their order, which matters once they age or their switching can fail."""
    runs: list[Part] = []
    for part, copies in parts:
        inner = part.parts if isinstance(part, Block) and part.kind == "standby" else ((part, 1),)
        if len(inner) == 1:
            inner, copies = ((inner[0][0], inner[0][1] * copies),), 1
        elif len(inner) * copies > _MOST_RUNS:
            inner, copies = ((part, copies),), 1
        for spare, n in inner * copies:
            runs.append((spare, n + (runs.pop()[1] if runs and runs[-1][0] == spare else 0)))
    return runs[0][0] if sum(n for _, n in runs) == 1 else Block("standby", tuple(runs))


def _flatten(node: Node) -> Node:
    if isinstance(node, Unit):
        return node
    return join(node.kind, [(_flatten(part), copies) for part, copies in node.parts], node.need)


def as_text(node: Node, keywords: Mapping[Kind, str] | None = None, comma: str = ", ") -> str:
    """The text that the parser reads back as this structure."""
    written = Counter(unit.name for unit, _ in places(node))

    def part_text(part: Node, copies: int) -> str:
        if isinstance(part, Block):
            inside = [part_text(*inner) for inner in part.parts]
            inside = [str(part.need), *inside] if part.kind == "kofn" else inside
            keyword = keywords[part.kind] if keywords else part.kind
            return f"{copies}*" * (copies > 1) + f"{keyword}({comma.join(inside)})"
        name = part.name
        if not PLAIN_NAME.fullmatch(name):
            name = '"' + name.replace('"', '""') + '"'
        if part.tag:
            return comma.join([f"{name}#{part.tag}"] * copies)
        return f"{copies}*{name}" if copies > 1 or written[part.name] > 1 else name

    return part_text(node, 1)
