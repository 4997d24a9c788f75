"""Explain cell: a live RELIAB_EXPLAIN for the selected formula, on a new sheet."""

from xlreliab.hosts.actions.areas import Area
from xlreliab.hosts.actions.dialects import Dialect
from xlreliab.hosts.actions.steps import Steps
from xlreliab.hosts.formula_tokens import called, to_closing_bracket, tokens
from xlreliab.hosts.links import function_names

_FIRST_ROW, _ROWS = 4, 300


def explain_cell(steps: Steps, dialect: Dialect, areas: list[Area]) -> None:
    found = our_call(areas[0].formula, areas[0].sheet, dialect) if areas else None
    if found is None:
        steps.message(
            "Select a cell whose formula calls an xlreliab function, such as LOWER_P.",
            "Выделите ячейку, в формуле которой есть функция xlreliab, например LOWER_P.",
        )
        return
    name, arguments = found
    last = _FIRST_ROW + _ROWS - 1
    steps.sheet("Explanation", "Пояснение")
    # Widths come first, since the heights of wrapped rows follow them.
    steps.width("A1", 36)
    steps.width("B1", 64)
    steps.width("D1:E1", 0)
    steps.text("A1", name, "heading")
    steps.text("B1", areas[0].reference(dialect).replace("$", ""))
    steps.text("A2", steps.say("the cell shows", "значение в ячейке"))
    steps.formula("B2", dialect.call("INDEX", areas[0].reference(dialect), 1, 1), "wrapped")
    working = dialect.call("RELIAB_EXPLAIN", steps.explained(name), arguments)
    # Spare rows hold #N/A, repeat a single row, or are empty after a spill; so these are hidden.
    steps.array(f"D{_FIRST_ROW}:E{last}", working)
    for shown, hidden in ("AD", "BE"):
        steps.formula(f"{shown}{_FIRST_ROW}", f"{hidden}{_FIRST_ROW}", "wrapped")
        for row in range(_FIRST_ROW + 1, last + 1):
            both = f"D{row}&E{row}"
            spare = dialect.call("OR", f'{both}=""', f"{both}=D{_FIRST_ROW}&E{_FIRST_ROW}")
            value = dialect.call("IF", spare, '""', f"{hidden}{row}")
            steps.formula(f"{shown}{row}", dialect.call("IFERROR", value, '""'), "wrapped")


def our_call(formula: str, sheet: str, dialect: Dialect) -> tuple[str, str] | None:
    """The outermost call of ours: its name, and its arguments as another sheet must write them."""
    names = function_names() - {"RELIAB_EXPLAIN", "RECORD_VALUE"}
    rest = tokens(formula)
    name = next((called(token) for token in rest if called(token) in names), None)
    if name is None:
        return None
    arguments = to_closing_bracket(rest)
    return name, "".join(dialect.on_sheet(sheet, t[0]) if t["bare"] else t[0] for t in arguments)
