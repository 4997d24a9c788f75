"""Russian help, workings and messages keep to docs/glossary.md, and have decimal commas."""

import ast
import re

import pytest

from tests.functions.test_doubts import DOUBTFUL
from tests.support import ROOT
from xlreliab import call
from xlreliab.cells.kinds import Choice
from xlreliab.cells.systems.components import COLUMN_NAMES
from xlreliab.core.system.bounds.methods import RUSSIAN_NAMES
from xlreliab.functions import all_functions, example_arguments, find

FUNCTIONS = [f for f in all_functions() if f.name != "RELIAB_EXPLAIN"]
CYRILLIC = re.compile("[а-яё]", re.IGNORECASE)
BANNED = re.compile(
    r"(?<!ограниченным )количеств\w* отказов|\bда[её]т\b|\bотказ при(?! \w)|, (нижняя|верхняя)$|"
    r"(испытани\w+|план\w*|N) (— )?до отказа\b(?! всех)|уров\w+ доверия|\bлекции\b",
    re.IGNORECASE,
)
# Users' formulas may look these labels up, so they keep the term of GOST R 50779.26.
RELEASED_LABELS = re.compile(r"количество отказов r|ожидаемое количество отказов(, \w+ граница)?")
CLAUSES = re.compile(
    r"(ГОСТ Р|пп?\.|§|табл\.|тем[аы]) ?[\d.]+(([,–] ?| и )[\dA-ZА-Я.]+)*|"
    r"\(\d\.\d+(–\d\.\d+)?\)|\b[АБAC]\.[\d.]+"
)
ODD_VALUES = (None, 0, -1.5, 0.25, 0.999999, 1.5, 2.5e-7, 12345.678, "x")


def faults(text):
    if not RELEASED_LABELS.fullmatch(text):
        yield from (match[0] for match in BANNED.finditer(text))
    yield from re.findall(r"\d\.\d+", CLAUSES.sub("", text))


def english_options(function):
    """Plan codes are designations, the same in Russian standards; en and ru have no other name."""
    kinds = [arg.cell_kind for arg in function.args if arg.name not in ("language",)]
    names = {name for kind in kinds if isinstance(kind, Choice) for name in kind.options}
    names -= {"NUN", "NUr", "NUT", "NRr", "NRT"}
    if any(arg.name == "structure" for arg in function.args):
        names |= {"series", "parallel", "kofn", "standby"}
    return names - {arg.name for arg in function.args}


def russian_texts(function):
    """The help, and the workings or refusals for every option and for odd values."""
    yield from (text.ru for text in (function.help, *(arg.help for arg in function.args)))
    example = example_arguments(function.example)
    example += [None] * (len(function.args) - len(example))
    cases = [example, *(case[1:] for case, _ in DOUBTFUL if case[0] == function.name)]
    for at, arg in enumerate(function.args):
        values = arg.cell_kind.options if isinstance(arg.cell_kind, Choice) else ODD_VALUES
        cases += [[*example[:at], value, *example[at + 1 :]] for value in values]
    for args in cases:
        for row in call("RELIAB_EXPLAIN", f"{function.name}:ru", *args):
            # Without Russian in its label, a row repeats a record's key and its value.
            is_model_text = function.name == "ALT_MODEL" and row[0] == "результат"  # as in its cell
            if (CYRILLIC.search(row[0]) or not row[0]) and not is_model_text:
                yield from (cell for cell in row if isinstance(cell, str))


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.name)
def test_what_a_function_says_in_russian(function):
    options, found = english_options(function), {}
    for text in russian_texts(function):
        own = re.sub(r'"[^"]*"', "", text)  # what is quoted is the user's
        own = own.partition("со строки заголовков; допустимы:")[0]  # columns, not options
        english = options.intersection(re.findall(r"[a-z][a-z_-]+", own))
        found.update(dict.fromkeys([*faults(own), *english], text))
    assert not found


def test_texts_that_no_example_reaches():
    found = []
    for package in ("core", "cells", "functions"):
        for path in (ROOT / "xlreliab" / package).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Call) and len(node.args) > 1:
                    found += [(path.name, fault) for fault in _in_russian_argument(node)]
    assert not found


def _in_russian_argument(call_node):
    english, russian = call_node.args[:2]
    parts = russian.values if isinstance(russian, ast.JoinedStr) else [russian]
    text = "{}".join(str(part.value) for part in parts if isinstance(part, ast.Constant))
    if CYRILLIC.search(text) and isinstance(english, ast.Constant | ast.JoinedStr):
        yield from faults(text)
        specs = (ast.unparse(p.format_spec) for p in parts if getattr(p, "format_spec", None))
        yield from (spec for spec in specs if re.search(r"\.[1-9]", spec))


@pytest.mark.parametrize(
    "text", ["риск 0.1", "план даёт", "по количеству отказов", "Отказ при", "ВБР, нижняя"]
)
def test_the_scan_sees_a_fault(text):
    assert list(faults(f"п. 5.1.2, Б.2.3: {text}"))


def test_russian_names_in_messages_can_be_typed_back():
    _, components, _, method, *_ = find("LOWER_P_SYSTEM").args
    assert {name: method.kind.read(ru) for name, ru in RUSSIAN_NAMES.items()} == {
        name: name for name in method.kind.options
    }
    for column, header in COLUMN_NAMES.items():
        assert header in components.kind.vocabulary()[column]
    table = [["name", "p"], ["насос", 0.9], ["клапан", 0.8]]
    text = "series(насос, kofn(2, 3*клапан))"
    russian = dict(call("RELIAB_EXPLAIN", "SYSTEM_P:ru", text, table))["структура"]
    assert russian == "последовательно(насос; kизn(2; 3*клапан))"
    assert call("SYSTEM_P", russian, table) == call("SYSTEM_P", text, table)


def test_the_law_in_the_russian_help_can_be_typed():
    law = re.search(r"например (.*\))", find("SYSTEM_P").args[1].help.ru)[1]
    assert call("SYSTEM_P", "A", [["элемент", "закон"], ["A", law]], 1000) == pytest.approx(
        0.36788, 1e-4
    )
