"""The functions as Calc knows them: their UNO interface, and their names and help."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from xlreliab.cells.kinds import Number
from xlreliab.cells.registry import Arg, Function
from xlreliab.core.text import Text

SERVICE = "org.xlreliab.Functions"

_TABLE = "sequence< sequence< any > >"


def may_give_table(function: Function) -> bool:
    """Calc fixes the type of a result, and a number may be given as a range."""
    return function.returns != "value" or any(isinstance(a.kind, Number) for a in function.args)


def interface(functions: Iterable[Function]) -> str:
    """As IDL source."""
    methods = "".join(map(_method, functions))
    declared = f"interface XFunctions : com::sun::star::uno::XInterface {{\n{methods}}};"
    return f"module org {{ module xlreliab {{\n{declared}\n}}; }};\n"


def descriptions(functions: Iterable[Function]) -> str:
    """The nodes of CalcAddIns.xcu.

    Calc reads these without starting its Python, so it opens other workbooks even where that fails.
    """
    listed = f'<node oor:name="AddInFunctions">{"".join(map(_description, functions))}</node>'
    return f'<node oor:name="AddInInfo">{node(SERVICE, listed)}</node>'


def node(name: str, content: str) -> str:
    return f'<node oor:name="{name}" oor:op="replace">{content}</node>'


def localized(name: str, text: Text) -> str:
    return (
        f'<prop oor:name="{name}"><value xml:lang="en-US">{escape(text.en)}</value>'
        f'<value xml:lang="ru">{escape(text.ru)}</value></prop>'
    )


def _method(function: Function) -> str:
    parameters = ", ".join(f"[in] {_type(arg)} a{i}" for i, arg in enumerate(function.args))
    return f"  {_TABLE if may_give_table(function) else 'any'} {function.name}({parameters});\n"


def _type(arg: Arg) -> str:
    """Calc calls every `any` optional, and lets no other type be left out."""
    # RELIAB_EXPLAIN takes a blank name only to say that it needs one.
    may_be_left_out = arg.optional or (arg.may_be_blank and arg.name != "function_name")
    return "any" if may_be_left_out else _TABLE


def _description(function: Function) -> str:
    arguments = "".join(node(f"a{i}", _named(a.name, a.help)) for i, a in enumerate(function.args))
    return node(
        function.name,
        _named(function.name, function.help)
        + localized("CompatibilityName", Text(function.name, function.name))  # in .xlsx files
        + f'<node oor:name="Parameters">{arguments}</node>',
    )


def _named(name: str, help: Text) -> str:
    return localized("DisplayName", Text(name, name)) + localized("Description", help)
