"""What a reader makes of a template, by its labels and headings: no defined name, no formula."""

import math
from typing import NamedTuple

from scipy import stats

from tests.support import record
from tests.workbooks.editing import Place
from xlreliab import InputError, call

TABLES = ("components", "typed_table")
LOGS = ("failure_times", "failed_at", "times", "up_times", "returns")


class UnclearError(Exception):
    """No result follows from what the sheet shows."""


class View(NamedTuple):
    inputs: dict  # by name: the value, and where it stands
    corner: Place | None  # of the table or the log
    rows: dict  # its rows that hold anything, by their number
    end: int  # the first row past it
    strays: list


class Onlooker:
    """It learns the labels, and where the values stand beside them, from the untouched example."""

    def __init__(self, form, book):
        self._form = form
        self.page = form.place("verdict" if "verdict" in book.names else "item").sheet
        self._printed = list(book.printed_columns.values())
        page = form.seen(self.page)
        names = [name.removesuffix("_arg") for name in book.names if name.endswith("_arg")]
        places = {name: form.place(name) for name in names}
        self._inputs = {
            name: (page[at.row][0], at.column)
            for name, at in places.items()
            if at.sheet == self.page
        }
        self._labels = {row[0] for row in page.values()}
        self.table = next((name for name in (*TABLES, *LOGS) if name in book.names), None)
        if self.table:
            self._corner = form.place(self.table)
            rows = form.seen(self._corner.sheet)
            self.header = [cell for cell in rows[self._corner.row] if 0 < len(cell) < 40]
            self._hints = {cell for row in rows.values() for cell in row if len(str(cell)) > 40}
        if self.table in TABLES:
            above, below = self._corner.row - 1, self._corner.row + self._corner.height
            self._headings = rows[above][0], rows[below][0]

    def look(self):
        page = self._form.seen(self.page)
        inputs = {}
        for name, (label, column) in self._inputs.items():
            # A label ends with the unit of time, if there is one.
            found = [r for r, row in page.items() if row[0] in (label, label.rsplit(", ", 1)[0])]
            at = Place(self.page, found[0], column) if len(found) == 1 else None
            value = page[at.row][column] if at else ""
            inputs[name] = (None if value == "" else value, at)
        corner, rows, end = self._table(page) if self.table else (None, {}, 0)
        width = len(self.header) if self.table else 0
        strays = [cell for row in rows.values() for cell in row[width:] if cell != ""]
        strays += [
            cell
            for r, row in page.items()
            if row[0] not in self._labels and not (self.table in TABLES and r in rows)
            for cell in row[: self._printed[self.page]]
            if isinstance(cell, float)
        ]
        return View(inputs, corner, {r: row[:width] for r, row in rows.items()}, end, strays)

    def _table(self, page):
        if self.table in LOGS:
            rows, corner, end = self._form.seen(self._corner.sheet), self._corner, 2001
        else:
            above, end = (
                next((r for r, row in page.items() if row[0] == heading), 0)
                for heading in self._headings
            )
            rows = {r: row for r, row in page.items() if above < r < end}
            corner = Place(self.page, above + 1, 0)
        rows = {r: ["" if c in self._hints else c for c in row] for r, row in rows.items()}
        counter = self.table == "typed_table"
        used = {r: row for r, row in rows.items() if any(c != "" for c in row[counter:])}
        return corner.at(0), used, end


def judged(name, view):
    """The deciding figures by their names, and the verdict's number: 1 green, 2 red, 3 go on."""
    if view.strays:
        raise UnclearError
    given = {key: value for key, (value, _) in view.inputs.items()}
    judge = _scheme if name.startswith("scheme") else _JUDGES[name]
    try:
        return judge(name, given, list(view.rows.values()))
    except (InputError, TypeError, ValueError, ArithmeticError) as error:
        raise UnclearError from error


def is_header(row):
    return all(isinstance(cell, str) for cell in row) and row[0] != ""


def _numbers(rows):
    """The rows under the headers."""
    while rows and is_header(rows[0]):
        rows = rows[1:]
    if not all(isinstance(row[0], float) for row in rows):
        raise UnclearError
    return rows


def _against(bound, given):
    return {"bound": bound}, 1 if bound >= given["required"] else 2


def _scheme(name, given, rows):
    if len(rows) > 1 and is_header(rows[1]):
        rows = rows[1:]
    multiples = ("Count", "Branches", "Copies", "Fails at", "Количество", "Число ветвей")
    for at, header in enumerate(rows[0]):
        blanks = [row[at] == "" for row in rows[1:]]
        if (header == "" and not all(blanks)) or (header in multiples and any(blanks)):
            raise UnclearError
    structure = given.get("structure", int(name[-2:]))
    rest = (given[key] for key in ("confidence", "method", "mission_time"))
    return _against(call("LOWER_P_SYSTEM", structure, rows, *rest), given)


def _cheapest(name, given, rows):
    if len(rows) > 1 and is_header(rows[1]):
        rows = rows[1:]
    if len({row[1] == "" for row in rows[1:]}) > 1:  # only some have a cost
        raise UnclearError
    asked = (given[key] for key in ("required", "confidence"))
    _, *plan = call("SYSTEM_TEST_PLAN", given["structure"], rows, *asked)
    return {"total_cost": sum(cost for _, _, cost in plan)}, None


def _exponential(name, given, rows):
    moments = [moment for [moment] in _numbers(rows)]
    if max(moments, default=0) > given["end_time"]:
        raise UnclearError
    total = given["units"] * given["end_time"] - (given["downtime"] or 0)
    return _against(2 * total / stats.chi2.ppf(given["confidence"], 2 * len(moments) + 2), given)


def _availability(name, given, rows):
    rows = _numbers(rows)
    ups, downs = [up for up, _ in rows], [down for _, down in rows if down != ""]
    if any(down == "" for _, down in rows[:-1]):
        raise UnclearError
    if len(downs) < len(ups):  # the unit is still running
        bound = record("AVAILABILITY_ESTIMATE", ups, [*downs, ""], given["confidence"])["lower"]
        return _against(bound, given)
    f = stats.f.ppf(given["confidence"], 2 * len(ups), 2 * len(ups))
    return _against(1 / (1 + f * sum(downs) / sum(ups)), given)


def _life(name, given, rows):
    times, status, counts, *watch, groups = map(list, zip(*_numbers(rows), strict=True))
    if len(set(groups)) > 1:
        raise UnclearError
    asked = ("p", given["confidence"], given["mission_time"], "lower")
    rest = status, counts, None, *watch
    return _against(call("LIFE_BOUND", times, given["law"], *asked, *rest), given)


def _accelerated(name, given, rows):
    times, status, first, *further, counts, last_good = map(list, zip(*_numbers(rows), strict=True))
    entered = [
        given["use_2"],
        given["use_3"],
        *(cell or None for cells in further for cell in cells),
    ]
    if any(cell is not None for cell in entered):  # the edits leave their relations unused
        raise UnclearError
    test = times, first, given["relation_1"], given["law"], given["use_1"]
    asked = "p", given["confidence"], given["mission_time"], "lower"
    return _against(call("ALT_BOUND", *test, *asked, status, counts, None, last_good), given)


def _growth(name, given, rows):
    fit = record("REPAIR_FIT", *map(list, zip(*_numbers(rows), strict=True)), given["confidence"])
    return _against(fit["mtbf_lower"], given)


def _spares(name, given, rows):
    asked = (given[key] for key in ("model", "mission_time", "required", "units"))
    needed = call("SPARES_N", *asked)
    return {"needed": needed}, 1 if given["stock"] >= needed else 2


def _requirement(given):
    return [given[key] for key in ("accept_level", "reject_level", "alpha", "beta")]


def _single(name, given, rows):
    plan = record("SINGLE_PLAN", *_requirement(given))
    if not given["failures"] <= given["so_far"] <= plan["n"]:
        raise UnclearError
    is_over = given["so_far"] == plan["n"]
    return {"size": plan["n"]}, 2 if given["failures"] >= plan["reject_at"] else 1 if is_over else 3


def _sequential(name, given, rows):
    function = "SEQUENTIAL_PLAN_MTTF" if name == "sequential-time" else "SEQUENTIAL_PLAN"
    log = sorted(moment for [moment] in _numbers(rows))
    if max(log, default=0) > given["so_far"]:
        raise UnclearError
    _, *limits = call("TEST_LIMITS", call(function, *_requirement(given)))
    for failures, (_, accept_from, reject_until) in enumerate(limits):
        if failures and reject_until != "" and log[failures - 1] <= reject_until:
            return {"failures": failures}, 2
        is_last = failures == len(log)
        if accept_from != "" and (
            given["so_far"] >= accept_from if is_last else log[failures] > accept_from
        ):
            if not is_last:
                raise UnclearError  # an acceptance that leaves failures out
            return {"failures": failures}, 1
        if is_last:
            return {"failures": failures}, 3
    raise UnclearError


def _typed(name, given, rows):
    rows = _numbers(rows)
    limits = [["", ""] for _ in range(int(max(row[0] for row in rows)) + 1)]
    for failures, *row in rows:
        limits[int(failures)] = row
    plan = record(
        "CUSTOM_PLAN", "units", *map(list, zip(*limits, strict=True)), *_requirement(given)[:2]
    )
    return {"typed_true_beta": plan["true_beta"]}, None


def _observations(name, given, rows):
    def error(units):
        deviation, level = given["cv"] / math.sqrt(units), given["confidence"]
        low = stats.norm.isf(level, 1, deviation)
        return max(deviation * stats.t.ppf(level, units - 1), 1 / low - 1) if low > 0 else math.inf

    return {"nun_mean_exact": next(n for n in range(2, 9999) if error(n) <= given["error"])}, None


def _warranty(name, given, rows):
    """Each lot is placed by its label; without headings, a column follows the first lot."""
    lots = [row for row in rows if not is_header(row)]
    born = [_month(lot[0]) for lot in lots]
    heading = rows[len(rows) - len(lots) - 1][2:] if is_header(rows[0]) else None
    months = [*map(_month, heading)] if heading else range(min(born) + 1, min(born) + 13)
    table = []
    for start, (_, shipped, *cells) in zip(born, lots, strict=True):
        back = [(month - start, n) for month, n in zip(months, cells, strict=True) if n]
        table += [(age, 1, n, age - 1) for age, n in back]
        table.append((months[-1] - start, 0, shipped - sum(n for _, n in back), ""))
    times, *marks = map(list, zip(*table, strict=True))
    asked = (given["law"], 1, given["periods"], given["confidence"], *marks)
    planned = [given["to_ship"] or 0] * int(given["periods"])
    last = call("FORECAST_TABLE", times, *asked, planned, given["warranty"])[-1]
    return dict(zip(("expected", "lower", "upper"), last[2:], strict=True)), None


def _month(label):
    name, year = label.split()
    names = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec "
    names += "янв фев мар апр май июн июл авг сен окт ноя дек"
    return 12 * int(year) + names.split().index(name) % 12


_JUDGES = {
    "warranty": _warranty,
    "system-test-plan": _cheapest,
    "exponential": _exponential,
    "redundancy": _availability,
    "life-data": _life,
    "accelerated-test": _accelerated,
    "growth": _growth,
    "spares": _spares,
    "single-plan": _single,
    "sequential-pass-fail": _sequential,
    "sequential-time": _sequential,
    "combined-plans": _typed,
    "observation-plan": _observations,
}
