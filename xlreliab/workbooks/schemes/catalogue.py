"""The sixteen schemes of RD 50-476-84, Table 2, each with its columns and a worked example."""

from typing import Any, NamedTuple

from xlreliab.core.text import Text


class Example(NamedTuple):
    """`rows` hold the values of `columns`."""

    columns: str
    rows: tuple[tuple[Any, ...], ...]
    required: float
    confidence: float = 0.9
    mission_time: float = 1000
    source: Text = Text("Example with made-up data", "Пример с условными данными")
    structure: Text | None = None


class Scheme(NamedTuple):
    code: int
    title: Text
    lead: Text
    layout: str
    example: Example
    hint: Text | str = ""  # not printed
    caption: Text | None = None  # of the diagram


def _structure(text: str) -> Text:
    russian = (
        text.replace("series", "последовательно")
        .replace("parallel", "параллельно")
        .replace(",", ";")
    )
    return Text(text, russian)


def _printed(number: int, en: str = "", ru: str = "") -> Text:
    return Text(
        f"Example {number} of App. 4{en}; the requirement is made up",
        f"Пример {number} из прил. 4{ru}; требование условное",
    )


_EXAMPLE_1 = Example(
    "name count tested failed",
    (("E1", 1, 30, 1), ("E2", 1, 16, 0), ("E3", 1, 25, 1), ("E4", 1, 18, 0), ("E5", 1, 24, 0)),
    required=0.8,
    confidence=0.8,
    mission_time=5000,
    source=_printed(1),
)
_EXAMPLE_3 = Example(
    "name subsystem count tested failed",
    (
        ("a1", 1, 2, 600, 2),
        ("a2", 1, 1, 100, 0),
        ("a3", 1, 1, 50, 0),
        ("a4", 2, 1, 300, 1),
        ("a5", 2, 1, 200, 0),
        ("a1", 2, 1, None, None),
    ),
    required=0.995,
    source=_printed(
        3,
        ", with the failure of a2 given to a4, as its working has it",
        ", отказ a2 отнесён к a4, как в его расчёте",
    ),
)
_EXAMPLE_4 = Example(
    "name subsystem count total_time failed plan",
    (
        ("E1", 1, 2, 30000, 2, "NUT"),
        ("E2", 2, 2, 15000, 0, "NUT"),
        ("E3", 3, 2, 30000, 0, "NUT"),
        ("E4", 4, 2, 15000, 0, "NUT"),
    ),
    required=0.9,
    confidence=0.8,
    mission_time=1500,
    source=_printed(4),
)
_EXAMPLE_5 = Example(
    "name p p_lower tested failed",
    (("E1", 0.988, 0.888, None, None), ("E2", 0.975, 0.907, None, None), ("E3", None, None, 30, 0)),
    required=0.999,
    mission_time=200,
    source=_printed(5, ", whose method is on the sheet Methods", ", его метод — на листе «Методы»"),
)

SCHEMES = (
    Scheme(
        1,
        Text("Series, unlike elements", "Последовательная из разнотипных элементов"),
        Text(
            "The system fails when any element does.",
            "Объект отказывает при отказе любого элемента.",
        ),
        "",
        _EXAMPLE_1,
    ),
    Scheme(
        2,
        Text("Series, repeated elements", "Последовательная при наличии однотипных элементов"),
        Text(
            "The system fails when any element does. A type may have several units (count).",
            "Объект отказывает при отказе любого элемента. Элементов одного типа может быть "
            "несколько (количество).",
        ),
        "count",
        _EXAMPLE_1,
    ),
    Scheme(
        3,
        Text("Parallel, like elements", "Параллельная из однотипных элементов"),
        Text(
            "The system fails when all its units do. They are of one type.",
            "Объект отказывает при отказе всех элементов. Все элементы одного типа.",
        ),
        "count",
        Example("name count tested failed", (("A", 3, 40, 2),), 0.995),
    ),
    Scheme(
        4,
        Text("Parallel, unlike elements", "Параллельная из разнотипных элементов"),
        Text(
            "The system fails when all its elements do.",
            "Объект отказывает при отказе всех элементов.",
        ),
        "",
        _EXAMPLE_5,
    ),
    Scheme(
        5,
        Text("Parallel, repeated elements", "Параллельная при наличии однотипных элементов"),
        Text(
            "The system fails when all its elements do. A type may have several units (count).",
            "Объект отказывает при отказе всех элементов. Элементов одного типа может быть "
            "несколько (количество).",
        ),
        "count",
        Example("name count tested failed", (("A", 2, 20, 1), ("B", 1, 25, 2)), 0.99),
    ),
    Scheme(
        6,
        Text("Series-parallel, like elements", "Последовательно-параллельная, однотипные элементы"),
        Text(
            "Subsystems in series. Each is one row: so many like units (count) in parallel.",
            "Подсистемы соединены последовательно. Каждая занимает одну строку: однотипные "
            "элементы (количество), соединённые параллельно.",
        ),
        "subsystem count",
        _EXAMPLE_4,
    ),
    Scheme(
        7,
        Text(
            "Series-parallel, unlike elements", "Последовательно-параллельная, разнотипные элементы"
        ),
        Text(
            "Subsystems in series. The elements of one subsystem are in parallel.",
            "Подсистемы соединены последовательно, элементы одной подсистемы — параллельно.",
        ),
        "subsystem",
        Example(
            "name subsystem tested failed",
            (("A", 1, 60, 1), ("B", 1, 45, 0), ("C", 2, 50, 2), ("D", 2, 40, 1), ("E", 2, 30, 0)),
            0.99,
        ),
    ),
    Scheme(
        8,
        Text(
            "Series-parallel, repeated subsystems",
            "Последовательно-параллельная, однотипные подсистемы",
        ),
        Text(
            "Subsystems in series, each in so many copies. The units of one subsystem (count of "
            "each type) are in parallel.",
            "Подсистемы соединены последовательно, однотипных может быть несколько (число "
            "подсистем). Элементы одной подсистемы соединены параллельно.",
        ),
        "subsystem count copies",
        Example(
            "name subsystem count copies tested failed",
            (("A", 1, 2, 2, 60, 1), ("B", 1, 1, 2, 45, 1), ("C", 2, 2, 1, 80, 1)),
            0.99,
        ),
    ),
    Scheme(
        9,
        Text("Parallel-series, like chains", "Параллельно-последовательная, однотипные подсистемы"),
        Text(
            "Identical chains (branches) in parallel. The rows are the elements of one chain, in "
            "series.",
            "Одинаковые ветви соединены параллельно. Строки таблицы — последовательно соединённые "
            "элементы одной ветви.",
        ),
        "branches",
        Example(
            "name branches tested failed",
            (("A", 2, 80, 1), ("B", 2, 60, 0), ("C", 2, 100, 2)),
            0.99,
        ),
    ),
    Scheme(
        10,
        Text(
            "Parallel-series, unlike chains", "Параллельно-последовательная, различные подсистемы"
        ),
        Text(
            "Subsystems in parallel; the elements of each are in series. A type that comes again "
            "needs its tests only once.",
            "Подсистемы соединены параллельно, элементы каждой — последовательно. Для "
            "повторяющегося типа результаты испытаний указывают один раз.",
        ),
        "subsystem count",
        _EXAMPLE_3,
    ),
    Scheme(
        11,
        Text("Parallel-series, repeated chains", "Параллельно-последовательная, общий случай"),
        Text(
            "Subsystems in parallel, each in so many copies. The units of one subsystem (count of "
            "each type) are in series.",
            "Подсистемы соединены параллельно, однотипных может быть несколько (число подсистем). "
            "Элементы одной подсистемы соединены последовательно.",
        ),
        "subsystem count copies",
        Example(
            "name subsystem count copies tested failed",
            (
                ("A", 1, 2, 2, 90, 1),
                ("B", 1, 1, 2, 50, 1),
                ("C", 2, 1, 1, 40, 1),
                ("D", 2, 1, 1, 35, 0),
            ),
            0.995,
        ),
    ),
    Scheme(
        12,
        Text(
            "Series of k-out-of-n subsystems", "Последовательное соединение подсистем типа k из n"
        ),
        Text(
            "Subsystems in series. Each is one row: n like units (count). It fails once k of them "
            "have failed (fails at), so it works while n − k + 1 work.",
            "Подсистемы соединены последовательно. Каждая занимает одну строку: n однотипных "
            "элементов (количество); она отказывает при k отказах, то есть работает, пока "
            "работают n − k + 1 элементов.",
        ),
        "subsystem count fails_at",
        Example(
            "name subsystem count fails_at tested failed",
            (("A", 1, 3, 2, 80, 1), ("B", 2, 4, 3, 50, 2), ("C", 3, 2, 2, 60, 1)),
            0.98,
        ),
        caption=Text(
            "The diagram and the working count the units that must WORK, n − k + 1; the table "
            "counts FAILED ones, k. So 2/4 is a subsystem of 4 units that fails at 3.",
            "На схеме и в расчёте указано, сколько элементов должно РАБОТАТЬ, n − k + 1; в таблице "
            "— число ОТКАЗОВ k. Так, 2/4 — подсистема из 4 элементов, отказывающая при 3 отказах.",
        ),
    ),
    Scheme(
        13,
        Text("Series-parallel-series", "Последовательно-параллельно-последовательная"),
        Text(
            "Subsystems in series. Each is so many identical chains (branches) in parallel; its "
            "rows are the elements of one chain.",
            "Подсистемы соединены последовательно. Каждая — одинаковые параллельные ветви; её "
            "строки — последовательные элементы одной ветви.",
        ),
        "subsystem branches",
        Example(
            "name subsystem branches tested failed",
            (("A", 1, 2, 90, 1), ("B", 1, 2, 70, 0), ("C", 2, 3, 40, 1), ("D", 2, 3, 50, 2)),
            0.99,
        ),
    ),
    Scheme(
        14,
        Text(
            "Series-parallel-series, repeated",
            "Последовательно-параллельно-последовательная, общая",
        ),
        Text(
            "Subsystems in series, each in so many copies. A subsystem is identical chains "
            "(branches) in parallel; its rows are the units of one chain (count of each type).",
            "Подсистемы соединены последовательно, однотипных может быть несколько (число "
            "подсистем). Подсистема — одинаковые параллельные ветви; её строки — элементы одной "
            "ветви.",
        ),
        "subsystem count branches copies",
        Example(
            "name subsystem count branches copies tested failed",
            (("A", 1, 2, 2, 1, 150, 1), ("B", 1, 1, 2, 1, 80, 0), ("C", 2, 1, 3, 2, 40, 1)),
            0.99,
        ),
    ),
    Scheme(
        15,
        Text("Any series-parallel structure", "П-структура"),
        Text(
            "Any nesting of series and parallel blocks. 2*A is two units of type A.",
            "Любое сочетание последовательных и параллельных соединений. 2*A — два элемента "
            "типа A.",
        ),
        "",
        Example(
            "name tested failed",
            (("A", 200, 1), ("B", 60, 1), ("C", 40, 1), ("D", 50, 2)),
            0.97,
            structure=_structure("series(A, parallel(series(B, parallel(2*C)), D))"),
        ),
        Text(
            "Write the structure with series(…), parallel(…) and the names from the table.",
            "Запишите структуру через последовательно(…), параллельно(…) и имена из таблицы.",
        ),
    ),
    Scheme(
        16,
        Text("Any monotone structure", "Монотонная структура"),
        Text(
            "2*A is two units of type A; A#1 is the same unit wherever it stands.",
            "2*A — два элемента типа A; A#1 — один и тот же элемент в разных местах.",
        ),
        "",
        Example(
            "name tested failed",
            (("A", 60, 1), ("B", 60, 0), ("C", 50, 1), ("D", 45, 0), ("E", 30, 1)),
            0.98,
            structure=_structure(
                "parallel(series(A#1, C#1), series(B#1, D#1), series(A#1, E#1, D#1), "
                "series(B#1, E#1, C#1))"
            ),
        ),
        Text(
            "Write the structure with series(…), parallel(…), kofn(k, …) and the names from the "
            "table. The example is a bridge, written by its paths.",
            "Запишите структуру через последовательно(…), параллельно(…), kизn(k; …) и имена из "
            "таблицы. В примере — мостиковая схема, записанная через пути.",
        ),
    ),
)
