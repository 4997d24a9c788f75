"""The one model of a system's structure: units within series, parallel and other blocks."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Literal, NamedTuple, TypeAlias

Kind = Literal["series", "parallel", "kofn", "standby"]

PLAIN_NAME = re.compile(r"""[^\s(),;*×#"«»“”„'][^\s(),;*×#"«»“”„]*""")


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


def map_units(node: Node, change: Callable[[Unit], Node]) -> Node:
    """The same blocks, with each unit changed."""
    if isinstance(node, Unit):
        return change(node)
    return Block(node.kind, tuple([(map_units(p, change), n) for p, n in node.parts]), node.need)


def series_parts(node: Node) -> tuple[Part, ...]:
    """The parts that stand in series at the top; the whole, if it is no series."""
    return node.parts if isinstance(node, Block) and node.kind == "series" else ((node, 1),)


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
    merged: dict[Node, int] = {}
    for part, copies in parts:
        alike = isinstance(part, Block) and part.kind == kind != "kofn"
        for inner, n in part.parts if isinstance(part, Block) and alike else ((part, 1),):
            once = isinstance(inner, Unit) and inner.tag and kind != "kofn"
            merged[inner] = 1 if once else merged.get(inner, 0) + n * copies
    if sum(merged.values()) == 1:
        return next(iter(merged))
    return Block(kind, tuple(merged.items()), need)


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
