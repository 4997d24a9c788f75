"""The function reference, from the registry: Markdown for the docs, HTML for the Help button."""

from collections.abc import Iterator
from html import escape
from typing import Any

from xlreliab.cells.registry import Arg, Function, Nested
from xlreliab.cells.values import CellError
from xlreliab.core.text import Text, figure
from xlreliab.functions import FAMILIES, call, example_arguments, family_functions

_SHOWN_DIGITS = 5
_RUSSIAN_ROW_ENDS = {"Excel": ":", "Calc": "|"}  # between the rows of an array constant
_INTRODUCTION = Text(
    "An argument in brackets is optional. Bad input gives #NUM! or #VALUE!; select the cell and "
    "press Explain cell for the cause. In Excel 2016 and in Calc, select the cells for a table "
    "first, and enter its formula with Ctrl+Shift+Enter.",
    "Аргумент в скобках необязателен. При неверных данных функция даёт #ЧИСЛО! или #ЗНАЧ!; чтобы "
    "узнать причину, выделите ячейку и нажмите «Пояснить ячейку». В Excel 2016 и Calc для таблицы "
    "сначала выделите ячейки, а формулу введите через Ctrl+Shift+Enter.",
)
_STYLE = (
    "body{font:15px/1.45 sans-serif;max-width:56em;margin:2em auto;padding:0 1em}"
    "td{padding:.15em 1em .15em 0;vertical-align:top}h3{margin:1.6em 0 .3em}"
    "code{background:#f2f2f2;overflow-wrap:anywhere}nav a{margin-right:.6em}"
)


def markdown() -> str:
    lines = [
        "# Function reference",
        "",
        "Generated from the functions' declarations by `python -m xlreliab.hosts.reference`.",
        "An argument in brackets is optional. [Cells and ranges](cells.md) has the common rules.",
    ]
    for family, title in FAMILIES.items():
        lines += ["", f"## {title.en}"]
        for function in family_functions(family):
            lines += _markdown_entry(function)
    return "\n".join(lines) + "\n"


def html_page(language: str) -> str:
    index, entries = [], []
    for family, title in FAMILIES.items():
        functions = family_functions(family)
        anchors = " ".join(f'<a href="#{f.name}">{f.name}</a>' for f in functions)
        index.append(f"<p><b>{escape(title.say(language))}</b><br>{anchors}</p>")
        entries.append(f"<h2>{escape(title.say(language))}</h2>")
        entries.extend(_html_entry(function, language) for function in functions)
    return (
        f'<!doctype html><html lang="{language}"><meta charset="utf-8"><title>xlreliab</title>'
        f"<style>{_STYLE}</style><h1>xlreliab</h1><p>{escape(_INTRODUCTION.say(language))}</p>"
        f"<nav>{''.join(index)}</nav>{''.join(entries)}</html>"
    )


def formula_text(
    name: str, args: tuple[Any, ...], language: str = "en", host: str = "Excel"
) -> str:
    """A call as a user types it in an English or a Russian spreadsheet, without the `=`."""
    separator = "; " if language == "ru" else ", "
    return f"{name}({separator.join(_constant(arg, language, host) for arg in args)})"


def _constant(value: Any, language: str, host: str) -> str:
    if isinstance(value, Nested):
        return formula_text(value.name, value.args, language, host)
    if isinstance(value, list | tuple):
        across, down = (";", _RUSSIAN_ROW_ENDS[host]) if language == "ru" else (",", ";")
        rows = (row if isinstance(row, list | tuple) else [row] for row in value)
        cells = ([_constant("" if c is None else c, language, host) for c in row] for row in rows)
        return "{" + down.join(across.join(row) for row in cells) + "}"
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return "" if value is None else Text(figure(value), figure(value)).say(language)


def _signature(function: Function) -> str:
    names = (f"[{arg.name}]" if arg.optional else arg.name for arg in _listed(function))
    more = ", ..." if len(_listed(function)) < len(function.args) else ""
    return f"{function.name}({', '.join(names)}{more})"


def _listed(function: Function) -> tuple[Arg, ...]:
    return function.args[:2] if function.name == "RELIAB_EXPLAIN" else function.args


def _words(arg: Arg, form: str) -> str:
    pairs = (
        form.format(name) + (f" ({others[0]})" if others else "")
        for name, others in arg.cell_kind.vocabulary().items()
    )
    return ", ".join(pairs)


def _markdown_entry(function: Function) -> Iterator[str]:
    yield from ("", f"### {function.name}", "", f"`{_signature(function)}`", "")
    yield from (function.help.en, "", "| Argument | Meaning |", "|---|---|")
    for arg in _listed(function):
        words = _words(arg, "`{}`")
        meaning = f"{arg.help.en}<br>{words}" if words else arg.help.en
        yield f"| `{arg.name}` | {meaning.replace('|', '&#124;')} |"
    yield from ("", "```formula", f"={formula_text(function.name, function.example)}")
    result = call(function.name, *example_arguments(function.example))
    rows = result if isinstance(result, list) else [[result]]
    for row in rows[:2] if function.returns == "table" else rows:
        if row[0] != "check":  # it hashes last digits, which differ between computers
            yield ("→ " + " | ".join(map(_rounded, row))).rstrip()
    yield "```"


def _rounded(cell: float | str | CellError) -> str:
    return f"{cell:.{_SHOWN_DIGITS}g}" if isinstance(cell, float) else str(cell)


def _html_entry(function: Function, language: str) -> str:
    rows = "".join(
        f"<tr><td><code>{arg.name}</code></td><td>{escape(arg.help.say(language))}"
        f"<br><small>{escape(_words(arg, '{}'))}</small></td></tr>"
        for arg in _listed(function)
    )
    return (
        f'<h3 id="{function.name}">{_signature(function)}</h3>'
        f"<p>{escape(function.help.say(language))}</p><table>{rows}</table>"
        f"{_html_example(function, language)}"
    )


def _html_example(function: Function, language: str) -> str:
    excel, calc = (
        f"<code>={escape(formula_text(function.name, function.example, language, host))}</code>"
        for host in ("Excel", "Calc")
    )
    return f"<p>{excel}</p>" if excel == calc else f"<p>Excel: {excel}</p><p>Calc: {calc}</p>"


if __name__ == "__main__":
    import sys

    sys.stdout.buffer.write(markdown().encode())
