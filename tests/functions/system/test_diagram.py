"""SYSTEM_DIAGRAM: one unbroken line that adds no wire and loses none."""

from itertools import pairwise

import numpy as np
import pytest

from tests.functions.system.oracles import BRIDGE, Structure
from tests.functions.system.test_tables import Case
from xlreliab import call
from xlreliab.drawing.blocks import diagram, figures
from xlreliab.drawing.blocks.tracing import one_line


def joined(kind, part, count):
    return f"{kind}({', '.join(part.format(i) for i in range(count))})"


TEXTS = [
    BRIDGE,
    "A",
    "series(standby(A, B, 2*C), standby(9*D), 7*kofn(2, 9*E))",
    joined("series", "e{0}", 40),
    joined("parallel", "e{0}", 30),
    joined("series", "parallel(2*e{0})", 500),
    joined("standby", "series(a{0}, 5*parallel(b{0}, c{0}))", 20),
    *(Structure(np.random.default_rng(seed)).text for seed in range(20)),
]
CASES = [(text,) for text in TEXTS] + [(code, Case(code, 0).table()) for code in range(1, 15)]


def is_covered(segments, others):
    """Whether points along each segment lie on one of the others."""
    a, b = np.array(segments).transpose(1, 0, 2)
    points = np.vstack([a + share * (b - a) for share in (0, 0.13, 0.5, 0.87, 1)]) @ [1, 1j]
    start, end = (np.array(others) @ [1, 1j]).T
    detour = abs(points[:, None] - start) + abs(points[:, None] - end) - abs(end - start)
    return bool((detour.min(axis=1) < 1e-9).all())


@pytest.mark.parametrize("args", CASES, ids=range(len(CASES)))
def test_line_is_unbroken_and_covers_exactly_the_strokes(args, monkeypatch):
    strokes = []

    def spy(given):
        strokes[:] = [pair for stroke in given for pair in pairwise(stroke)]
        return one_line(given)

    monkeypatch.setattr(figures, "one_line", spy)
    header, *rows = call("SYSTEM_DIAGRAM", *args)
    line = [(x, y) for x, y, *_ in rows]
    assert header == ["x", "y", "label_x", "label_y", "label"]
    assert len(rows) <= diagram.MAX_ROWS
    assert not any(row[4] for row in rows[diagram.MAX_LABELS :])
    assert all(0 <= value <= 1 for row in rows for value in row[: 4 if row[4] else 2])
    assert is_covered(list(pairwise(line)), strokes)
    assert is_covered(strokes, list(pairwise(line)))


def labels(text):
    return [row[2:] for row in call("SYSTEM_DIAGRAM", text)[1:] if row[4]]


def test_series_runs_across_and_parallel_runs_down():
    pump, upper, lower = labels("series(pump, parallel(2*valve))")
    assert [pump[2], upper[2], lower[2]] == ["pump", "valve", "valve"]
    assert pump[0] < upper[0] == lower[0]
    assert lower[1] < pump[1] < upper[1]


def test_parts_are_left_out_only_for_want_of_room():
    shown = [
        text for *_, text in labels(joined("series", "parallel(a{0}, series(b{0}, c{0}))", 12))
    ]
    assert shown == [f"{letter}{i}" for i in range(12) for letter in "abc"]
    *boxes, last = (text for *_, text in labels(joined("series", "e{0}", 500)))
    assert last == f"… +{500 - len(boxes)}"


def test_names_are_cut_only_for_want_of_room():
    names = ["Hydraulic pump of the main circuit", "Pressure relief valve, left-hand side"]
    for kind in ("series", "parallel"):
        assert [text for *_, text in labels(f'{kind}("{names[0]}", "{names[1]}")')] == names
    crowded = labels(joined("series", f'"{names[0]} {{0}}"', 40))
    assert all(text.endswith("…") for *_, text in crowded)


def test_scheme_whose_type_comes_again_keeps_its_code():
    table = [["name", "subsystem"], ["a", 1], ["b", 1], ["c", 2], ["a", 2]]
    assert dict(call("RELIAB_EXPLAIN", "SCHEME_TEXT", 10, table))["narrowest scheme"] == "10"
