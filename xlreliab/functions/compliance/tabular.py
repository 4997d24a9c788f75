"""COMBINED_PLAN and CUSTOM_PLAN: the plans whose records list their boundaries."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from xlreliab.cells.columns import Column, Strip, read_columns, remarks_on
from xlreliab.cells.kinds import Choice, Kind, Number
from xlreliab.cells.numbers import Comma
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.values import as_grid
from xlreliab.cells.words import fold
from xlreliab.cells.working import Answer, Step, method, note, step
from xlreliab.core.arrays import Floats
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.combined import (
    accept_points,
    beta_quotas,
    combined_plan,
    equal_quota_points,
)
from xlreliab.core.compliance.laws import ConstantRate, Law, LotShare, PassFail
from xlreliab.core.compliance.plan import Plan
from xlreliab.core.compliance.single import sample_size
from xlreliab.core.compliance.typed import check_fits_lot, typed_boundaries
from xlreliab.core.errors import InputError
from xlreliab.core.text import Text
from xlreliab.functions.common import POSITIVE
from xlreliab.functions.compliance import working as shared
from xlreliab.functions.compliance.arguments import (
    P_LEVEL,
    P_REQUIREMENT,
    TIME,
    Stored,
    check_levels,
    optional_count,
    read_as,
    requirement,
)
from xlreliab.functions.compliance.records import plan_record
from xlreliab.functions.steps import formula


@worksheet_function(
    "COMBINED_PLAN",
    Text(
        "Combined pass/fail test plan: one rejection number, and early acceptance by quotas of the "
        "consumer's risk (GOST R 27.403-2009, Б.4).",
        "Комбинированный план контроля ВБР: постоянное браковочное число и досрочная приёмка по "
        "квотам риска потребителя (ГОСТ Р 27.403-2009, Б.4).",
    ),
    (
        *P_REQUIREMENT,
        Arg(
            "reject_at",
            optional_count(limits.MAX_COMBINED_FAILURES),
            Text(
                "Failures that reject. If omitted: the number of quotas, or else the fewest that "
                "keep the producer's risk.",
                "Браковочное число отказов. Если не задано: число квот, а без них — наименьшее, "
                "обеспечивающее риск поставщика.",
            ),
            default=None,
        ),
        Arg(
            "quotas",
            Column(POSITIVE, max_rows=limits.MAX_COMBINED_FAILURES),
            Text(
                "The parts of beta for acceptance with 0, 1, ... failures; equal if omitted. If "
                "they sum to more than beta, they are its shares.",
                "Квоты риска потребителя на приёмку с 0, 1, ... отказами; по умолчанию равные. "
                "Если их сумма больше beta, они считаются его долями.",
            ),
            default=None,
        ),
    ),
    example=(0.99, 0.97, 0.1, 0.1),
    returns="record",
)
def combined(
    p_accept: float,
    p_reject: float,
    alpha: float,
    beta: float,
    reject_at: int | None,
    quotas: Floats | None,
) -> Answer:
    need = requirement("p", p_accept, p_reject, alpha, beta)
    if quotas is None:
        points = equal_quota_points(need, reject_at or None)
        parts = np.full(len(points), beta / len(points))
    elif reject_at and reject_at != len(quotas):
        raise InputError(
            f"{len(quotas)} are given, but reject_at = {reject_at} needs as many as itself",
            f"задано квот: {len(quotas)}, а при reject_at = {reject_at} их нужно столько же",
            "quotas",
        )
    else:
        parts = beta_quotas(beta, quotas)
        points = accept_points(p_reject, parts)
    plan = combined_plan(need, points)

    def working() -> Iterator[Step]:
        yield method(
            "a flat reject boundary, and an accept boundary by quotas of the consumer's risk",
            "горизонтальная граница браковки и граница приёмки по квотам риска потребителя",
        )
        yield shared.standard("Б.4, (Б.7)–(Б.10)")
        if quotas is None:
            yield step("each quota", "каждая квота", parts[0])
        else:
            yield from (step(f"quota {k}", f"квота {k}", part) for k, part in enumerate(parts))
        yield from shared.risk_warnings(need, plan.performance)
        yield from shared.ratio_advice(need)
        yield from shared.saving(need, plan.performance, lambda: sample_size(need).length)
        yield formula(
            "acceptance with k failures comes where its chance at the rejectable level has fallen "
            "to quota k, by (Б.10), rounded by Б.4.3",
            "приёмка с k отказами наступает там, где её вероятность при браковочном уровне падает "
            "до квоты k, по (Б.10) с округлением по Б.4.3",
        )
        yield from shared.level_doubts(p_accept, p_reject)

    return Answer(plan_record("combined", plan, need), working)


class _Limit(Stored):
    """A cell of a typed boundary. Printed plans write a dash or N/A for never."""

    _NEVER = frozenset(map(fold, ("-", "n/a", "na", "never", "нет", "никогда")))
    _ALWAYS = frozenset(map(fold, ("always", "всегда")))

    def read_cell(self, cell: Any, comma: Comma = None) -> float:
        if isinstance(cell, str) and fold(cell) in self._NEVER:
            return math.nan
        if isinstance(cell, str) and fold(cell) in self._ALWAYS and self.at_least == 0:
            return self.at_most
        return super().read_cell(cell, comma)


@worksheet_function(
    "CUSTOM_PLAN",
    Text(
        "Any test plan typed in as a table, with its true risks and expected length: double "
        "sampling, a plan of MIL-HDBK-781, or your own.",
        "Истинные риски и ожидаемый объём любого плана, заданного таблицей: двукратной выборки, "
        "плана из MIL-HDBK-781 или вашего собственного.",
    ),
    (
        Arg(
            "kind",
            Choice(
                {
                    "units": ("наблюдения", "изделия", "число наблюдений", "observations"),
                    "time": ("наработка", "время", "суммарная наработка"),
                }
            ),
            Text(
                "units for pass/fail observations, or time for total operating time.",
                "наблюдения — для плана по числу наблюдений, наработка — по суммарной наработке.",
            ),
        ),
        Arg(
            "accept_from",
            Kind(),
            Text(
                "Rows for 0, 1, ... failures: accept once this length is reached. Blank is never. "
                "The last row always rejects, so leave it blank.",
                "Строки для 0, 1, ... отказов: приёмка по достижении этого объёма. Пусто — "
                "никогда. Последняя строка всегда бракует, в ней оставьте пусто.",
            ),
        ),
        Arg(
            "reject_until",
            Kind(),
            Text(
                "The same rows: reject if that failure comes at or before this length. Blank is "
                "never. Fill in the last row.",
                "Те же строки: браковка, если этот по счёту отказ наступил не позже. Пусто — "
                "никогда. Последнюю строку заполните.",
            ),
        ),
        Arg(
            "accept_level",
            Number(above=0),
            Text(
                "Acceptable reliability for units, or mean life for time.",
                "Приёмочный уровень: ВБР или средняя наработка, смотря по виду плана.",
            ),
        ),
        Arg(
            "reject_level",
            Number(above=0),
            Text(
                "Rejectable level, below the acceptable one.",
                "Браковочный уровень, ниже приёмочного.",
            ),
        ),
        Arg(
            "lot_size",
            optional_count(limits.MAX_LOT),
            Text(
                "Units in the lot, for a plan by units. If given, the true risks are those of "
                "sampling from this lot, and the levels are its shares of good units.",
                "Объём партии, для плана по числу наблюдений. Если задан, истинные риски относятся "
                "к выборке из этой партии, а уровни — доли годных изделий в ней.",
            ),
            default=None,
        ),
    ),
    example=("units", [50, 100, 100, 100, ""], ["", "", "", 50, 100], 0.98, 0.92),
    returns="record",
)
def custom(
    kind: str,
    accept_from: Any,
    reject_until: Any,
    accept_level: float,
    reject_level: float,
    lot_size: int | None,
) -> Answer:
    law: Law = {"units": PassFail(), "time": ConstantRate()}[kind]
    level = P_LEVEL if law.whole else TIME
    accept_level = read_as(level, accept_level, "accept_level")
    reject_level = read_as(level, reject_level, "reject_level")
    names = "accept_level", "reject_level"
    check_levels(accept_level, reject_level, names, of_p=law.whole)
    if lot_size:
        if not law.whole:
            raise InputError(
                "a plan by time does not sample from a lot; omit lot_size",
                "план по наработке не связан с выборкой из партии; не указывайте lot_size",
                "lot_size",
            )
        kind, law = "lot", LotShare(lot_size, accept_level, reject_level)
    accept, reject, strips = _read_rows(accept_from, reject_until, law.whole)
    try:
        boundaries = typed_boundaries(accept, reject, law.whole)
        if lot_size:
            check_fits_lot(boundaries, lot_size)
    except InputError as error:
        if error.index is not None:
            error.row = next(s.start for s in strips if s.name == error.argument) + error.index + 1
        raise
    plan = Plan(law, boundaries, accept_level, reject_level)

    def working() -> Iterator[Step]:
        yield method(
            "exact risks and expected lengths of the plan as typed",
            "точные риски и ожидаемый объём для плана, заданного таблицей",
        )
        yield shared.standard_for(law, "7.3, (Б.7)–(Б.8)", "п. 7.3, (Б.7)–(Б.8)")
        yield from shared.lot_steps(plan)
        last = boundaries.reject_at
        if last < len(accept) - 1 or not reject[-1] >= boundaries.longest:
            yield note(
                f"failure {last} rejects whenever it comes",
                f"отказ № {last} ведёт к браковке, когда бы он ни наступил",
            )
        if law.whole:
            yield from shared.level_doubts(accept_level, reject_level, names)
        yield from remarks_on(strips)

    rows = plan_record(
        f"custom_{kind}",
        plan,
        accept_level=accept_level,
        reject_level=reject_level,
        lot_size=lot_size,
    )
    return Answer(rows, working)


def _read_rows(
    accept_from: Any, reject_until: Any, whole: bool
) -> tuple[Floats, Floats, list[Strip]]:
    """The two columns at one length, and each as it was read.

    A row's place is its number of failures, so no blank row above the last may be skipped.
    """
    most = limits.MAX_UNITS if whole else limits.LARGEST_TIME
    given = {
        "accept_from": (
            _Limit(above=0, at_least=limits.SMALLEST_TIME, at_most=most, whole=whole),
            accept_from,
        ),
        "reject_until": (_Limit(at_least=0, at_most=most, whole=whole), reject_until),
    }
    column = partial(
        Column, blank=math.nan, by_place=True, max_rows=limits.MAX_TYPED_ROWS, holds="limits"
    )
    strips = read_columns(
        {name: (column(kind), as_grid(cells)) for name, (kind, cells) in given.items()}
    )
    table = np.full((2, max(len(strip.values) for strip in strips)), np.nan)
    for line, strip in zip(table, strips, strict=True):
        line[: len(strip.values)] = strip.values
    # Dashes that fill the unused rows of a table are not rows of the plan.
    used = int(np.flatnonzero(~np.isnan(table).all(axis=0)).max(initial=-1)) + 1
    return table[0, :used], table[1, :used], strips
