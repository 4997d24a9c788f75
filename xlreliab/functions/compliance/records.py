"""Plan records: a stored format that every later release must read.

A record holds the result of the design, so reading one repeats no search. Its `check` is a
checksum of the values to 15 digits, which a paste keeps and an edit does not.
"""

import math
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from xlreliab.cells.kinds import Choice, Kind, Number, Words
from xlreliab.cells.records import Record, record
from xlreliab.cells.registry import Arg
from xlreliab.cells.values import Cell, wrong_value
from xlreliab.core.arrays import Floats
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.combined import combined_plan
from xlreliab.core.compliance.laws import ConstantRate, Law, LotShare, Memoryless, PassFail
from xlreliab.core.compliance.lot import lot_plan
from xlreliab.core.compliance.normal import NormalPlan
from xlreliab.core.compliance.plan import Plan
from xlreliab.core.compliance.requirement import SLACK, Requirement
from xlreliab.core.compliance.sequential import Design, sequential_plan
from xlreliab.core.compliance.single import sampling_law, single_plan
from xlreliab.core.compliance.typed import typed_boundaries
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.functions.compliance.arguments import as_stored

FORMAT = 1

AnyPlan = Plan | NormalPlan
Values = Mapping[str, Any]  # a blank is None


def _need(values: Values, prefix: str) -> Requirement:
    keys = f"{prefix}_accept", f"{prefix}_reject", "alpha", "beta"
    return Requirement(*(values[key] for key in keys))


def _whole(value: float | None) -> int | None:
    return None if value is None else int(value)


def _column(values: Values, name: str, rows: int) -> Floats:
    return np.array([values[f"{name}_{row}"] for row in range(rows)], dtype=float)


def _single(values: Values) -> Plan:
    need = _need(values, "p")
    law = sampling_law(need, _whole(values["lot_size"]))
    return single_plan(law, need, values["n"], int(values["accept_at_most"]))


def _single_mttf(values: Values) -> Plan:
    need = _need(values, "mttf")
    return single_plan(ConstantRate(), need, values["total_time"], int(values["accept_at_most"]))


def _sequential(law: Memoryless, prefix: str, longest: str, values: Values) -> Plan:
    design = Design(values["risk_factor"], values[longest] or math.inf, _whole(values["reject_at"]))
    return sequential_plan(law, _need(values, prefix), design)


def _normal(values: Values) -> NormalPlan:
    return NormalPlan.wald(_need(values, "mean"), values["sigma"])


def _lot(values: Values) -> Plan:
    return lot_plan(int(values["lot_size"]), _need(values, "defects"), values["risk_factor"])


def _combined(values: Values) -> Plan:
    points = _column(values, "accept_from", int(values["reject_at"]))
    return combined_plan(_need(values, "p"), points)


def _custom(law: Law, values: Values) -> Plan:
    rows = int(values["reject_at"])
    columns = (np.append(_column(values, name, rows), np.nan) for name in _BOUNDARIES)
    accept_from, reject_until = columns
    boundaries = typed_boundaries(accept_from, reject_until, law.whole)
    return Plan(law, boundaries, values["accept_level"], values["reject_level"])


def _custom_lot(values: Values) -> Plan:
    lot = LotShare(int(values["lot_size"]), values["accept_level"], values["reject_level"])
    return _custom(lot, values)


@dataclass(frozen=True)
class _Layout:
    """A kind's keys: `kind`, its `size`, the true figures, what was `given`, `format`, `check`,
    and then its `columns`, each with a key for every count of failures below `reject_at`.
    """

    build: Callable[[Values], AnyPlan]
    size: str
    given: str
    columns: tuple[str, ...] = ()

    def head(self) -> list[str]:
        return ["kind", *self.size.split(), *_TRUE_FIGURES, *self.given.split(), "format"]

    def tail(self, values: Values) -> list[str]:
        rows = min(int(values["reject_at"] or 0), limits.MAX_TYPED_ROWS) if self.columns else 0
        return [f"{name}_{row}" for row in range(rows) for name in self.columns]


_TRUE_FIGURES = ("true_alpha", "true_beta", "asn_accept", "asn_reject")
_BOUNDARIES = ("accept_from", "reject_until")
_TEXTS = ("kind", "model", "rule")
_MAY_BE_BLANK = ("lot_size", "max_n", "max_time", "reject_at", *_BOUNDARIES)
_LAYOUTS = {
    "single": _Layout(
        _single, "n accept_at_most reject_at", "p_accept p_reject alpha beta model lot_size"
    ),
    "single_mttf": _Layout(
        _single_mttf, "total_time accept_at_most reject_at", "mttf_accept mttf_reject alpha beta"
    ),
    "sequential": _Layout(
        partial(_sequential, PassFail(), "p", "max_n"),
        "slope r0 n0 max_n reject_at",
        "p_accept p_reject alpha beta rule risk_factor",
    ),
    "sequential_mttf": _Layout(
        partial(_sequential, ConstantRate(), "mttf", "max_time"),
        "slope r0 n0 max_time reject_at",
        "mttf_accept mttf_reject alpha beta rule risk_factor",
    ),
    "sequential_normal": _Layout(
        _normal, "slope h_accept h_reject", "mean_accept mean_reject sigma alpha beta"
    ),
    "sequential_lot": _Layout(
        _lot,
        "max_n reject_at",
        "lot_size defects_accept defects_reject alpha beta rule risk_factor",
    ),
    "combined": _Layout(
        _combined, "max_n reject_at", "p_accept p_reject alpha beta", _BOUNDARIES[:1]
    ),
    "custom_units": _Layout(
        partial(_custom, PassFail()), "max_n reject_at", "accept_level reject_level", _BOUNDARIES
    ),
    "custom_time": _Layout(
        partial(_custom, ConstantRate()),
        "max_time reject_at",
        "accept_level reject_level",
        _BOUNDARIES,
    ),
    "custom_lot": _Layout(
        _custom_lot, "max_n reject_at", "accept_level reject_level lot_size", _BOUNDARIES
    ),
}


def plan_record(
    kind: str, plan: AnyPlan, need: Requirement | None = None, **entries: Any
) -> list[list[Cell]]:
    """The record of a plan. An entry of None or infinity, for never, is blank."""
    layout = _LAYOUTS[kind]
    values: dict[str, Any] = dict(zip(_TRUE_FIGURES, plan.performance, strict=True))
    if need is not None:
        for key in layout.given.split():
            if key.endswith(("_accept", "_reject")):
                values[key] = need.accept if key.endswith("_accept") else need.reject
        for key, nominal in (("alpha", need.alpha), ("beta", need.beta)):
            values[key] = nominal
            if nominal / SLACK <= values[f"true_{key}"] <= nominal * SLACK**2:
                values[f"true_{key}"] = nominal  # they differ only by rounding
    if isinstance(plan, Plan):
        values["max_n"] = values["max_time"] = plan.boundaries.longest
        values["reject_at"] = plan.boundaries.reject_at
        for name in layout.columns:
            column = getattr(plan.boundaries, name).tolist()
            values.update((f"{name}_{row}", x or None) for row, x in enumerate(column))
    values.update(entries, kind=kind, format=FORMAT)
    head, tail = layout.head(), layout.tail(values)
    cells = {key: _as_cell(values[key]) for key in head + tail}
    cells["check"] = _checksum(cells)
    return record({key: cells[key] for key in [*head, "check", *tail]})


def _as_cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value
    return "" if value is None or value == math.inf else as_stored(value)


def _checksum(values: Values) -> int:
    shown = (v if isinstance(v, str) else "" if v is None else f"{v:.15g}" for v in values.values())
    return zlib.crc32(";".join(shown).encode()) % 10**8


class PlanRecord(Kind):
    def read(self, value: Any) -> AnyPlan:
        entries = Record(value)
        if "kind" not in entries:
            raise wrong_value(
                "this is not a whole plan: the record has no kind",
                "это не план или не весь план: в записи нет kind",
            )
        if "format" in entries and entries.read("format", Number()) > FORMAT:
            raise InputError(
                "the plan was made by a later version of xlreliab; upgrade to read it",
                "план создан более новой версией xlreliab; обновите надстройку",
            )
        layout = _LAYOUTS[entries.read("kind", _KINDS)]
        values = {key: _entry(entries, key) for key in layout.head()}
        values.update({key: _entry(entries, key) for key in layout.tail(values)})
        if entries.read("check", Number()) != _checksum(values):
            raise wrong_value(
                "the plan record was edited or cut short, so its risks no longer hold; "
                "select all of it, or make the plan again with its function",
                "запись плана изменена или выделена не целиком, и её риски недостоверны; "
                "выделите её полностью или рассчитайте план заново",
            )
        return layout.build(values)


def _entry(entries: Record, key: str) -> Any:
    if key not in entries and key.startswith(_MAY_BE_BLANK):
        return None
    return entries.read(key, Words() if key in _TEXTS else Number())


_KINDS = Choice(dict.fromkeys(_LAYOUTS, ()))
PLAN = Arg(
    "plan",
    PlanRecord(),
    Text(
        "A plan: the whole two-column record of SINGLE_PLAN, SEQUENTIAL_PLAN or another plan "
        "function, or that formula itself.",
        "План: вся запись из двух столбцов, которую выдала SINGLE_PLAN, SEQUENTIAL_PLAN или другая "
        "функция плана, либо сама её формула.",
    ),
)
