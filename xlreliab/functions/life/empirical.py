"""Estimates without a law: LIFE_SUMMARY, LIFE_TABLE and LIFE_EMPIRICAL."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xlreliab.cells.columns import Column
from xlreliab.cells.flags import Flag
from xlreliab.cells.records import record
from xlreliab.cells.registry import Arg, worksheet_function
from xlreliab.cells.values import Cell
from xlreliab.cells.working import Answer, Step, method, no_value, note, step, warning
from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws.moments import sample_moments
from xlreliab.core.life.empirical import MAX_TABLE_ROWS, Survival, empirical_curve, interval_table
from xlreliab.core.life.sample import Sample, check_times
from xlreliab.core.life.turnbull import unwatched
from xlreliab.core.text import Text, figure
from xlreliab.functions.common import COUNT, NON_NEGATIVE, POSITIVE_COUNT
from xlreliab.functions.life import arguments as shared
from xlreliab.functions.life.arguments import COUNTS, ENTRY, LAST_GOOD, STATUS, TIMES, read_sample
from xlreliab.functions.life.cautions import bound_instead, survivors_as_failures
from xlreliab.functions.life.working import sample_steps
from xlreliab.functions.steps import formula, lectures

_NO_SCATTER = no_value(
    "this needs at least two different times", "для этого нужны хотя бы две различные наработки"
)
_PRODUCT_LIMIT = Text(
    "Kaplan–Meier estimate; two-sided beta-product bounds at each time, which are the "
    "exact binomial bounds when no survivor has left earlier",
    "оценка Каплана — Мейера; двусторонние границы по произведению бета-величин; пока "
    "неотказавшие не снимались, они совпадают с точными биномиальными",
)
_TURNBULL = Text(
    "Turnbull's estimate: a failure is shared among the steps in its interval, so at_risk and "
    "failures are expected numbers; approximate bounds, of a pass/fail test with the same variance",
    "оценка Тернбулла: отказ делится между ступенями своего интервала, поэтому at_risk и failures "
    "— ожидаемые числа; границы приближённые, как у биномиальных испытаний с той же дисперсией",
)
_NONE_LEFT = no_value("no units were left on test", "на испытаниях не осталось изделий")


def _table(columns: Mapping[str, Floats]) -> list[list[Cell]]:
    return [list(columns), *np.column_stack(list(columns.values())).tolist()]


@worksheet_function(
    "LIFE_SUMMARY",
    Text(
        "Mean, deviation, coefficient of variation, median, skewness and excess of failure times.",
        "Среднее, СКО, коэффициент вариации, медиана, асимметрия и эксцесс наработок до отказа.",
    ),
    (
        replace(
            TIMES,
            help=Text(
                "Times to failure, without survivors.", "Наработки до отказа, без неотказавших."
            ),
        ),
    ),
    example=(shared.EXAMPLE_TIMES,),
    returns="record",
)
def life_summary(times: Floats) -> Answer:
    check_times(times, "times")
    moments = sample_moments(times)
    entries = {
        "n": len(times),
        "mean": moments.mean,
        "sd": moments.sd,
        "cv": moments.sd / moments.mean if moments.mean else math.nan,
        "median": float(np.median(times)),
        "skewness": moments.skewness,
        "excess": moments.excess,
    }

    def working() -> Iterator[Step]:
        yield method(
            "sample moments; sd divides by N − 1, skewness and excess use central moments over N",
            "выборочные моменты; СКО — по N − 1, асимметрия и эксцесс — по центральным моментам "
            "с делителем N",
        )
        yield lectures("(1.6)–(1.17)", "(1.6)–(1.17)")
        yield formula(
            "mean = Σt/N; sd = √(N·m₂/(N − 1)); skewness = m₃/m₂^1.5; excess = m₄/m₂² − 3",
            "среднее = Σt/N; СКО = √(N·m₂/(N − 1)); асимметрия = m₃/m₂^1,5; эксцесс = m₄/m₂² − 3",
        )
        yield step("sum Σt", "сумма Σt", float(times.sum()))
        for power, sign in enumerate("₂₃₄", 2):
            moment = float(np.mean((times - moments.mean) ** power))
            yield step(f"central moment m{sign}", f"центральный момент m{sign}", moment)

    cells = {key: _NO_SCATTER if math.isnan(value) else value for key, value in entries.items()}
    return Answer(record(cells), working)


def _filled_places(edges: Floats, failures: Floats) -> dict[str, NDArray[np.intp]]:
    """Where the values stand. Skipping a blank count alone would move the later ones up."""
    at_edges, at_failures = np.flatnonzero(~np.isnan(edges)), np.flatnonzero(~np.isnan(failures))
    gaps = np.flatnonzero(np.diff(at_failures) > 1)
    if len(gaps) > np.count_nonzero(np.diff(at_edges) > 1):
        raise InputError(
            "the cell is blank; write 0 for an interval without failures",
            "ячейка пуста; для интервала без отказов введите 0",
            "failures",
            int(at_failures[gaps[0]]) + 1,
            code="#VALUE!",
        )
    return {"edges": at_edges, "failures": at_failures}


@worksheet_function(
    "LIFE_TABLE",
    Text(
        "P(t), density and failure rate by interval from counts of failures; with replacement, "
        "the failure flow.",
        "ВБР, плотность и интенсивность отказов по интервалам наработки; при замене отказавших "
        "изделий — параметр потока отказов.",
    ),
    (
        Arg(
            "edges",
            Column(NON_NEGATIVE, "edges", math.nan, by_place=True, max_rows=MAX_TABLE_ROWS + 1),
            Text(
                "Rising edges of the intervals: one more than there are intervals, "
                "or only their ends if the first starts at 0.",
                "Границы интервалов по возрастанию: на одну больше, чем интервалов, "
                "или только их концы, если первый начинается с 0.",
            ),
        ),
        Arg(
            "failures",
            Column(
                COUNT,
                blank=math.nan,
                by_place=True,
                max_rows=MAX_TABLE_ROWS,
                holds="interval_failures",
            ),
            Text("Failures in each interval.", "Число отказов в каждом интервале."),
        ),
        Arg(
            "units",
            POSITIVE_COUNT,
            Text("Units on test at the first edge.", "Число изделий в начале первого интервала."),
        ),
        Arg(
            "replaced",
            Flag(
                {"yes": ("да", "с заменой", "replaced"), "no": ("нет", "без замены")},
                Text("write TRUE or FALSE", "введите ИСТИНА или ЛОЖЬ"),
            ),
            Text(
                "TRUE if failed units were replaced or repaired. Default FALSE.",
                "ИСТИНА, если отказавшие изделия заменялись или восстанавливались. "
                "По умолчанию ЛОЖЬ.",
            ),
            default=0.0,
        ),
    ),
    example=([0, 100, 200, 300, 400], [4, 11, 14, 10], 50),
    returns="table",
)
def life_table(edges: Floats, failures: Floats, units: float, replaced: float) -> Answer:
    places = _filled_places(edges, failures)
    edges, failures = edges[places["edges"]], failures[places["failures"]]
    ends_only = len(edges) == len(failures) > 0 and edges[0] > 0
    if ends_only:
        edges, places["edges"] = np.append(0.0, edges), np.append(0, places["edges"])
    if len(edges) != len(failures) + 1:
        raise InputError(
            f"{len(failures)} intervals need {len(failures) + 1} edges, from the start of the "
            f"first to the end of the last, but there are {len(edges)}",
            f"интервалов: {len(failures)}, значит, нужно границ: {len(failures) + 1} (от начала "
            f"первого до конца последнего), а задано {len(edges)}",
            "edges",
            code="#VALUE!",
        )
    try:
        table = interval_table(edges, failures, units, bool(replaced))
    except InputError as error:
        if error.index is not None and error.argument in places:
            error.index = int(places[error.argument][error.index])
        raise
    columns = {"start": edges[:-1], "end": edges[1:], "failures": failures}
    if replaced:
        rows = _table({**columns, "flow": table.density})
    else:
        rows = _table({**columns, "p": table.p, "density": table.density, "hazard": table.hazard})
        for row in np.flatnonzero(np.isnan(table.hazard)):
            rows[row + 1][-1] = _NONE_LEFT

    def working() -> Iterator[Step]:
        if replaced:
            yield method("ω = n/(N·Δt)", "ω = n/(N·Δt)")
            yield lectures("(1.31)", "(1.31)")
        else:
            yield method(
                "P at the end of each interval; f = n/(N·Δt); λ = n/(mean number working·Δt)",
                "P на конец интервала; f = n/(N·Δt); λ = n/(среднее число работающих·Δt)",
            )
            yield lectures("(1.18), (1.21), (1.25), Table 4", "(1.18), (1.21), (1.25), табл. 4")
        yield step("units N", "число изделий N", units)
        yield step("failures", "число отказов", float(failures.sum()))
        if ends_only:
            yield note(
                "the edges are read as the ends of the intervals, with the first starting at 0",
                "границы прочитаны как концы интервалов; первый начинается с 0",
            )

    return Answer(rows, working)


@worksheet_function(
    "LIFE_EMPIRICAL",
    Text(
        "Kaplan–Meier estimate of P(t) at each failure time, or Turnbull's for inspections, with "
        "two-sided bounds. It assumes no law.",
        "Оценка ВБР Каплана — Мейера в моменты отказов (по осмотрам — оценка Тернбулла) "
        "с двусторонними доверительными границами, без выбора закона.",
    ),
    (
        TIMES,
        STATUS,
        COUNTS,
        shared.INTERVAL_CONFIDENCE,
        LAST_GOOD,
        ENTRY,
    ),
    example=(shared.EXAMPLE_TEST, shared.EXAMPLE_STATUS, shared.EXAMPLE_COUNTS),
    returns="table",
    doubts=shared.doubts_of_rows,
)
def life_empirical(
    times: Floats,
    status: Floats | None,
    counts: Floats | None,
    confidence: float,
    last_good: Floats | None,
    entry: Floats | None,
) -> Answer:
    sample = read_sample(times, status, counts, last_good, entry)
    with bound_instead("LOWER_P"):
        curve = empirical_curve(sample, confidence)
    steps = curve.steps

    def working() -> Iterator[Step]:
        yield method(*(_PRODUCT_LIMIT if steps.spans is None else _TURNBULL))
        yield lectures(
            "(1.18) and Table 3 for complete data; survivors and bounds are not in them",
            "(1.18) и табл. 3 для полной выборки; неотказавших изделий и границ там нет",
        )
        yield step("confidence", "доверительная вероятность", confidence)
        yield from sample_steps(sample)
        yield from survivors_as_failures(sample)
        yield from _curve_remarks(sample, curve)
        yield formula(
            "p = Π(1 − failures/at_risk) over this row and those above",
            "p = Π(1 − failures/at_risk) по этой строке и всем предыдущим",
        )
        yield step("risk of each side", "риск с каждой стороны", (1 - confidence) / 2)

    columns = {"time": steps.end, "at_risk": steps.at_risk, "failures": steps.failures}
    columns |= {"p": curve.p, "lower": curve.lower, "upper": curve.upper}
    return Answer(_table(columns | ({"start": steps.start} if len(sample.within) else {})), working)


def _curve_remarks(sample: Sample, curve: Survival) -> Iterator[Step]:
    if len(sample.within):
        yield note(
            "P falls somewhere between a row's start and its time; the data do not say where",
            "ВБР снижается где-то между start и time каждой строки; где именно, данные не говорят",
        )
    start, end = unwatched(sample)
    if len(end) and start[0] < curve.steps.end[-1]:
        first, last = figure(start[0]), figure(end[0])
        yield warning(
            f"no unit was observed at ages from {first} to {last}, so p leaves out the failures "
            "there and is too high; to cover those ages, fit a law",
            f"при наработке от {first} до {last} изделия не наблюдались: p не учитывает отказов "
            "на этом участке и завышена; чтобы учесть их, оцените закон распределения",
        )
    ended = curve.steps.end[curve.p == 0]
    if len(ended) and ended[0] <= sample.entered_at.max(initial=0):
        shown = figure(ended[0])
        yield warning(
            f"every unit observed at {shown} had failed before the later ones entered, so p stays "
            "at 0; start from a greater age, or fit a law",
            f"все изделия, наблюдавшиеся при наработке {shown}, отказали до начала наблюдения "
            "остальных, и дальше p равна 0; начните с большей наработки или оцените закон",
        )
