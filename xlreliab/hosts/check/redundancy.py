"""Following a value back through a workbook's formulas to the P of a system with redundancy."""

from collections.abc import Iterator
from itertools import islice

from xlreliab.cells.arguments import read_arguments
from xlreliab.core.errors import InputError
from xlreliab.core.system.structure import shapes
from xlreliab.formulas.evaluator import as_given
from xlreliab.formulas.syntax import Area, Call, Node, parts
from xlreliab.functions import call, find
from xlreliab.hosts.check.calculation import Calculation
from xlreliab.hosts.check.stored import StoredParser
from xlreliab.hosts.check.workbook import Place, Workbook, stored_area
from xlreliab.hosts.links import function_names

_OF_A_SYSTEM = ("LOWER_P_SYSTEM", "SYSTEM_BOUNDS", "SYSTEM_P", "LOWER_P_PARALLEL")
_MOST_NODES = 500


def redundant_source(value: Node, book: Workbook) -> str | None:
    """The function, if there is one, from whose P of a redundant system the value is made."""
    nodes, seen = [value], set[Place]()
    for node in islice(nodes, _MOST_NODES):
        if isinstance(node, Area):
            nodes += _formulas_in(node, book, seen)
        elif not isinstance(node, Call):
            nodes += parts(node)
        elif node.name in _OF_A_SYSTEM and _is_redundant(node, book):
            return node.name
        elif node.name not in function_names():
            nodes += node.args[1:] if node.name == "IF" else node.args
    return None


def _formulas_in(area: Area, book: Workbook, seen: set[Place]) -> Iterator[Node]:
    try:
        sheet = book.sheet(area.sheet)
    except InputError:
        return
    corner = (area.rows or (0,))[0], area.columns[0]
    if ":" not in area.text and corner in sheet.formulas:
        positions = [corner]
    else:  # an array formula is stored in its first cell alone
        positions = [at for at in sheet.formulas if area.holds(*at)] or [
            at
            for at, formula in sheet.formulas.items()
            if formula.array and stored_area(sheet.name, formula.array).holds(*corner)
        ]
    for position in positions[:_MOST_NODES]:
        if (place := Place(sheet.name, *position)) not in seen:
            seen.add(place)
            try:
                yield StoredParser(sheet.formulas[position].text, book, place).formula()
            except InputError:
                continue


def _is_redundant(node: Call, book: Workbook) -> bool:
    """A call that cannot be read has its own finding."""
    function = find(node.name)
    calculation = Calculation(
        book, function_names(), lambda inner, _, args: call(inner.name, *as_given(inner, args))
    )
    try:
        given = as_given(function, [calculation.value(arg) for arg in node.args])
        values = read_arguments(function, given).values
        read = {arg.name: value for arg, value in zip(function.args, values, strict=True)}
        if "structure" not in read:
            return bool(
                (len(read["tested"]) if read["counts"] is None else sum(read["counts"])) > 1
            )
        system = read["components"].system(read["structure"])
    except InputError:
        return False
    return shapes.as_chain(system.node) is None
