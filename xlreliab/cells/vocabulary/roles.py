"""What each argument that is a column holds, and which headers name something else."""

from typing import Literal, NamedTuple

from xlreliab.cells.vocabulary.headers import Header
from xlreliab.cells.vocabulary.units import CYCLE
from xlreliab.core.text import Text

Measure = Literal["time", "count", "other"]


class Role(NamedTuple):
    """A header that names a term of `foreign`, and none of `own`, is on the wrong column.

    With `sums`, an entry that equals the sum of the others is more likely a total than chance.
    With `irregular`, so is 1, 2, 3, 4 more likely a numbering. With `beside_status`, a column of
    only 1s and 0s is more likely the status.
    """

    meaning: Text
    measure: Measure
    own: tuple[str, ...]
    foreign: tuple[str, ...]
    sums: bool = False
    irregular: bool = False
    beside_status: bool = False

    def foreign_term(self, header: Header) -> str | None:
        terms = set(header.terms)
        base = None if header.unit.per or header.unit.pieces else header.unit.base
        if "failed" in terms and "failed" in self.own:
            terms -= {"rate"}  # as "failures per week" in a table by weeks
        if base is not None and self.measure == "time":
            terms -= {"count", "failure_count", "status", "date", "unit_number"}
        if base is not None and self.measure == "count":
            # Tests may be counted in cycles, and failures "in 1000 h" are still failures.
            if base is CYCLE:
                terms -= {*_TIMES}
            elif header.is_unit or (header.spelled == "tested" and not header.unit.factors):
                terms = {"time"}
        found = next((term for term in self.foreign if term in terms), None)
        return found if found in _OUTWEIGH or terms.isdisjoint(self.own) else None


# These qualify a term, as in "наработка между отказами", so the term does not excuse them.
_OUTWEIGH = ("gaps", "cumulative", "serial")
_NUMBERING = ("serial", "unit_number")
_TIMES = ("time", "total_time", "up_time", "down_time", "gaps")
_NEVER_DATA = ("rate", "p", "status", "date")
_NEVER_TIMES = (*_NUMBERING, *_NEVER_DATA, "failure_count", "count")
_NEVER_COUNTS = (*_NUMBERING, *_NEVER_DATA, *_TIMES)

_LIVES = Role(Text("lives", "наработки"), "time", _TIMES, _NEVER_TIMES, True, True)
_EDGES = Role(
    Text("ends of intervals", "границы интервалов"), "time", (*_TIMES, "edge"), _NEVER_TIMES
)
_FAILED = Role(
    Text("numbers of failures", "числа отказов"),
    "count",
    ("failed", "failure_count"),
    (*_NEVER_COUNTS, "tested", "survivors"),
)
_DOWN = Role(
    Text("repair or idle times", "времена восстановления или простоя"),
    "time",
    ("down_time",),
    (*_NEVER_TIMES, "up_time", "gaps", "cumulative"),
    sums=True,
)
_UNITS = Role(
    Text("the number of units in each row", "число изделий в каждой строке"),
    "count",
    ("count",),
    (*_NEVER_COUNTS, "cumulative"),
    irregular=True,
)

# By the argument's name, unless its Column says which it `holds`.
ROLES = {
    "times": _LIVES,
    # A breakdown voltage or a strength may be fitted as a life, but not beside stresses.
    "stressed_times": _LIVES._replace(foreign=(*_LIVES.foreign, "stress")),
    # P may head a pressure, and a rate may be one of use.
    "stresses": Role(
        Text("stresses", "уровни нагрузки"),
        "other",
        ("stress",),
        tuple(term for term in (*_NEVER_TIMES, *_TIMES) if term not in ("p", "rate")),
    ),
    "last_good": Role(
        Text("ages at the last good inspection", "наработки при последнем осмотре без отказа"),
        "time",
        ("last_good",),
        (*_NEVER_TIMES, "entry"),
    ),
    "entry": Role(
        Text("ages at the start of observation", "наработки к началу наблюдения"),
        "time",
        ("entry",),
        (*_NEVER_TIMES, "last_good"),
    ),
    "start": _EDGES,
    "end": _EDGES,
    "edges": _EDGES,
    "values": Role(Text("measured values", "измеренные значения"), "other", (), _NUMBERING, True),
    "failure_times": Role(
        Text("times from the start of the test", "моменты от начала испытаний"),
        "time",
        ("time", "up_time", "total_time", "cumulative"),
        ("gaps", "down_time", *_NEVER_TIMES),
        sums=True,
        irregular=True,
    ),
    "failed_at": Role(
        Text(
            "the observation's number or the total time at each failure",
            "номер наблюдения или суммарную наработку на момент каждого отказа",
        ),
        "other",
        ("time", "up_time", "total_time", "cumulative", "tested"),
        ("gaps", "down_time", "serial", "failure_count", *_NEVER_DATA),
        irregular=True,
    ),
    "total_time": Role(
        Text("total operating times", "суммарные наработки"),
        "time",
        ("total_time", "time", "up_time"),
        (*_NEVER_TIMES, "down_time", "mttf"),
        sums=True,
    ),
    "up_times": Role(
        Text("working times", "наработки"),
        "time",
        ("up_time", "gaps"),
        (*_NEVER_TIMES, "down_time", "cumulative"),
        sums=True,
    ),
    "down_times": _DOWN,
    "downtime": _DOWN,
    "tested": Role(
        Text("numbers of tests", "числа испытаний"),
        "count",
        ("tested",),
        (*_NEVER_COUNTS, "failed", "failure_count", "survivors"),
        sums=True,
    ),
    "failed": _FAILED,
    "failures": _FAILED,
    "interval_failures": _FAILED._replace(
        meaning=Text("the failures within each interval", "число отказов в каждом интервале"),
        foreign=("cumulative", *_FAILED.foreign),
    ),
    "counts": _UNITS._replace(irregular=False),
    "units_in_row": _UNITS._replace(foreign=(*_UNITS.foreign, "survivors"), beside_status=True),
    "copies": _UNITS._replace(
        meaning=Text("the number of units of each type", "число элементов каждого типа"),
        foreign=(*_UNITS.foreign, "failed", "failure_count", "tested", "survivors"),
    ),
    "unit_ids": Role(
        Text("the units' names or numbers", "названия или номера изделий"),
        "other",
        ("name", "number", *_NUMBERING),
        ("date", "status", "failure_count", "count", *_TIMES),
    ),
    "groups": Role(
        Text("the name of each row's group", "название группы в каждой строке"),
        "other",
        ("name",),
        ("status", "failed", "failure_count", "count", "last_good", "entry", *_TIMES),
    ),
    "dates": Role(
        Text("dates", "даты"),
        "other",
        ("date",),
        (*_NUMBERING, "status", "failure_count", "count"),
    ),
    # A status has its own rules, in `status`.
    "status": Role(Text("a status", "состояния"), "other", ("status", "failed", "survivors"), ()),
    "reliabilities": Role(Text("reliabilities", "значения ВБР"), "other", ("p",), _TIMES),
    "plans": Role(Text("plans", "планы"), "other", ("plan",), ()),
    "limits": Role(Text("a plan's limits", "границы плана"), "other", (), ("serial",)),
    "quotas": Role(Text("quotas", "квоты"), "other", (), ("serial", "failure_count")),
}
