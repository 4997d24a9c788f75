"""A structure together with its components."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlreliab.cells.systems.components import Catalogue, Component, name_key
from xlreliab.cells.systems.schemes import scheme_structure
from xlreliab.cells.systems.structure_text import parse_structure
from xlreliab.core.errors import InputError
from xlreliab.core.system.structure.blocks import Node, simplify, type_names


@dataclass(frozen=True)
class System:
    written: Node  # as the user gave it
    node: Node  # in its plainest form
    types: list[Component]  # in the order of `type_names(node)`
    unused: list[str]  # types of the table that the structure does not name


def build_system(structure: int | str, rows: Sequence[Component]) -> System:
    """`structure` is a scheme code or a text."""
    catalogue = Catalogue(rows)
    written = _structure(structure, catalogue)
    node = simplify(written)
    used = {name: catalogue.types[name] for name in type_names(node)}
    unused = [name for name in catalogue.types if name not in used]
    return System(written, node, list(used.values()), unused)


def written_structure(structure: int | str, rows: Sequence[Component] | None) -> Node:
    """The structure alone, for which a text needs no table."""
    if rows is not None:
        return _structure(structure, Catalogue(rows))
    if isinstance(structure, int):
        raise InputError(
            "a scheme code needs the table of components",
            "для шифра ССН нужна таблица элементов",
            "components",
            code="#VALUE!",
        )
    spellings: dict[str, str] = {}
    return parse_structure(structure, lambda name: spellings.setdefault(name_key(name), name))


def _structure(structure: int | str, catalogue: Catalogue) -> Node:
    if isinstance(structure, str):
        return parse_structure(structure, catalogue.resolve)
    return scheme_structure(structure, catalogue.rows)
