"""A probability plot: the failures, the fitted line and the marks of both axes."""

from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law
from xlreliab.core.laws.frame import out_of_scale
from xlreliab.core.life.empirical import check_table_rows
from xlreliab.core.life.fitting.fit import Fit, fit_law
from xlreliab.core.life.ranks import adjusted_ranks, position
from xlreliab.core.life.sample import NoFailuresError, Sample
from xlreliab.core.text import Text
from xlreliab.drawing.ticks import probability_ticks, time_ticks


@dataclass(frozen=True)
class Axis:
    """Marks by value (a time or a probability), and where they stand on the paper."""

    values: Floats
    places: Floats

    def share(self, places: Floats) -> Floats:
        """From 0 at the first mark to 1 at the last."""
        return np.asarray((places - self.places[0]) / (self.places[-1] - self.places[0]))


@dataclass(frozen=True)
class Plot:
    """In the paper's own coordinates. There is one point for each failure row."""

    fit: Fit
    time: Floats
    q: Floats
    x: Floats
    y: Floats
    line_x: Floats
    line_y: Floats
    across: Axis
    up: Axis


@np.errstate(all="ignore")
def probability_plot(sample: Sample, law: Law, positions: str = "benard") -> Plot:
    """A row with a count stands at the middle of its ranks."""
    check_table_rows(len(sample.failed), Text("failure rows", "строк с отказами"))
    fit = fit_law(sample, law)
    paper, location, spread = fit.model.paper_line()
    if not len(sample.failed):
        raise NoFailuresError(
            "there are no failures to plot, though there may be a bound",
            "отказов нет, и точек для графика нет, но может быть доверительная граница",
        )
    if paper.logarithmic and sample.first_failure <= paper.shift:
        raise InputError(
            "the shift is fitted at the first failure, which this paper cannot show; "
            "use exponential2",
            "сдвиг совпал с первым отказом, и на этой бумаге его не показать; "
            "выберите экспоненциальный закон со сдвигом",
            "law",
        )
    ranks = adjusted_ranks(sample)
    time, q = ranks.times, position(ranks.middles(), ranks.units, positions)
    from_zero = bool(np.isfinite(paper.y(np.zeros(1))[0]))
    starts_late = paper.starts_late
    first = min(time[0], location) if starts_late else time[0]
    times = time_ticks(paper, float(first), float(time[-1]), from_zero and not starts_late)
    chances = probability_ticks(paper, float(q[0]), float(q[-1]), from_zero)
    across, up = Axis(times, paper.x(times)), Axis(chances, paper.y(chances))
    if not all(np.ptp(axis.places) > 0 and np.isfinite(axis.places).all() for axis in (across, up)):
        raise out_of_scale()
    # The line runs from edge to edge; one that misses the plot altogether is left out.
    low = max(across.places[0], location + spread * up.places[0])
    high = min(across.places[-1], location + spread * up.places[-1])
    line_x = np.array([low, high] if low < high else [])
    line_y = np.clip((line_x - location) / spread, up.places[0], up.places[-1])
    return Plot(fit, time, q, paper.x(time), paper.y(q), line_x, line_y, across, up)
