"""The folders show the design, and the core is mathematics alone."""

import ast
import re
from collections import Counter

from tests.support import ROOT

MODULES = sorted((ROOT / "xlreliab").rglob("*.py"))
CORE = [path for path in MODULES if path.is_relative_to(ROOT / "xlreliab" / "core")]


def tree(path):
    return ast.parse(path.read_text(encoding="utf-8"))


def test_no_folder_holds_20_modules():
    sizes = Counter(path.parent.relative_to(ROOT).as_posix() for path in MODULES)
    assert {folder: size for folder, size in sizes.items() if size >= 20} == {}


def test_every_public_function_of_the_core_has_a_docstring():
    """A method may inherit its docstring, so only classes that derive from none of ours count."""
    bare = []
    for path in CORE:
        public = [node for node in tree(path).body if getattr(node, "name", "_")[0] != "_"]
        for node in list(public):
            bases = set(map(ast.unparse, getattr(node, "bases", ())))
            if isinstance(node, ast.ClassDef) and bases <= {"ABC", "NamedTuple", "Protocol"}:
                public += [inner for inner in node.body if getattr(inner, "name", "_")[0] != "_"]
        functions = (node for node in public if isinstance(node, ast.FunctionDef))
        bare += [f"{path.name}: {f.name}" for f in functions if not ast.get_docstring(f)]
    assert not bare, bare


def test_core_knows_no_error_value_and_no_worksheet_function():
    from xlreliab.functions import all_functions

    names = "|".join(function.name for function in all_functions())
    found = [
        f"{path.name}: {match[0]}"
        for path in CORE
        if path.name != "errors.py"  # InputError carries the code that the cell layer gives it
        for node in ast.walk(tree(path))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        if (match := re.search(rf"#(VALUE!|NUM!|N/A)|\b({names})\b", node.value))
    ]
    assert not found, found
