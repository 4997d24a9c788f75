"""Reading a formula as a workbook stores it.

Names, LET and references to tables are resolved here, so the tree holds only constants, areas with
their sheets, and calls. Whatever cannot be resolved becomes a call of an unknown function, named
by its own text.
"""

import re

from xlreliab.formulas.parser import Parser
from xlreliab.formulas.syntax import LAST_COLUMN, Area, Call, Columns, Constant, Node
from xlreliab.hosts.check.workbook import ListTable, Place, Workbook, stored_area

RANGE_OPERATOR = ":"

_PREFIX = re.compile(r"^(?:_XLFN\.|_XLWS\.|_XLUDF\.)+")
_OUTSIDE = re.compile(r"(?:'[^']*[\[:\\/](?:[^']|'')*'|\[[1-9]\d*\][\w.]*|[\w.]+\.xl[a-z]+)!")
_THIS_WORKBOOK = re.compile(r"\[0\]!")
_SEVERAL_SHEETS = re.compile(r"(?![A-Z]{1,3}\d+:)[\w.]+:[\w.]+!")
_WHOLE_ROWS = re.compile(r"\$?(\d+):\$?(\d+)")
_ITEM = r"(?:'.|[^\[\]'])*"
_TABLE = re.compile(rf"([^\W\d][\w.]*)?\[((?:'.|[^\[\]']|\[{_ITEM}\])*)\]")
_LISTED = re.compile(rf"\[({_ITEM})\]|([^\[\],:\s][^\[\],:]*)")
_NAME = re.compile(r"[^\W\d][\w.]*")
_LOCAL = re.compile(r"([^\W\d][\w.]*)\s*,")
_RELATIVE = re.compile(r"(?i)(?:^|:)[A-Z]|[A-Z]\d")


class StoredParser(Parser):
    def __init__(self, text: str, book: Workbook, place: Place, within: tuple[str, ...] = ()):
        """`within` are the defined names whose definitions are being read."""
        super().__init__(book.unlinker.unlinked(text), ",")
        self._book, self._place, self._within = book, place, within
        self._locals: dict[str, Node] = {}

    def _atom(self) -> Node:
        node = self._primary()
        while self._take(RANGE_OPERATOR):
            node = Call(RANGE_OPERATOR, (node, self._primary()))
        return node

    def _primary(self) -> Node:
        if found := self._match(_WHOLE_ROWS):
            return _whole_rows(self._place.sheet, found)
        if "!" not in self._text:
            return super()._atom()
        self._match(_THIS_WORKBOOK)
        start = self._at
        if not (self._match(_OUTSIDE) or self._match(_SEVERAL_SHEETS)):
            return super()._atom()
        inner = super()._atom()
        if isinstance(inner, Call) and self._text[self._at - 1] == ")":
            return Call(self._text[start : self._at].partition("(")[0], inner.args)
        return Call(self._text[start : self._at], ())

    def _call(self, name: str) -> Node:
        name = _PREFIX.sub("", name)
        if name == "LET":
            return self._let()
        node = super()._call(name)
        if not isinstance(node, Call):
            return node
        if name in ("ANCHORARRAY", "SINGLE") and len(node.args) == 1:
            (inner,) = node.args
            if isinstance(inner, Area):
                return (self._spilled if name == "ANCHORARRAY" else self._level_with)(inner) or node
            return Call("INDEX", (inner, Constant(1.0), Constant(1.0)))
        if self._book.definition(name, self._place.sheet):  # a LAMBDA
            return Call(name, (*node.args, self._named(name, self._place.sheet)))
        return node

    def _let(self) -> Node:
        self._enter()
        outer = dict(self._locals)
        while found := self._match(_LOCAL):
            self._locals[found[1].casefold()] = self._expression()
            self._take(",")
        body = self._expression()
        self._leave('")"')
        self._locals = outer
        return body

    def _reference(self, sheet: str | None) -> Node:
        if found := self._match(_WHOLE_ROWS):
            return _whole_rows(sheet or self._place.sheet, found)
        if self._next() == "#" and (lost := self._literal()):
            return Constant(lost)
        if found := self._match(_TABLE):
            return self._in_table(found[1], found[2]) or Call(found[0], ())
        start = self._at
        node = super()._reference(sheet)
        if isinstance(node, Columns):
            self._at = start
            found = self._match(_NAME)
            name = found[0] if found else node.first
            local = None if sheet else self._locals.get(name.casefold())
            return local or self._named(name, sheet or self._place.sheet)
        assert isinstance(node, Area)
        if self._within and _RELATIVE.search(node.text):  # it moves with the cell that uses it
            return Call(self._within[-1], ())
        return Area(sheet or self._place.sheet, node.columns, node.rows, node.text)

    def _named(self, name: str, sheet: str) -> Node:
        definition = self._book.definition(name, sheet)
        if definition is None or name in self._within:
            return self._in_table(name, "") or Call(name, ())
        return StoredParser(definition, self._book, self._place, (*self._within, name)).formula()

    def _spilled(self, anchor: Area) -> Area | None:
        """A1#, the whole result of the formula in A1."""
        sheet = self._book.sheet(anchor.sheet)
        formula = anchor.rows and sheet.formulas.get((anchor.rows[0], anchor.columns[0]))
        return stored_area(sheet.name, formula.array) if formula and formula.array else None

    def _level_with(self, area: Area) -> Area | None:
        """@A1:A9, the one cell that is in the formula's own row or column."""
        (left, right), (_, row, column) = area.columns, self._place
        if area.rows and area.rows[0] == area.rows[1]:
            row = area.rows[0]
        column = left if left == right else column
        cell = Area.spanning(area.sheet, (row, row), (column, column))
        return cell if area.holds(row, column) else None

    def _in_table(self, name: str | None, inside: str) -> Area | None:
        sheet, row, column = self._place
        around = (
            table
            for table in self._book.tables.values()
            if table.area.sheet == sheet and table.area.holds(row, column)
        )
        table = self._book.tables.get(name.casefold()) if name else next(around, None)
        return table and _table_part(table, inside, row)


def _whole_rows(sheet: str, found: re.Match[str]) -> Area:
    top, bottom = sorted(int(number) - 1 for number in found.groups())
    return Area(sheet, (0, LAST_COLUMN - 1), (top, bottom), found[0])


def _table_part(table: ListTable, inside: str, row: int) -> Area | None:
    """`inside` is a structured reference without its outer brackets."""
    assert table.area.rows
    (top, bottom), (left, right) = table.area.rows, table.area.columns
    first, last = top + table.header_rows, bottom - table.total_rows
    named_rows = {
        "#all": range(top, bottom + 1),
        "#data": range(first, last + 1),
        "#headers": range(top, first),
        "#totals": range(last + 1, bottom + 1),
        "#this row": range(max(row, first), min(row, last) + 1),
    }
    bare = inside.removeprefix("@")
    listed = ["".join(item) for item in _LISTED.findall(bare)] if bare.startswith("[") else [bare]
    items = [item.casefold() for item in listed if item]
    spans = [named_rows[i] for i in ["#this row"] * (bare != inside) + items if i in named_rows]
    spans = [span for span in spans or [named_rows["#data"]] if span]
    headers = [re.sub("'(.)", r"\1", item) for item in items if item not in named_rows]
    if not spans or not set(headers) <= set(table.columns):
        return None
    columns = [left + table.columns.index(header) for header in headers] or [left, right]
    rows = min(span[0] for span in spans), max(span[-1] for span in spans)
    return Area.spanning(table.area.sheet, rows, (min(columns), max(columns)))
