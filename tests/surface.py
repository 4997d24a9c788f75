"""The public surface as plain data. `python -m tests.surface` records what has been added to it."""

import argparse
import json
import sys

import xlreliab
from tests.support import DATA
from xlreliab import InputError, call, cli
from xlreliab.cells.kinds import Choice
from xlreliab.functions import all_functions, example_arguments
from xlreliab.hosts import resources

RECORDED = DATA / "public-surface.json"
# These lists keep their order, and grow only at the end. The others may grow anywhere.
ORDERED = ("arguments", "keys")


def current():
    return {
        "package": sorted(xlreliab.__all__),
        "commands": commands(),
        "templates": resources.template_names(),
        "functions": {function.name: described(function) for function in all_functions()},
    }


def commands():
    [group] = [a for a in cli._parser()._actions if isinstance(a, argparse._SubParsersAction)]
    return {
        name: {
            "arguments": [a.dest for a in parser._actions if not a.option_strings],
            "flags": [flag for a in parser._actions for flag in a.option_strings],
        }
        for name, parser in group.choices.items()
    }


def described(function):
    example = example_arguments(function.example)
    entry = {
        "arguments": [f"{a.name}={a.default}" if a.optional else a.name for a in function.args],
        "words": {arg.name: words(arg) for arg in function.args if words(arg)},
    }
    if function.name == "RELIAB_EXPLAIN":
        return entry
    rows = call("RELIAB_EXPLAIN", function.name, *example)
    entry["labels"] = sorted({label for label, _ in rows} - {"", "note", "warning"})
    if function.returns != "value":
        entry["keys"] = keys(function.name, example, function.returns)
        entry["variants"] = dict(variants(function, example, entry["keys"]))
    return entry


def words(arg):
    """Each option or header with every synonym, since formulas hold those too."""
    return {name: list(synonyms) for name, synonyms in arg.cell_kind.vocabulary().items()}


def keys(name, args, returns):
    rows = call(name, *args)
    return [row[0] for row in rows] if returns == "record" else rows[0]


def variants(function, example, usual):
    """The keys that each option gives, where they differ from the example's."""
    for position, arg in enumerate(function.args):
        for option in words(arg) if isinstance(arg.kind, Choice) else ():
            args = [*example, *[None] * len(function.args)]
            args[position] = option
            try:
                found = keys(function.name, args, function.returns)
            except InputError:
                continue
            if found != usual:
                yield f"{arg.name}={option}", {"keys": found}


def breaks(old, new, path=()):
    """What `old` promised and `new` no longer keeps."""
    if isinstance(old, dict):
        for key, part in old.items():
            yield from breaks(part, new[key], (*path, key)) if key in new else [(*path, key)]
    elif path[-1] in ORDERED:
        if new[: len(old)] != old:
            yield path
        elif path[0] == "functions" and path[-1] == "arguments":
            yield from ((*path, added) for added in new[len(old) :] if "=" not in added)
    else:
        yield from ((*path, item) for item in old if item not in new)


def recorded():
    return json.loads(RECORDED.read_text(encoding="utf-8"))


def _as_text(value, indent=""):
    """JSON with each list on one line, so that a change is easy to review."""
    if not isinstance(value, dict) or not value:
        return json.dumps(value, ensure_ascii=False)
    inner = indent + " "
    lines = (f"{inner}{_as_text(key)}: {_as_text(part, inner)}" for key, part in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


if __name__ == "__main__":
    surface = current()
    if RECORDED.exists() and (broken := list(breaks(recorded(), surface))):
        sys.exit(f"these would break what was released: {broken}")
    RECORDED.write_text(_as_text(surface) + "\n", encoding="utf-8")
