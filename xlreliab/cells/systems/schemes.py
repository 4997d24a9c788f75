"""The structures that scheme codes 1–14 stand for (RD 50-476-84, Table 2)."""

from collections.abc import Sequence

from xlreliab.cells.systems.components import COLUMN_NAMES, Component, name_key
from xlreliab.cells.systems.structure_text import check_unit_count
from xlreliab.cells.values import quoted
from xlreliab.core.errors import InputError
from xlreliab.core.system.structure.blocks import Block, Kind, Node, Part, Unit

LAST_CODE = 14
_SCHEMES_OF = {"branches": (9, 13, 14), "copies": (8, 11, 14), "fails_at": (12,)}
_WITH_SUBSYSTEMS = (6, 7, 8, 10, 11, 12, 13, 14)
_ONE_TYPE_EACH = (6, 12)


def layout_columns(code: int) -> list[str]:
    """The columns that shape this scheme."""
    own = [column for column, codes in _SCHEMES_OF.items() if code in codes]
    return ["subsystem"] * (code in _WITH_SUBSYSTEMS) + ["count", *own]


def scheme_structure(code: int, rows: Sequence[Component]) -> Node:
    if not 1 <= code <= LAST_CODE:
        raise InputError(
            f"a scheme code is from 1 to {LAST_CODE}, not {code}; schemes 15 and 16 are written "
            "as a text, such as series(A, parallel(B, C))",
            f"шифр ССН — от 1 до {LAST_CODE}, а задано {code}; ССН 15 и 16 задают текстом, "
            "например последовательно(A; параллельно(B; C))",
        )
    _refuse_foreign_layout(code, rows)
    if code == 3 and len(rows) > 1:
        raise rows[1].error(
            "scheme 03 has one type of element; for several types use scheme 04 or 05",
            "в ССН 03 один тип элементов; для нескольких типов выберите ССН 04 или 05",
        )
    node: Node
    if code <= 5:
        node = _units("series" if code <= 2 else "parallel", rows)
    elif code == 9:
        node = _subsystem(code, rows)
    else:
        parts = [
            (_subsystem(code, group), _common(group, "copies")) for group in _groups(code, rows)
        ]
        node = Block("parallel" if code in (10, 11) else "series", tuple(parts))
    check_unit_count(node)
    return node


def _refuse_foreign_layout(code: int, rows: Sequence[Component]) -> None:
    """Dropping a number that the scheme has no place for would give another system's result."""
    for column, codes in _SCHEMES_OF.items():
        for row in () if code in codes else rows:
            if getattr(row, column) not in (None, 1):
                others = ", ".join(f"{other:02}" for other in codes)
                raise row.error(
                    f"scheme {code:02} has no {column}; that column is for schemes {others}",
                    f"в ССН {code:02} нет величины «{COLUMN_NAMES[column]}»; этот столбец — "
                    f"для ССН {others}",
                    column,
                )


def _groups(code: int, rows: Sequence[Component]) -> list[list[Component]]:
    groups: dict[str | int, list[Component]] = {}
    for position, row in enumerate(rows):
        if row.subsystem is None and code not in _ONE_TYPE_EACH and len(rows) > 1:
            raise row.error(
                f"scheme {code:02} needs the subsystem of every element",
                f"для ССН {code:02} у каждого элемента нужно указать подсистему",
                "subsystem",
            )
        group = groups.setdefault(name_key(row.subsystem) if row.subsystem else position, [])
        if group and code in _ONE_TYPE_EACH:
            raise row.error(
                f"a subsystem of scheme {code:02} has one type, and {quoted(group[0].name)} is "
                "already in this one",
                f"в подсистеме ССН {code:02} один тип элементов, а в этой уже есть "
                f"{quoted(group[0].name)}",
                "subsystem",
            )
        group.append(row)
    return list(groups.values())


def _units(kind: Kind, rows: Sequence[Component]) -> Block:
    parts: list[Part] = [(Unit(row.name), row.count or 1) for row in rows]
    return Block(kind, tuple(parts))


def _subsystem(code: int, rows: Sequence[Component]) -> Node:
    if code in (6, 7, 8):
        return _units("parallel", rows)
    if code in (10, 11):
        return _units("series", rows)
    if code != 12:
        return Block("parallel", ((_units("series", rows), _common(rows, "branches")),))
    block, fails_at = _units("kofn", rows), _common(rows, "fails_at")
    if fails_at > block.size:
        raise rows[0].error(
            f"{fails_at} failures cannot happen among {block.size} units",
            f"число отказов {fails_at} больше числа элементов ({block.size})",
            "fails_at",
        )
    return block._replace(need=block.size - fails_at + 1)


def _common(rows: Sequence[Component], column: str) -> int:
    """A number that belongs to a whole subsystem: given in one of its rows, or alike in all."""
    given = [(row, int(n)) for row in rows if (n := getattr(row, column)) is not None]
    for row, number in given:
        if number != given[0][1]:
            raise row.error(
                f"{number} differs from the {given[0][1]} given for the same subsystem",
                f"{number} отличается от значения {given[0][1]} для той же подсистемы",
                column,
            )
    return given[0][1] if given else 1
