"""A probability plot as a table for an XY chart with both axes from 0 to 1."""

from collections.abc import Mapping, Sequence

import numpy as np

from xlreliab.cells.values import NOT_AVAILABLE, Cell
from xlreliab.core.laws import LifeModel
from xlreliab.core.laws.aliases import in_russian
from xlreliab.drawing.paper_chart import GROUP_COLUMNS, SIGN_GAP, key_place
from xlreliab.drawing.probability_paper import Plot, Points, Trace

Columns = Mapping[str, Sequence[Cell]]

_LONGEST_NAME = 18  # letters of a group's name that the key has room for


def plot_columns(plot: Plot, language: str) -> Columns:
    """The points of all groups, the first one's line, and the axes' marks."""
    across, up, traces = plot.across, plot.up, plot.traces
    points = Points(*map(np.concatenate, zip(*(trace.points for trace in traces), strict=True)))
    return {
        **_shares(plot, "", points),
        **_shares(plot, "line_", traces[0].line),
        "tick_x": [0.0] * len(up.values),
        "tick_y": up.share(up.places).tolist(),
        "tick_label": [short(100 * q, language) + "%" for q in up.values],
        "time_tick_x": across.share(across.places).tolist(),
        "time_tick_y": [0.0] * len(across.values),
        "time_tick_label": [short(time, language) for time in across.values],
        "time": np.concatenate([trace.time for trace in traces]).tolist(),
        "probability": np.concatenate([trace.q for trace in traces]).tolist(),
        "paper_x": points.x.tolist(),
        "paper_y": points.y.tolist(),
    }


def group_columns(plot: Plot, names: Sequence[str], keys: Sequence[str]) -> Columns:
    """What follows `plot_columns` for `paper_chart`. `keys` are the lines of the chart's key."""
    named = zip(names, plot.traces, strict=True)
    columns: dict[str, Sequence[Cell]] = {
        "group": [name for name, trace in named for _ in trace.time],
        "band_time": plot.band_times.tolist(),
    }
    for at, trace in enumerate(plot.traces):
        x, y = key_place(at, len(keys))
        own = {**_trace_columns(plot, trace), "key_x": [x], "key_y": [y], "key_label": [keys[at]]}
        own["sign_x"] = [x + SIGN_GAP]
        columns |= {f"{name}_{at + 1}": own[name] for name in GROUP_COLUMNS}
    return columns


def padded_table(columns: Columns) -> list[tuple[Cell, ...]]:
    """Short columns end in #N/A, which a chart skips; those of texts end in blanks."""
    height = max(map(len, columns.values()))
    padded = []
    for name, cells in columns.items():
        filler = "" if "label" in name or name == "group" else NOT_AVAILABLE
        padded.append([name, *cells, *[filler] * (height - len(cells))])
    return list(zip(*padded, strict=True))


def key_label(name: str, model: LifeModel, language: str) -> str:
    """A group's name, if it has one, and its parameters to four digits."""
    is_russian = language == "ru"
    parts = (
        f"{in_russian(key) if is_russian else key} {short(float(f'{value:.4g}'), language)}"
        for key, value in model.parameters.items()
    )
    name = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
    return (f"{name}: " if name else "") + ("; " if is_russian else ", ").join(parts)


def short(value: float, language: str) -> str:
    """Plain digits from 0.0001 to under a million, or wherever they are shorter; else like 2e6."""
    plain = np.format_float_positional(value, 14, fractional=False, trim="-")
    power = np.format_float_scientific(value, 13, trim="-", exp_digits=1).replace("+", "")
    text = plain if value == 0 or 1e-4 <= abs(value) < 1e6 or len(plain) <= len(power) else power
    return text.replace(".", ",") if language == "ru" else text


def _trace_columns(plot: Plot, trace: Trace) -> Columns:
    low, high = ([NOT_AVAILABLE if np.isnan(q) else q for q in b.tolist()] for b in trace.q_bounds)
    return {
        "q_lower": low,
        "q_upper": high,
        **_shares(plot, "", trace.points),
        **_shares(plot, "line_", trace.line),
        **_shares(plot, "lower_", trace.edges[0]),
        **_shares(plot, "upper_", trace.edges[1]),
    }


def _shares(plot: Plot, prefix: str, points: Points) -> Columns:
    return {
        f"{prefix}x": plot.across.share(points.x).tolist(),
        f"{prefix}y": plot.up.share(points.y).tolist(),
    }
