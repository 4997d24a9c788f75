"""The equivalent weakest link (RD 50-476-84, §6).

Every row of Tables 4 and 6 is a case of one function. A subsystem with m kinds of branch fails
with the chance [(1/m)·Σ Qᵢ]ᵐ, where Qᵢ is the chance that the branches of kind i fail.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Bools, Floats, Ints
from xlreliab.core.numerics.quantiles import beta_quantile
from xlreliab.core.numerics.roots import bisect
from xlreliab.core.system.bounds.equivalent_binomial import Chains
from xlreliab.core.system.bounds.evidence import Evidence
from xlreliab.core.system.chance import Chance, choose, series_of
from xlreliab.core.system.structure.shapes import Subsystem

_ROUNDING = 1e-12


@dataclass(frozen=True)
class WeakestLink:
    """The arrays that have rows have one for each of `types`."""

    lower: Chance  # NaN for an outcome in which no type is `solved`
    estimate: Chance  # §6.3.2
    types: Ints
    solved: Bools  # whether §6.3.3 has a root
    equivalent: Chance  # pᵢ* of §6.3.3
    failed: Floats  # Dᵢ of §6.3.4
    element_bounds: Chance  # §6.3.5
    system_bounds: Chance  # Pᵢ of §6.3.6


@np.errstate(all="ignore")
def weakest_link_bound(
    subsystems: Sequence[Subsystem], names: Sequence[str], evidence: Evidence, confidence: float
) -> WeakestLink:
    """The bound of §6.3 for a series of subsystems, with its intermediate figures."""
    row_of = {name: row for row, name in enumerate(names)}
    chains = Chains.of([chain for s in subsystems for chain, _ in s.branches], row_of)
    of_branch = [(n, s.need, len(s.branches), s.copies) for s in subsystems for _, n in s.branches]
    layout = np.array(of_branch, dtype=float).T[:, :, None]
    first = np.cumsum([0] + [len(s.branches) for s in subsystems[:-1]])

    count, need, kinds, copies = layout
    chain = series_of(evidence.estimates().at(chains.types), chains.counts, chains.starts)
    groups = _group(chain, need, count)
    mean = np.logaddexp.reduceat(groups.log_q, first) - np.log(kinds[first])
    averaged = Chance.of_log_q(np.minimum(mean, 0.0)).in_parallel(kinds[first])
    subsystem = choose(kinds[first] > 1, averaged, groups.at(first))
    estimate = series_of(subsystem, copies[first], [0])

    count, need, kinds, copies = layout[:, chains.owner]
    subsystem = estimate.in_series(1 / copies)
    log_q = subsystem.log_q / kinds + np.log(kinds)
    solved = log_q <= _ROUNDING
    groups = choose(kinds > 1, Chance.of_log_q(np.minimum(log_q, 0.0)), subsystem)
    equivalent = _branch(groups, need, count).in_series(1 / chains.counts)

    size = evidence.size[chains.types]
    element_bounds = evidence.bound_for(size, equivalent, confidence)
    groups = _group(element_bounds.in_series(chains.counts), need, count)
    averaged = Chance.of_log_q(kinds * (groups.log_q - np.log(kinds)))
    system_bounds = choose(kinds > 1, averaged, groups).in_series(copies)
    worst = system_bounds.at((system_bounds.log_odds.argmax(axis=0), np.arange(solved.shape[1])))
    return WeakestLink(
        lower=Chance(*np.where(solved.any(axis=0), worst, np.nan)),
        estimate=estimate.at(0),
        types=chains.types,
        solved=solved,
        equivalent=equivalent,
        failed=evidence.failures_for(size, equivalent),
        element_bounds=element_bounds,
        system_bounds=system_bounds,
    )


def _group(branch: Chance, need: Floats, count: Floats) -> Chance:
    parallel = branch.in_parallel(count)
    return choose(need > 1, branch.k_of_n(need, count), parallel) if need.max() > 1 else parallel


def _branch(group: Chance, need: Floats, count: Floats) -> Chance:
    """The inverse of `_group`."""
    parallel = group.in_parallel(1 / count)
    if need.max() == 1:
        return parallel
    stops = count - need + 1
    reliable = group.log_q < group.log_p
    a, b = np.where(reliable, stops, need), np.where(reliable, need, stops)
    root = _beta_root(a, b, np.minimum(group.log_p, group.log_q))
    return choose(need > 1, choose(reliable, root.opposite(), root), parallel)


def _beta_root(a: Floats, b: Floats, log_tail: Floats) -> Chance:
    """The p at which at least `a` of a + b − 1 units work with the chance exp(`log_tail`)."""
    x = beta_quantile(a, b, np.exp(log_tail))
    log_odds = np.log1p(-x) - np.log(x)
    far = (log_tail < -200) & np.isfinite(log_tail)  # where the library's root is unsure
    if far.any():
        need, count, target = a[far], (a + b - 1)[far], log_tail[far]
        low, high = np.full(target.shape, -40.0), np.log(count) - target / need + 1

        def is_below(odds: Floats) -> Bools:
            return np.asarray(Chance.of_log_odds(odds).k_of_n(need, count).log_p > target)

        log_odds[far] = bisect(is_below, low, high, 70)[0]
    return Chance.of_log_odds(log_odds)
