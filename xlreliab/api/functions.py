"""Making the Python function for a declaration: its signature, its docstring and its call."""

import textwrap
import warnings
from collections.abc import Callable, Sequence
from inspect import Parameter, Signature
from typing import Any

from xlreliab.api.arguments import as_cells
from xlreliab.api.results import as_python, frame
from xlreliab.cells.registry import Arg, Function, Nested
from xlreliab.cells.review import review
from xlreliab.core.errors import InputError, ReliabilityWarning
from xlreliab.functions import find

EXPLAIN = "RELIAB_EXPLAIN"
_WIDTH = 92
_RETURNS = {
    "value": "A single value, or an Interval where two sides are asked for. Several values in "
    "place of one number give an array, or a Series for a Series, with NaN and a warning for "
    "each that is refused.",
    "record": "A dict, which the next function takes as it is.",
    "table": "A DataFrame.",
}


def python_function(name: str) -> Callable[..., Any] | None:
    try:
        function = find(name)
    except InputError:
        return None
    parameters = signature(function)

    def generated(*args: Any, **keywords: Any) -> Any:
        try:
            bound = parameters.bind(*args, **keywords).arguments
        except TypeError as error:
            raise TypeError(f"{name}(): {error}") from None
        return _run(function, [bound.get(arg.name) for arg in function.args])

    generated.__name__ = generated.__qualname__ = name
    generated.__module__, generated.__doc__ = "xlreliab", docstring(function)
    vars(generated)["__signature__"] = parameters
    return generated


def signature(function: Function) -> Signature:
    """An argument that may be blank may be left out too, unless a required one follows it."""
    needed = [at for at, arg in enumerate(function.args) if not (arg.optional or arg.may_be_blank)]
    last_needed = max(needed, default=0)
    return Signature(
        [
            Parameter(
                arg.name,
                Parameter.POSITIONAL_OR_KEYWORD,
                default=Parameter.empty if at <= last_needed else _default(arg),
            )
            for at, arg in enumerate(function.args)
        ]
    )


def docstring(function: Function) -> str:
    lines = [*textwrap.wrap(function.help.en, _WIDTH), "", "Parameters", "----------"]
    for arg in function.args:
        lines += [arg.name, *_indented(arg.help.en)]
    lines += ["", "Returns", "-------", *textwrap.wrap(_RETURNS[function.returns], _WIDTH)]
    example = _written(Nested(function.name, function.example))
    return "\n".join([*lines, "", "Example", "-------", *textwrap.wrap(example, _WIDTH)])


def _run(function: Function, given: Sequence[Any]) -> Any:
    if function.name == EXPLAIN:
        return _explained(function, given)
    cells = as_cells(function.args, given)
    found = review(function, cells)
    if found.refusal is not None:
        raise found.refusal
    assert found.result is not None
    for text in (*found.errors, *found.warnings):
        warnings.warn(f"{function.name}: {text.en}", ReliabilityWarning, stacklevel=3)
    return as_python(function, found.result, given, found.spread)


def _explained(explain: Function, given: Sequence[Any]) -> Any:
    """Its arguments are those of the function that it names."""
    name, *args = given
    declared = find(str(name).partition(":")[0]).args
    cells = [*as_cells(declared, args[: len(declared)]), *args[len(declared) :]]
    rows = review(explain, [name, *cells]).result
    assert isinstance(rows, list)
    return frame(["label", "value"], [row for row in rows if row != ["", ""]]).fillna("")


def _default(arg: Arg) -> Any:
    return arg.default if arg.optional else None


def _indented(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent="    ", subsequent_indent="    ")


def _written(value: Any) -> str:
    if not isinstance(value, Nested):
        return repr(value)
    return f"xlreliab.{value.name.lower()}({', '.join(map(_written, value.args))})"
