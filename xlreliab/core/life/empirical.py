"""Estimates that assume no law: the empirical curve, and the table by intervals (1.18–1.31)."""

from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.life.sample import NoFailuresError, Sample
from xlreliab.core.life.turnbull import Steps, log_p_variance, turnbull
from xlreliab.core.numerics.quantiles import beta_quantile
from xlreliab.core.text import Text, figure

MAX_TABLE_ROWS = 100_000


@dataclass(frozen=True)
class Survival:
    """P just after each step, with a two-sided pointwise interval."""

    steps: Steps
    p: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class Intervals:
    """`p` is at each interval's end. With replacement, `density` is the flow ω."""

    p: Floats
    density: Floats
    hazard: Floats


@np.errstate(all="ignore")
def empirical_curve(sample: Sample, confidence: float) -> Survival:
    """Kaplan and Meier's estimate; with failures known by interval, Turnbull's."""
    if not sample.failures:
        raise NoFailuresError(
            "there are no failures, so the estimate is 1 throughout, though it has a bound",
            "отказов нет, и оценка всюду равна 1, но у неё есть доверительная граница",
            "status",
        )
    check_table_rows(
        len(sample.merged.failed), Text("failure times", "различных наработок до отказа")
    )
    steps = turnbull(sample)
    check_table_rows(len(steps.end), Text("steps of the curve", "ступеней кривой"))
    bounds = _beta_product if steps.spans is None else _effective_binomial
    return Survival(steps, steps.p, *bounds(steps, (1 - confidence) / 2))


def _beta_product(steps: Steps, tail: float) -> tuple[Floats, Floats]:
    """Clopper and Pearson's bounds for as long as no unit has left or entered."""
    risk, failed = steps.at_risk, steps.failures
    left = risk - failed
    # Each failure time gives a factor Beta(left + 1, failed); the lower bound allows one more.
    log_mean = np.cumsum(np.log1p(-failed / (risk + 1)))
    log_square = np.cumsum(np.log1p(failed / ((left + 1) * (risk + 2))))
    upper = _beta_quantile(log_mean, log_square, 1 - tail)
    lower = _beta_quantile(
        log_mean - np.log1p(1 / left), log_square + np.log1p(1 / (left * (left + 2))), tail
    )
    return np.where(steps.p > 0, lower, 0.0), upper


def _effective_binomial(steps: Steps, tail: float) -> tuple[Floats, Floats]:
    """The exact bounds of a pass/fail test that would give P with the same variance."""
    p, variance = steps.p, log_p_variance(steps)
    known = len(variance)
    sizes = np.clip((1 / p[:known] - 1) / variance, 1, None)
    units = np.append(sizes, np.full(len(p) - known, sizes[-1] if known else steps.at_risk[0]))
    good, bad = units * p, units * (1 - p)
    lower = np.where(p > 0, beta_quantile(good, bad + 1, tail), 0.0)
    return lower, beta_quantile(good + 1, bad, tail, upper=True)


def _beta_quantile(log_mean: Floats, log_square: Floats, level: float) -> Floats:
    """Of the beta law with this mean, and this mean square over the squared mean."""
    mean, rest = np.exp(log_mean), -np.expm1(log_mean)
    size = rest / (mean * np.expm1(log_square)) - 1
    return beta_quantile(mean * size, rest * size, level)


def check_table_rows(rows: int, what: Text) -> None:
    """Refuse a table too long to be of use."""
    if rows > MAX_TABLE_ROWS:
        raise InputError(
            f"{rows} {what.en} are more than the limit of {MAX_TABLE_ROWS} for this table",
            f"{what.ru}: {rows}, а предел для этой таблицы — {MAX_TABLE_ROWS}",
        )


@np.errstate(all="ignore")
def interval_table(edges: Floats, failures: Floats, units: float, replaced: bool) -> Intervals:
    """P, density and hazard by interval. There is one more edge than there are intervals."""
    widths = np.diff(edges)
    if (widths <= 0).any():
        row = int((widths <= 0).argmax()) + 1
        this, last = figure(edges[row]), figure(edges[row - 1])
        raise InputError(
            f"edges must rise, but {this} follows {last}",
            f"границы должны возрастать, а {this} идёт после {last}",
            "edges",
            row,
        )
    left = units - (np.zeros(len(failures)) if replaced else np.cumsum(failures))
    if (left < 0).any():
        row = int((left < 0).argmax())
        total = figure(units - left[row])
        raise InputError(
            f"{total} failures so far are more than the {figure(units)} units; "
            "if failed units were replaced, say so",
            f"отказов уже {total}, а изделий {figure(units)}; если отказавшие заменялись, "
            "укажите это",
            "failures",
            row,
        )
    hazard = failures / (left + failures / 2) / widths
    return Intervals(left / units, failures / units / widths, hazard)
