"""Small helpers that tests of every family use."""

import csv
from pathlib import Path

import pytest

from xlreliab import InputError, call

DATA = Path(__file__).parent / "data"
ROOT = Path(__file__).parent.parent


def printed_table(name):
    """A printed table's rows, as numbers; a printed dash is None."""
    with (DATA / name).open(newline="", encoding="utf-8") as file:
        return [{k: float(v) if v else None for k, v in r.items()} for r in csv.DictReader(file)]


def record(name, *args):
    return dict(call(name, *args))


def explained(name, *args):
    """RELIAB_EXPLAIN as a dict; the texts of a repeated label, such as warning, are joined."""
    rows, last = {}, None
    for label, value in call("RELIAB_EXPLAIN", name, *args):
        last = label or last
        rows[last] = f"{rows[last]} {value}" if last in rows else value
    return rows


def refusal(name, *args):
    """The cause that a call is refused with."""
    with pytest.raises(InputError) as caught:
        call(name, *args)
    return str(caught.value)


def warnings_of(name, *args):
    """The warnings of a call that gives a result. `name` may end in :ru."""
    rows = call("RELIAB_EXPLAIN", f"{name}:warnings", *args)
    assert rows[0][0] not in ("error", "ошибка"), rows[0][1]
    texts = []
    for label, text in rows:
        if label:
            texts.append(text)
        elif text:
            texts[-1] += f" {text}"
    return texts
