"""The structure parser: spellings, causes of errors, and arbitrary text."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.functions.system.oracles import Structure, table
from tests.support import refusal
from xlreliab import InputError, call
from xlreliab.cells.systems.structure_text import parse_structure
from xlreliab.core.system.structure.blocks import as_text

KNOWN = table(name=["A", "B", "насос 1", "7"], p=[0.9, 0.8, 0.7, 0.6])
PIECES = [
    *("series(", "parallel(", "kofn(", "standby(", "kofn(2,", "(", ")", ")", ",", ",", ";", "*"),
    *("2*", "0*", "1", "7", "A", "B", "A#1", "B#1", "#", '"', "'", "«", "»", " ", "\n", "-1", "²"),
    *("99999999999999999999", "1e3", "__import__('os')", "\x00"),
]


@pytest.mark.parametrize(
    "text",
    [
        'series(A, parallel(2*B), "насос 1")',
        " SERIES ( a ;\n Parallel( 2 × b ) ; «Насос  1» ) ",
        "последовательно(A; параллельно(1*B; 1*B); 'насос 1')",
        'kofn(3, A#1, kofn(1, B#1, B#2), "насос 1")',
        'parallel(series(A#1, B#1, "насос 1"#01), series(A#1, B#2, "насос 1"#1))',
    ],
)
def test_spellings_of_one_system(text):
    assert call("SYSTEM_P", text, KNOWN) == pytest.approx(0.9 * 0.96 * 0.7, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("series(A, B", 'position 12: a comma or ")" is expected, but the text ends'),
        ("series(A,, B)", 'position 10: a name or a block is expected, not ","'),
        ("series(A, B))", "position 13: the end of the text is expected"),
        ("series()", "position 8: a name or a block"),
        ("serie(A, B)", "position 1: series, parallel, kofn or standby"),
        ("series(A B)", "position 10: a comma"),
        ('series("A, B)', "position 8: this quotation mark has no pair"),
        ("series(0*A)", "position 8: a whole number from 1"),
        ("series(1.5*A)", "position 8: a whole number from 1"),
        ("kofn(A, B)", "position 6: a whole number"),
        ("kofn(3, A, B)", "kofn needs 3 working parts, but has only 2"),
        ("2*A", "copies must stand inside"),
        ("series(A, parallel(A, B))", "1*A for separate units, or A#1"),
        ("series(A, parallel(A#1, B))", "ambiguous"),
        ("parallel(2*A#1)", "has no copies"),
        ("standby(A#1, B)", "cannot be a shared unit"),
        ("series(2*parallel(A#1, series(A#1, B)))", "unclear whether these copies share"),
        ('series(A, "носос 1")', 'the nearest name is "насос 1"'),
        ("series(А, B)", "Latin and Cyrillic"),
    ],
)
def test_bad_text_gets_its_cause(text, cause):
    assert cause in refusal("SYSTEM_P", text, KNOWN)


def check_outcome(text):
    try:
        node = parse_structure(text)
    except InputError as error:
        assert all(error.cause)
        position = re.search(r"position (\d+)", str(error))
        assert 1 <= int(position[1]) <= len(text) + 1 if position else "limit" in str(error)
        return False
    assert parse_structure(as_text(node)) == node
    return True


@settings(max_examples=400)
@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_text_is_read_back_or_refused_at_a_position(text):
    check_outcome(text)


def test_damaged_structures_are_read_back_or_refused_at_a_position():
    random, accepted = np.random.default_rng(1), 0
    for text in (Structure(random, most_units=8).text for _ in range(60)):
        assert check_outcome(text)
        for _ in range(60):
            start = random.integers(len(text))
            piece = PIECES[random.integers(len(PIECES))] * random.integers(2)
            accepted += check_outcome(text[:start] + piece + text[start + random.integers(4) :])
    assert 300 < accepted < 3300


@given(st.text(min_size=1, max_size=12).filter(lambda name: name.strip() and name.isprintable()))
def test_any_name_survives_the_scheme_text(name):
    components = table(name=[name, "another name"], p=[0.9, 0.5])
    assert call("SYSTEM_P", call("SCHEME_TEXT", 4, components), components) == pytest.approx(0.95)


def test_a_name_with_spaces_is_told_to_take_quotes():
    known = [["name", "p"], ["ПЛК", 0.9], ["Блок питания", 0.9]]
    assert 'needs quotes, as in "Блок питания"' in refusal(
        "SYSTEM_P", "parallel(ПЛК; Блок питания)", known
    )
