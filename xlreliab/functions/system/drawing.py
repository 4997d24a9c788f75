"""SCHEME_TEXT and SYSTEM_DIAGRAM: a structure in words and as a picture."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.systems.schemes import LAST_CODE
from xlreliab.cells.systems.system import written_structure
from xlreliab.cells.values import NOT_AVAILABLE, Cell, wrong_value
from xlreliab.cells.working import Answer, Step, method, note, source, step
from xlreliab.core.system import limits
from xlreliab.core.system.structure.blocks import as_text, unit_counts
from xlreliab.core.system.structure.shapes import scheme_of
from xlreliab.core.text import Text
from xlreliab.drawing.blocks import diagram
from xlreliab.functions.system.arguments import (
    COMPONENTS_KIND,
    EXAMPLE_STRUCTURE,
    OPTIONAL_LAYOUT,
    STRUCTURE,
    Components,
)

_LONGEST_CELL_TEXT = 32_767


@worksheet_function(
    "SCHEME_TEXT",
    Text(
        "The structure text that a scheme code of RD 50-476-84 stands for with these components.",
        "Текст структуры, который соответствует шифру ССН по РД 50-476-84 при этих элементах.",
    ),
    (
        replace(STRUCTURE, name="code", help=Text("Scheme code, 1–14.", "Шифр ССН, от 1 до 14.")),
        Arg(
            "components",
            COMPONENTS_KIND,
            Text(
                "Table with a header row: name, subsystem, count, branches, copies, fails_at.",
                "Таблица с заголовками: элемент, подсистема, количество, ветвей, число подсистем, "
                "число отказов до отказа подсистемы.",
            ),
        ),
    ),
    example=(6, [["name", "count"], ["pump", 2], ["valve", 3]]),
)
def scheme_text(code: int | str, components: Components) -> Answer:
    if isinstance(code, str):
        error = wrong_value("a scheme code from 1 to 14 is expected", "нужен шифр ССН от 1 до 14")
        error.argument = "code"
        raise error
    system = components.system(code)
    text = as_text(system.written)
    if len(text) > _LONGEST_CELL_TEXT:
        raise limits.too_large(
            f"the text would be longer than the {_LONGEST_CELL_TEXT} characters that a cell holds",
            f"текст длиннее {_LONGEST_CELL_TEXT} знаков, которые вмещает ячейка",
        )

    def steps() -> Iterator[Step]:
        yield method("the scheme laid out by the table's columns", "ССН по столбцам таблицы")
        yield source("RD 50-476-84, Tables 2 and 4", "РД 50-476-84, табл. 2 и 4")
        # A type that comes again makes the shape a general one, though the code still fits it.
        narrowest = shape if (shape := scheme_of(system.node)) <= LAST_CODE else code
        yield step("narrowest scheme", "простейшая подходящая ССН", f"{narrowest:02}")
        yield step("units", "число элементов", unit_counts(system.node).total())

    return Answer(text, steps)


@worksheet_function(
    "SYSTEM_DIAGRAM",
    Text(
        "A block diagram for an XY chart with axes from 0 to 1: plot x, y as a line, and label_x, "
        "label_y as points that show label.",
        "Структурная схема надёжности для точечной диаграммы с осями от 0 до 1: x, y — линия; "
        "label_x, label_y — точки с подписями label.",
    ),
    (STRUCTURE, OPTIONAL_LAYOUT),
    example=(EXAMPLE_STRUCTURE,),
    returns="table",
)
def system_diagram(structure: int | str, components: Components | None) -> Answer:
    layout = components.rows_for(structure) if components else None
    drawing = diagram.draw(written_structure(structure, layout))
    rows: list[list[Cell]] = [["x", "y", "label_x", "label_y", "label"]]
    for point, label in zip_longest(drawing.line, drawing.labels):
        rows.append([*point, *(label or (NOT_AVAILABLE, NOT_AVAILABLE, ""))])

    def steps() -> Iterator[Step]:
        yield method("reliability block diagram", "структурная схема надёжности")
        yield source("RD 50-476-84, Table 2", "РД 50-476-84, табл. 2")
        yield note(
            "×n marks n copies in series, ||n in parallel, k/n a block that needs k of n to "
            "work; an open switch marks a cold spare, and … the parts that did not fit",
            "×n — n копий последовательно, ||n — параллельно, k/n — должны работать k из "
            "n; разомкнутый ключ — ненагруженный резерв, … — не поместившиеся части",
        )

    return Answer(rows, steps)
